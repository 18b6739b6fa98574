//! Changing a model. New rows and columns wait until several can join the matrix in one pass.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::entries::Entries;
use super::error::Error;
use super::fraction::Fraction;
use super::names::Names;
use super::problem::{Model, Sense};
use super::spelling::{Site, Spellings};
use crate::numeric::{NONE, positions};

/// Columns and rows whose names and costs are in the model already.
#[derive(Clone, Debug, Default)]
pub(crate) struct Additions {
    pub columns: Vec<(f64, f64)>,
    pub rows: Vec<(f64, f64)>,
    pub entries: Entries,
}

/// New coefficients, each under its column and its row.
pub(crate) type Replacements = BTreeMap<(u32, u32), Replacement>;

#[derive(Clone, Debug)]
pub(crate) enum Replacement {
    Double(f64),
    Fraction(Fraction),
}

impl Model {
    /// The model whose numbers are this one's doubles. An [exact](crate::Settings::exact) solve reads their shortest
    /// decimals, and no longer the fractions or the long decimals that they came from.
    #[must_use]
    pub fn rounded(&self) -> Self {
        Self { spellings: Spellings::default(), ..self.clone() }
    }

    /// The same rows and bounds, with nothing to optimise.
    pub(crate) fn without_objective(&self) -> Self {
        let mut model = Self { sense: Sense::Minimize, constant: 0.0, ..self.clone() };
        model.spellings.forget(Site::Constant);
        (0..self.columns()).for_each(|j| model.set_cost(j, 0.0));
        model
    }

    pub(crate) fn set_cost(&mut self, column: usize, cost: f64) {
        self.costs[column] = cost;
        self.spellings.forget(Site::Cost { column: column as u32 });
    }

    pub(crate) fn extend(&mut self, Additions { columns, rows, entries }: Additions) {
        let (n, m) = (self.columns(), self.rows());
        self.provenance = self.provenance.of_another_model();
        let old = (0..n).flat_map(|j| self.matrix.column(j).map(move |(i, a)| (j as u32, i as u32, a)));
        self.matrix = Arc::new(entries.matrix(m + rows.len(), n + columns.len(), old, &mut self.spellings));
        self.lower.splice(n..n, columns.iter().map(|bounds| bounds.0));
        self.upper.splice(n..n, columns.iter().map(|bounds| bounds.1));
        self.lower.extend(rows.iter().map(|bounds| bounds.0));
        self.upper.extend(rows.iter().map(|bounds| bounds.1));
    }

    pub(crate) fn replace_entries(&mut self, replacements: Replacements) {
        if replacements.is_empty() {
            return;
        }
        let (mut entries, mut is_changed) = (Entries::default(), vec![false; self.columns()]);
        for (&(column, row), replacement) in &replacements {
            is_changed[column as usize] = true;
            self.spellings.forget(Site::Entry { column, row });
            match replacement {
                Replacement::Double(value) => entries.add(row as usize, column as usize, *value),
                Replacement::Fraction(value) => entries.add_exact(row as usize, column as usize, value),
            }
        }
        let old = (0..self.columns()).flat_map(|j| self.matrix.column(j).map(move |(i, a)| (j as u32, i as u32, a)));
        let kept = old.filter(|&(j, i, _)| !(is_changed[j as usize] && replacements.contains_key(&(j, i))));
        self.matrix = Arc::new(entries.matrix(self.rows(), self.columns(), kept, &mut self.spellings));
        self.provenance = self.provenance.of_another_model();
    }

    /// Keeps these variables, which are in order.
    pub(crate) fn retain(&mut self, kept: &[u32]) {
        self.provenance = self.provenance.of_another_model();
        let n = self.columns();
        let (columns, rows) = kept.split_at(kept.partition_point(|&v| (v as usize) < n));
        let rows: Vec<u32> = rows.iter().map(|&v| v - n as u32).collect();
        let [of_column, of_row] = [positions(columns, n), positions(&rows, self.rows())];
        self.spellings.renumber(
            |j| Some(of_column[j as usize]).filter(|&j| j != NONE),
            |i| Some(of_row[i as usize]).filter(|&i| i != NONE),
        );
        self.matrix = Arc::new(self.matrix.select(&rows, columns).into_matrix(rows.len()));
        (self.costs, self.integer) = (picked(&self.costs, columns), picked(&self.integer, columns));
        (self.lower, self.upper) = (picked(&self.lower, kept), picked(&self.upper, kept));
        for (names, kept) in [(&mut self.column_names, columns), (&mut self.row_names, &rows)] {
            let old = std::mem::take(names);
            kept.iter().for_each(|&k| _ = names.insert(old.get(k as usize)));
        }
    }
}

pub(crate) fn picked<T: Copy>(items: &[T], indices: &[u32]) -> Vec<T> {
    indices.iter().map(|&k| items[k as usize]).collect()
}

impl Names {
    /// Adds a user's name, or else one of `prefix` and `index`, and returns its number.
    pub fn add(&mut self, name: Option<&str>, prefix: &str, index: usize) -> Result<usize, Error> {
        let name = name.map_or_else(|| self.unused(format!("{prefix}{index}")), str::to_owned);
        Self::check(&name).map_err(Error::Invalid)?;
        self.insert(&name).ok_or_else(|| Error::Invalid(format!("the name '{name}' is given twice")))
    }
}
