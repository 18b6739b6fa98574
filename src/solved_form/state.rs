//! All that a solved form is, as plain data in the user's units. The simplex is made from it when it is needed.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::types::{Constraint, FormError, Variable};
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Sense, limits};
use crate::numeric::tolerances::RAY_ROUNDING;
use crate::numeric::{Packed, power_of_two, smallest_nonzero};

/// An expression: coefficients by column, each once and none zero.
pub(super) type Terms = Arc<[(usize, f64)]>;
pub(super) type Interval = (f64, f64);

pub(super) const EVERYTHING: Interval = (f64::NEG_INFINITY, f64::INFINITY);

/// A variable of the simplex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Column(usize),
    Row(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Quantity {
    /// The bounds that it was created with, or was set to.
    pub own: Interval,
    /// Those, narrowed by the constraints that became bounds on it.
    pub bounds: Interval,
    pub status: BasisStatus,
    pub value: f64,
    /// Its value is the simplex's times this.
    pub unit: f64,
    /// For a column: how much of it moves no row by more than 1, or by more than a unit of another column does.
    pub grain: f64,
}

/// What a constraint became.
#[derive(Clone, Debug)]
pub(super) enum Home {
    Row(usize),
    /// Its expression equals a multiple of one slot, or of none, plus multiples of slots that are fixed.
    Bound {
        on: Option<(Slot, f64)>,
        through: Arc<[(Slot, f64)]>,
        bounds: Interval,
    },
    /// A disequation needs no place, and a removed constraint has none.
    Nowhere,
}

#[derive(Clone, Debug)]
pub(super) struct Statement {
    pub terms: Terms,
    pub interval: Interval,
    /// The value that the expression must be able to differ from.
    pub excluded: Option<f64>,
    pub home: Home,
    pub serial: u64,
    pub removed: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub columns: Vec<Quantity>,
    pub serials: Vec<u64>,
    pub rows: Vec<Quantity>,
    /// The constraint that owns each row.
    pub owners: Vec<usize>,
    pub entries: Vec<Statement>,
    /// The entries that became bounds, and those with an excluded value.
    pub bounding: Vec<usize>,
    pub excluding: Vec<usize>,
    pub objective: Terms,
    pub sense: Sense,
    pub constant: f64,
    /// Whether an edit may have left the values outside their bounds.
    pub edited: bool,
}

pub(super) fn finite(what: &str, number: f64) -> Result<f64, FormError> {
    let fault = || FormError::Invalid(format!("{what} is {number:e}, and must be a number below 1e20"));
    (number.abs() < limits::INFINITE).then_some(number).ok_or_else(fault)
}

impl State {
    pub fn slot(&self, v: usize) -> Slot {
        v.checked_sub(self.columns.len()).map_or(Slot::Column(v), Slot::Row)
    }

    pub fn number(&self, slot: Slot) -> usize {
        match slot {
            Slot::Column(j) => j,
            Slot::Row(i) => self.columns.len() + i,
        }
    }

    pub fn quantities(&self) -> impl Iterator<Item = &Quantity> + Clone {
        self.columns.iter().chain(&self.rows)
    }

    pub fn variable(&self, index: usize) -> Option<Variable> {
        self.serials.get(index).map(|&serial| Variable { index, serial })
    }

    pub fn constraint(&self, index: usize) -> Option<Constraint> {
        self.entries.get(index).filter(|entry| !entry.removed).map(|entry| Constraint { index, serial: entry.serial })
    }

    pub fn column_of(&self, variable: Variable) -> Result<usize, FormError> {
        let unknown = || FormError::Invalid("the variable is another form's, or was rolled back".into());
        (self.variable(variable.index) == Some(variable)).then_some(variable.index).ok_or_else(unknown)
    }

    pub fn entry_of(&self, constraint: Constraint) -> Result<usize, FormError> {
        let unknown = || FormError::Invalid("the constraint is another form's, or was removed or rolled back".into());
        (self.constraint(constraint.index) == Some(constraint)).then_some(constraint.index).ok_or_else(unknown)
    }

    pub fn terms(&self, expression: &[(Variable, f64)]) -> Result<Terms, FormError> {
        let mut line = Packed::default();
        for &(variable, coefficient) in expression {
            line.push(self.column_of(variable)? as u32, finite("a coefficient", coefficient)?);
        }
        line.end_line();
        Ok(line.summed().line(0).collect())
    }

    pub fn evaluate(&self, terms: &[(usize, f64)]) -> f64 {
        terms.iter().map(|&(j, a)| a * self.columns[j].value).sum()
    }

    /// The unit in which an expression's largest scaled coefficient is about 1.
    pub fn unit_of(&self, terms: &[(usize, f64)]) -> f64 {
        power_of_two(terms.iter().map(|&(j, a)| (a * self.columns[j].unit).abs()).fold(0.0, f64::max))
    }

    /// An expression's coefficients for the simplex's variables, in the given unit.
    pub fn scaled<'a>(&'a self, terms: &'a [(usize, f64)], unit: f64) -> impl Iterator<Item = (usize, f64)> + 'a {
        terms.iter().map(move |&(j, a)| (j, a * self.columns[j].unit / unit))
    }

    /// How far an expression has to be from `number` to differ from it.
    pub fn margin(&self, terms: &[(usize, f64)], number: f64, tolerance: f64) -> f64 {
        let grain = |q: &Quantity| q.grain.min(smallest_nonzero([q.bounds.0, q.bounds.1]));
        let unit = terms.iter().map(|&(j, a)| a.abs() * grain(&self.columns[j])).reduce(f64::min).unwrap_or(0.0);
        let size: f64 = terms.iter().map(|&(j, a)| (a * self.columns[j].value).abs()).sum();
        tolerance * unit + RAY_ROUNDING * (size + number.abs())
    }

    /// Whether a sum of slots is the expression `terms`, but for rounding.
    pub fn spells(&self, sum: &[(Slot, f64)], terms: &[(usize, f64)]) -> bool {
        let mut parts: Vec<(usize, f64)> = terms.iter().map(|&(j, a)| (j, -a)).collect();
        for &(slot, factor) in sum {
            match slot {
                Slot::Column(j) => parts.push((j, factor)),
                Slot::Row(i) => parts.extend(self.entries[self.owners[i]].terms.iter().map(|&(j, a)| (j, factor * a))),
            }
        }
        parts.sort_by_key(|part| part.0);
        parts.chunk_by(|a, b| a.0 == b.0).all(|run| {
            let (rest, size) = run.iter().fold((0.0, 0.0), |(rest, size), part| (rest + part.1, size + part.1.abs()));
            f64::abs(rest) <= RAY_ROUNDING * size
        })
    }

    /// The LP in the user's units, with no objective.
    pub fn lp(&self) -> Lp {
        let mut rows = Packed::default();
        self.owners.iter().for_each(|&owner| rows.push_line(self.entries[owner].terms.iter().copied()));
        let (lower, upper): (Vec<f64>, _) = self.quantities().map(|q| q.bounds).unzip();
        Lp::from_rows(rows.into_matrix(self.columns.len()), vec![0.0; lower.len()], lower, upper)
    }

    /// The units of the simplex.
    pub fn scaling(&self) -> Scaling {
        Scaling { units: self.quantities().map(|q| q.unit).collect(), objective: 1.0 }
    }

    /// Takes a basis, the columns' values in it, and new units for the simplex.
    pub fn adopt(&mut self, statuses: &[BasisStatus], values: &[f64], scaling: &Scaling) {
        self.columns.iter_mut().zip(values).for_each(|(q, &value)| q.value = value);
        let activities: Vec<f64> = self.owners.iter().map(|&owner| self.evaluate(&self.entries[owner].terms)).collect();
        self.rows.iter_mut().zip(activities).for_each(|(q, value)| q.value = value);
        for (q, (&status, &unit)) in
            self.columns.iter_mut().chain(&mut self.rows).zip(statuses.iter().zip(&scaling.units))
        {
            (q.status, q.unit) = (status, unit);
            if status != BasisStatus::Basic {
                q.value = status.value(q.bounds.0, q.bounds.1);
            }
        }
    }

    /// Gives an entry a row, whose variable is basic and has these bounds.
    pub fn add_row(&mut self, entry: usize, bounds: Interval) -> Slot {
        let terms = &self.entries[entry].terms;
        self.rows.push(Quantity {
            own: bounds,
            bounds,
            status: BasisStatus::Basic,
            value: self.evaluate(terms),
            unit: self.unit_of(terms),
            grain: 1.0,
        });
        let smallest = smallest_nonzero(terms.iter().map(|term| term.1)).min(1.0);
        terms.iter().for_each(|&(j, a)| self.columns[j].grain = self.columns[j].grain.min(smallest / a.abs()));
        self.owners.push(entry);
        self.entries[entry].home = Home::Row(self.rows.len() - 1);
        Slot::Row(self.rows.len() - 1)
    }
}

impl std::ops::Index<Slot> for State {
    type Output = Quantity;

    fn index(&self, slot: Slot) -> &Quantity {
        match slot {
            Slot::Column(j) => &self.columns[j],
            Slot::Row(i) => &self.rows[i],
        }
    }
}

impl std::ops::IndexMut<Slot> for State {
    fn index_mut(&mut self, slot: Slot) -> &mut Quantity {
        match slot {
            Slot::Column(j) => &mut self.columns[j],
            Slot::Row(i) => &mut self.rows[i],
        }
    }
}

pub(super) fn intersection(a: Interval, b: Interval) -> Interval {
    (a.0.max(b.0), a.1.min(b.1))
}

/// A number that no other handle of this process has.
pub(super) fn next_serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Whether bounds cross by so little that they count as equal.
pub(super) fn touch((lower, upper): Interval, tolerance: f64) -> bool {
    let size = lower.abs().min(upper.abs());
    lower > upper && lower - upper <= tolerance * size.min(1.0) + RAY_ROUNDING * size
}
