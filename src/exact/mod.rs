//! Rational arithmetic: an LP in integers, exact solves with a basis, and a simplex that makes no rounding error.

mod basis;
mod effort;
mod elimination;
mod lifting;
mod lp;
mod ranging;
mod reconstruction;
mod simplex;
#[cfg(test)]
mod tests;
mod vector;
mod vertex;
mod written;

pub(crate) use basis::ExactBasis;
pub(crate) use effort::{Effort, Halt};
pub(crate) use lp::{Corrections, ExactLp};
pub(crate) use ranging::ExactRanging;
pub(crate) use simplex::{Conclusion, pivot_exactly, repaired_basis};
pub(crate) use vertex::ExactVertex;
pub(crate) use written::Written;
