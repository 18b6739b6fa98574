//! A basis of one model as a start for another, by name.

use super::basis::{Basis, BasisStatus};
use super::error::Error;
use super::problem::Model;

/// How many of a basis's names a model has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matched {
    /// The columns that it has.
    pub columns: usize,
    /// The rows that it has.
    pub rows: usize,
    /// The names that it does not have.
    pub unknown: usize,
}

impl Matched {
    pub(crate) fn expect_some(self) -> Result<Self, String> {
        if self.columns + self.rows == 0 && self.unknown > 0 {
            return Err(format!("the model has none of the basis's {} names: is it another model's?", self.unknown));
        }
        Ok(self)
    }
}

impl Model {
    /// Each row basic, and each column at its lower bound if it has one.
    pub(crate) fn resting_statuses(&self) -> Vec<BasisStatus> {
        let columns = (0..self.columns()).map(|j| BasisStatus::resting(self.lower[j], self.upper[j]));
        columns.chain(std::iter::repeat_n(BasisStatus::Basic, self.rows())).collect()
    }
}

impl Basis {
    /// This basis of `old` as a start for [`solve_from`](crate::solve_from) on `new`. Statuses go by name; a new column is
    /// nonbasic and a new row basic.
    ///
    /// # Errors
    /// A basis of another size than `old`, or models with no name in common.
    pub fn carried_over(&self, old: &Model, new: &Model) -> Result<(Self, Matched), Error> {
        self.expect_fit(old)?;
        let (mut statuses, mut matched) = (new.resting_statuses(), Matched::default());
        for (v, &status) in self.statuses.iter().enumerate() {
            let (found, count) = match v < old.columns() {
                true => (new.find_column(old.name(v)), &mut matched.columns),
                false => (new.find_row(old.name(v)).map(|i| new.columns() + i), &mut matched.rows),
            };
            *(if found.is_some() { count } else { &mut matched.unknown }) += 1;
            if let Some(v) = found {
                statuses[v] = status;
            }
        }
        Ok((Self::from_statuses(&statuses, new.columns()), matched.expect_some().map_err(Error::Invalid)?))
    }
}
