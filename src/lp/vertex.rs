//! An LP's primal and dual solutions.

use crate::model::BasisStatus;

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
