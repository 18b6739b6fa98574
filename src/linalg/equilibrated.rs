//! The LU of a square matrix in whatever units.

use super::sparse::{Purpose, SparseLu};
use crate::numeric::{Packed, power_of_two};
use crate::runtime::{Control, Limit};

/// `R·K·C`, where the diagonal `R` and `C` are powers of two that bring the entries of a square `K` near 1.
pub(crate) struct Equilibrated {
    pub columns: Packed,
    row_factors: Vec<f64>,
    column_factors: Vec<f64>,
}

pub(crate) struct EquilibratedLu {
    pub scaled: Equilibrated,
    pub lu: SparseLu,
}

impl EquilibratedLu {
    /// The passes to try in turn. None is fastest, and serves unless rows and columns are both in odd units.
    pub const PASSES: [usize; 2] = [0, 12];

    pub fn new(plain: Packed, passes: usize, control: &Control) -> Result<Self, Limit> {
        let scaled = Equilibrated::new(plain, passes);
        Ok(Self { lu: SparseLu::new(&scaled.columns, scaled.columns.lines(), Purpose::FewSolves, control)?, scaled })
    }

    pub fn is_singular(&self) -> bool {
        self.lu.rank() < self.scaled.columns.lines()
    }
}

impl Equilibrated {
    /// The matrix with these columns, after this many passes of geometric scaling.
    pub fn new(mut plain: Packed, passes: usize) -> Self {
        let size = plain.lines();
        let (mut row_factors, mut column_factors) = (vec![1.0; size], vec![1.0; size]);
        for pass in 0..=passes {
            let factor = |(least, most): (f64, f64)| {
                1.0 / power_of_two(if pass < passes { least.sqrt() * most.sqrt() } else { most })
            };
            // Plain comparisons are several times faster than `min` and `max`, which mind NaN.
            let widen = |(least, most): (f64, f64), a: f64| {
                (if a.abs() < least { a.abs() } else { least }, if a.abs() > most { a.abs() } else { most })
            };
            let mut ranges = vec![(f64::INFINITY, 0.0); size];
            for (j, &across) in column_factors.iter().enumerate() {
                plain.line(j).for_each(|(i, a)| ranges[i] = widen(ranges[i], a * across));
            }
            row_factors = ranges.into_iter().map(factor).collect();
            let range = |j: usize| plain.line(j).map(|(i, a)| a * row_factors[i]).fold((f64::INFINITY, 0.0), widen);
            column_factors = (0..size).map(range).map(factor).collect();
        }
        plain.scale(&column_factors, &row_factors);
        Self { columns: plain, row_factors, column_factors }
    }

    /// The factors of the equations and of the unknowns, in a solve with the matrix or with its transpose.
    pub fn factors(&self, transposed: bool) -> (&[f64], &[f64]) {
        if transposed { (&self.column_factors, &self.row_factors) } else { (&self.row_factors, &self.column_factors) }
    }
}
