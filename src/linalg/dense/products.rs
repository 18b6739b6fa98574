//! `faer`'s products and triangular solves, split over the threads.
//!
//! The splitting is ours because `faer`'s own threads wait by spinning, which is slow on a busy machine, and slower
//! on the many mid-sized products of a ladder even on an idle one.

use faer::linalg::triangular_solve as solves;
use faer::{Accum, MatMut, MatRef, Par};

use crate::runtime::{memory, threads};

/// Multiply-adds below which waking another thread costs more than it saves.
const PARALLEL_WORK: usize = 1 << 20;
/// Rows are split at a multiple of the height of `faer`'s widest micro-kernel.
const KERNEL_ROWS: usize = 48;

/// The threads worth using for this many multiply-adds.
pub(super) fn threads_for(work: usize) -> usize {
    (1 + work / PARALLEL_WORK).min(threads::count())
}

/// `target -= left · right`.
pub(crate) fn subtract_product(target: MatMut<'_, f64>, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    subtract_on(threads_for(target.nrows() * target.ncols() * left.ncols()), target, left, right);
}

fn subtract_on(threads: usize, target: MatMut<'_, f64>, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    let (few, (m, n)) = (threads / 2, target.shape());
    if few == 0 && is_cramped() {
        subtract_plainly(target, left, right);
    } else if few == 0 {
        faer::linalg::matmul::matmul(target, Accum::Add, left, right, -1.0, Par::Seq);
    } else if m > n {
        let cut = (m * few / threads).next_multiple_of(KERNEL_ROWS).min(m);
        let (targets, lefts) = (target.split_at_row_mut(cut), left.split_at_row(cut));
        threads::join(
            || subtract_on(few, targets.0, lefts.0, right),
            || subtract_on(threads - few, targets.1, lefts.1, right),
        );
    } else {
        let (targets, rights) = (target.split_at_col_mut(n * few / threads), right.split_at_col(n * few / threads));
        threads::join(
            || subtract_on(few, targets.0, left, rights.0),
            || subtract_on(threads - few, targets.1, left, rights.1),
        );
    }
}

/// The part of a square matrix that a solve uses.
#[derive(Clone, Copy)]
pub(crate) enum Triangle {
    Lower,
    UnitLower,
    Upper,
    UnitUpper,
}

/// Replaces each column of `given` by its solution.
pub(crate) fn solve_triangular(triangle: Triangle, square: MatRef<'_, f64>, given: MatMut<'_, f64>) {
    let threads = threads_for(square.nrows() * square.nrows() * given.ncols() / 2);
    solve_on(threads.min(given.ncols()), triangle, square, given);
}

fn solve_on(threads: usize, triangle: Triangle, square: MatRef<'_, f64>, given: MatMut<'_, f64>) {
    let few = threads / 2;
    if few > 0 {
        let cut = given.ncols() * few / threads;
        let (first, rest) = given.split_at_col_mut(cut);
        threads::join(|| solve_on(few, triangle, square, first), || solve_on(threads - few, triangle, square, rest));
        return;
    }
    match triangle {
        _ if is_cramped() => solve_plainly(triangle, square, given),
        Triangle::Lower => solves::solve_lower_triangular_in_place(square, given, Par::Seq),
        Triangle::UnitLower => solves::solve_unit_lower_triangular_in_place(square, given, Par::Seq),
        Triangle::Upper => solves::solve_upper_triangular_in_place(square, given, Par::Seq),
        Triangle::UnitUpper => solves::solve_unit_upper_triangular_in_place(square, given, Par::Seq),
    }
}

/// `faer` reserves twice the largest cache for each thread. Under `ulimit -v` that may leave a small solve no room.
fn is_cramped() -> bool {
    memory::caches_in_address_space() < 3 * (threads::count() + 1)
}

fn subtract_plainly(mut target: MatMut<'_, f64>, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    for j in 0..target.ncols() {
        for (column, &factor) in left.col_iter().zip(right.col(j).iter()).filter(|(_, factor)| **factor != 0.0) {
            faer::zip!(target.as_mut().col_mut(j), column).for_each(|faer::unzip!(sum, entry)| *sum -= factor * entry);
        }
    }
}

fn solve_plainly(triangle: Triangle, mut square: MatRef<'_, f64>, mut given: MatMut<'_, f64>) {
    if matches!(triangle, Triangle::Upper | Triangle::UnitUpper) {
        (square, given) = (square.reverse_rows_and_cols(), given.reverse_rows_mut());
    }
    for k in 0..square.nrows() {
        let (above, below) = given.as_mut().split_at_row_mut(k + 1);
        let mut row = above.subrows_mut(k, 1);
        if matches!(triangle, Triangle::Lower | Triangle::Upper) {
            row.as_mut().row_mut(0).iter_mut().for_each(|entry| *entry /= square[(k, k)]);
        }
        subtract_plainly(below, square.get(k + 1.., k..k + 1), row.as_ref());
    }
}

#[cfg(test)]
mod tests {
    use super::{Triangle, solve_plainly, solve_triangular};

    #[test]
    fn plain_loops_agree_with_faer() {
        let square = faer::Mat::from_fn(5, 5, |i, j| 1.0 / (1.0 + (2 * i).abs_diff(j) as f64));
        for triangle in [Triangle::Lower, Triangle::UnitLower, Triangle::Upper, Triangle::UnitUpper] {
            let [mut plain, mut fast] = [(); 2].map(|()| faer::Mat::from_fn(5, 3, |i, j| (i * j + 1) as f64));
            solve_plainly(triangle, square.as_ref(), plain.as_mut());
            solve_triangular(triangle, square.as_ref(), fast.as_mut());
            assert!((&plain - &fast).norm_max() < crate::numeric::tolerances::DATA_NOISE * fast.norm_max());
        }
    }
}
