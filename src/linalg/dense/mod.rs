//! Dense blocks and their rank-revealing LU, on `faer`.

mod block;
mod lu;

pub(crate) use block::Block;
use faer::{Accum, MatMut, MatRef, Par};
pub(crate) use lu::DenseLu;

/// Multiply-adds below which waking another thread costs more than it saves.
const PARALLEL_WORK: usize = 1 << 20;

/// The threads worth using for this many multiply-adds.
pub(crate) fn parallelism(work: usize) -> Par {
    if work < PARALLEL_WORK || rayon::current_num_threads() == 1 { Par::Seq } else { Par::rayon(0) }
}

/// `target -= left · right`.
pub(crate) fn subtract_product(target: MatMut<'_, f64>, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    let par = parallelism(target.nrows() * target.ncols() * left.ncols());
    if par != Par::Seq && crate::model::envf("X_OWN", 0.0) > 0.0 {
        let go = |t, l, r| faer::linalg::matmul::matmul(t, Accum::Add, l, r, -1.0, Par::Seq);
        if target.nrows() > target.ncols() {
            let h = (target.nrows() / 2).next_multiple_of(48).min(target.nrows());
            let ((a, b), (c, d)) = (target.split_at_row_mut(h), left.split_at_row(h));
            rayon::join(|| go(a, c, right), || go(b, d, right));
        } else {
            let h = target.ncols() / 2;
            let ((a, b), (c, d)) = (target.split_at_col_mut(h), right.split_at_col(h));
            rayon::join(|| go(a, left, c), || go(b, left, d));
        }
        return;
    }
    faer::linalg::matmul::matmul(target, Accum::Add, left, right, -1.0, par);
}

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
