//! The simplex of a solve, on the whole system, for what is too much or too doubtful for local steps.

mod audit;
mod doubles;
mod engine;
mod rationals;

pub(super) use doubles::Doubles;
pub(super) use engine::Engine;
pub(super) use rationals::Rationals;
