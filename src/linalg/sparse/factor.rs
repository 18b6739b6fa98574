//! The factors of a basis of `[A, −I]`, with Forrest–Tomlin updates.
//!
//! With `B` the columns of the basic variables, [`ftran`](Factor::ftran) solves `B·x = b` and [`btran`](Factor::btran)
//! solves `Bᵀ·y = c`, each in time proportional to the entries of the factors that the result's nonzeros touch. Entries
//! of a result below [`DROP`](crate::numeric::tolerances::DROP) are left out. [`exchange`](Factor::exchange) replaces
//! one column of `B`.
//!
//! Both factors are triangular in the order of *slots*: first the rows whose own variable is basic, then the LU's
//! pivots, then one slot for each update. An update gives the entering column a new last slot and kills the leaving
//! one's. Its row elimination is a new last row of `L`, so the solves stay hypersparse however many updates there
//! are. Entries in dead slots are never searched for and removed: the sweeps ignore what arrives there.

use super::lines::{Entries, Entry, Lines};
use super::lu::SparseLu;
use super::purpose::Purpose;
use super::sweep::WorkVector;
use crate::numeric::tolerances::UPDATE;
use crate::numeric::{Matrix, NONE, Submatrix};
use crate::runtime::{Control, ENTRY, Limit};

/// Updates after which rounding errors alone call for new factors: this many, or one for so many rows if that is more.
/// A fixed number would make the time for new factors quadratic in the rows.
const MOST_UPDATES: usize = 5000;
const ROWS_FOR_AN_UPDATE: usize = 4;

/// A factored basis. Each basic variable has a *position*, the row in which it was pivoted.
#[derive(Clone)]
pub(crate) struct Factor {
    /// The basic variable in each position.
    pub head: Vec<u32>,
    /// The slot of each row's equation.
    row_slots: Vec<u32>,
    /// The slot of each position's variable.
    position_slots: Vec<u32>,
    /// The row, or position, of each slot.
    slot_rows: Vec<u32>,
    /// The inverse of `U`'s diagonal, and 0 in dead slots.
    inverse: Vec<f64>,
    lower_columns: Lines<Entry>,
    lower_rows: Lines<Entry>,
    upper_columns: Lines<Entry>,
    upper_rows: Lines<Entry>,
    work: WorkVector,
    /// The entering column after the solve with `L`.
    spike: Vec<Entry>,
    /// The last update's row of `L`.
    row: Vec<Entry>,
    /// The entries that making these factors would visit.
    setup_work: usize,
    /// The entries in fresh factors, and those that updates have added.
    fresh_size: usize,
    added_size: usize,
    /// The entries that solves have visited because of updates, as estimated from the two sizes.
    wasted_work: f64,
    /// The entries visited before the last update.
    counted_work: usize,
}

impl Factor {
    /// Factors the basis of the variables that `is_basic` names, or as many of them as are independent.
    pub fn of_basis(matrix: &Matrix, is_basic: impl Fn(usize) -> bool, control: &Control) -> Result<Self, Limit> {
        let n = matrix.columns();
        let columns: Vec<u32> = (0..n as u32).filter(|&j| is_basic(j as usize)).collect();
        let rows: Vec<u32> = (0..matrix.rows() as u32).filter(|&i| !is_basic(n + i as usize)).collect();
        let purpose = if rows.len() == columns.len() { Purpose::Updates } else { Purpose::Rank };
        Ok(Self::new(matrix, &SparseLu::of(matrix, &Submatrix { columns, rows }, purpose, control)?))
    }

    /// The basis of the columns that `lu` has chosen, and of the variables of all rows that it has not.
    pub fn new(matrix: &Matrix, lu: &SparseLu) -> Self {
        let (m, n) = (matrix.rows(), matrix.columns());
        let first = m - lu.rank();
        let mut row_slots = vec![NONE; m];
        lu.rows.iter().zip(first as u32..).for_each(|(&row, slot)| row_slots[row as usize] = slot);
        let mut slot_rows: Vec<u32> = (0..m as u32).filter(|&row| row_slots[row as usize] == NONE).collect();
        slot_rows.iter().zip(0..).for_each(|(&row, slot)| row_slots[row as usize] = slot);
        slot_rows.extend(&lu.rows);
        let mut head: Vec<u32> = (n as u32..(n + m) as u32).collect();
        lu.rows.iter().zip(&lu.columns).for_each(|(&row, &column)| head[row as usize] = column);

        let empty = || Lines::with_room(std::iter::repeat_n(0, first));
        let (mut lower_columns, mut upper_columns) = (empty(), empty());
        let (upper, mut size) = (lu.upper.transposed(lu.rank()), lu.nonzeros());
        let in_slot = |(k, value): (usize, f64)| Entry { index: (first + k) as u32, value };
        for (k, &column) in lu.columns.iter().enumerate() {
            let entries = matrix.column(column as usize).map(|(row, value)| Entry { index: row_slots[row], value });
            size += entries.len();
            let outside = entries.filter(|entry| (entry.index as usize) < first);
            upper_columns.push_line(outside.chain(upper.line(k).map(in_slot)));
            lower_columns.push_line(lu.lower.line(k).map(in_slot));
        }
        let mut work = WorkVector::default();
        work.resize(m);
        Self {
            head,
            position_slots: row_slots.clone(),
            row_slots,
            slot_rows,
            inverse: std::iter::repeat_n(-1.0, first).chain(lu.diagonal.iter().map(|pivot| 1.0 / pivot)).collect(),
            lower_rows: lower_columns.transposed(),
            lower_columns,
            upper_rows: upper_columns.transposed(),
            upper_columns,
            work,
            spike: Vec::new(),
            row: Vec::new(),
            setup_work: 1000 + 5 * m + 10 * (size - lu.nonzeros()) + lu.work() / ENTRY / 2,
            fresh_size: size,
            added_size: 0,
            wasted_work: 0.0,
            counted_work: 0,
        }
    }

    /// The entries that making these factors and all solves with them have visited.
    pub fn visited(&self) -> usize {
        self.setup_work / 2 + self.work.visited
    }

    pub fn updates(&self) -> usize {
        self.slot_rows.len() - self.head.len()
    }

    /// Whether the updates have slowed the solves by more than new factors would cost.
    pub fn is_stale(&self) -> bool {
        self.updates() >= MOST_UPDATES.max(self.head.len() / ROWS_FOR_AN_UPDATE)
            || self.wasted_work > self.setup_work as f64
    }

    /// Solves `B·result = given`, where `given` is by row and `result` by position.
    pub fn ftran(&mut self, given: impl IntoIterator<Item = (usize, f64)>, result: &mut Entries) {
        given.into_iter().for_each(|(row, value)| self.work.add(self.row_slots[row] as usize, value));
        self.work.sweep::<true, true>(&self.lower_columns, |_, value| value);
        self.ftran_upper(result);
    }

    /// Solves with the column of a variable, and readies the factors for its entry into the basis.
    pub fn ftran_entering(&mut self, matrix: &Matrix, variable: usize, result: &mut Entries) {
        match variable.checked_sub(matrix.columns()) {
            Some(row) => self.work.add(self.row_slots[row] as usize, -1.0),
            None => matrix.column(variable).for_each(|(row, value)| self.work.add(self.row_slots[row] as usize, value)),
        }
        self.spike.clear();
        self.work.sweep::<true, true>(&self.lower_columns, |slot, value| {
            if self.inverse[slot] != 0.0 {
                self.spike.push(Entry { index: slot as u32, value });
            }
            value
        });
        self.ftran_upper(result);
    }

    fn ftran_upper(&mut self, result: &mut Entries) {
        result.clear();
        self.work.sweep::<false, false>(&self.upper_columns, |slot, value| {
            let value = value * self.inverse[slot];
            if value != 0.0 {
                result.push((self.slot_rows[slot], value));
            }
            value
        });
    }

    /// Solves `Bᵀ·result = given`, where `given` is by position and `result` by row.
    pub fn btran(&mut self, given: impl IntoIterator<Item = (usize, f64)>, result: &mut Entries) {
        given.into_iter().for_each(|(position, value)| self.work.add(self.position_slots[position] as usize, value));
        self.work.sweep::<true, true>(&self.upper_rows, |slot, value| value * self.inverse[slot]);
        result.clear();
        self.work.sweep::<false, false>(&self.lower_rows, |slot, value| {
            if slot < self.head.len() {
                result.push((self.slot_rows[slot], value));
            }
            value
        });
    }

    /// Puts the variable last given to [`ftran_entering`](Self::ftran_entering) in `position`, where its solved column
    /// has `pivot`. Returns `false`, and changes nothing, if the result would be inaccurate.
    #[must_use]
    pub fn exchange(&mut self, position: usize, variable: usize, pivot: f64) -> bool {
        let (old, new) = (self.position_slots[position] as usize, self.slot_rows.len());
        let row = &mut self.row;
        row.clear();
        row.push(Entry { index: old as u32, value: -1.0 });
        if !self.upper_rows.line(old).is_empty() {
            self.upper_rows.line(old).iter().for_each(|entry| self.work.add(entry.index as usize, entry.value));
            self.work.sweep::<true, false>(&self.upper_rows, |slot, value| {
                let value = value * self.inverse[slot];
                if value != 0.0 {
                    row.push(Entry { index: slot as u32, value });
                }
                value
            });
        }
        let diagonal = -sorted_dot(&self.row, &self.spike);
        let expected = pivot / self.inverse[old];
        let accurate = (diagonal - expected).abs() <= UPDATE * expected.abs();
        if !(accurate || (self.updates() == 0 && diagonal * expected > 0.0)) {
            return false;
        }
        self.spike.retain(|entry| entry.index as usize != old);
        for (entries, lines, across) in [
            (&self.row, &mut self.lower_rows, &mut self.lower_columns),
            (&self.spike, &mut self.upper_columns, &mut self.upper_rows),
        ] {
            entries.iter().for_each(|e| across.push(e.index as usize, Entry { index: new as u32, value: e.value }));
            lines.push_line(entries.iter().copied());
            across.push_line([]);
        }
        self.inverse[old] = 0.0;
        self.inverse.push(1.0 / diagonal);
        self.slot_rows.push(position as u32);
        self.position_slots[position] = new as u32;
        self.head[position] = variable as u32;
        self.work.resize(new + 1);
        self.added_size += self.row.len() + self.spike.len() + 1;
        let share = self.added_size as f64 / (self.added_size + self.fresh_size) as f64;
        self.wasted_work +=
            share * (self.work.visited - std::mem::replace(&mut self.counted_work, self.work.visited)) as f64;
        true
    }
}

/// The product of two sparse vectors whose indices rise.
fn sorted_dot(a: &[Entry], b: &[Entry]) -> f64 {
    let mut rest = &b[b.partition_point(|entry| entry.index < a[0].index)..];
    let mut sum = 0.0;
    for entry in a {
        while rest.first().is_some_and(|other| other.index < entry.index) {
            rest = &rest[1..];
        }
        sum += rest.first().filter(|other| other.index == entry.index).map_or(0.0, |other| other.value * entry.value);
    }
    sum
}
