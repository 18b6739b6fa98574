//! From a model, or a point, to a verdict. [`pipeline`] has the steps in their order.

mod editable;
mod finish;
mod fold;
#[cfg(feature = "highs")]
mod hypersparse;
mod pipeline;
mod ranges;
mod slots;
mod solution;
mod start;
mod task;
#[cfg(test)]
mod tests;
mod unfolded;
mod warm;
mod warning;

pub use editable::EditableModel;
pub use fold::{Fold, diagnose, fold};
pub(crate) use pipeline::{Origin, carry_out, solve_within};
pub use pipeline::{crossover, solve, solve_from};
pub use ranges::Ranges;
pub use solution::Solution;
