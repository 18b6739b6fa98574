//! A model that is changed and solved again.

use std::collections::BTreeSet;
use std::ops::RangeBounds;

use super::pipeline::{solve, solve_warm};
use super::slots::Slots;
use super::solution::Solution;
use super::warm::Warm;
use crate::model::{
    Additions, Basis, BasisStatus, Error, Fraction, Model, Replacement, Replacements, Settings, Site, ends, limits,
    nearest_ends, picked,
};
use crate::numeric::{NONE, positions};

/// A model with its last basis, from which the next solve starts. The factors are kept too, unless rows come or go, or
/// basic columns go or change. An edit that is refused changes nothing. The methods with `exact` in their names take a
/// [`Fraction`], which an [exact](Settings::exact) solve reads as it is.
///
/// ```
/// use orbital_crossover::{EditableModel, Settings, generate};
///
/// let mut plan = EditableModel::new(generate("cov-7-3-2")?);
/// assert_eq!(plan.solve(&Settings::default())?.objective(), Some(7.0));
/// let all_rows: Vec<_> = (0..plan.model().rows()).map(|row| (row, 1.0)).collect();
/// plan.add_column(Some("bulk"), 5.0, 0.0.., &all_rows)?;
/// assert_eq!(plan.solve(&Settings::default())?.objective(), Some(5.0));
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
#[derive(Clone)]
pub struct EditableModel {
    /// Removed columns and rows stay in these two until the model is asked for, so an index has to be turned into a slot.
    model: Model,
    waiting: Additions,
    replacements: Replacements,
    column_slots: Slots,
    row_slots: Slots,
    warm: Option<Warm>,
}

impl std::fmt::Debug for EditableModel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("EditableModel")
            .field("rows", &self.rows())
            .field("columns", &self.columns())
            .finish_non_exhaustive()
    }
}

fn coefficient(what: &str, value: f64) -> Result<f64, Error> {
    let fault = || Error::Invalid(format!("{what} is {value:e}, and must be a number below 1e30"));
    (value.abs() < limits::LARGEST_NUMBER).then_some(value).ok_or_else(fault)
}

fn interval(bounds: impl RangeBounds<f64>) -> Result<(f64, f64), Error> {
    let (lower, upper) = ends(bounds);
    let fault = || Error::Invalid(format!("the bounds [{lower}, {upper}] hold no number"));
    (lower < limits::INFINITE && upper > -limits::INFINITE)
        .then(|| (limits::as_bound(lower), limits::as_bound(upper)))
        .ok_or_else(fault)
}

fn nearest_interval(bounds: &impl RangeBounds<Fraction>) -> std::ops::RangeInclusive<f64> {
    let (lower, upper) = nearest_ends(bounds);
    lower..=upper
}

fn nearest_terms(terms: &[(usize, Fraction)]) -> Vec<(usize, f64)> {
    terms.iter().map(|(index, value)| (*index, value.to_f64())).collect()
}

impl EditableModel {
    /// Its first solve is from nothing.
    pub fn new(model: Model) -> Self {
        let (waiting, replacements, column_slots, row_slots) = Default::default();
        Self { model, waiting, replacements, column_slots, row_slots, warm: None }
    }

    /// Makes `basis` the next solve's start.
    ///
    /// # Errors
    /// A basis of another size.
    pub fn set_basis(&mut self, basis: &Basis) -> Result<(), Error> {
        basis.expect_fit(self.model())?;
        self.warm = Some(Warm { statuses: basis.statuses.clone(), kept: None });
        Ok(())
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.model.columns() + self.waiting.columns.len() - self.column_slots.removed.len()
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.model.rows() + self.waiting.rows.len() - self.row_slots.removed.len()
    }

    fn column_slot(&self, column: usize) -> Result<usize, Error> {
        Ok(self.column_slots.of(Error::expect_index("column", column, self.columns())?))
    }

    fn row_slot(&self, row: usize) -> Result<usize, Error> {
        Ok(self.row_slots.of(Error::expect_index("row", row, self.rows())?))
    }

    /// The model as it is now. After its rows, columns or coefficients have changed, this takes a pass over its nonzeros.
    pub fn model(&mut self) -> &Model {
        self.take_additions();
        self.take_replacements();
        self.take_removals();
        &self.model
    }

    fn take_additions(&mut self) {
        let (n, Additions { columns, rows, .. }) = (self.model.columns(), &self.waiting);
        if columns.is_empty() && rows.is_empty() {
            return;
        }
        if let Some(Warm { statuses, kept }) = &mut self.warm {
            statuses.splice(n..n, columns.iter().map(|&(lower, upper)| BasisStatus::nearest(0.0, lower, upper)));
            statuses.resize(statuses.len() + rows.len(), BasisStatus::Basic);
            kept.take_if(|_| !rows.is_empty());
            let numbers = kept.iter_mut().flat_map(|kept| &mut kept.numbers);
            numbers.filter(|v| (n as u32..NONE).contains(v)).for_each(|v| *v += columns.len() as u32);
        }
        self.model.extend(std::mem::take(&mut self.waiting));
    }

    fn take_replacements(&mut self) {
        let replacements = std::mem::take(&mut self.replacements);
        if let Some(Warm { statuses, kept }) = &mut self.warm {
            kept.take_if(|_| replacements.keys().any(|&(j, _)| statuses[j as usize] == BasisStatus::Basic));
        }
        self.model.replace_entries(replacements);
    }

    fn take_removals(&mut self) {
        let [columns, rows] = [&mut self.column_slots, &mut self.row_slots].map(|slots| std::mem::take(slots).removed);
        if columns.is_empty() && rows.is_empty() {
            return;
        }
        let (mut stays, n) = (vec![true; self.model.variables()], self.model.columns());
        columns.iter().for_each(|&j| stays[j as usize] = false);
        rows.iter().for_each(|&i| stays[n + i as usize] = false);
        let staying: Vec<u32> = (0..stays.len() as u32).filter(|&v| stays[v as usize]).collect();
        self.model.retain(&staying);
        if let Some(Warm { statuses, kept }) = &mut self.warm {
            kept.take_if(|_| !rows.is_empty() || columns.iter().any(|&j| statuses[j as usize] == BasisStatus::Basic));
            let (numbers, new) = (kept.iter_mut().flat_map(|kept| &mut kept.numbers), positions(&staying, stays.len()));
            numbers.filter(|v| **v != NONE).for_each(|v| *v = new[*v as usize]);
            *statuses = picked(statuses, &staying);
        }
    }

    /// Solves the model as it is now, as [`solve_from`](crate::solve_from) does.
    ///
    /// # Errors
    /// As for [`solve`].
    pub fn solve(&mut self, settings: &Settings) -> Result<Solution, Error> {
        self.model();
        let Some(warm) = &mut self.warm else {
            let solution = solve(&self.model, settings)?;
            return solution.basis().map_or(Ok(()), |basis| self.set_basis(basis)).map(|()| solution);
        };
        solve_warm(&self.model, warm, settings)
    }

    /// Changes a column's cost.
    ///
    /// # Errors
    /// An index out of range, or a cost that is not finite.
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), Error> {
        self.model.set_cost(self.column_slot(column)?, coefficient("the cost", cost)?);
        Ok(())
    }

    /// Changes a column's bounds. They are closed, and 1e20 and above is infinite.
    ///
    /// # Errors
    /// An index out of range, or a NaN.
    pub fn set_column_bounds(&mut self, column: usize, bounds: impl RangeBounds<f64>) -> Result<(), Error> {
        let (bounds, column) = (interval(bounds)?, self.column_slot(column)?);
        match column.checked_sub(self.model.columns()) {
            Some(new) => self.waiting.columns[new] = bounds,
            None => (self.model.lower[column], self.model.upper[column]) = bounds,
        }
        for upper in [false, true] {
            self.model.spellings.forget(Site::ColumnBound { column: column as u32, upper });
        }
        Ok(())
    }

    /// Likewise a row's.
    ///
    /// # Errors
    /// An index out of range, or a NaN.
    pub fn set_row_bounds(&mut self, row: usize, bounds: impl RangeBounds<f64>) -> Result<(), Error> {
        let (bounds, row) = (interval(bounds)?, self.row_slot(row)?);
        match row.checked_sub(self.model.rows()) {
            Some(new) => self.waiting.rows[new] = bounds,
            None => {
                let variable = self.model.columns() + row;
                (self.model.lower[variable], self.model.upper[variable]) = bounds;
            }
        }
        for upper in [false, true] {
            self.model.spellings.forget(Site::RowBound { row: row as u32, upper });
        }
        Ok(())
    }

    /// Changes the costs of several columns, each given as `(column, cost)`.
    ///
    /// # Errors
    /// As for [`set_cost`](Self::set_cost).
    pub fn set_costs(&mut self, costs: &[(usize, f64)]) -> Result<(), Error> {
        costs
            .iter()
            .try_for_each(|&(column, cost)| self.column_slot(column).and(coefficient("the cost", cost)).map(drop))?;
        costs.iter().try_for_each(|&(column, cost)| self.set_cost(column, cost))
    }

    /// Changes the bounds of several columns, each given as `(column, bounds)`.
    ///
    /// # Errors
    /// As for [`set_column_bounds`](Self::set_column_bounds).
    pub fn set_columns_bounds(&mut self, bounds: &[(usize, impl RangeBounds<f64> + Clone)]) -> Result<(), Error> {
        bounds.iter().try_for_each(|(column, own)| self.column_slot(*column).and(interval(own.clone())).map(drop))?;
        bounds.iter().try_for_each(|(column, own)| self.set_column_bounds(*column, own.clone()))
    }

    /// Likewise those of several rows.
    ///
    /// # Errors
    /// As for [`set_row_bounds`](Self::set_row_bounds).
    pub fn set_rows_bounds(&mut self, bounds: &[(usize, impl RangeBounds<f64> + Clone)]) -> Result<(), Error> {
        bounds.iter().try_for_each(|(row, own)| self.row_slot(*row).and(interval(own.clone())).map(drop))?;
        bounds.iter().try_for_each(|(row, own)| self.set_row_bounds(*row, own.clone()))
    }

    /// Changes a column's coefficient in a row. A 0 removes it.
    ///
    /// # Errors
    /// An index out of range, or a coefficient that is not finite.
    pub fn set_coefficient(&mut self, row: usize, column: usize, value: f64) -> Result<(), Error> {
        self.set_coefficients(&[(row, column, value)])
    }

    /// The same for several, each given as `(row, column, value)`.
    ///
    /// # Errors
    /// As for [`set_coefficient`](Self::set_coefficient).
    pub fn set_coefficients(&mut self, entries: &[(usize, usize, f64)]) -> Result<(), Error> {
        let nonzeros = self.model.nonzeros() + self.waiting.entries.len() + self.replacements.len() + entries.len();
        limits::check_size(self.rows().max(self.columns()), nonzeros).map_err(Error::Invalid)?;
        let checked = |&(row, column, value): &(usize, usize, f64)| {
            Ok((self.place(row, column)?, Replacement::Double(coefficient("a coefficient", value)?)))
        };
        let checked = entries.iter().map(checked).collect::<Result<Vec<_>, Error>>()?;
        self.replacements.extend(checked);
        Ok(())
    }

    /// Changes a coefficient to a fraction.
    ///
    /// # Errors
    /// As for [`set_coefficient`](Self::set_coefficient).
    pub fn set_exact_coefficient(&mut self, row: usize, column: usize, value: &Fraction) -> Result<(), Error> {
        self.set_coefficient(row, column, value.to_f64())?;
        self.replacements.insert(self.place(row, column)?, Replacement::Fraction(value.clone()));
        Ok(())
    }

    fn place(&self, row: usize, column: usize) -> Result<(u32, u32), Error> {
        Ok((self.column_slot(column)? as u32, self.row_slot(row)? as u32))
    }

    /// Adds a continuous column with these `(row, coefficient)` entries, and returns its index.
    ///
    /// # Errors
    /// An index out of range, a NaN, an infinite coefficient, or a name that is taken.
    pub fn add_column(
        &mut self,
        name: Option<&str>,
        cost: f64,
        bounds: impl RangeBounds<f64>,
        entries: &[(usize, f64)],
    ) -> Result<usize, Error> {
        let (cost, bounds) = (coefficient("the cost", cost)?, interval(bounds)?);
        self.check_line(entries, "row", self.rows())?;
        let column = self.model.column_names.add(name, "c", self.columns())?;
        self.model.costs.push(cost);
        self.model.integer.push(false);
        self.waiting.columns.push(bounds);
        entries.iter().for_each(|&(row, a)| self.waiting.entries.add(self.row_slots.of(row), column, a));
        Ok(self.columns() - 1)
    }

    /// Adds a row with these `(column, coefficient)` terms, and returns its index.
    ///
    /// # Errors
    /// As for [`add_column`](Self::add_column).
    pub fn add_row(
        &mut self,
        name: Option<&str>,
        bounds: impl RangeBounds<f64>,
        terms: &[(usize, f64)],
    ) -> Result<usize, Error> {
        let bounds = interval(bounds)?;
        self.check_line(terms, "column", self.columns())?;
        let row = self.model.row_names.add(name, "r", self.rows())?;
        self.waiting.rows.push(bounds);
        terms.iter().for_each(|&(column, a)| self.waiting.entries.add(row, self.column_slots.of(column), a));
        Ok(self.rows() - 1)
    }

    /// Changes a column's cost to a fraction.
    ///
    /// # Errors
    /// As for [`set_cost`](Self::set_cost).
    pub fn set_exact_cost(&mut self, column: usize, cost: &Fraction) -> Result<(), Error> {
        self.set_cost(column, cost.to_f64())?;
        self.model.spellings.take_fraction(Site::Cost { column: self.column_slots.of(column) as u32 }, cost);
        Ok(())
    }

    /// Changes a column's bounds to fractions.
    ///
    /// # Errors
    /// As for [`set_column_bounds`](Self::set_column_bounds).
    pub fn set_exact_column_bounds(&mut self, column: usize, bounds: impl RangeBounds<Fraction>) -> Result<(), Error> {
        self.set_column_bounds(column, nearest_interval(&bounds))?;
        let column = self.column_slots.of(column) as u32;
        self.model.spellings.replace_bounds(|upper| Site::ColumnBound { column, upper }, &bounds);
        Ok(())
    }

    /// Likewise a row's.
    ///
    /// # Errors
    /// As for [`set_row_bounds`](Self::set_row_bounds).
    pub fn set_exact_row_bounds(&mut self, row: usize, bounds: impl RangeBounds<Fraction>) -> Result<(), Error> {
        self.set_row_bounds(row, nearest_interval(&bounds))?;
        let row = self.row_slots.of(row) as u32;
        self.model.spellings.replace_bounds(|upper| Site::RowBound { row, upper }, &bounds);
        Ok(())
    }

    /// Adds a continuous column of fractions, and returns its index.
    ///
    /// # Errors
    /// As for [`add_column`](Self::add_column).
    pub fn add_exact_column(
        &mut self,
        name: Option<&str>,
        cost: &Fraction,
        bounds: impl RangeBounds<Fraction>,
        entries: &[(usize, Fraction)],
    ) -> Result<usize, Error> {
        self.check_line(&nearest_terms(entries), "row", self.rows())?;
        let column = self.add_column(name, cost.to_f64(), nearest_interval(&bounds), &[])?;
        self.set_exact_cost(column, cost)?;
        self.set_exact_column_bounds(column, bounds)?;
        let slot = self.column_slots.of(column);
        entries.iter().for_each(|(row, a)| self.waiting.entries.add_exact(self.row_slots.of(*row), slot, a));
        Ok(column)
    }

    /// Adds a row of fractions, and returns its index.
    ///
    /// # Errors
    /// As for [`add_column`](Self::add_column).
    pub fn add_exact_row(
        &mut self,
        name: Option<&str>,
        bounds: impl RangeBounds<Fraction>,
        terms: &[(usize, Fraction)],
    ) -> Result<usize, Error> {
        self.check_line(&nearest_terms(terms), "column", self.columns())?;
        let row = self.add_row(name, nearest_interval(&bounds), &[])?;
        self.set_exact_row_bounds(row, bounds)?;
        let slot = self.row_slots.of(row);
        terms.iter().for_each(|(column, a)| self.waiting.entries.add_exact(slot, self.column_slots.of(*column), a));
        Ok(row)
    }

    fn check_line(&self, entries: &[(usize, f64)], kind: &str, count: usize) -> Result<(), Error> {
        let nonzeros = self.model.nonzeros() + self.waiting.entries.len() + entries.len();
        limits::check_size(self.rows().max(self.columns()) + 1, nonzeros).map_err(Error::Invalid)?;
        entries.iter().try_for_each(|&(index, a)| {
            Error::expect_index(kind, index, count).and(coefficient("a coefficient", a)).map(drop)
        })
    }

    /// Removes columns. The later ones move up, in their order.
    ///
    /// # Errors
    /// An index out of range.
    pub fn remove_columns(&mut self, columns: &[usize]) -> Result<(), Error> {
        let gone = columns.iter().map(|&column| self.column_slot(column)).collect::<Result<BTreeSet<_>, _>>()?;
        for slot in gone {
            self.column_slots.remove(slot);
            self.model.column_names.release(slot);
        }
        self.limit_removals();
        Ok(())
    }

    /// Likewise rows.
    ///
    /// # Errors
    /// An index out of range.
    pub fn remove_rows(&mut self, rows: &[usize]) -> Result<(), Error> {
        for slot in rows.iter().map(|&row| self.row_slot(row)).collect::<Result<BTreeSet<_>, _>>()? {
            self.row_slots.remove(slot);
            self.model.row_names.release(slot);
        }
        self.limit_removals();
        Ok(())
    }

    /// Keeps what has been removed from taking more memory than the model.
    fn limit_removals(&mut self) {
        let removed = self.column_slots.removed.len() + self.row_slots.removed.len();
        if removed > self.model.nonzeros() + self.columns() + self.rows() {
            self.model();
        }
    }
}
