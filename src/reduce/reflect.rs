//! Reflecting variables, so that those of a signed class are plainly alike.

use super::reduction::{Finding, Reduction};
use crate::crossover::{Run, cross_over};
use crate::lp::{FoundBasis, Iterate, Lp, Ray, Scaling};
use crate::model::BasisStatus;
use crate::numeric::tolerances::CERTIFICATE;
use crate::runtime::Limit;
use crate::simplex::Outcome;
use crate::symmetry::Reflection;

/// It comes before any scaling, and a fold follows it.
pub(super) struct Reflected {
    pub lp: Lp,
    pub reflection: Reflection,
}

impl Reflected {
    /// A vertex of the LP with twins can have a column above at its centre, so it is only a point there, and takes pushes.
    fn push_from_centres(&self, statuses: &[BasisStatus], above: &Lp, run: &mut Run<'_>) -> Result<Finding, Limit> {
        let scaling = Scaling::choose(&self.lp);
        let (mut simplex, outcome) = run.clean_up(&scaling.apply(self.lp.clone()), statuses, CERTIFICATE)?;
        if outcome != Outcome::Optimal {
            let ray = simplex.ray(&outcome).map(|ray| self.undo_ray(scaling.unscaled_ray(ray)));
            return Ok(ray.map_or_else(|| Finding::Basis(above.slack_basis().into()), Finding::Ray));
        }
        let (values, reduced) = scaling.unscaled_point(simplex.values(), simplex.reduced());
        drop(simplex);
        let (values, reduced) = (self.reflection.values_above(&values), self.reflection.reduced_above(&reduced));
        let scaling = Scaling::choose(above);
        let point = scaling.scaled_point(Iterate { values, reduced: Some(reduced) });
        Ok(Finding::Basis(cross_over(&scaling.apply(above.clone()), point, run)?.into()))
    }
}

impl Reduction for Reflected {
    fn lp(&self) -> &Lp {
        &self.lp
    }

    fn is_exact(&self) -> bool {
        !self.reflection.is_rounded
    }

    fn unscaled(&self, _: Lp) -> Lp {
        self.lp.clone()
    }

    fn units(&self, above: Scaling) -> Scaling {
        Scaling { units: self.reflection.sources().map(|(v, _)| above.units[v]).collect(), ..above }
    }

    /// Twins get 0, which is their variable's mean with its own reflection.
    fn map_point(&self, Iterate { values, reduced }: Iterate) -> Iterate {
        let turned = |entry: &dyn Fn(usize) -> f64| {
            let sources = self.reflection.sources().enumerate();
            sources.map(|(k, (v, sign))| if self.reflection.is_twin(k) { 0.0 } else { sign * entry(v) }).collect()
        };
        let values = turned(&|v| values[v] - self.reflection.shifts()[v]);
        Iterate { values, reduced: reduced.map(|reduced| turned(&|v| reduced[v])) }
    }

    fn undo_basis(self: Box<Self>, mut basis: FoundBasis, above: &Lp, run: &mut Run<'_>) -> Result<Finding, Limit> {
        if self.reflection.has_twins() {
            return self.push_from_centres(&basis.statuses, above, run);
        }
        let signs: Vec<f64> = self.reflection.sources().map(|(_, sign)| sign).collect();
        for (status, _) in basis.statuses.iter_mut().zip(&signs).filter(|(_, sign)| **sign < 0.0) {
            *status = match *status {
                BasisStatus::Lower => BasisStatus::Upper,
                BasisStatus::Upper => BasisStatus::Lower,
                other => other,
            };
        }
        let turn = Scaling { units: signs, objective: 1.0 };
        basis.inverse = basis.inverse.map(|inverse| turn.unscaled_inverse(inverse, above.columns()));
        Ok(Finding::Basis(basis))
    }

    fn undo_ray(&self, ray: Ray) -> Ray {
        match ray {
            Ray::Dual(y) => Ray::Dual(self.reflection.duals_above(&y)),
            Ray::Primal { point, direction } => Ray::Primal {
                point: self.reflection.values_above(&point),
                direction: self.reflection.direction_above(&direction),
            },
        }
    }
}
