//! What all nodes share. Objectives in this room are minimised, have no constant, and are in the model's units.

use super::integrality::rows_to_watch;
use crate::certify::{BoundJudge, Leeway, Tolerance};
use crate::lp::{Lp, Scaling};

pub(super) struct Problem {
    /// With the root's bounds, which integrality has tightened, and with any cuts as its last rows.
    pub lp: Lp,
    pub integer: Vec<bool>,
    pub integers: Vec<usize>,
    /// The rows whose divisors are checked at each node.
    pub watched: Vec<usize>,
    pub scaling: Scaling,
    pub scaled: Lp,
    pub tolerance: Tolerance,
    pub leeway: Leeway,
    pub judge: BoundJudge,
}

impl Problem {
    pub fn new(lp: Lp, integer: &[bool], tolerance: Tolerance) -> Self {
        let scaling = Scaling::choose(&lp);
        Self {
            integer: integer.to_vec(),
            integers: (0..lp.columns()).filter(|&j| integer[j]).collect(),
            watched: rows_to_watch(&lp, integer),
            scaled: scaling.apply(lp.clone()),
            leeway: Leeway::primal(&lp, tolerance),
            judge: BoundJudge::new(&lp),
            scaling,
            tolerance,
            lp,
        }
    }
}
