//! An LP's primal and dual solutions.

use std::sync::Arc;

use crate::model::BasisStatus;

/// Solves with a basis's structural block or, given `true`, its transpose. It takes a number for each of the LP's rows
/// and returns one for each column, or the reverse, and those outside the structural block mean nothing.
pub(crate) type Inverse = Arc<dyn Fn(Vec<f64>, bool) -> Vec<f64> + Send + Sync>;

/// A basis that nobody has judged.
pub(crate) struct FoundBasis {
    pub statuses: Vec<BasisStatus>,
    /// What the search for it has left, if that saves an LU.
    pub inverse: Option<Inverse>,
}

impl From<Vec<BasisStatus>> for FoundBasis {
    fn from(statuses: Vec<BasisStatus>) -> Self {
        Self { statuses, inverse: None }
    }
}

/// A primal and dual solution with a status for each variable: basic ones have no reduced cost, and the others are
/// where their status says. It is a vertex proper once the basic ones form a basis.
#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub statuses: Vec<BasisStatus>,
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
}

/// Values of all variables, and perhaps their reduced costs, which need be neither feasible nor optimal.
#[derive(Clone, Debug)]
pub(crate) struct Iterate {
    pub values: Vec<f64>,
    pub reduced: Option<Vec<f64>>,
}

/// How each variable of a basis stands, to a double's precision however near it is to a bound.
pub(crate) struct Slacks {
    /// The distances to the lower and to the upper bound, negative where it is past one.
    pub below: Vec<f64>,
    pub above: Vec<f64>,
    pub reduced: Vec<f64>,
}
