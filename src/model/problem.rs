//! The model as the user stated it.

use std::sync::Arc;

use super::dialect::{Dialect, Provenance};
use super::error::Error;
use super::names::Names;
use super::spelling::{Site, Spellings};
use crate::model::limits;
use crate::numeric::Matrix;

/// The direction of the objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// The smallest objective is sought.
    #[default]
    Minimize,
    /// The largest objective is sought.
    Maximize,
}

impl Sense {
    /// The factor that turns the objective into one to minimise, and back.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }
}

/// A model's contents before they are validated.
pub(crate) struct Parts {
    pub sense: Sense,
    pub constant: f64,
    pub costs: Vec<f64>,
    /// Columns first, then rows.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub integer: Vec<bool>,
    pub matrix: Matrix,
    pub column_names: Names,
    pub row_names: Names,
    pub spellings: Spellings,
}

/// A linear program, with the integrality of its columns: optimise `c·x + constant` subject to `L ≤ Ax ≤ U` and
/// `l ≤ x ≤ u`.
///
/// Get one from [`Model::read`], [`ModelBuilder`](crate::ModelBuilder) or [`generate`](crate::generate).
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(crate) sense: Sense,
    pub(crate) constant: f64,
    pub(crate) costs: Vec<f64>,
    /// The bounds of the *variables*: the columns, then the rows' activities.
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    pub(crate) integer: Vec<bool>,
    pub(crate) matrix: Arc<Matrix>,
    pub(crate) column_names: Names,
    pub(crate) row_names: Names,
    pub(crate) spellings: Spellings,
    pub(crate) provenance: Provenance,
}

impl Model {
    pub(crate) fn from_parts(parts: Parts) -> Result<Self, Error> {
        let Parts { sense, constant, costs, mut lower, mut upper, integer, matrix, column_names, row_names, spellings } =
            parts;
        lower.iter_mut().chain(&mut upper).for_each(|bound| *bound = limits::as_bound(*bound));
        let matrix = Arc::new(matrix);
        let provenance = Provenance::default();
        let model = Self {
            sense,
            constant,
            costs,
            lower,
            upper,
            integer,
            matrix,
            column_names,
            row_names,
            spellings,
            provenance,
        };
        model.validate().map_err(Error::Invalid)?;
        Ok(model)
    }

    fn validate(&self) -> Result<(), String> {
        let usable = |value: f64| value.abs() < limits::LARGEST_NUMBER;
        if self.constant.is_nan() || self.constant.abs() >= limits::INFINITE {
            return Err(format!("the objective's constant is {}, and must be finite", self.constant));
        }
        for (j, &cost) in self.costs.iter().enumerate() {
            if !usable(cost) {
                return Err(format!("the cost of {} is {cost:e}, and must be a number below 1e30", self.describe(j)));
            }
            if let Some((i, a)) = self.matrix.column(j).find(|&(_, a)| !usable(a)) {
                let (column, row) = (self.describe(j), self.describe(self.columns() + i));
                return Err(format!("the coefficient of {column} in {row} is {a:e}, and must be a number below 1e30"));
            }
        }
        for (v, (&lower, &upper)) in self.lower.iter().zip(&self.upper).enumerate() {
            if lower.is_nan() || upper.is_nan() || lower == f64::INFINITY || upper == f64::NEG_INFINITY {
                return Err(format!("{} has the bounds [{lower}, {upper}], which hold no number", self.describe(v)));
            }
        }
        Ok(())
    }

    /// The number of rows, without the objective.
    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.matrix.columns()
    }

    /// The number of nonzeros in the rows.
    pub fn nonzeros(&self) -> usize {
        self.matrix.nonzeros()
    }

    /// The direction of the objective.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// Changes the direction of the objective.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// Says whose conventions apply as this model's bases are read and written, and as it is written itself.
    pub fn set_dialect(&mut self, dialect: Option<Dialect>) {
        self.provenance.dialect = dialect;
    }

    /// The objective's constant.
    pub fn constant(&self) -> f64 {
        self.constant
    }

    /// The objective's coefficients.
    pub fn costs(&self) -> &[f64] {
        &self.costs
    }

    /// The columns' lower and upper bounds.
    pub fn column_bounds(&self) -> (&[f64], &[f64]) {
        (&self.lower[..self.columns()], &self.upper[..self.columns()])
    }

    /// The rows' lower and upper bounds.
    pub fn row_bounds(&self) -> (&[f64], &[f64]) {
        (&self.lower[self.columns()..], &self.upper[self.columns()..])
    }

    /// Which columns are integer. Only [`branch_and_bound`](crate::branch_and_bound) enforces it.
    pub fn integrality(&self) -> &[bool] {
        &self.integer
    }

    /// The nonzeros as `(row, column, value)`, column by column.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..self.columns()).flat_map(|j| self.matrix.column(j).map(move |(i, a)| (i, j, a)))
    }

    /// A column's name, if there is such a column.
    pub fn column_name(&self, column: usize) -> Option<&str> {
        (column < self.columns()).then(|| self.column_names.get(column))
    }

    /// A row's name, if there is such a row.
    pub fn row_name(&self, row: usize) -> Option<&str> {
        (row < self.rows()).then(|| self.row_names.get(row))
    }

    /// The column of this name.
    pub fn find_column(&self, name: &str) -> Option<usize> {
        self.column_names.find(name)
    }

    /// The row of this name.
    pub fn find_row(&self, name: &str) -> Option<usize> {
        self.row_names.find(name)
    }

    pub(crate) fn variables(&self) -> usize {
        self.lower.len()
    }

    pub(crate) fn name(&self, variable: usize) -> &str {
        match variable.checked_sub(self.columns()) {
            None => self.column_names.get(variable),
            Some(row) => self.row_names.get(row),
        }
    }

    /// `column 'x'` or `row 'r'`, for messages.
    pub(crate) fn describe(&self, variable: usize) -> String {
        format!("{} '{}'", if variable < self.columns() { "column" } else { "row" }, self.name(variable))
    }

    /// `the cost of column 'x'` and the like, for messages.
    pub(crate) fn describe_site(&self, site: Site) -> String {
        let (column, row) = (|j: u32| self.describe(j as usize), |i: u32| self.describe(self.columns() + i as usize));
        match site {
            Site::Constant => "the objective's constant".into(),
            Site::Cost { column: j } => format!("the cost of {}", column(j)),
            Site::ColumnBound { column: j, .. } => format!("a bound of {}", column(j)),
            Site::RowBound { row: i, .. } => format!("a side of {}", row(i)),
            Site::Entry { column: j, row: i } => format!("the coefficient of {} in {}", column(j), row(i)),
        }
    }

    /// The objective at `values`, in the model's own sense and with its constant.
    pub(crate) fn objective(&self, values: &[f64]) -> f64 {
        self.constant + self.costs.iter().zip(values).map(|(c, x)| c * x).sum::<f64>()
    }

    /// The columns' `values`, followed by the rows' activities.
    pub(crate) fn with_activities(&self, values: &[f64]) -> Vec<f64> {
        [&values[..self.columns()], &self.matrix.times(values)].concat()
    }
}
