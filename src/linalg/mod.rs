//! Dense and sparse LU factorisations. Nothing here knows of bounds or costs.

mod dense;
mod equilibrated;
mod ldlt;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use dense::{Block, DenseLu, Triangle, solve_triangular, subtract_product};
pub(crate) use equilibrated::{Equilibrated, EquilibratedLu};
pub(crate) use ldlt::{FillOrder, Ldlt, Pattern};
pub(crate) use sparse::{Entries, Factor, Purpose, SparseLu};
