//! The work of HiGHS's methods, from the steps that they report. It stands in for a clock, which would not repeat.
//!
//! The weights are nanoseconds, fitted on public models. The estimates are typically off by a factor of 1.3.

use super::step::{Densities, Step};
use crate::lp::Lp;

/// An iteration of the barrier with more inner steps is choosing a basis, and those steps cost little.
const RESIDUAL_STEPS: u32 = 300;
/// But one that ends within this many has more likely had a hard system, and half of those steps count in full.
const HARD_SYSTEM: u32 = 1200;
/// Presolve that leaves this share of the rows and nonzeros, or less, is worth a new start of the simplex.
const MUCH_SMALLER: f64 = 0.85;

#[derive(Clone, Copy)]
pub(super) struct Size {
    pub rows: usize,
    pub columns: usize,
    pub nonzeros: usize,
}

impl Size {
    pub fn of(lp: &Lp) -> Self {
        Self { rows: lp.rows(), columns: lp.columns(), nonzeros: lp.by_column.nonzeros() }
    }

    fn weighted(self, [base, row, column, nonzero]: [f64; 4]) -> f64 {
        base + row * self.rows as f64 + column * self.columns as f64 + nonzero * self.nonzeros as f64
    }

    pub fn presolve_work(self) -> f64 {
        self.weighted([1e6, 1500.0, 1500.0, 700.0])
    }

    pub fn is_much_smaller_than(self, other: Self) -> bool {
        let bulk = |size: Self| size.weighted([0.0, 30.0, 0.0, 1.0]);
        bulk(self) <= MUCH_SMALLER * bulk(other)
    }

    fn simplex_iteration(self, Densities { column, inverse_row, row, edge }: Densities) -> f64 {
        let fill = self.rows.min(self.columns) as f64 / 210.0;
        let of_row = 78.0 * column + (24.0 + fill) * inverse_row + 14.0 * edge;
        self.weighted([9400.0, of_row, 20.0 * row, 0.09 + 1.7 * inverse_row])
    }

    /// The barrier is charged at least this, about 20 easy iterations, so that a quick simplex need not wait for it.
    pub fn least_barrier_work(self) -> f64 {
        self.weighted([0.0, 4400.0, 4400.0, 1400.0])
    }
}

/// The simplex's work so far.
pub(super) struct SimplexMeter {
    size: Size,
    pub work: f64,
    iterations: u32,
    /// The work and the iterations at the last rebuild, and the cost of an iteration then.
    settled: (f64, u32),
    rate: f64,
}

impl SimplexMeter {
    /// For a run that starts after this much `work`.
    pub fn new(size: Size, work: f64) -> Self {
        let settled = (work + size.weighted([0.0, 690.0, 0.0, 73.0]), 0);
        Self { size, work, iterations: 0, settled, rate: 0.0 }
    }

    /// Densities are known only afterwards, so a rebuild charges the iterations before it again if they cost more.
    pub fn step(&mut self, step: Step) -> f64 {
        match step {
            Step::Iterated(count) => self.iterations = self.iterations.max(count),
            Step::Rebuilt(densities) => self.rate = self.size.simplex_iteration(densities),
            Step::Inner => {}
        }
        self.work = self.work.max(self.settled.0 + self.rate * f64::from(self.iterations - self.settled.1));
        if let Step::Rebuilt(_) = step {
            self.work += self.size.weighted([0.0, 0.0, 38.0, 5.8]);
            self.settled = (self.work, self.iterations);
        }
        self.work
    }
}

/// The barrier's work so far.
pub(super) struct BarrierMeter {
    size: Size,
    work: f64,
    inner_steps: u32,
}

impl BarrierMeter {
    pub fn new(size: Size) -> Self {
        Self { size, work: size.weighted([0.0, 1100.0, 0.0, 300.0]), inner_steps: 0 }
    }

    pub fn step(&mut self, step: Step) -> f64 {
        let residual_step = self.size.weighted([1e4, 6.0, 4.0, 1.1]);
        if step != Step::Inner && self.inner_steps <= HARD_SYSTEM {
            self.work += 0.5 * residual_step * f64::from(self.inner_steps.saturating_sub(RESIDUAL_STEPS));
        }
        self.inner_steps = if step == Step::Inner { self.inner_steps + 1 } else { 0 };
        self.work += if self.inner_steps <= RESIDUAL_STEPS { residual_step } else { 0.2 * self.size.nonzeros as f64 };
        self.work.max(self.size.least_barrier_work())
    }
}
