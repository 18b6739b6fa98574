//! A model's first fold, and why it goes no further.

use orbital_crossover::{self as oc, Change, WhatIf};
use pyo3::prelude::*;

use crate::call::run;
use crate::convert::{self, Array, Guess, fields};
use crate::errors::{of_error, of_limit};
use crate::model::Model;
use crate::results::{Fields, group};

#[pyclass(frozen, module = "orbital_crossover._native")]
pub struct Folded(oc::Fold);

#[pymethods]
impl Folded {
    fn unfold<'py>(&self, py: Python<'py>, point: Guess<'_>) -> PyResult<(Array<'py, f64>, Option<Array<'py, f64>>)> {
        Ok(convert::guess(py, &self.0.unfold(&convert::point(&point)?).map_err(of_error)?))
    }
}

#[pyfunction]
pub fn fold<'py>(model: &Model, keywords: &Fields<'py>) -> PyResult<Fields<'py>> {
    let py = keywords.py();
    Ok(match run(&model.0, keywords, |settings| oc::fold(&model.0, settings))? {
        Ok(fold) => fields!(py,
            model: Model(fold.model().clone()),
            partition: (fold.partition().column_classes(), fold.partition().row_classes()),
            is_worthwhile: fold.is_worthwhile(),
            group: group(fold.group()),
            seconds: fold.seconds(),
            folded: Folded(fold),
        ),
        Err(limit) => fields!(py, limit: limit.to_string()),
    })
}

/// A change, the classes of rows and of columns that it would leave, and the rows that it leaves out.
type Diagnosis = (&'static str, usize, usize, Vec<usize>);

#[pyfunction]
pub fn diagnose(model: &Model, keywords: &Fields<'_>) -> PyResult<Vec<Diagnosis>> {
    let described = |WhatIf { change, row_classes, column_classes, .. }: WhatIf| {
        let (word, rows) = match change {
            Change::Rounding => ("rounding", Vec::new()),
            Change::Reflections => ("reflections", Vec::new()),
            Change::RoundingAndReflections => ("rounding_and_reflections", Vec::new()),
            Change::NoCosts => ("no_costs", Vec::new()),
            Change::NoBounds => ("no_bounds", Vec::new()),
            Change::NoSides => ("no_sides", Vec::new()),
            Change::NoCoefficients => ("no_coefficients", Vec::new()),
            Change::NoRows(rows) => ("no_rows", rows),
            _ => return None,
        };
        Some((word, row_classes, column_classes, rows))
    };
    let changes = run(&model.0, keywords, |settings| oc::diagnose(&model.0, settings))?.map_err(of_limit)?;
    Ok(changes.into_iter().filter_map(described).collect())
}
