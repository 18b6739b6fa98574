//! How a run of the simplex ends.

use crate::linalg::Entries;

/// How a simplex run ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outcome {
    Optimal,
    /// The nonbasic variables cannot bring this basic one within its bounds. It would stay `excess` above the upper
    /// one or, negative, below the lower one.
    Infeasible {
        variable: usize,
        excess: f64,
    },
    /// From the current, feasible values, with a direction for each variable that moves. The last is the one that entered.
    Unbounded(Entries),
    /// The objective has passed the cutoff, or the goal.
    Cutoff,
    /// Rounding errors prevented an end.
    Failed,
}
