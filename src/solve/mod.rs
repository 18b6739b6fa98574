//! From a model, or a point, to a verdict. [`pipeline`] has the steps in their order.

mod finish;
mod fold;
mod pipeline;
mod solution;
mod start;
#[cfg(test)]
mod tests;
mod warning;

pub use fold::{Fold, diagnose, fold};
pub(crate) use pipeline::{carry_out, solve_within};
pub use pipeline::{crossover, solve};
pub use solution::Solution;
