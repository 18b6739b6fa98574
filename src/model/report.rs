//! The figures of a run.

use super::group::Group;
use super::settings::HighsMethod;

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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Seconds {
    /// Finding the first partition.
    pub partition: f64,
    /// Inside HiGHS.
    pub solve: f64,
    /// The ladder and the clean-up.
    pub crossover: f64,
    /// The certificate.
    pub certificate: f64,
    /// The whole call.
    pub total: f64,
}

/// The figures of a run.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The row classes of the first fold.
    pub row_classes: usize,
    /// The column classes of the first fold.
    pub column_classes: usize,
    /// The method whose result was taken from HiGHS, if it ran.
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
