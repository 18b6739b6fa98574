//! The shapes of LP on which HiGHS's presolve takes quadratic time. It cannot be interrupted, so they are told in advance.

use crate::lp::Lp;

/// For each nonzero and variable of the LP, the pairs of columns that presolve compares in the time that it usually takes.
const PAIRS: usize = 25;
/// Likewise the entries that it passes over in five times that time.
const PASSED_ENTRIES: usize = 5000;

/// The columns of a row that are in no other.
fn singletons(lp: &Lp, row: usize) -> usize {
    lp.by_row.column(row).filter(|&(j, _)| lp.by_column.column(j).len() == 1).count()
}

/// The singletons of one row are all parallel, and presolve compares each pair of them.
pub(super) fn has_many_parallel_columns(lp: &Lp) -> bool {
    (0..lp.rows()).map(|i| singletons(lp, i).pow(2) / 2).sum::<usize>() > PAIRS * lp.size()
}

/// Presolve makes a singleton the slack of its equation, and each time passes over all the other columns of that equation.
pub(super) fn has_slacks_beside_dense_columns(lp: &Lp) -> bool {
    let n = lp.columns();
    let equations = (0..lp.rows()).filter(|&i| lp.lower[n + i] == lp.upper[n + i] && singletons(lp, i) > 0);
    let passed = equations.flat_map(|i| lp.by_row.column(i)).map(|(j, _)| lp.by_column.column(j).len());
    passed.sum::<usize>() > PASSED_ENTRIES * lp.size()
}

#[cfg(test)]
mod tests {
    use super::{Lp, has_many_parallel_columns, has_slacks_beside_dense_columns};
    use crate::model::ModelBuilder;

    fn shapes(rows: usize, slacks: usize) -> [bool; 2] {
        let mut builder = ModelBuilder::default();
        let shared = builder.add_column(0.0, ..);
        for _ in 0..rows {
            let own: Vec<_> = (0..slacks).map(|_| (builder.add_column(1.0, 0.0..), 1.0)).collect();
            builder.add_row(1.0..=1.0, &[own, vec![(shared, 1.0)]].concat());
        }
        let lp = Lp::new(&builder.build().unwrap());
        [has_many_parallel_columns(&lp), has_slacks_beside_dense_columns(&lp)]
    }

    #[test]
    fn a_long_knapsack_and_a_long_fit_are_told_from_short_ones() {
        assert_eq!([shapes(1, 1000), shapes(40_000, 1), shapes(50, 50)], [[true, false], [false, true], [false; 2]]);
    }
}
