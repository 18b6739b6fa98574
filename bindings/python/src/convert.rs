//! Values on their way between Python and the library.

use std::str::FromStr;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use orbital_crossover::{Basis, BasisStatus, Error, Fraction, Model, Point};
use pyo3::prelude::*;

use crate::errors::{invalid, of_error};

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;
pub type Numbers<'py> = PyReadonlyArray1<'py, f64>;
/// The statuses of the columns and of the rows.
pub type Codes<'py> = (PyReadonlyArray1<'py, i32>, PyReadonlyArray1<'py, i32>);
/// A point's values, and perhaps its duals.
pub type Guess<'py> = (Numbers<'py>, Option<Numbers<'py>>);

/// A `dict` with these keys, from which the package makes a dataclass.
macro_rules! fields {
    ($py:expr, $($key:ident: $value:expr),* $(,)?) => {{
        let fields = pyo3::types::PyDict::new($py);
        $(fields.set_item(pyo3::intern!($py, stringify!($key)), $value)?;)*
        fields
    }};
}
pub(crate) use fields;

/// The setting that the library has this `word` for.
pub fn parsed<T: FromStr<Err = Error>>(word: &str) -> PyResult<T> {
    word.parse().map_err(of_error)
}

/// The value of `word` among the `choices`.
pub fn choose<T: Clone>(what: &str, word: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1.clone()).ok_or_else(|| {
        let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        invalid(format!("the {what} is {word:?}, and must be one of {words:?}"))
    })
}

/// A copy in which no zero has a sign.
pub fn array<'py>(py: Python<'py>, numbers: &[f64]) -> Array<'py, f64> {
    numbers.iter().map(|number| number + 0.0).collect::<Vec<_>>().into_pyarray(py)
}

pub fn codes<'py>(py: Python<'py>, basis: &Basis) -> (Array<'py, i32>, Array<'py, i32>) {
    let list =
        |statuses: &[BasisStatus]| statuses.iter().map(|status| status.code()).collect::<Vec<_>>().into_pyarray(py);
    (list(basis.columns()), list(basis.rows()))
}

pub fn basis(model: &Model, (columns, rows): &Codes<'_>) -> PyResult<Basis> {
    Basis::from_codes(model, columns.as_slice()?, rows.as_slice()?).map_err(of_error)
}

pub fn point((values, duals): &Guess<'_>) -> PyResult<Point> {
    let point = Point::new(values.as_slice()?);
    Ok(match duals {
        Some(duals) => point.with_duals(duals.as_slice()?),
        None => point,
    })
}

pub fn guess<'py>(py: Python<'py>, point: &Point) -> (Array<'py, f64>, Option<Array<'py, f64>>) {
    (array(py, point.values()), point.duals().map(|duals| array(py, duals)))
}

/// As `p/q`, which the package reads.
pub fn spelled(fractions: Option<Vec<Fraction>>) -> Option<Vec<String>> {
    Some(fractions?.iter().map(Fraction::to_string).collect())
}
