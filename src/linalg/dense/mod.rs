//! Dense blocks and their rank-revealing LU, on `faer`.

mod block;
mod lu;
mod products;

pub(crate) use block::Block;
pub(crate) use lu::{DenseLu, in_pivot_order};
pub(crate) use products::{Triangle, solve_triangular, subtract_product};
