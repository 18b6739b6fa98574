//! Solving with a basis's kernel to full accuracy, for the certificate.

use crate::linalg::{KernelLu, Purpose};
use crate::numeric::tolerances::SETTLED;
use crate::numeric::{Matrix, Packed, max_norm, power_of_two, vectorised};
use crate::runtime::{Control, Limit};

/// Solves, the first included. Each gains as many digits as the first had, so a fourth is seldom needed.
const MOST_SOLVES: usize = 4;

/// A square submatrix, equilibrated and factored.
pub(super) struct RefinedKernel {
    by_column: Packed,
    by_row: Packed,
    row_factors: Vec<f64>,
    column_factors: Vec<f64>,
    pub lu: KernelLu,
}

impl RefinedKernel {
    pub fn new(matrix: &Matrix, rows: &[u32], columns: &[u32], control: &Control) -> Result<Self, Limit> {
        let plain = matrix.select(rows, columns);
        let mut row_factors = vec![0.0_f64; rows.len()];
        plain.triplets().for_each(|(_, i, a)| row_factors[i as usize] = row_factors[i as usize].max(a.abs()));
        row_factors.iter_mut().for_each(|largest| *largest = 1.0 / power_of_two(*largest));
        let (mut by_column, mut column_factors) = (Packed::default(), Vec::new());
        for j in 0..columns.len() {
            let entries = plain.line(j).map(|(i, a)| (i, a * row_factors[i]));
            let factor = 1.0 / power_of_two(entries.clone().map(|(_, a)| a.abs()).fold(0.0, f64::max));
            by_column.push_line(entries.map(|(i, a)| (i, a * factor)));
            column_factors.push(factor);
        }
        let lu = KernelLu::new(&by_column, rows.len(), Purpose::FewSolves, control)?;
        Ok(Self { by_row: by_column.transposed(rows.len()), by_column, row_factors, column_factors, lu })
    }

    /// Solves `K·x = given`, or `Kᵀ·x = given`.
    pub fn solve(&self, given: &[f64], transposed: bool) -> Vec<f64> {
        let (before, after) = if transposed {
            (&self.column_factors, &self.row_factors)
        } else {
            (&self.row_factors, &self.column_factors)
        };
        let given: Vec<f64> = given.iter().zip(before).map(|(b, factor)| b * factor).collect();
        self.refined(&given, transposed).iter().zip(after).map(|(x, factor)| x * factor).collect()
    }

    /// The error with which each entry of a seeded random vector comes back from its product with the kernel.
    pub fn recovery_errors(&self) -> Vec<f64> {
        let mut rng = fastrand::Rng::with_seed(0);
        let secret: Vec<f64> = (0..self.by_column.lines()).map(|_| 2.0 * rng.f64() - 1.0).collect();
        let product: Vec<f64> =
            (0..secret.len()).map(|i| self.by_row.line(i).map(|(j, a)| a * secret[j]).sum()).collect();
        self.refined(&product, false).iter().zip(&secret).map(|(found, secret)| (found - secret).abs()).collect()
    }

    fn refined(&self, given: &[f64], transposed: bool) -> Vec<f64> {
        let equations = if transposed { &self.by_column } else { &self.by_row };
        let mut x = self.lu.solve(given, transposed);
        for _ in 1..MOST_SOLVES {
            let mut residual = given.to_vec();
            vectorised(
                #[inline(always)]
                || {
                    for (k, rest) in residual.iter_mut().enumerate() {
                        *rest = minus_product(*rest, equations.line(k), &x);
                    }
                },
            );
            let correction = self.lu.solve(&residual, transposed);
            x.iter_mut().zip(&correction).for_each(|(x, step)| *x += step);
            if max_norm(&correction) <= SETTLED * max_norm(&x).min(1.0) {
                break;
            }
        }
        x
    }
}

/// `start − terms·x`, as if in twice the precision: the rounding error of every product and sum is carried along.
#[inline(always)]
fn minus_product(start: f64, terms: impl Iterator<Item = (usize, f64)>, x: &[f64]) -> f64 {
    let (mut sum, mut error) = (start, 0.0);
    for (k, a) in terms {
        let product = -a * x[k];
        let next = sum + product;
        let taken = next - sum;
        error += (sum - (next - taken)) + (product - taken) + (-a).mul_add(x[k], -product);
        sum = next;
    }
    sum + error
}
