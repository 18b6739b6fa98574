//! A model that changes between solves. The package has checked that no index is negative.

use orbital_crossover::EditableModel;
use pyo3::prelude::*;

use crate::call::run_with;
use crate::convert::{self, Codes, Numbers};
use crate::errors::of_error;
use crate::exact::{Ends, Real, Terms};
use crate::model::Model;
use crate::results::{self, Fields};
use crate::settings::Options;

type Indices<'py> = numpy::PyReadonlyArray1<'py, usize>;

#[pyclass(module = "orbital_crossover._native")]
pub struct Editable(EditableModel);

#[pymethods]
impl Editable {
    #[new]
    fn new(model: &Model) -> Self {
        Self(EditableModel::new(model.0.clone()))
    }

    fn size(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    fn model(&mut self) -> Model {
        Model(self.0.model().clone())
    }

    fn set_basis(&mut self, basis: Codes<'_>) -> PyResult<()> {
        let basis = convert::basis(self.0.model(), &basis)?;
        self.0.set_basis(&basis).map_err(of_error)
    }

    fn solve<'py>(&mut self, keywords: &Fields<'py>) -> PyResult<Fields<'py>> {
        let (py, options) = (keywords.py(), Options::new(Some(self.0.model()), keywords)?);
        results::solution(py, run_with(py, options, |settings| self.0.solve(settings))?)
    }

    fn set_cost(&mut self, column: usize, cost: Real) -> PyResult<()> {
        match cost.float() {
            Some(cost) => self.0.set_cost(column, cost),
            None => self.0.set_exact_cost(column, &cost.fraction()?),
        }
        .map_err(of_error)
    }

    fn set_column_bounds(&mut self, column: usize, bounds: Ends) -> PyResult<()> {
        match bounds.floats() {
            Some(bounds) => self.0.set_column_bounds(column, bounds),
            None => self.0.set_exact_column_bounds(column, bounds.fractions()?),
        }
        .map_err(of_error)
    }

    fn set_row_bounds(&mut self, row: usize, bounds: Ends) -> PyResult<()> {
        match bounds.floats() {
            Some(bounds) => self.0.set_row_bounds(row, bounds),
            None => self.0.set_exact_row_bounds(row, bounds.fractions()?),
        }
        .map_err(of_error)
    }

    fn set_costs(&mut self, columns: Indices<'_>, costs: Numbers<'_>) -> PyResult<()> {
        let costs: Vec<(usize, f64)> =
            columns.as_slice()?.iter().copied().zip(costs.as_slice()?.iter().copied()).collect();
        self.0.set_costs(&costs).map_err(of_error)
    }

    fn set_bounds(
        &mut self,
        of_rows: bool,
        indices: Indices<'_>,
        lower: Numbers<'_>,
        upper: Numbers<'_>,
    ) -> PyResult<()> {
        let ends = lower.as_slice()?.iter().zip(upper.as_slice()?).map(|(&lower, &upper)| lower..=upper);
        let bounds: Vec<_> = indices.as_slice()?.iter().copied().zip(ends).collect();
        if of_rows { self.0.set_rows_bounds(&bounds) } else { self.0.set_columns_bounds(&bounds) }.map_err(of_error)
    }

    fn set_coefficient(&mut self, row: usize, column: usize, value: Real) -> PyResult<()> {
        match value.float() {
            Some(value) => self.0.set_coefficient(row, column, value),
            None => self.0.set_exact_coefficient(row, column, &value.fraction()?),
        }
        .map_err(of_error)
    }

    fn set_coefficients(&mut self, rows: Indices<'_>, columns: Indices<'_>, values: Numbers<'_>) -> PyResult<()> {
        let places = rows.as_slice()?.iter().zip(columns.as_slice()?);
        let entries: Vec<_> = places.zip(values.as_slice()?).map(|((&i, &j), &value)| (i, j, value)).collect();
        self.0.set_coefficients(&entries).map_err(of_error)
    }

    fn add_column(&mut self, name: Option<&str>, cost: Real, bounds: Ends, entries: Terms) -> PyResult<usize> {
        match (cost.float(), bounds.floats(), entries.floats()) {
            (Some(cost), Some(bounds), Some(entries)) => self.0.add_column(name, cost, bounds, &entries),
            _ => self.0.add_exact_column(name, &cost.fraction()?, bounds.fractions()?, &entries.fractions()?),
        }
        .map_err(of_error)
    }

    fn add_row(&mut self, name: Option<&str>, bounds: Ends, terms: Terms) -> PyResult<usize> {
        match (bounds.floats(), terms.floats()) {
            (Some(bounds), Some(terms)) => self.0.add_row(name, bounds, &terms),
            _ => self.0.add_exact_row(name, bounds.fractions()?, &terms.fractions()?),
        }
        .map_err(of_error)
    }

    fn remove_columns(&mut self, columns: Vec<usize>) -> PyResult<()> {
        self.0.remove_columns(&columns).map_err(of_error)
    }

    fn remove_rows(&mut self, rows: Vec<usize>) -> PyResult<()> {
        self.0.remove_rows(&rows).map_err(of_error)
    }
}
