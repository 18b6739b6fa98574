//! The figures of a run.

use super::group::Group;
use super::settings::HighsMethod;
use crate::runtime::{Activity, Stopwatch};

/// Pivots, over all levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pivots {
    /// Pivots of length zero, most of them made as an LU.
    pub degenerate: u64,
    /// Primal pushes.
    pub primal: u64,
    /// Dual pushes.
    pub dual: u64,
    /// Simplex iterations of ours.
    pub cleanup: u64,
    /// Simplex iterations on the nodes of branch-and-bound after its root.
    pub nodes: u64,
}

/// Wall-clock time.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Seconds {
    /// Finding the first partition.
    pub partition: f64,
    /// Inside HiGHS, and the [method](Report::method) after its presolve.
    pub solve: f64,
    /// From a point or from the folded LP's basis to the final basis: the sum of the next five.
    pub crossover: f64,
    /// Making the smaller LPs, and taking their solutions back to the larger ones.
    pub reduce: f64,
    /// The LU factorisations that choose a first basis.
    pub factor: f64,
    /// The primal and the dual pushes.
    pub push: f64,
    /// The first-order steps that make a rough point more accurate, if the basis came from that point.
    pub polish: f64,
    /// This crate's simplex.
    pub cleanup: f64,
    /// The certificate.
    pub certificate: f64,
    /// The caller's whole wait. Beside the parts above, it holds the start and the end of the call's threads.
    pub total: f64,
}

impl Seconds {
    /// The parts, as a `stopwatch` has measured them.
    pub(crate) fn of(stopwatch: &Stopwatch, total: f64) -> Self {
        use Activity::{Certificate, Cleanup, Factor, Partition, Polish, Push, Reduce, Solve};
        let parts = [Reduce, Factor, Push, Polish, Cleanup].map(|activity| stopwatch.seconds(activity));
        let [reduce, factor, push, polish, cleanup] = parts;
        let [partition, solve, certificate] =
            [Partition, Solve, Certificate].map(|activity| stopwatch.seconds(activity));
        Self {
            partition,
            solve,
            crossover: parts.iter().sum(),
            reduce,
            factor,
            push,
            polish,
            cleanup,
            certificate,
            total,
        }
    }
}

/// The figures of a run.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The row classes of the first fold.
    pub row_classes: usize,
    /// The column classes of the first fold.
    pub column_classes: usize,
    /// The method that solved the folded or the original LP, unless this crate's simplex did or there was a start.
    pub method: Option<HighsMethod>,
    /// For a solve from a basis: whether the result came from it, and not from a solve from nothing that took less work.
    pub start_used: Option<bool>,
    /// The levels on which pushes were made.
    pub levels: usize,
    /// Those of them that ran in the dense regime.
    pub dense_levels: usize,
    /// The symmetry group, when orbits were asked for, and in branch-and-bound.
    pub group: Option<Group>,
    /// The pivots.
    pub pivots: Pivots,
    /// Where the time went.
    pub seconds: Seconds,
    /// An optimum's [primal error](crate::Certificate::primal_error).
    pub primal_error: Option<f64>,
    /// Its dual error.
    pub dual_error: Option<f64>,
}

impl Report {
    pub(crate) fn count_level(&mut self, pivots: Pivots, dense: bool) {
        self.levels += 1;
        self.dense_levels += usize::from(dense);
        self.pivots.degenerate += pivots.degenerate;
        self.pivots.primal += pivots.primal;
        self.pivots.dual += pivots.dual;
    }
}
