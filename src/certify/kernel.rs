//! Solving with a basis's kernel in twice the precision.

use crate::linalg::EquilibratedLu;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::{RECOVERY, SETTLED, WIDE_ROUNDING};
use crate::numeric::{NONE, Packed, Wide, max_norm, positions, vectorised};
use crate::runtime::{Control, Limit};

/// Solves, the first included. Each gains as many digits as the first had, so a third is seldom needed.
const MOST_SOLVES: usize = 12;
/// How much the last correction may understate the error that is left.
const SAFETY: f64 = 100.0;

/// The basic columns on the nonbasic rows, factored.
pub(super) struct RefinedKernel {
    pub columns: Vec<u32>,
    pub rows: Vec<u32>,
    factors: EquilibratedLu,
    by_row: Packed,
}

impl RefinedKernel {
    /// If doubles cannot tell the kernel from a singular one, the inner error has the variables at fault.
    pub fn new(
        lp: &Lp,
        statuses: &[BasisStatus],
        passes: usize,
        control: &Control,
    ) -> Result<Result<Self, Vec<usize>>, Limit> {
        let (columns, rows) = lp.kernel(statuses);
        let factors = EquilibratedLu::new(&lp.by_column.select(&rows, &columns), passes, control)?;
        let kernel = Self { by_row: factors.columns.transposed(rows.len()), factors, columns, rows };
        let left_out = |pivots: &[u32], all: &[u32], offset: usize| -> Vec<usize> {
            let position = positions(pivots, all.len());
            all.iter().zip(position).filter(|&(_, p)| p == NONE).map(|(&k, _)| offset + k as usize).collect()
        };
        let lu = &kernel.factors.lu;
        let dependent =
            [left_out(&lu.columns, &kernel.columns, 0), left_out(&lu.rows, &kernel.rows, lp.columns())].concat();
        Ok(if dependent.is_empty() { Ok(kernel) } else { Err(dependent) })
    }

    /// The columns whose entry of a seeded random vector does not come back from its product with the kernel.
    pub fn lost_columns(&self) -> Vec<usize> {
        let mut rng = fastrand::Rng::with_seed(0);
        let secret: Vec<Wide> = self.columns.iter().map(|_| (2.0 * rng.f64() - 1.0).into()).collect();
        let negated = residuals(&self.by_row, &vec![Wide::default(); secret.len()], &secret);
        let lost = |found: &mut dyn Iterator<Item = f64>| -> Vec<usize> {
            let errors = found.zip(&secret).map(|(found, secret)| (found + secret.value()).abs());
            self.columns
                .iter()
                .zip(errors)
                .filter(|(_, error)| error.is_nan() || *error >= RECOVERY)
                .map(|(&j, _)| j as usize)
                .collect()
        };
        let rough = self.factors.lu.solve(&negated.iter().map(|sum| sum.value()).collect::<Vec<_>>(), false);
        if lost(&mut rough.into_iter()).is_empty() {
            return Vec::new();
        }
        lost(&mut self.refined(&negated, false, false).into_iter().map(|(x, _)| x.value()))
    }

    /// Solves `K·x = given`, or `Kᵀ·x = given`, and returns each entry with a bound on its error. That is one bound
    /// for all, unless the solve goes on `thoroughly`, until each entry shows its own.
    pub fn solve(&self, given: &[Wide], transposed: bool, thoroughly: bool) -> Vec<(Wide, f64)> {
        let (before, after) = self.factors.factors(transposed);
        let given: Vec<Wide> = given.iter().zip(before).map(|(b, &factor)| b.scaled(factor)).collect();
        self.refined(&given, transposed, thoroughly)
            .into_iter()
            .zip(after)
            .map(|((x, error), &factor)| (x.scaled(factor), error * factor))
            .collect()
    }

    /// The same in doubles, for estimates.
    pub fn solve_roughly(&self, given: &[f64], transposed: bool) -> Vec<f64> {
        let (before, after) = self.factors.factors(transposed);
        let given: Vec<f64> = given.iter().zip(before).map(|(b, factor)| b * factor).collect();
        self.factors.lu.solve(&given, transposed).iter().zip(after).map(|(x, factor)| x * factor).collect()
    }

    fn refined(&self, given: &[Wide], transposed: bool, thoroughly: bool) -> Vec<(Wide, f64)> {
        let equations = if transposed { &self.factors.columns } else { &self.by_row };
        let (mut x, mut rest) = (vec![Wide::default(); given.len()], given.to_vec());
        let (mut last, mut error) = (0.0, f64::INFINITY);
        for solves in 0..MOST_SOLVES {
            let step = self.factors.lu.solve(&rest.iter().map(|rest| rest.value()).collect::<Vec<_>>(), transposed);
            x.iter_mut().zip(&step).for_each(|(x, &step)| *x = x.plus(step).normalised());
            let (size, norm) = (max_norm(&step), x.iter().fold(0.0, |norm: f64, x| norm.max(x.value().abs())));
            let contraction = if solves == 0 || size == 0.0 { 1.0 } else { size / last };
            let exhausted = error <= WIDE_ROUNDING * norm || (solves > 1 && contraction > 0.5);
            (last, error) = (size, (SAFETY * contraction * size).max(WIDE_ROUNDING * norm));
            if !size.is_finite() {
                error = f64::INFINITY;
                break;
            } else if thoroughly && exhausted && error <= SETTLED * norm {
                // This step was the noise of the residuals, as it reaches each entry.
                let own = |(x, step): (Wide, f64)| {
                    (x, SAFETY * step.abs() + WIDE_ROUNDING * x.value().abs() + error * f64::EPSILON.sqrt())
                };
                return x.into_iter().zip(step).map(own).collect();
            } else if exhausted || (!thoroughly && error <= SETTLED * norm) {
                break;
            }
            rest = residuals(equations, given, &x);
        }
        x.into_iter().map(|x| (x, error)).collect()
    }
}

/// `given − equations·x`.
fn residuals(equations: &Packed, given: &[Wide], x: &[Wide]) -> Vec<Wide> {
    let mut rest = given.to_vec();
    vectorised(
        #[inline(always)]
        || {
            for (k, rest) in rest.iter_mut().enumerate() {
                for (j, a) in equations.line(k) {
                    *rest = rest.plus_product(-a, x[j]);
                }
            }
        },
    );
    rest
}
