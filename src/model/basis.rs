//! A basis, as a status for each column and row.

use super::{Error, Model, Place};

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
    /// Free, and nonbasic at zero.
    Zero,
}

impl BasisStatus {
    /// The status's number in HiGHS's files and calls.
    pub(crate) fn code(self) -> i32 {
        self as i32
    }

    /// The status of this number. HiGHS's 4 says only "nonbasic", which the bounds settle.
    pub(crate) fn from_code(code: i32, lower: f64, upper: f64) -> Option<Self> {
        let statuses = [Self::Lower, Self::Basic, Self::Upper, Self::Zero, Place::resting(lower, upper).into()];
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

    pub(crate) fn from_places(places: &[Place], columns: usize) -> Self {
        Self { statuses: places.iter().map(|&place| place.into()).collect(), columns }
    }

    pub(crate) fn places(&self) -> Vec<Place> {
        self.statuses.iter().map(|&status| status.into()).collect()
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

impl From<Place> for BasisStatus {
    fn from(place: Place) -> Self {
        match place {
            Place::Lower => Self::Lower,
            Place::Basic => Self::Basic,
            Place::Upper => Self::Upper,
            Place::Between => Self::Zero,
        }
    }
}

impl From<BasisStatus> for Place {
    fn from(status: BasisStatus) -> Self {
        match status {
            BasisStatus::Lower => Self::Lower,
            BasisStatus::Basic => Self::Basic,
            BasisStatus::Upper => Self::Upper,
            BasisStatus::Zero => Self::Between,
        }
    }
}
