//! A point from another solver.

use super::error::Error;
use super::problem::Model;

/// Values for a model's columns, and perhaps duals for its rows. It need be neither feasible nor optimal.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    values: Vec<f64>,
    duals: Option<Vec<f64>>,
}

impl Point {
    /// The point with these column values, and no duals.
    pub fn new(values: &[f64]) -> Self {
        Self { values: values.to_vec(), duals: None }
    }

    /// Adds row duals `y`, signed so that the reduced costs are `c − Aᵀy` in the model's own sense, as in HiGHS.
    #[must_use]
    pub fn with_duals(self, duals: &[f64]) -> Self {
        Self { duals: Some(duals.to_vec()), ..self }
    }

    /// The columns' values.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The rows' duals.
    pub fn duals(&self) -> Option<&[f64]> {
        self.duals.as_deref()
    }

    pub(crate) fn expect_fit(&self, model: &Model) -> Result<(), Error> {
        Error::expect_length("column values", self.values.len(), model.columns())?;
        if let Some(duals) = self.duals() {
            Error::expect_length("row duals", duals.len(), model.rows())?;
        }
        match self.values.iter().chain(self.duals().unwrap_or_default()).enumerate().find(|(_, v)| !v.is_finite()) {
            Some((v, value)) => Err(Error::Invalid(format!("the point has {value} for {}", model.describe(v)))),
            None => Ok(()),
        }
    }
}
