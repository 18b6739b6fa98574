//! Building a model in memory.

use std::ops::{Bound, RangeBounds};

use super::entries::Entries;
use super::error::Error;
use super::fraction::Fraction;
use super::names::Names;
use super::problem::{Model, Parts, Sense};
use super::spelling::{Site, Spellings};
use crate::model::limits;

/// Builds a [`Model`] from columns, rows and matrix entries, in any order. [`build`](Self::build) reports every fault.
///
/// ```
/// use orbital_crossover::{ModelBuilder, Sense};
///
/// let mut shop = ModelBuilder::new(Sense::Maximize);
/// let chairs = shop.add_column(3.0, 0.0..=8.0);
/// let tables = shop.add_column(5.0, 0.0..);
/// shop.add_row(..=14.0, &[(chairs, 1.0), (tables, 2.0)]);
/// shop.name_column(chairs, "chairs");
/// let model = shop.build()?;
/// assert_eq!((model.rows(), model.column_name(0)), (1, Some("chairs")));
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// The methods with `exact` in their names take a [`Fraction`]. An [exact](crate::Settings::exact) solve reads it as
/// it is, and all else reads its nearest double.
///
/// ```
/// use orbital_crossover::{Fraction, ModelBuilder, Sense, Settings, solve};
///
/// let mut thirds = ModelBuilder::new(Sense::Maximize);
/// let (x, row) = (thirds.add_column(1.0, ..), thirds.add_row(..=1.0, &[]));
/// thirds.add_exact_triplets(&[(row, x, "1/3".parse()?)]);
/// let solution = solve(&thirds.build()?, &Settings::default().exact(true))?;
/// assert_eq!(solution.exact_objective(), Some(Fraction::from(3)));
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ModelBuilder {
    sense: Sense,
    constant: f64,
    costs: Vec<f64>,
    integer: Vec<bool>,
    columns: Vec<(f64, f64)>,
    rows: Vec<(f64, f64)>,
    column_names: Vec<Option<String>>,
    row_names: Vec<Option<String>>,
    entries: Entries,
    spellings: Spellings,
    fault: Option<String>,
}

/// The two ends of a range. An LP's bounds are closed, whichever way they are written.
pub(crate) fn ends(range: impl RangeBounds<f64>) -> (f64, f64) {
    let end = |bound: Bound<&f64>, infinite: f64| match bound {
        Bound::Included(&value) | Bound::Excluded(&value) => value,
        Bound::Unbounded => infinite,
    };
    (end(range.start_bound(), f64::NEG_INFINITY), end(range.end_bound(), f64::INFINITY))
}

/// The two ends of a range of fractions, as doubles.
pub(crate) fn nearest_ends(range: &impl RangeBounds<Fraction>) -> (f64, f64) {
    ends((range.start_bound().map(limits::nearest_bound), range.end_bound().map(limits::nearest_bound)))
}

impl ModelBuilder {
    /// A model with no rows or columns.
    pub fn new(sense: Sense) -> Self {
        Self { sense, ..Self::default() }
    }

    /// Makes room for so many more columns, rows and entries.
    ///
    /// # Errors
    /// A size that is past the limits, or that memory cannot hold.
    pub fn reserve(&mut self, columns: usize, rows: usize, entries: usize) -> Result<(), Error> {
        limits::check_size(columns.max(rows), entries).map_err(Error::Invalid)?;
        let room = self.columns.try_reserve(columns).and(self.rows.try_reserve(rows));
        room.and(self.entries.doubles.try_reserve(entries))
            .map_err(|_| Error::Invalid("the model does not fit in memory".into()))
    }

    /// Adds a continuous column, and returns its index. Bounds are closed; 1e20 and above is infinite.
    pub fn add_column(&mut self, cost: f64, bounds: impl RangeBounds<f64>) -> usize {
        self.costs.push(cost);
        self.integer.push(false);
        self.columns.push(ends(bounds));
        self.column_names.push(None);
        self.columns.len() - 1
    }

    /// Adds an integer column, and returns its index.
    pub fn add_integer_column(&mut self, cost: f64, bounds: impl RangeBounds<f64>) -> usize {
        let column = self.add_column(cost, bounds);
        self.integer[column] = true;
        column
    }

    /// Adds a row with the given `(column, coefficient)` terms, and returns its index.
    pub fn add_row(&mut self, bounds: impl RangeBounds<f64>, terms: &[(usize, f64)]) -> usize {
        let row = self.rows.len();
        self.rows.push(ends(bounds));
        self.row_names.push(None);
        terms.iter().for_each(|&(column, value)| self.add_entry(row, column, value));
        row
    }

    fn add_entry(&mut self, row: usize, column: usize, value: f64) {
        if self.admits_entry(row, column) {
            self.entries.add(row, column, value);
        }
    }

    fn admits_entry(&mut self, row: usize, column: usize) -> bool {
        let is_within = row.max(column) < limits::DIMENSION;
        if !is_within {
            self.refuse(format!(
                "the entry in row {row} and column {column} is past the limit of {}",
                limits::DIMENSION
            ));
        }
        is_within
    }

    /// Adds `(row, column, value)` entries. Entries in the same place add up.
    pub fn add_triplets(&mut self, triplets: &[(usize, usize, f64)]) {
        triplets.iter().for_each(|&(row, column, value)| self.add_entry(row, column, value));
    }

    /// Adds entries in compressed columns: those of column `j` are at `starts[j]..starts[j + 1]` of the other slices.
    pub fn add_compressed_columns(&mut self, starts: &[usize], rows: &[usize], values: &[f64]) {
        let spans = starts.first() == Some(&0) && starts.last() == Some(&rows.len()) && starts.is_sorted();
        if !spans || rows.len() != values.len() {
            return self.refuse("column starts must rise from 0 to the common length of the rows and values".into());
        }
        for (column, span) in starts.windows(2).enumerate() {
            (span[0]..span[1]).for_each(|k| self.add_entry(rows[k], column, values[k]));
        }
    }

    /// Sets the objective's constant.
    pub fn set_constant(&mut self, constant: f64) {
        self.constant = constant;
        self.spellings.forget(Site::Constant);
    }

    /// Sets the objective's constant to a fraction.
    pub fn set_exact_constant(&mut self, constant: &Fraction) {
        self.spellings.forget(Site::Constant);
        self.constant = self.spellings.take_fraction(Site::Constant, constant);
    }

    /// Changes the cost of a column that has been added to a fraction.
    pub fn set_exact_cost(&mut self, column: usize, cost: &Fraction) {
        if column >= self.columns.len() {
            return self.refuse(format!("there is no column {column} to give a cost"));
        }
        let site = Site::Cost { column: column as u32 };
        self.spellings.forget(site);
        self.costs[column] = self.spellings.take_fraction(site, cost);
    }

    /// Likewise its bounds. They are closed, and 1e20 and above is infinite.
    pub fn set_exact_column_bounds(&mut self, column: usize, bounds: impl RangeBounds<Fraction>) {
        if column >= self.columns.len() {
            return self.refuse(format!("there is no column {column} to give bounds"));
        }
        self.columns[column] = nearest_ends(&bounds);
        self.spellings.replace_bounds(|upper| Site::ColumnBound { column: column as u32, upper }, &bounds);
    }

    /// Likewise a row's.
    pub fn set_exact_row_bounds(&mut self, row: usize, bounds: impl RangeBounds<Fraction>) {
        if row >= self.rows.len() {
            return self.refuse(format!("there is no row {row} to give bounds"));
        }
        self.rows[row] = nearest_ends(&bounds);
        self.spellings.replace_bounds(|upper| Site::RowBound { row: row as u32, upper }, &bounds);
    }

    /// Adds `(row, column, value)` entries that are fractions. They add up with all others in the same place.
    pub fn add_exact_triplets(&mut self, triplets: &[(usize, usize, Fraction)]) {
        for (row, column, value) in triplets {
            if self.admits_entry(*row, *column) {
                self.entries.add_exact(*row, *column, value);
            }
        }
    }

    /// Names a column. One without a name is called `c` and its index.
    pub fn name_column(&mut self, column: usize, name: &str) {
        match self.column_names.get_mut(column) {
            Some(slot) => *slot = Some(name.to_owned()),
            None => self.refuse(format!("there is no column {column} to name '{name}'")),
        }
    }

    /// Names a row. One without a name is called `r` and its index.
    pub fn name_row(&mut self, row: usize, name: &str) {
        match self.row_names.get_mut(row) {
            Some(slot) => *slot = Some(name.to_owned()),
            None => self.refuse(format!("there is no row {row} to name '{name}'")),
        }
    }

    fn refuse(&mut self, fault: String) {
        self.fault.get_or_insert(fault);
    }

    fn validate(&self) -> Result<(), String> {
        let (m, n) = (self.rows.len(), self.columns.len());
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        limits::check_size(m.max(n), self.entries.len())?;
        if let Some((j, i, _)) = self.entries.doubles.iter().find(|&&(j, i, _)| j as usize >= n || i as usize >= m) {
            return Err(format!(
                "the entry in row {i} and column {j} lies outside the model's {m} rows and {n} columns"
            ));
        }
        self.column_names.iter().chain(&self.row_names).flatten().try_for_each(|name| Names::check(name))
    }

    /// The model.
    ///
    /// # Errors
    /// An index out of range, a NaN, an infinite coefficient or a repeated name.
    pub fn build(mut self) -> Result<Model, Error> {
        self.validate().map_err(Error::Invalid)?;
        let names = |prefix: &str, given: &[Option<String>]| {
            Names::complete(prefix, given).map_err(|name| Error::Invalid(format!("the name '{name}' is given twice")))
        };
        let (lower, upper) = self.columns.iter().chain(&self.rows).copied().unzip();
        let matrix = self.entries.matrix(self.rows.len(), self.columns.len(), std::iter::empty(), &mut self.spellings);
        Model::from_parts(Parts {
            sense: self.sense,
            constant: self.constant,
            lower,
            upper,
            matrix,
            column_names: names("c", &self.column_names)?,
            row_names: names("r", &self.row_names)?,
            spellings: self.spellings,
            costs: self.costs,
            integer: self.integer,
        })
    }
}
