//! A local search with weighted rows. It moves one column at a time: to lower the objective while that is above its target,
//! and else to repair a violated row. Rows that stay violated gain weight.

use fastrand::Rng;

use crate::lp::Lp;
use crate::numeric::tolerances::{NOISE_SHARE, NOTICEABLE, SAME_COST};
use crate::runtime::Work;

/// The most columns that a step compares, and the most rows that it adds weight to.
const SAMPLE: usize = 50;

#[derive(Clone, Copy)]
struct Row {
    activity: f64,
    lower: f64,
    upper: f64,
    weight: f64,
}

impl Row {
    #[inline]
    fn violation(&self, step: f64) -> f64 {
        let (under, over) = (self.lower - (self.activity + step), self.activity + step - self.upper);
        let worse = if under > over { under } else { over };
        if worse > 0.0 { worse } else { 0.0 }
    }
}

/// A set of indices, from which members can be drawn.
struct Bag {
    members: Vec<usize>,
    /// 1 more than each index's place among the members, or 0.
    places: Vec<u32>,
}

impl Bag {
    fn new(size: usize) -> Self {
        Self { members: Vec::new(), places: vec![0; size] }
    }

    #[inline]
    fn set(&mut self, index: usize, is_member: bool) {
        if is_member && self.places[index] == 0 {
            self.members.push(index);
            self.places[index] = self.members.len() as u32;
        } else if !is_member && self.places[index] > 0 {
            self.places[self.members[self.members.len() - 1]] = self.places[index];
            self.members.swap_remove(std::mem::take(&mut self.places[index]) as usize - 1);
        }
    }
}

/// A column's last move.
#[derive(Clone, Copy, Default)]
struct Moved {
    step: f64,
    /// The move count until which it may not go back.
    until: u64,
}

pub(super) struct Walk {
    lp: Lp,
    integer: Vec<bool>,
    values: Vec<f64>,
    objective: f64,
    rows: Vec<Row>,
    /// What each row's weight starts from and grows by.
    units: Vec<f64>,
    violated: Bag,
    /// The columns that can move so as to lower the objective.
    costly: Bag,
    moved: Vec<Moved>,
    moves: u64,
    rng: Rng,
    /// The work so far.
    pub work: Work,
}

impl Walk {
    /// The bounds of the `integer` columns are whole.
    pub fn new(lp: Lp, integer: Vec<bool>, seed: u64) -> Self {
        let (n, m) = (lp.columns(), lp.rows());
        let unit = |i: usize| lp.by_row.column(i).len() as f64 / lp.by_row.column(i).map(|(_, a)| a.abs()).sum::<f64>();
        let units = (0..m).map(|i| Some(unit(i)).filter(|unit| unit.is_finite()).unwrap_or(1.0)).collect();
        let (violated, costly, moved, rng) =
            (Bag::new(m), Bag::new(n), vec![Moved::default(); n], Rng::with_seed(seed));
        let (values, rows) = Default::default();
        let mut walk =
            Self { lp, integer, values, objective: 0.0, rows, units, violated, costly, moved, moves: 0, rng, work: 0 };
        walk.restart(&vec![0.0; n]);
        walk
    }

    /// Goes to the nearest point that is whole and within the bounds, and forgets the weights.
    pub fn restart(&mut self, values: &[f64]) {
        let (lp, n) = (&self.lp, self.lp.columns());
        let nearest = |j: usize| {
            if self.integer[j] { values[j].round() } else { values[j] }.max(lp.lower[j]).min(lp.upper[j]) + 0.0
        };
        self.values = (0..n).map(nearest).collect();
        self.objective = lp.cost.iter().zip(&self.values).map(|(cost, value)| cost * value).sum();
        let row = |(i, activity): (usize, f64)| {
            let slack = |side: f64| NOISE_SHARE * NOTICEABLE * (side.abs() + 1.0 / self.units[i]);
            let (lower, upper) = (lp.lower[n + i], lp.upper[n + i]);
            Row { activity, lower: lower - slack(lower), upper: upper + slack(upper), weight: self.units[i] }
        };
        self.rows = lp.by_column.times(&self.values).into_iter().enumerate().map(row).collect();
        self.work += 5 * (lp.by_column.nonzeros() + 4 * lp.variables());
        (0..self.rows.len()).for_each(|i| self.violated.set(i, self.rows[i].violation(0.0) > 0.0));
        (0..n).for_each(|j| self.note_cost(j));
    }

    pub fn violated_rows(&self) -> usize {
        self.violated.members.len()
    }

    fn note_cost(&mut self, j: usize) {
        let (cost, value) = (self.lp.cost[j], self.values[j]);
        self.costly.set(j, (cost > 0.0 && value > self.lp.lower[j]) || (cost < 0.0 && value < self.lp.upper[j]));
    }

    /// Walks for this much `work`, or until it has a point whose objective is at most `target`, and returns that.
    pub fn run(&mut self, target: f64, work: Work) -> Option<(f64, &[f64])> {
        let end = self.work + work;
        while self.work < end {
            (self.moves, self.work) = (self.moves + 1, self.work + 100);
            if self.objective <= target && self.violated.members.is_empty() {
                return Some((self.objective, &self.values));
            }
            let has_moved = self.objective > target && self.lower_objective(self.objective - target);
            if !has_moved && !self.violated.members.is_empty() {
                self.repair();
            }
        }
        None
    }

    /// The step of a column that changes a sum with its `entry` by `wanted`, as far as its bounds and its last move allow.
    fn step(&self, j: usize, entry: f64, wanted: f64) -> Option<f64> {
        let step = if self.integer[j] {
            ((wanted / entry).abs() - NOTICEABLE).ceil().max(1.0).copysign(wanted / entry)
        } else {
            wanted / entry
        };
        let step = step.max(self.lp.lower[j] - self.values[j]).min(self.lp.upper[j] - self.values[j]);
        (step != 0.0 && step.is_finite() && (self.moved[j].until <= self.moves || self.moved[j].step * step > 0.0))
            .then_some(step)
    }

    /// Makes the move of the most merit, and of those the one that has waited longest. A move's merit is the weighted
    /// violation that it removes, for each unit of its price.
    fn make_best(&mut self, count: usize, candidate: impl Fn(&Self, usize) -> Option<(usize, f64, f64)>) -> bool {
        let (mut best, first) = (None::<((f64, std::cmp::Reverse<u64>), usize, f64)>, self.rng.usize(..count.max(1)));
        let (stride, mut work) = (if count > SAMPLE { self.rng.usize(1..count) } else { 1 }, 0);
        let places = std::iter::successors(Some(first), |&k| {
            Some(if k + stride < count { k + stride } else { k + stride - count })
        });
        for (j, step, price) in places.take(count.min(4 * SAMPLE)).filter_map(|k| candidate(self, k)).take(SAMPLE) {
            let gain = |(i, a): (usize, f64)| {
                self.rows[i].weight * (self.rows[i].violation(0.0) - self.rows[i].violation(a * step))
            };
            let merit =
                (self.lp.by_column.column(j).map(gain).sum::<f64>() / price, std::cmp::Reverse(self.moved[j].until));
            work += 20 + 2 * self.lp.by_column.column(j).len();
            if best.is_none_or(|best| merit > best.0) {
                best = Some((merit, j, step));
            }
        }
        self.work += work + 5 * count.min(4 * SAMPLE);
        let Some((_, j, step)) = best else { return false };
        self.values[j] = (self.values[j] + step).clamp(self.lp.lower[j], self.lp.upper[j]);
        self.objective += self.lp.cost[j] * step;
        self.moved[j] = Moved { step, until: self.moves + 2 + self.rng.u64(..3) };
        for (i, a) in self.lp.by_column.column(j) {
            self.rows[i].activity += a * step;
            self.violated.set(i, self.rows[i].violation(0.0) > 0.0);
        }
        self.work += 8 * self.lp.by_column.column(j).len();
        self.note_cost(j);
        true
    }

    fn lower_objective(&mut self, excess: f64) -> bool {
        self.make_best(self.costly.members.len(), |walk, k| {
            let (j, cost) = (walk.costly.members[k], walk.lp.cost[walk.costly.members[k]]);
            let step = walk.step(j, cost, -excess - SAME_COST * walk.objective.abs())?;
            Some((j, step, (cost * step).abs()))
        })
    }

    fn repair(&mut self) {
        let i = self.violated.members[self.rng.usize(..self.violated.members.len())];
        let (v, start) = (self.lp.columns() + i, self.lp.by_row.raw().0[i]);
        let wanted = self.rows[i].activity.clamp(self.lp.lower[v], self.lp.upper[v]) - self.rows[i].activity;
        let count = self.lp.by_row.column(i).len();
        self.make_best(count, |walk, k| {
            let (_, columns, entries) = walk.lp.by_row.raw();
            let j = columns[start + k] as usize;
            Some((j, walk.step(j, entries[start + k], wanted)?, 1.0))
        });
        for &i in self.violated.members.iter().take(SAMPLE) {
            self.rows[i].weight += self.units[i];
        }
    }
}
