//! What a solve is about.

use crate::exact::Corrections;
use crate::lp::{Iterate, Lp};
use crate::model::{Model, Point};

/// A model whose LP is to be decided.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub model: &'a Model,
    /// The model's LP.
    pub lp: &'a Lp,
    /// The model's exact numbers, if the verdict is to be exact.
    pub corrections: Option<&'a Corrections>,
}

impl Task<'_> {
    /// A user's point, as one of the LP.
    pub fn iterate(&self, point: &Point) -> Iterate {
        let sign = self.model.sense.sign();
        let duals: Option<Vec<f64>> = point.duals().map(|duals| duals.iter().map(|y| sign * y).collect());
        self.lp.iterate(point.values(), duals.as_deref())
    }
}
