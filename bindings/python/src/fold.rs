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
            group: group(py, fold.group())?,
            seconds: fold.seconds(),
            folded: Folded(fold),
        ),
        Err(limit) => fields!(py, limit: limit.to_string()),
    })
}

#[pyfunction]
pub fn diagnose<'py>(model: &Model, keywords: &Fields<'py>) -> PyResult<Vec<Fields<'py>>> {
    let changes = run(&model.0, keywords, |settings| oc::diagnose(&model.0, settings))?.map_err(of_limit)?;
    let mut described = Vec::new();
    for WhatIf { change, row_classes, column_classes, .. } in changes {
        let word = match change {
            Change::Rounding => "rounding",
            Change::Reflections => "reflections",
            Change::RoundingAndReflections => "rounding_and_reflections",
            Change::NoCosts => "no_costs",
            Change::NoBounds => "no_bounds",
            Change::NoSides => "no_sides",
            Change::NoCoefficients => "no_coefficients",
            Change::NoRows(_) => "no_rows",
            _ => continue,
        };
        let rows = if let Change::NoRows(rows) = change { rows } else { Vec::new() };
        described.push(
            fields!(keywords.py(), change: word, row_classes: row_classes, column_classes: column_classes, rows: rows),
        );
    }
    Ok(described)
}
