//! The form in which the engine computes: minimise `cost·z` subject to `Ax − s = 0` and bounds on `z = (x, s)`.
//!
//! A *variable* is a column `j`, or the activity `s` of row `i`, numbered `columns + i`. The reduced cost of a row's
//! variable is the row's dual.

use std::sync::Arc;

use super::{Matrix, Model};

/// Where a variable stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Basic,
    Lower,
    Upper,
    /// Nonbasic and at no bound. In a finished basis only a free variable is, at zero.
    Between,
}

impl Place {
    /// Where a nonbasic variable rests when nothing says otherwise.
    pub fn resting(lower: f64, upper: f64) -> Self {
        match (lower.is_finite(), upper.is_finite()) {
            (true, _) => Self::Lower,
            (false, true) => Self::Upper,
            (false, false) => Self::Between,
        }
    }

    /// The nonbasic place nearest to `value`.
    pub fn nearest(value: f64, lower: f64, upper: f64) -> Self {
        if upper - value < value - lower { Self::Upper } else { Self::resting(lower, upper) }
    }

    /// The value of a nonbasic variable in a finished basis.
    pub fn value(self, lower: f64, upper: f64) -> f64 {
        match self {
            Self::Lower => lower,
            Self::Upper => upper,
            Self::Basic | Self::Between => 0.0,
        }
    }

    /// The interval in which the reduced cost is optimal.
    pub fn dual_bounds(self, lower: f64, upper: f64) -> (f64, f64) {
        match self {
            Self::Basic | Self::Between => (0.0, 0.0),
            _ if lower == upper => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Lower => (0.0, f64::INFINITY),
            Self::Upper => (f64::NEG_INFINITY, 0.0),
        }
    }
}

/// An LP in computational form. Every vector has an entry for each variable.
#[derive(Clone, Debug)]
pub(crate) struct Lp {
    pub by_column: Arc<Matrix>,
    /// The transpose.
    pub by_row: Arc<Matrix>,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Lp {
    pub fn new(model: &Model) -> Self {
        let mut cost: Vec<f64> = model.costs.iter().map(|c| model.sense.sign() * c).collect();
        cost.resize(model.variables(), 0.0);
        let by_row = Arc::new(model.matrix.transposed());
        Self { by_column: model.matrix.clone(), by_row, cost, lower: model.lower.clone(), upper: model.upper.clone() }
    }

    pub fn from_rows(by_row: Matrix, cost: Vec<f64>, lower: Vec<f64>, upper: Vec<f64>) -> Self {
        Self { by_column: Arc::new(by_row.transposed()), by_row: Arc::new(by_row), cost, lower, upper }
    }

    pub fn rows(&self) -> usize {
        self.by_column.rows()
    }

    pub fn columns(&self) -> usize {
        self.by_column.columns()
    }

    pub fn variables(&self) -> usize {
        self.cost.len()
    }

    /// The basis of the rows' own variables.
    pub fn slack_basis(&self) -> Vec<Place> {
        let columns = (0..self.columns()).map(|j| Place::nearest(0.0, self.lower[j], self.upper[j]));
        columns.chain(std::iter::repeat_n(Place::Basic, self.rows())).collect()
    }

    /// The reduced costs of all variables under the given row duals.
    pub fn reduced_costs(&self, duals: &[f64]) -> Vec<f64> {
        (0..self.columns()).map(|j| self.cost[j] - self.by_column.dot(j, duals)).chain(duals.iter().copied()).collect()
    }
}

/// A primal and dual solution with a place for each variable: basic ones have no reduced cost, and the others are
/// where their place says. It is a vertex proper once the basic ones form a basis.
#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    pub places: Vec<Place>,
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
}
