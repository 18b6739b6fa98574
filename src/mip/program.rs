//! An integer program as a search takes it, and what is known of it before the search starts.

use crate::lp::Lp;
use crate::model::{BasisStatus, HighsMethod};

/// It is minimised, and its integer columns have whole bounds.
#[derive(Clone)]
pub(super) struct Program {
    pub lp: Lp,
    pub integer: Vec<bool>,
    /// What the model's objective, as it is minimised, has beyond this one's.
    pub constant: f64,
}

/// The optimum of a program's relaxation.
pub(super) struct Root {
    /// A start for the simplex, which is optimal unless the program has been restated.
    pub basis: Vec<BasisStatus>,
    pub values: Vec<f64>,
    pub bound: f64,
    #[cfg_attr(not(feature = "highs"), expect(dead_code, reason = "only HiGHS's search is told of it"))]
    pub method: Option<HighsMethod>,
}
