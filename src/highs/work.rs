//! The work of HiGHS's methods, estimated from their callbacks. It stands in for a clock, which would not repeat.
//!
//! Each estimate is a weighted sum of a few *terms*. A run logs its terms and its seconds, and `scripts/fit-work` fits the
//! weights to those. The estimates are typically off by a factor of 1.4, and that of branch-and-bound by 1.7.

use std::time::Instant;

use super::callback::{Callback, Densities};
use crate::lp::Lp;
use crate::runtime::{Control, Work};

/// The weight of the LP's size.
const PRESOLVE_WEIGHTS: &[f64] = &[507.0];
/// The weights of [`SimplexEstimate::terms`].
const SIMPLEX_WEIGHTS: &[f64] = &[137.0, 0.116, 78.3, 1.42];
/// The weights of [`BarrierEstimate::terms`].
const BARRIER_WEIGHTS: &[f64] = &[79.8, 0.531, 3.06, 2.89];
/// The weights of [`SearchEstimate::terms`].
const SEARCH_WEIGHTS: &[f64] = &[6500.0, 110000.0, 280.0, 50.0];

/// An iteration of the barrier with more inner steps is choosing a basis, and those steps cost far less.
const RESIDUAL_STEPS: u32 = 300;
/// Presolve that leaves this share of the rows and nonzeros, or less, is worth a new start of the simplex.
const MUCH_SMALLER: f64 = 0.85;
/// Presolve that leaves this share, or more, has gained nothing.
const HARDLY_SMALLER: f64 = 0.95;
/// A row counts as this many nonzeros in those comparisons.
const NONZEROS_PER_ROW: usize = 30;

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

    fn total(self) -> f64 {
        (self.rows + self.columns + self.nonzeros) as f64
    }

    pub fn presolve_work(self) -> Work {
        weighted(PRESOLVE_WEIGHTS, &[self.total()])
    }

    /// Logs a presolve that began at `start`.
    pub fn log_presolve(self, start: Instant) {
        log_terms("presolve", &[self.total()], start);
    }

    pub fn is_much_smaller_than(self, other: Self) -> bool {
        self.bulk() <= MUCH_SMALLER * other.bulk()
    }

    /// Whether it is hardly smaller than `other`.
    pub fn is_about(self, other: Self) -> bool {
        self.bulk() >= HARDLY_SMALLER * other.bulk()
    }

    fn bulk(self) -> f64 {
        (NONZEROS_PER_ROW * self.rows + self.nonzeros) as f64
    }
}

fn weighted(weights: &[f64], terms: &[f64]) -> Work {
    weights.iter().zip(terms).map(|(weight, term)| weight * term).sum::<f64>() as Work
}

fn log_terms(name: &str, terms: &[f64], start: Instant) {
    log::trace!("HiGHS's {name} has the terms {terms:?} after {} s", start.elapsed().as_secs_f64());
}

/// The counts of one run of a method.
pub(super) trait Estimate {
    const NAME: &str;
    const WEIGHTS: &[f64];

    fn count(&mut self, callback: Callback);

    fn terms(&self, size: Size) -> [f64; 4];
}

#[derive(Default)]
pub(super) struct SimplexEstimate {
    iterations: u32,
    /// The iterations up to the last rebuild, the densities summed over them, and the densities then.
    settled: u32,
    sums: Densities,
    latest: Densities,
}

impl SimplexEstimate {
    /// Densities are known only afterwards, so the iterations since the last rebuild count with those before it.
    fn summed_densities(&self) -> Densities {
        let since = f64::from(self.iterations - self.settled);
        Densities {
            column: self.sums.column + since * self.latest.column,
            inverse_row: self.sums.inverse_row + since * self.latest.inverse_row,
        }
    }
}

impl Estimate for SimplexEstimate {
    const NAME: &str = "simplex";
    const WEIGHTS: &[f64] = SIMPLEX_WEIGHTS;

    fn count(&mut self, callback: Callback) {
        match callback {
            Callback::Iterated(count) => self.iterations = self.iterations.max(count),
            Callback::Rebuilt(densities) => {
                self.latest = densities;
                self.sums = self.summed_densities();
                self.settled = self.iterations;
            }
            Callback::Inner | Callback::Crossover => {}
        }
    }

    /// The set-up, the loops over all variables, the solves with the basis, and the products with the rows.
    fn terms(&self, size: Size) -> [f64; 4] {
        let Densities { column, inverse_row } = self.summed_densities();
        [
            size.total(),
            f64::from(self.iterations) * size.total(),
            (column + inverse_row) * size.rows as f64,
            inverse_row * size.nonzeros as f64,
        ]
    }
}

#[derive(Default)]
pub(super) struct BarrierEstimate {
    /// The inner steps of the iteration under way.
    inner_steps: u32,
    residual_steps: u32,
    basis_steps: u32,
}

impl Estimate for BarrierEstimate {
    const NAME: &str = "barrier";
    const WEIGHTS: &[f64] = BARRIER_WEIGHTS;

    fn count(&mut self, callback: Callback) {
        self.inner_steps = if callback == Callback::Inner { self.inner_steps + 1 } else { 0 };
        if self.inner_steps <= RESIDUAL_STEPS {
            self.residual_steps += 1;
        } else {
            self.basis_steps += 1;
        }
    }

    /// The set-up, the products and the vector operations of the linear solver, and the choice of its basis, whose
    /// steps each touch about a thousandth of the LP.
    fn terms(&self, size: Size) -> [f64; 4] {
        let steps = f64::from(self.residual_steps);
        [
            size.total(),
            steps * size.nonzeros as f64,
            steps * (size.rows + size.columns) as f64,
            f64::from(self.basis_steps) * size.total() / 1000.0,
        ]
    }
}

/// The counts of one run of branch-and-bound.
pub(super) struct SearchEstimate {
    size: Size,
    callbacks: u64,
    /// Those before the first node, most of which follow a round of cuts.
    root_callbacks: u64,
    nodes: u64,
    iterations: u64,
    start: Instant,
    /// The work at which the terms were last logged.
    logged: Work,
}

impl SearchEstimate {
    /// The root's LP is charged in advance, with an iteration for each row or for each column.
    pub fn new(size: Size) -> Self {
        let (iterations, start) = (size.rows.min(size.columns) as u64, Instant::now());
        let opening = Self { size, callbacks: 0, root_callbacks: 0, nodes: 0, iterations, start, logged: 0 };
        Self { logged: opening.work(), ..opening }
    }

    /// Counts a callback that tells of this many `nodes` and `iterations` so far.
    pub fn count(&mut self, nodes: u64, iterations: u64) {
        (self.nodes, self.iterations) = (self.nodes.max(nodes), self.iterations.max(iterations));
        self.callbacks += 1;
        self.root_callbacks += u64::from(nodes == 0);
        if self.work() > 2 * self.logged {
            self.logged = self.work();
            self.log();
        }
    }

    /// Presolve, the iterations with the heuristics that keep step with them, the rounds of cuts, and the nodes.
    fn terms(&self) -> [f64; 4] {
        let size = self.size.total();
        [size, self.iterations as f64, self.root_callbacks as f64 * size, self.nodes as f64 * size]
    }

    /// It grows with each callback, so that no two of them have the same.
    pub fn work(&self) -> Work {
        weighted(SEARCH_WEIGHTS, &self.terms()) + self.callbacks as Work
    }

    pub fn log(&self) {
        log_terms("search", &self.terms(), self.start);
    }
}

/// One run of a method, which charges its work to a control as it goes.
pub(super) struct Metered<'a, E: Estimate> {
    estimate: E,
    size: Size,
    control: &'a Control,
    start: Instant,
    /// The work so far.
    pub work: Work,
    /// The work at which the terms were last logged. They are each time that it has doubled, and at the end.
    logged: Work,
}

impl<'a, E: Estimate + Default> Metered<'a, E> {
    /// Charges the set-up, which no callback reports.
    pub fn start(size: Size, control: &'a Control) -> Self {
        let mut metered = Self { estimate: E::default(), size, control, start: Instant::now(), work: 0, logged: 0 };
        metered.charge();
        metered.logged = metered.work;
        metered
    }

    /// Charges what a `callback` reports, and says whether the run may go on.
    pub fn goes_on(&mut self, callback: Callback) -> bool {
        self.estimate.count(callback);
        self.charge();
        if self.work > 2 * self.logged {
            self.logged = self.work;
            log_terms(E::NAME, &self.estimate.terms(self.size), self.start);
        }
        self.control.check().is_ok()
    }

    fn charge(&mut self) {
        let work = weighted(E::WEIGHTS, &self.estimate.terms(self.size));
        if work > self.work {
            self.control.charge(work - std::mem::replace(&mut self.work, work));
        }
    }
}

impl<E: Estimate> Drop for Metered<'_, E> {
    fn drop(&mut self) {
        log_terms(E::NAME, &self.estimate.terms(self.size), self.start);
    }
}
