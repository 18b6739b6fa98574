//! The numbers of a model that are given exactly.

use std::ops::Bound;

use orbital_crossover::Fraction;
use pyo3::prelude::*;

use crate::errors::{invalid, of_error};

/// A float, or the text `p/q`.
#[derive(FromPyObject)]
pub enum Real {
    Float(f64),
    Exact(String),
}

impl Real {
    pub fn float(&self) -> Option<f64> {
        if let Self::Float(value) = self { Some(*value) } else { None }
    }

    /// A float is its shortest decimal.
    pub fn fraction(&self) -> PyResult<Fraction> {
        match self {
            Self::Float(value) => Fraction::try_from(*value),
            Self::Exact(text) => text.parse(),
        }
        .map_err(of_error)
    }
}

/// A lower and an upper bound.
#[derive(FromPyObject)]
pub struct Ends(Real, Real);

impl Ends {
    pub fn floats(&self) -> Option<std::ops::RangeInclusive<f64>> {
        Some(self.0.float()?..=self.1.float()?)
    }

    pub fn fractions(&self) -> PyResult<(Bound<Fraction>, Bound<Fraction>)> {
        let end = |end: &Real, infinity: f64| match end.float() {
            Some(value) if value == infinity => Ok(Bound::Unbounded),
            Some(value) if !value.is_finite() => Err(invalid(format!("the bound {value} holds no number"))),
            _ => end.fraction().map(Bound::Included),
        };
        Ok((end(&self.0, f64::NEG_INFINITY)?, end(&self.1, f64::INFINITY)?))
    }
}

/// The coefficients of a row or of a column, each with its index.
#[derive(FromPyObject)]
pub struct Terms(Vec<(usize, Real)>);

impl Terms {
    pub fn floats(&self) -> Option<Vec<(usize, f64)>> {
        self.0.iter().map(|(index, value)| Some((*index, value.float()?))).collect()
    }

    pub fn fractions(&self) -> PyResult<Vec<(usize, Fraction)>> {
        self.0.iter().map(|(index, value)| Ok((*index, value.fraction()?))).collect()
    }
}
