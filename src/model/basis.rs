//! A basis, as a status for each column and row.

use super::error::Error;
use super::problem::Model;

/// Where a column, or a row's activity, stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BasisStatus {
    /// Nonbasic at its lower bound.
    Lower,
    /// Basic.
    Basic,
    /// Nonbasic at its upper bound.
    Upper,
    /// Nonbasic and at no bound. In a finished basis only a free variable is, at zero; in a solved form it may be
    /// superbasic.
    Zero,
}

impl BasisStatus {
    /// Where a nonbasic variable rests when nothing says otherwise.
    pub(crate) fn resting(lower: f64, upper: f64) -> Self {
        match (lower.is_finite(), upper.is_finite()) {
            (true, _) => Self::Lower,
            (false, true) => Self::Upper,
            (false, false) => Self::Zero,
        }
    }

    /// The nonbasic status nearest to `value`.
    pub(crate) fn nearest(value: f64, lower: f64, upper: f64) -> Self {
        if upper - value < value - lower { Self::Upper } else { Self::resting(lower, upper) }
    }

    /// The value of a nonbasic variable in a finished basis.
    pub(crate) fn value(self, lower: f64, upper: f64) -> f64 {
        match self {
            Self::Lower => lower,
            Self::Upper => upper,
            Self::Basic | Self::Zero => 0.0,
        }
    }

    /// The interval in which the reduced cost is optimal.
    pub(crate) fn dual_bounds(self, lower: f64, upper: f64) -> (f64, f64) {
        match self {
            Self::Basic | Self::Zero => (0.0, 0.0),
            _ if lower == upper => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Lower => (0.0, f64::INFINITY),
            Self::Upper => (f64::NEG_INFINITY, 0.0),
        }
    }

    /// The status's number in HiGHS's files and calls: 0 to 3, in the order above.
    pub fn code(self) -> i32 {
        self as i32
    }

    /// The status of this number. HiGHS's 4 says only "nonbasic", which the bounds settle.
    pub(crate) fn from_code(code: i32, lower: f64, upper: f64) -> Option<Self> {
        let statuses = [Self::Lower, Self::Basic, Self::Upper, Self::Zero, BasisStatus::resting(lower, upper)];
        statuses.get(usize::try_from(code).ok()?).copied()
    }
}

/// A status for each column and each row of a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Basis {
    /// Columns first, then rows.
    pub(crate) statuses: Vec<BasisStatus>,
    columns: usize,
}

impl Basis {
    /// The basis with these statuses. [`check`](crate::check) tells whether it is one.
    pub fn new(columns: &[BasisStatus], rows: &[BasisStatus]) -> Self {
        Self { statuses: [columns, rows].concat(), columns: columns.len() }
    }

    /// The basis with these statuses of all variables.
    pub(crate) fn from_statuses(statuses: &[BasisStatus], columns: usize) -> Self {
        Self { statuses: statuses.to_vec(), columns }
    }

    /// The basis of `model` with these [codes](BasisStatus::code). HiGHS's 4 says only "nonbasic", which the bounds settle.
    ///
    /// # Errors
    /// A list of another length than the model's, or a number that is no code.
    pub fn from_codes(model: &Model, columns: &[i32], rows: &[i32]) -> Result<Self, Error> {
        Error::expect_length("column statuses", columns.len(), model.columns())?;
        Error::expect_length("row statuses", rows.len(), model.rows())?;
        let status = |(v, &code): (usize, &i32)| {
            let fault = || Error::Invalid(format!("the status of {} is {code}, and must be 0 to 4", model.describe(v)));
            BasisStatus::from_code(code, model.lower[v], model.upper[v]).ok_or_else(fault)
        };
        let statuses: Vec<_> = columns.iter().chain(rows).enumerate().map(status).collect::<Result<_, _>>()?;
        Ok(Self { statuses, columns: columns.len() })
    }

    /// The columns' statuses.
    pub fn columns(&self) -> &[BasisStatus] {
        &self.statuses[..self.columns]
    }

    /// The rows' statuses. Each refers to the row's activity.
    pub fn rows(&self) -> &[BasisStatus] {
        &self.statuses[self.columns..]
    }

    pub(crate) fn expect_size(&self, rows: usize, columns: usize) -> Result<(), Error> {
        Error::expect_length("column statuses", self.columns, columns)?;
        Error::expect_length("row statuses", self.rows().len(), rows)
    }

    pub(crate) fn expect_fit(&self, model: &Model) -> Result<(), Error> {
        self.expect_size(model.rows(), model.columns())
    }
}
