//! The simplex of a solve, on the whole system, for what is too much or too doubtful for local steps.

mod audit;
mod doubles;
mod rationals;
mod solver;

pub(super) use doubles::Doubles;
pub(super) use rationals::Rationals;
pub(super) use solver::WholeSolver;
