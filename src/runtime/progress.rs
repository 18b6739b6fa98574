//! Watching a run.

use std::sync::Arc;

/// A step of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The search for symmetry.
    Partition,
    /// HiGHS at work.
    Solve,
    /// The ladder. Progress counts classes, up to the number of rows and columns.
    Crossover,
    /// The certificate and the clean-up.
    Certify,
    /// Branch-and-bound. Progress counts solved nodes, out of those made so far.
    Branch,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The step under way.
    pub phase: Phase,
    /// Units of work done in this step.
    pub done: u64,
    /// Units of work in this step, or 0 when that is unknown.
    pub total: u64,
    /// In branch-and-bound, the best point's objective.
    pub objective: Option<f64>,
    /// In branch-and-bound, a value that no point's objective is better than.
    pub bound: Option<f64>,
}

pub(crate) type Watcher = Arc<dyn Fn(Progress) + Send + Sync>;
