//! The work of HiGHS's methods, from the steps that they report. It stands in for a clock, which would not repeat.
//!
//! The weights are nanoseconds, fitted on public models. The estimates are typically off by a factor of 1.4 for the
//! barrier and of 2 for the simplex, whose callback does not tell how sparse its solves are.

use crate::lp::Lp;

/// The barrier is charged at least this many iterations, so that a quick simplex need not wait for it.
const FEWEST_ITERATIONS: f64 = 20.0;
/// Presolve that leaves this share of the rows and nonzeros, or less, is worth a new start of the simplex.
const MUCH_SMALLER: f64 = 0.85;
/// Such an LP tends to have nearly triangular bases, so the simplex is charged this share on it.
pub(super) const ON_SHRUNK_LP: f64 = 0.5;
/// The first bases are nearly all slack: an iteration reaches half of its full cost after this many.
const WARM_UP: f64 = 200.0;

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

    fn barrier_iteration(self) -> f64 {
        self.weighted([0.0, 220.0, 220.0, 70.0])
    }

    pub fn least_barrier_work(self) -> f64 {
        FEWEST_ITERATIONS * self.barrier_iteration()
    }
}

/// One run's work so far.
pub(super) struct Meter {
    size: Size,
    pub work: f64,
    iterations: Option<u32>,
}

impl Meter {
    pub fn new(size: Size) -> Self {
        Self { size, work: 0.0, iterations: None }
    }

    /// A step of the simplex that makes no iteration has factored the basis.
    pub fn simplex_step(&mut self, iterations: Option<u32>) -> f64 {
        let factored = std::mem::replace(&mut self.iterations, iterations) == iterations;
        let count = f64::from(iterations.unwrap_or(0));
        self.work += match factored {
            true => self.size.weighted([0.0, 640.0, 0.0, 11.0]),
            false => self.size.weighted([52e3, 4.0, 0.0, 2.5]) * count / (count + WARM_UP),
        };
        self.work
    }

    /// A step of the barrier that knows no count is an inner one, nearly always of its conjugate residuals.
    pub fn barrier_step(&mut self, iterations: Option<u32>) -> f64 {
        let inner = self.size.weighted([7500.0, 0.0, 0.85, 0.58]);
        self.work += if iterations.is_some() { self.size.barrier_iteration() } else { inner };
        self.work.max(self.size.least_barrier_work())
    }
}
