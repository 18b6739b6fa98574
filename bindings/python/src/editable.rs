//! A model that changes between solves. The package has checked that no index is negative.

use orbital_crossover::EditableModel;
use pyo3::prelude::*;

use crate::call::run_with;
use crate::convert::{self, Codes};
use crate::errors::of_error;
use crate::model::Model;
use crate::results::{self, Fields};
use crate::settings::Options;

type Terms = Vec<(usize, f64)>;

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

    fn set_cost(&mut self, column: usize, cost: f64) -> PyResult<()> {
        self.0.set_cost(column, cost).map_err(of_error)
    }

    fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) -> PyResult<()> {
        self.0.set_column_bounds(column, lower..=upper).map_err(of_error)
    }

    fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) -> PyResult<()> {
        self.0.set_row_bounds(row, lower..=upper).map_err(of_error)
    }

    fn add_column(&mut self, name: Option<&str>, cost: f64, lower: f64, upper: f64, entries: Terms) -> PyResult<usize> {
        self.0.add_column(name, cost, lower..=upper, &entries).map_err(of_error)
    }

    fn add_row(&mut self, name: Option<&str>, lower: f64, upper: f64, terms: Terms) -> PyResult<usize> {
        self.0.add_row(name, lower..=upper, &terms).map_err(of_error)
    }

    fn remove_columns(&mut self, columns: Vec<usize>) -> PyResult<()> {
        self.0.remove_columns(&columns).map_err(of_error)
    }

    fn remove_rows(&mut self, rows: Vec<usize>) -> PyResult<()> {
        self.0.remove_rows(&rows).map_err(of_error)
    }
}
