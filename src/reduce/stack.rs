//! Reductions on top of each other.

use super::reduction::{Finding, Reduction};
use crate::crossover::Run;
use crate::lp::{Iterate, Lp, Scaling};
use crate::model::BasisStatus;
use crate::runtime::{Activity, Limit};

/// The LP as read, and the reductions that have been made of it, in their order.
pub(crate) struct Stack<'a> {
    original: &'a Lp,
    reductions: Vec<Box<dyn Reduction>>,
}

impl<'a> Stack<'a> {
    pub fn new(original: &'a Lp) -> Self {
        Self { original, reductions: Vec::new() }
    }

    /// Adds a reduction of [`lp`](Self::lp).
    pub fn push(&mut self, reduction: impl Reduction + 'static) {
        self.reductions.push(Box::new(reduction));
    }

    /// The LP after all the reductions.
    pub fn lp(&self) -> &Lp {
        self.reductions.last().map_or(self.original, |reduction| reduction.lp())
    }

    pub fn is_exact(&self) -> bool {
        self.reductions.iter().all(|reduction| reduction.is_exact())
    }

    /// The same LP in the model's units.
    #[cfg_attr(not(feature = "highs"), expect(dead_code))]
    pub fn unscaled(&self) -> Lp {
        self.reductions.iter().fold(self.original.clone(), |lp, reduction| reduction.unscaled(lp))
    }

    /// Takes a point of the LP as read down to [`lp`](Self::lp).
    pub fn map_point(&self, point: Iterate) -> Iterate {
        self.reductions.iter().fold(point, |point, reduction| reduction.map_point(point))
    }

    /// Takes a point of the [`unscaled`](Self::unscaled) LP to [`lp`](Self::lp).
    #[cfg_attr(not(feature = "highs"), expect(dead_code))]
    pub fn rescale_point(&self, point: Iterate) -> Iterate {
        let units = Scaling { units: vec![1.0; self.original.variables()], objective: 1.0 };
        self.reductions.iter().fold(units, |units, reduction| reduction.units(units)).scaled_point(point)
    }

    /// Takes a basis of [`lp`](Self::lp) up to the LP as read, undoing the last reduction first.
    pub fn undo(mut self, statuses: Vec<BasisStatus>, run: &mut Run<'_>) -> Result<Finding, Limit> {
        let mut finding = Finding::Basis(statuses.into());
        while let Some(reduction) = self.reductions.pop() {
            run.control.switch_to(Activity::Reduce);
            finding = match finding {
                Finding::Basis(basis) => reduction.undo_basis(basis, self.lp(), run)?,
                Finding::Ray(ray) => Finding::Ray(reduction.undo_ray(ray)),
            };
        }
        Ok(finding)
    }
}
