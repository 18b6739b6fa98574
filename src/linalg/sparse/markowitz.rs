//! Markowitz elimination with a threshold, of what the singletons leave, until the rest is better done dense.

use super::blocks::Blocks;
use super::buckets::Buckets;
use super::lines::{Entry, Lines};
use super::sequence::PivotSequence;
use crate::numeric::tolerances::{CANCELLATION, MARKOWITZ};
use crate::numeric::{NONE, Packed, positions};
use crate::runtime::{Control, Limit};

/// Rows and columns searched for each pivot.
const SEARCHES: usize = 4;
/// The entries that the elimination visits in the time that a solve takes for one.
const CHEAPER: usize = 3;

/// A column this many times longer than the average gets a table of its entries' positions, if it is among the
/// `MOST_TABLES` longest. Without one, every pivot in a row of its would scan it.
const LONG: usize = 20;
const MOST_TABLES: usize = 32;

#[derive(Clone, Copy)]
struct PivotChoice {
    row: usize,
    column: usize,
    fill: usize,
    /// The pivot's size, relative to its column's largest entry.
    share: f64,
}

/// Rows and columns that still have entries, and those entries by their positions in the two lists.
#[derive(Clone, Default)]
pub(super) struct Rest {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub entries: Packed,
}

/// The submatrix that is still to be eliminated.
pub(super) struct ActiveSubmatrix {
    columns: Lines<Entry>,
    /// The columns in each row. It may name columns that have lost their entry there, and name one twice.
    rows: Lines<u32>,
    row_counts: Vec<u32>,
    /// For long columns, the position of each row's entry; and the table of each column, or [`NONE`].
    tables: Vec<Vec<u32>>,
    table_of: Vec<u32>,
    /// Each column's largest magnitude, or a negative number when that is to be found again.
    largest: Vec<f64>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    blocks: Blocks,
    nonzeros: usize,
    /// The current pivot's multiplier in each row, and otherwise 0.
    multipliers: Vec<f64>,
    /// For each row, the last column update that met it.
    met: Vec<u32>,
    stamp: u32,
}

impl ActiveSubmatrix {
    pub fn new(matrix: &Packed, pivots: &PivotSequence) -> Self {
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
        let nonzeros: usize = row_counts.iter().map(|&count| count as usize).sum();
        let average = nonzeros / (n - pivots.len());
        let mut long: Vec<u32> =
            (0..n as u32).filter(|&j| columns.line(j as usize).len() > LONG * average.max(4)).collect();
        long.sort_by_key(|&j| std::cmp::Reverse(columns.line(j as usize).len()));
        long.truncate(MOST_TABLES);
        let table =
            |&j: &u32| positions(&columns.line(j as usize).iter().map(|entry| entry.index).collect::<Vec<_>>(), m);
        Self {
            blocks: Blocks::new(&columns, &row_counts),
            tables: long.iter().map(table).collect(),
            table_of: positions(&long, n),
            columns,
            rows,
            nonzeros,
            row_counts,
            largest: vec![-1.0; n],
            column_buckets: Buckets::new(n, m),
            row_buckets: Buckets::new(m, n),
            multipliers: vec![0.0; m],
            met: vec![0; m],
            stamp: 0,
        }
    }

    /// Eliminates until nothing is left of each block, or the rest of it is better done dense. Returns the work, in
    /// entries of a solve, and gives up once that is past the `budget`.
    pub fn eliminate(
        &mut self,
        floors: &[f64],
        advantage: usize,
        budget: usize,
        pivots: &mut PivotSequence,
        control: &Control,
    ) -> Result<usize, Limit> {
        let mut visited = 0;
        for &floor in floors {
            if self.nonzeros == 0 || self.blocks.are_all_dense() {
                break;
            }
            (0..self.columns.len()).rev().for_each(|j| self.column_buckets.file(j, self.columns.line(j).len()));
            (0..self.rows.len()).rev().for_each(|i| self.row_buckets.file(i, self.row_counts[i] as usize));
            while let Some(pivot) = self.search(floor, floors[floors.len() - 1]) {
                let area = self.column_buckets.filed * self.row_buckets.filed;
                if !self.blocks.turns_dense(pivot.row, area, advantage) {
                    control.check_at(pivots.len())?;
                    let work = self.pivot(pivot.row, pivot.column, pivots);
                    self.blocks.count_pivot(pivot.row, work);
                    visited += work;
                    if visited / CHEAPER > budget {
                        return Ok(visited / CHEAPER);
                    }
                } else if self.blocks.are_all_dense() {
                    break;
                } else {
                    self.column_buckets.remove(pivot.column);
                    self.row_buckets.remove(pivot.row);
                }
            }
        }
        Ok(visited / CHEAPER)
    }

    /// What is left of each block that turned dense.
    pub fn rests(self) -> Vec<Rest> {
        let (mut rests, mut position) = (vec![Rest::default(); self.blocks.dense_count()], vec![0; self.rows.len()]);
        if rests.is_empty() {
            return rests;
        }
        for i in (0..self.rows.len()).filter(|&i| self.row_counts[i] > 0) {
            let Some(rest) = self.blocks.dense_index(i).map(|index| &mut rests[index]) else { continue };
            position[i] = rest.rows.len();
            rest.rows.push(i as u32);
        }
        let mut columns: Vec<usize> = (0..self.columns.len()).filter(|&j| !self.columns.line(j).is_empty()).collect();
        columns.sort_by_key(|&j| self.columns.line(j).len());
        for (j, line) in columns.into_iter().map(|j| (j, self.columns.line(j))) {
            let Some(rest) = self.blocks.dense_index(line[0].index as usize).map(|index| &mut rests[index]) else {
                continue;
            };
            rest.columns.push(j as u32);
            rest.entries.push_line(line.iter().map(|entry| (position[entry.index as usize], entry.value)));
        }
        rests
    }

    fn largest(&mut self, column: usize) -> f64 {
        if self.largest[column] < 0.0 {
            let sizes = self.columns.line(column).iter().map(|entry| { entry.value }.abs());
            self.largest[column] = sizes.fold(0.0, |most, size| if size > most { size } else { most });
        }
        self.largest[column]
    }

    /// The acceptable pivot of least fill in a few of the shortest rows and columns. A row or column that has none is
    /// taken out of its bucket until it changes, and a column with nothing above `zero` is dropped.
    fn search(&mut self, floor: f64, zero: f64) -> Option<PivotChoice> {
        let (mut best, mut searched, mut count) = (None::<PivotChoice>, 0, 0);
        let offer = |best: &mut Option<PivotChoice>, new: PivotChoice| {
            if best.is_none_or(|old| new.fill < old.fill || (new.fill == old.fill && new.share > old.share)) {
                *best = Some(new);
            }
        };
        while searched < self.column_buckets.filed + self.row_buckets.filed {
            count += 1;
            let enough = |best: Option<PivotChoice>, searched: usize| {
                searched >= SEARCHES || best.is_some_and(|best| best.fill <= (count - 1) * (count - 1))
            };
            let mut next = self.column_buckets.first(count);
            while let Some(column) = next {
                next = self.column_buckets.next(column);
                let largest = self.largest(column);
                if largest < floor {
                    self.column_buckets.remove(column);
                    if largest < zero {
                        self.discard(column);
                    }
                    continue;
                }
                for &Entry { index, value } in self.columns.line(column) {
                    if value.abs() >= floor.max(MARKOWITZ * largest) {
                        let fill = (count - 1) * (self.row_counts[index as usize] as usize - 1);
                        offer(
                            &mut best,
                            PivotChoice { row: index as usize, column, fill, share: value.abs() / largest },
                        );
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
                self.rows.line_mut(row).sort_unstable_by_key(|&column| columns.line(column as usize).len());
                for k in 0..self.rows.line(row).len() {
                    let column = self.rows.line(row)[k] as usize;
                    let fill = (count - 1) * (self.columns.line(column).len() - 1);
                    if best.is_some_and(|best| best.fill <= fill) {
                        acceptable = true;
                        continue;
                    }
                    let size = self.find(row, column).map_or(0.0, |k| { self.columns.line(column)[k].value }.abs());
                    let largest = self.largest(column);
                    if size >= floor.max(MARKOWITZ * largest) {
                        acceptable = true;
                        offer(&mut best, PivotChoice { row, column, fill, share: size / largest });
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
        self.clear(column);
    }

    fn clear(&mut self, column: usize) {
        self.nonzeros -= self.columns.line(column).len();
        self.columns.clear(column);
        self.table_of[column] = NONE;
    }

    /// Eliminates with one pivot, and returns the number of entries visited.
    fn pivot(&mut self, row: usize, column: usize, pivots: &mut PivotSequence) -> usize {
        let pivot = self.take(row, column).expect("the search found this entry");
        let below: Vec<Entry> =
            self.columns.line(column).iter().map(|e| Entry { index: e.index, value: e.value / pivot }).collect();
        for &Entry { index, value } in &below {
            pivots.lower.push(index, value);
            self.multipliers[index as usize] = value;
            self.row_counts[index as usize] -= 1;
        }
        self.clear(column);
        self.column_buckets.remove(column);
        let mut work = 0;
        for k in 0..self.rows.line(row).len() {
            let j = self.rows.line(row)[k] as usize;
            let Some(u) = self.take(row, j) else { continue };
            pivots.upper.push(j as u32, u);
            if self.table_of[j] != NONE {
                self.subtract_from_long(j, u, &below);
                work += 2 * below.len();
            } else if !below.is_empty() {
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

    /// The position of an entry in its column.
    #[inline]
    fn find(&self, row: usize, column: usize) -> Option<usize> {
        match self.tables.get(self.table_of[column] as usize) {
            Some(table) => Some(table[row] as usize).filter(|_| table[row] != NONE),
            None => self.columns.line(column).iter().position(|entry| entry.index as usize == row),
        }
    }

    /// Removes an entry, if it is there.
    #[inline]
    fn take(&mut self, row: usize, column: usize) -> Option<f64> {
        let position = self.find(row, column)?;
        if let Some(table) = self.tables.get_mut(self.table_of[column] as usize) {
            table[self.columns.line(column).last()?.index as usize] = position as u32;
            table[row] = NONE;
        }
        self.nonzeros -= 1;
        Some(self.columns.swap_remove(column, position).value)
    }

    /// As [`subtract`](Self::subtract), through the column's table.
    fn subtract_from_long(&mut self, column: usize, u: f64, below: &[Entry]) {
        for &Entry { index, value } in below {
            let (row, old) = (index as usize, self.take(index as usize, column));
            let new = old.unwrap_or(0.0) - value * u;
            if old.is_none() {
                self.rows.push(row, column as u32);
                self.row_counts[row] += 1;
            }
            if new.abs() > CANCELLATION * old.unwrap_or(0.0).abs() {
                self.tables[self.table_of[column] as usize][row] = self.columns.line(column).len() as u32;
                self.columns.push(column, Entry { index, value: new });
                self.nonzeros += 1;
            } else {
                self.row_counts[row] -= 1;
            }
        }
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
