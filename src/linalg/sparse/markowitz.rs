//! Markowitz elimination with a threshold, of what the singletons leave, until the rest is better done dense.

use super::buckets::Buckets;
use super::kernel::{Pivots, Purpose};
use super::lines::{Entry, Lines};
use crate::model::tolerances::{CANCELLATION, MARKOWITZ};
use crate::model::{Control, Limit, Packed};

/// Rows and columns searched for each pivot.
const SEARCHES: usize = 4;
/// A smaller rest than this is not worth the change to dense storage.
const SMALLEST_TAIL: usize = 40 * 40;

#[derive(Clone, Copy)]
struct Candidate {
    row: usize,
    column: usize,
    fill: usize,
    /// The pivot's size, relative to its column's largest entry.
    share: f64,
}

/// The submatrix that is still to be eliminated.
pub(super) struct Active {
    columns: Lines<Entry>,
    /// The columns in each row. It may name columns that have lost their entry there, and name one twice.
    rows: Lines<u32>,
    row_counts: Vec<u32>,
    /// Each column's largest magnitude, or a negative number when that is to be found again.
    largest: Vec<f64>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    nonzeros: usize,
    /// The current pivot's multiplier in each row, and otherwise 0.
    multipliers: Vec<f64>,
    /// For each row, the last column update that met it.
    met: Vec<u32>,
    stamp: u32,
}

impl Active {
    pub fn new(matrix: &Packed, pivots: &Pivots) -> Self {
        let (m, n) = (pivots.row_done.len(), matrix.lines());
        let live = |j: usize| matrix.line(j).filter(move |&(i, _)| !pivots.row_done[i] && !pivots.column_done[j]);
        let mut row_counts = vec![0_u32; m];
        let mut columns = Lines::with_room(std::iter::empty());
        for j in 0..n {
            columns.push_line(live(j).map(|(i, value)| Entry { index: i as u32, value }));
            columns.line(j).iter().for_each(|entry| row_counts[entry.index as usize] += 1);
        }
        let mut rows = Lines::with_room(row_counts.iter().map(|&count| 2 * count as usize));
        (0..n).for_each(|j| columns.line(j).iter().for_each(|entry| rows.push(entry.index as usize, j as u32)));
        Self {
            columns,
            rows,
            nonzeros: row_counts.iter().map(|&count| count as usize).sum(),
            row_counts,
            largest: vec![-1.0; n],
            column_buckets: Buckets::new(n, m),
            row_buckets: Buckets::new(m, n),
            multipliers: vec![0.0; m],
            met: vec![0; m],
            stamp: 0,
        }
    }

    /// Eliminates until nothing is left, and returns `false`, or until the rest is dense, and returns `true`.
    pub fn eliminate(&mut self, purpose: Purpose, pivots: &mut Pivots, control: &Control) -> Result<bool, Limit> {
        let mut recent_work = 0;
        for &floor in purpose.floors() {
            if self.nonzeros == 0 {
                break;
            }
            (0..self.columns.len()).rev().for_each(|j| self.column_buckets.file(j, self.columns.line(j).len()));
            (0..self.rows.len()).rev().for_each(|i| self.row_buckets.file(i, self.row_counts[i] as usize));
            while let Some(pivot) = self.search(floor, purpose) {
                let area = self.column_buckets.filed * self.row_buckets.filed;
                if area >= SMALLEST_TAIL && recent_work * purpose.dense_advantage() > area {
                    return Ok(true);
                }
                control.check_at(pivots.len())?;
                recent_work = (7 * recent_work + self.pivot(pivot.row, pivot.column, pivots)) / 8;
            }
        }
        Ok(false)
    }

    /// The rows and columns that still have entries, and those entries by their positions in the two lists.
    pub fn rest(self) -> (Vec<u32>, Vec<u32>, Packed) {
        let rows: Vec<u32> = (0..self.rows.len() as u32).filter(|&i| self.row_counts[i as usize] > 0).collect();
        let filled = |&j: &u32| !self.columns.line(j as usize).is_empty();
        let mut columns: Vec<u32> = (0..self.columns.len() as u32).filter(filled).collect();
        columns.sort_by_key(|&j| self.columns.line(j as usize).len());
        let (position, mut rest) = (crate::model::positions(&rows, self.rows.len()), Packed::default());
        for &j in &columns {
            rest.push_line(
                self.columns.line(j as usize).iter().map(|e| (position[e.index as usize] as usize, e.value)),
            );
        }
        (rows, columns, rest)
    }

    fn largest(&mut self, column: usize) -> f64 {
        if self.largest[column] < 0.0 {
            let sizes = self.columns.line(column).iter().map(|entry| { entry.value }.abs());
            self.largest[column] = sizes.fold(0.0, |most, size| if size > most { size } else { most });
        }
        self.largest[column]
    }

    /// The acceptable pivot of least fill in a few of the shortest rows and columns. A row or column that has none is
    /// taken out of its bucket until it changes.
    fn search(&mut self, floor: f64, purpose: Purpose) -> Option<Candidate> {
        let (mut best, mut searched, mut count) = (None::<Candidate>, 0, 0);
        let offer = |best: &mut Option<Candidate>, new: Candidate| {
            if best.is_none_or(|old| new.fill < old.fill || (new.fill == old.fill && new.share > old.share)) {
                *best = Some(new);
            }
        };
        while searched < self.column_buckets.filed + self.row_buckets.filed {
            count += 1;
            let enough = |best: Option<Candidate>, searched: usize| {
                searched >= SEARCHES || best.is_some_and(|best| best.fill <= (count - 1) * (count - 1))
            };
            let mut next = self.column_buckets.first(count);
            while let Some(column) = next {
                next = self.column_buckets.next(column);
                let largest = self.largest(column);
                if largest < floor {
                    self.column_buckets.remove(column);
                    if largest < purpose.zero() {
                        self.discard(column);
                    }
                    continue;
                }
                for &Entry { index, value } in self.columns.line(column) {
                    if value.abs() >= floor.max(MARKOWITZ * largest) {
                        let fill = (count - 1) * (self.row_counts[index as usize] as usize - 1);
                        offer(&mut best, Candidate { row: index as usize, column, fill, share: value.abs() / largest });
                    }
                }
                searched += 1;
                if enough(best, searched) {
                    return best;
                }
            }
            let mut next = self.row_buckets.first(count);
            while let Some(row) = next {
                next = self.row_buckets.next(row);
                let (columns, mut acceptable) = (&self.columns, false);
                self.rows.retain(row, |column| !columns.line(column as usize).is_empty());
                for k in 0..self.rows.line(row).len() {
                    let column = self.rows.line(row)[k] as usize;
                    let fill = (count - 1) * (self.columns.line(column).len() - 1);
                    if best.is_some_and(|best| best.fill <= fill) {
                        acceptable = true;
                        continue;
                    }
                    let entry = self.columns.line(column).iter().find(|entry| entry.index as usize == row);
                    let size = entry.map_or(0.0, |entry| { entry.value }.abs());
                    let largest = self.largest(column);
                    if size >= floor.max(MARKOWITZ * largest) {
                        acceptable = true;
                        offer(&mut best, Candidate { row, column, fill, share: size / largest });
                    }
                }
                if !acceptable {
                    self.row_buckets.remove(row);
                    continue;
                }
                searched += 1;
                if enough(best, searched) {
                    return best;
                }
            }
            if count > self.rows.len().max(self.columns.len()) {
                break;
            }
        }
        best
    }

    /// Removes a column's entries.
    fn discard(&mut self, column: usize) {
        for entry in self.columns.line(column) {
            let row = entry.index as usize;
            self.row_counts[row] -= 1;
            self.row_buckets.file(row, self.row_counts[row] as usize);
        }
        self.nonzeros -= self.columns.line(column).len();
        self.columns.clear(column);
    }

    /// Eliminates with one pivot, and returns the number of entries visited.
    fn pivot(&mut self, row: usize, column: usize, pivots: &mut Pivots) -> usize {
        let pivot = self.take(row, column).expect("the search found this entry");
        let below: Vec<Entry> =
            self.columns.line(column).iter().map(|e| Entry { index: e.index, value: e.value / pivot }).collect();
        for &Entry { index, value } in &below {
            pivots.lower.push(index, value);
            self.multipliers[index as usize] = value;
            self.row_counts[index as usize] -= 1;
        }
        self.nonzeros -= below.len();
        self.columns.clear(column);
        self.column_buckets.remove(column);
        let mut work = 0;
        for k in 0..self.rows.line(row).len() {
            let j = self.rows.line(row)[k] as usize;
            let Some(u) = self.take(row, j) else { continue };
            pivots.upper.push(j as u32, u);
            if !below.is_empty() {
                self.subtract(j, u, &below);
                work += self.columns.line(j).len() + below.len();
            }
            self.largest[j] = -1.0;
            self.column_buckets.file(j, self.columns.line(j).len());
        }
        for entry in &below {
            let i = entry.index as usize;
            self.multipliers[i] = 0.0;
            self.row_buckets.file(i, self.row_counts[i] as usize);
        }
        self.row_counts[row] = 0;
        self.row_buckets.remove(row);
        pivots.record(row, column, pivot);
        work
    }

    #[inline]
    fn take(&mut self, row: usize, column: usize) -> Option<f64> {
        let position = self.columns.line(column).iter().position(|entry| entry.index as usize == row)?;
        self.nonzeros -= 1;
        Some(self.columns.swap_remove(column, position).value)
    }

    /// Subtracts `u` times the multipliers `below` from a column.
    #[inline]
    fn subtract(&mut self, column: usize, u: f64, below: &[Entry]) {
        if self.stamp == u32::MAX {
            self.met.fill(0);
            self.stamp = 0;
        }
        self.stamp += 1;
        let mut cancelled = false;
        for entry in self.columns.line_mut(column) {
            let (i, old) = (entry.index as usize, entry.value);
            let new = old - self.multipliers[i] * u;
            self.met[i] = self.stamp;
            let gone = new.abs() <= CANCELLATION * old.abs();
            entry.value = if gone { 0.0 } else { new };
            cancelled |= gone;
        }
        self.nonzeros -= self.columns.line(column).len();
        if cancelled {
            let (counts, buckets) = (&mut self.row_counts, &mut self.row_buckets);
            self.columns.retain(column, |Entry { index, value }| {
                if value == 0.0 {
                    counts[index as usize] -= 1;
                    buckets.file(index as usize, counts[index as usize] as usize);
                }
                value != 0.0
            });
        }
        for &Entry { index, value } in below {
            if self.met[index as usize] != self.stamp {
                self.columns.push(column, Entry { index, value: -value * u });
                self.rows.push(index as usize, column as u32);
                self.row_counts[index as usize] += 1;
            }
        }
        self.nonzeros += self.columns.line(column).len();
    }
}
