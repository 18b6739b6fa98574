//! Dense blocks and their rank-revealing LU, on `faer`.

mod block;
mod lu;
mod products;

pub(crate) use block::Block;
pub(crate) use lu::DenseLu;
pub(crate) use products::{Triangle, solve_triangular, subtract_product};

/// Runs `kernel`, which must be inlined, compiled for the widest SIMD that the processor has.
#[inline(always)]
pub(crate) fn vectorised<T>(kernel: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(kernel)
}

/// The largest magnitude. Magnitudes order as their bits do, and an integer maximum vectorises.
#[inline(always)]
pub(crate) fn largest(values: &[f64]) -> f64 {
    let mut largest = 0;
    for value in values {
        largest = largest.max(value.abs().to_bits() as i64);
    }
    f64::from_bits(largest as u64)
}
