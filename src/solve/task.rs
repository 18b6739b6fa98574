//! What a solve is about.

use crate::exact::Corrections;
use crate::lp::{Iterate, Lp};
use crate::model::{Model, Point};
use crate::numeric::tolerances::USABLE_POINT;

/// Duals are negated if that makes the point's error this many times smaller.
const CLEARLY_BETTER: f64 = 2.0;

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
    /// A user's point, as one of the LP. Solvers differ in the sign of their duals, so that is the one which fits.
    pub fn iterate(&self, point: &Point) -> Iterate {
        let with_sign = |sign: f64| {
            let duals: Option<Vec<f64>> = point.duals().map(|duals| duals.iter().map(|y| sign * y).collect());
            self.lp.iterate(point.values(), duals.as_deref())
        };
        let given = with_sign(self.model.sense.sign());
        let error = given.relative_error(self.lp);
        if point.duals().is_none() || error <= USABLE_POINT {
            return given;
        }
        let negated = with_sign(-self.model.sense.sign());
        if CLEARLY_BETTER * negated.relative_error(self.lp) < error {
            log::debug!("the point's duals fit with the opposite sign");
            return negated;
        }
        given
    }
}
