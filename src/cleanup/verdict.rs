//! What the judges have accepted.

use crate::certify::{BasicSolution, Proof};
use crate::runtime::Limit;

/// What a run established.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Optimal(BasicSolution),
    Proved(Proof),
    Stopped(Limit),
    Failed(String),
}
