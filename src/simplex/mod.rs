//! The bounded simplex, primal and dual. [`invariants`] states what holds between its steps.
//!
//! Bounds are never rows, and there is no phase 1: the dual simplex shifts costs until it is dual feasible, the primal
//! simplex shifts bounds, and [`Simplex::optimize`] alternates them until nothing is shifted.

mod budget;
mod dual;
mod dual_ratio;
mod invariants;
mod lazy;
mod optimize;
mod outcome;
mod pricing;
mod primal;
mod ratio;
mod rays;
mod reading;
mod shifts;
mod stall;
mod state;
mod tableau;
#[cfg(test)]
mod tests;

#[cfg(feature = "highs")]
pub(crate) use budget::Budget;
pub(crate) use lazy::LazySimplex;
pub(crate) use outcome::Outcome;
pub(crate) use ratio::{Harris, Mover, steadiest};
pub(crate) use state::Simplex;
pub(crate) use tableau::{Tableau, Tabled};
