//! The bounded simplex, primal and dual, and the pushes of a crossover.
//!
//! Bounds are never rows, and there is no phase 1: the dual simplex shifts costs until it is dual feasible, the primal
//! simplex shifts bounds, and [`Simplex::optimize`] alternates them until nothing is shifted.

mod dual;
mod dual_ratio;
mod engine;
mod optimize;
mod pricing;
mod primal;
pub(crate) mod push;
mod ratio;
mod rearrange;
#[cfg(test)]
mod tests;

pub(crate) use engine::Simplex;
pub(crate) use optimize::Outcome;
