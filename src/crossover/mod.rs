//! From a model, or a point, to a certified optimal basis.

mod certificate;
mod explain;
mod finish;
mod first_fold;
mod guess;
mod ladder;
mod level;
mod lift;
mod paper;
mod pipeline;
mod proof;
mod regime;
mod residual;
mod solution;
mod start;

#[cfg(feature = "highs")]
pub(crate) use certificate::certify;
pub use certificate::{Certificate, Fault, check};
pub use explain::explain;
#[cfg(feature = "highs")]
pub(crate) use first_fold::FirstFold;
pub use first_fold::{Fold, fold};
use pipeline::Run;
pub(crate) use pipeline::solve_within;
pub use pipeline::{crossover, solve};
pub use proof::Proof;
pub use solution::{Pivots, Report, Seconds, Solution, Status};
