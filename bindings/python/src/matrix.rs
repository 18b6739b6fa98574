//! A matrix's entries, read where NumPy has them. No index is trusted.

use numpy::{Element, PyReadonlyArray1};
use orbital_crossover::ModelBuilder;
use pyo3::prelude::*;

use crate::convert::Numbers;
use crate::errors::invalid;
use crate::exact::Real;

#[derive(FromPyObject)]
enum Indices<'py> {
    Narrow(PyReadonlyArray1<'py, i32>, PyReadonlyArray1<'py, i32>),
    Wide(PyReadonlyArray1<'py, i64>, PyReadonlyArray1<'py, i64>),
}

/// Some consecutive rows of a matrix.
#[derive(FromPyObject)]
pub struct Block<'py> {
    /// `csc` and `csr` have starts and indices; `coo` has rows and columns.
    format: String,
    shape: (usize, usize),
    indices: Indices<'py>,
    values: Values<'py>,
}

#[derive(FromPyObject)]
enum Values<'py> {
    Floats(Numbers<'py>),
    /// Some of them are exact.
    Mixed(Vec<Real>),
}

impl Block<'_> {
    /// Adds the entries from this row on, and returns the row after them.
    pub fn add_to(&self, builder: &mut ModelBuilder, first_row: usize) -> PyResult<usize> {
        match &self.values {
            Values::Floats(values) => self.place(values.as_slice()?, |row, column, &value| {
                builder.add_triplets(&[(first_row + row, column, value)]);
                Ok(())
            }),
            Values::Mixed(values) => self.place(values, |row, column, value| {
                match value.float() {
                    Some(value) => builder.add_triplets(&[(first_row + row, column, value)]),
                    None => builder.add_exact_triplets(&[(first_row + row, column, value.fraction()?)]),
                }
                Ok(())
            }),
        }?;
        Ok(first_row + self.shape.0)
    }

    /// Gives `add` each of the `values` with its row and its column.
    fn place<V>(&self, values: &[V], mut add: impl FnMut(usize, usize, &V) -> PyResult<()>) -> PyResult<()> {
        let (rows, columns) = self.shape;
        let add = |row: i64, column: i64, value: &V| match (usize::try_from(row), usize::try_from(column)) {
            (Ok(i), Ok(j)) if i < rows && j < columns => add(i, j, value),
            _ => Err(invalid(format!("the entry ({row}, {column}) lies outside a matrix of {rows} by {columns}"))),
        };
        match &self.indices {
            Indices::Narrow(first, second) => self.visit(first.as_slice()?, second.as_slice()?, values, add),
            Indices::Wide(first, second) => self.visit(first.as_slice()?, second.as_slice()?, values, add),
        }
    }

    fn visit<I: Element + Copy + Ord + Into<i64>, V>(
        &self,
        first: &[I],
        second: &[I],
        values: &[V],
        mut add: impl FnMut(i64, i64, &V) -> PyResult<()>,
    ) -> PyResult<()> {
        if second.len() != values.len() || (self.format == "coo" && first.len() != values.len()) {
            return Err(invalid("the matrix has not as many indices as values"));
        } else if self.format == "coo" {
            return (0..values.len()).try_for_each(|k| add(first[k].into(), second[k].into(), &values[k]));
        }
        let (by_row, start) = (self.format == "csr", |line: usize| first[line].into() as usize);
        let lines = if by_row { self.shape.0 } else { self.shape.1 };
        if first.len() != lines + 1 || start(0) != 0 || !first.is_sorted() || start(lines) > values.len() {
            return Err(invalid(format!("the matrix needs {} starts that rise from 0 to its length", lines + 1)));
        }
        for line in 0..lines {
            for k in start(line)..start(line + 1) {
                let (line, index) = (line as i64, second[k].into());
                if by_row { add(line, index, &values[k]) } else { add(index, line, &values[k]) }?;
            }
        }
        Ok(())
    }
}
