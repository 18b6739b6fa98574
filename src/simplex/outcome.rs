//! How a run of the simplex ends.

use crate::linalg::Entries;

/// How a simplex run ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outcome {
    Optimal,
    /// With multipliers `y` for the rows, such that `yᵀ(Ax − s) = 0` cannot hold within the bounds: the sum is negative.
    Infeasible(Entries),
    /// From the current, feasible values, with a direction for each variable that moves.
    Unbounded(Entries),
    /// The objective has passed the cutoff, or the goal.
    Cutoff,
    /// Rounding errors prevented an end.
    Failed,
}
