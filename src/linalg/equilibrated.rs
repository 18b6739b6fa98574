//! The LU of a square matrix in whatever units.

use super::sparse::{KernelLu, Purpose};
use crate::numeric::{Packed, power_of_two};
use crate::runtime::{Control, Limit};

/// The factors of `R·K·C`, where the diagonal `R` and `C` are powers of two that bring the entries near 1.
pub(crate) struct EquilibratedLu {
    /// The columns of the scaled matrix.
    pub columns: Packed,
    pub row_factors: Vec<f64>,
    pub column_factors: Vec<f64>,
    pub lu: KernelLu,
}

impl EquilibratedLu {
    /// The passes to try in turn. None is fastest, and serves unless rows and columns are both in odd units.
    pub const PASSES: [usize; 2] = [0, 12];

    /// Factors the matrix with these columns, after this many passes of geometric scaling.
    pub fn new(plain: &Packed, passes: usize, control: &Control) -> Result<Self, Limit> {
        let size = plain.lines();
        let (mut row_factors, mut column_factors) = (vec![1.0; size], vec![1.0; size]);
        for pass in 0..=passes {
            let factor = |(least, most): (f64, f64)| {
                1.0 / power_of_two(if pass < passes { least.sqrt() * most.sqrt() } else { most })
            };
            let widen = |(least, most): (f64, f64), a: f64| (least.min(a.abs()), most.max(a.abs()));
            let mut ranges = vec![(f64::INFINITY, 0.0); size];
            for (j, &across) in column_factors.iter().enumerate() {
                plain.line(j).for_each(|(i, a)| ranges[i] = widen(ranges[i], a * across));
            }
            row_factors = ranges.into_iter().map(factor).collect();
            let range = |j: usize| plain.line(j).map(|(i, a)| a * row_factors[i]).fold((f64::INFINITY, 0.0), widen);
            column_factors = (0..size).map(range).map(factor).collect();
        }
        let mut columns = Packed::default();
        for (j, across) in column_factors.iter().enumerate() {
            columns.push_line(plain.line(j).map(|(i, a)| (i, a * row_factors[i] * across)));
        }
        Ok(Self {
            lu: KernelLu::new(&columns, size, Purpose::FewSolves, control)?,
            columns,
            row_factors,
            column_factors,
        })
    }

    pub fn is_singular(&self) -> bool {
        self.lu.rank() < self.columns.lines()
    }

    /// The factors of the equations and of the unknowns, in a solve with the matrix or with its transpose.
    pub fn factors(&self, transposed: bool) -> (&[f64], &[f64]) {
        if transposed { (&self.column_factors, &self.row_factors) } else { (&self.row_factors, &self.column_factors) }
    }
}
