//! The tableau's numbers, and the steps that change them.

use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::VANISHED;
use crate::numeric::vectorised;
use crate::runtime::Work;

/// Lines are padded with zeros to a multiple of this.
pub(super) const LANES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub index: usize,
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
}

impl Variable {
    pub fn of(lp: &Lp, index: usize, value: f64) -> Self {
        Self { index, value, lower: lp.lower[index], upper: lp.upper[index] }
    }

    /// The way in which it can move from the bound that it is at: 1, −1, or 0 if it is fixed.
    pub fn direction(&self) -> f64 {
        f64::from(i8::from(self.value < self.upper) - i8::from(self.value > self.lower))
    }
}

/// Each line gives the change of a basic variable for a change of each nonbasic one.
#[derive(Default)]
pub(crate) struct Tableau {
    pub(super) stride: usize,
    pub(super) entries: Vec<f64>,
    pub(super) basic: Vec<Variable>,
    /// The squared norm of each line, with its basic variable.
    pub(super) weights: Vec<f64>,
    pub(super) nonbasic: Vec<Variable>,
    pub(super) directions: Vec<f64>,
    pub(super) reduced: Vec<f64>,
    /// The reduced costs with their ties broken, which the ratio test follows.
    pub(super) guide: Vec<f64>,
    pub(super) objective: f64,
    pub(super) scratch: Vec<f64>,
    /// Since it was made.
    pub pivots: u64,
    /// The work that it has taken.
    pub work: Work,
}

/// Adds `factor` times `other` to `line`, and returns its squared norm.
#[inline(always)]
pub(super) fn add_multiple(line: &mut [f64], factor: f64, other: &[f64]) -> f64 {
    let mut squares = [0.0; LANES];
    for (entries, others) in line.as_chunks_mut::<LANES>().0.iter_mut().zip(other.as_chunks::<LANES>().0) {
        let sums: [f64; LANES] = std::array::from_fn(|k| others[k].mul_add(factor, entries[k]));
        squares = std::array::from_fn(|k| sums[k].mul_add(sums[k], squares[k]));
        *entries = sums;
    }
    squares.iter().sum()
}

impl Tableau {
    pub fn objective(&self) -> f64 {
        self.objective
    }

    pub fn bytes(&self) -> usize {
        8 * self.entries.len()
    }

    pub(super) fn line(&self, position: usize) -> &[f64] {
        &self.entries[position * self.stride..][..self.stride]
    }

    /// The value of each column, and of each row that the tableau has. `lp` is its own.
    pub fn values(&self, lp: &Lp) -> Vec<f64> {
        let mut values = lp.lower[..lp.columns()].to_vec();
        values.resize(lp.variables(), 0.0);
        self.basic.iter().chain(&self.nonbasic).for_each(|variable| values[variable.index] = variable.value);
        values
    }

    pub fn duals(&self, lp: &Lp) -> Vec<f64> {
        let mut duals = vec![0.0; lp.rows()];
        for ((variable, &dual), direction) in self.nonbasic.iter().zip(&self.reduced).zip(&self.directions) {
            if let Some(row) = variable.index.checked_sub(lp.columns()).filter(|_| dual * direction >= 0.0) {
                duals[row] = dual;
            }
        }
        duals
    }

    pub fn statuses(&self, lp: &Lp) -> Vec<BasisStatus> {
        let mut statuses = vec![BasisStatus::Lower; lp.columns()];
        statuses.resize(lp.variables(), BasisStatus::Basic);
        self.basic.iter().for_each(|variable| statuses[variable.index] = BasisStatus::Basic);
        for (variable, &direction) in self.nonbasic.iter().zip(&self.directions) {
            statuses[variable.index] = if direction < 0.0 { BasisStatus::Upper } else { BasisStatus::Lower };
        }
        statuses
    }

    /// Moves the nonbasic variable of a `column` to a bound.
    pub(super) fn shift(&mut self, column: usize, bound: f64) {
        let step = bound - std::mem::replace(&mut self.nonbasic[column].value, bound);
        self.directions[column] = self.nonbasic[column].direction();
        if step != 0.0 {
            self.objective += step * self.reduced[column];
            for (variable, line) in self.basic.iter_mut().zip(self.entries.chunks_exact(self.stride)) {
                variable.value += step * line[column];
            }
            self.work += 2 * self.basic.len();
        }
    }

    /// Makes the variable of a `column` basic, in place of the one at `position`, which goes to `bound`.
    pub(super) fn exchange(&mut self, position: usize, column: usize, bound: f64) {
        let (mut solved, inverse) = (std::mem::take(&mut self.scratch), 1.0 / self.line(position)[column]);
        let step = (bound - self.basic[position].value) * inverse;
        solved.clear();
        solved.extend(self.line(position).iter().map(|entry| -entry * inverse));
        // With the 1 taken off, adding a multiple replaces a line's entry in this column.
        solved[column] = inverse - 1.0;
        self.objective += step * self.reduced[column];
        let mut changed = 0;
        vectorised(
            #[inline(always)]
            || {
                let lines = self.entries.chunks_exact_mut(self.stride).zip(&mut self.basic).zip(&mut self.weights);
                for ((line, variable), weight) in lines {
                    let factor = line[column];
                    if factor.abs() > VANISHED {
                        variable.value += factor * step;
                        (*weight, changed) = (1.0 + add_multiple(line, factor, &solved), changed + 1);
                    }
                }
                for costs in [&mut self.reduced, &mut self.guide] {
                    let factor = costs[column];
                    add_multiple(costs, factor, &solved);
                }
                solved[column] = inverse;
                let line = &mut self.entries[position * self.stride..][..self.stride];
                line.fill(0.0);
                self.weights[position] = 1.0 + add_multiple(line, 1.0, &solved);
            },
        );
        let (entering, leaving) = (self.nonbasic[column], self.basic[position]);
        self.basic[position] = Variable { value: entering.value + step, ..entering };
        self.nonbasic[column] = Variable { value: bound, ..leaving };
        self.directions[column] = self.nonbasic[column].direction();
        self.scratch = solved;
        self.work += 200 + 4 * (self.stride + self.basic.len()) + changed * (8 + self.stride / 4);
    }
}
