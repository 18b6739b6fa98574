//! Solving with a basis's structural block in twice the precision.

use crate::linalg::{Equilibrated, EquilibratedLu, SparseLu};
use crate::lp::{Factored, Inverse, Lp};
use crate::model::BasisStatus;
use crate::numeric::tolerances::{RECOVERY, SETTLED, WIDE_ROUNDING};
use crate::numeric::{NONE, Packed, Submatrix, Wide, max_norm, positions, vectorised};
use crate::runtime::{Control, Limit};

/// Solves, the first included. Each gains as many digits as the first had, so a third is seldom needed.
const MOST_SOLVES: usize = 12;
/// How much the last correction may understate the error that is left.
const SAFETY: f64 = 100.0;

/// Where a structural block's solves come from.
pub(super) enum Source {
    /// An LU, after this many passes of scaling.
    Lu(usize),
    Claimed(Inverse),
}

enum Solves {
    Lu(Box<SparseLu>),
    /// With the LP's columns and rows.
    Claimed(Inverse, [usize; 2]),
}

/// The basic columns on the nonbasic rows, and a way to solve with them roughly.
pub(super) struct RefinedSolver {
    pub columns: Vec<u32>,
    pub rows: Vec<u32>,
    scaled: Equilibrated,
    by_row: Packed,
    solves: Solves,
}

impl RefinedSolver {
    /// A block that doubles cannot tell from a singular one counts as singular.
    pub fn new(lp: &Lp, statuses: &[BasisStatus], source: Source, control: &Control) -> Result<Factored<Self>, Limit> {
        let Submatrix { columns, rows } = lp.structural_block(statuses);
        let plain = lp.by_column.select(&rows, &columns);
        let (scaled, solves) = match source {
            Source::Claimed(inverse) => {
                (Equilibrated::new(plain, 0), Solves::Claimed(inverse, [lp.columns(), lp.rows()]))
            }
            Source::Lu(passes) => {
                let EquilibratedLu { scaled, lu } = EquilibratedLu::new(plain, passes, control)?;
                let left_out = |pivots: &[u32], all: &[u32], offset: usize| -> Vec<usize> {
                    let position = positions(pivots, all.len());
                    all.iter().zip(position).filter(|&(_, p)| p == NONE).map(|(&k, _)| offset + k as usize).collect()
                };
                let dependent = [left_out(&lu.columns, &columns, 0), left_out(&lu.rows, &rows, lp.columns())].concat();
                if !dependent.is_empty() {
                    return Ok(Factored::Singular(dependent));
                }
                (scaled, Solves::Lu(Box::new(lu)))
            }
        };
        Ok(Factored::Regular(Self { by_row: scaled.columns.transposed(rows.len()), scaled, solves, columns, rows }))
    }

    /// One rough solve with the scaled structural block.
    fn step(&self, given: &[f64], transposed: bool) -> Vec<f64> {
        let (inverse, sizes) = match &self.solves {
            Solves::Lu(lu) => return lu.solve(given, transposed),
            Solves::Claimed(inverse, sizes) => (inverse, sizes),
        };
        let (equations, unknowns) = if transposed { (&self.columns, &self.rows) } else { (&self.rows, &self.columns) };
        let ((before, after), mut all) = (self.scaled.factors(transposed), vec![0.0; sizes[usize::from(!transposed)]]);
        equations.iter().zip(given).zip(before).for_each(|((&e, b), factor)| all[e as usize] = b / factor);
        let solved = inverse(all, transposed);
        unknowns.iter().zip(after).map(|(&k, factor)| solved[k as usize] / factor).collect()
    }

    /// The variables whose entry of a seeded random vector does not come back from its product with the structural
    /// block, or with its transpose. No solver can bring it back from a singular structural block. An LU needs the test
    /// only one way round.
    pub fn lost(&self, transposed: bool) -> Vec<usize> {
        let (unknowns, offset, equations) = match (&self.solves, transposed) {
            (_, false) => (&self.columns, 0, &self.by_row),
            (Solves::Claimed(_, [columns, _]), true) => (&self.rows, *columns, &self.scaled.columns),
            (Solves::Lu(_), true) => return Vec::new(),
        };
        let mut rng = fastrand::Rng::with_seed(0);
        let secret: Vec<Wide> = unknowns.iter().map(|_| (2.0 * rng.f64() - 1.0).into()).collect();
        let negated = residuals(equations, &vec![Wide::default(); secret.len()], &secret);
        let lost = |found: &mut dyn Iterator<Item = f64>| -> Vec<usize> {
            let errors = found.zip(&secret).map(|(found, secret)| (found + secret.value()).abs());
            unknowns
                .iter()
                .zip(errors)
                .filter(|(_, error)| error.is_nan() || *error >= RECOVERY)
                .map(|(&k, _)| offset + k as usize)
                .collect()
        };
        let rough = self.step(&negated.iter().map(|sum| sum.value()).collect::<Vec<_>>(), transposed);
        if lost(&mut rough.into_iter()).is_empty() {
            return Vec::new();
        }
        if let Solves::Claimed(..) = self.solves {
            return unknowns.iter().map(|&k| offset + k as usize).collect();
        }
        lost(&mut self.refined(&negated, transposed, false).into_iter().map(|(x, _)| x.value()))
    }

    /// Solves `K·x = given`, or `Kᵀ·x = given`, and returns each entry with a bound on its error. That is one bound
    /// for all, unless the solve goes on `thoroughly`, until each entry shows its own.
    pub fn solve(&self, given: &[Wide], transposed: bool, thoroughly: bool) -> Vec<(Wide, f64)> {
        let (before, after) = self.scaled.factors(transposed);
        let given: Vec<Wide> = given.iter().zip(before).map(|(b, &factor)| b.scaled(factor)).collect();
        self.refined(&given, transposed, thoroughly)
            .into_iter()
            .zip(after)
            .map(|((x, error), &factor)| (x.scaled(factor), error * factor))
            .collect()
    }

    /// The same in doubles, for estimates.
    pub fn solve_roughly(&self, given: &[f64], transposed: bool) -> Vec<f64> {
        let (before, after) = self.scaled.factors(transposed);
        let given: Vec<f64> = given.iter().zip(before).map(|(b, factor)| b * factor).collect();
        self.step(&given, transposed).iter().zip(after).map(|(x, factor)| x * factor).collect()
    }

    fn refined(&self, given: &[Wide], transposed: bool, thoroughly: bool) -> Vec<(Wide, f64)> {
        let equations = if transposed { &self.scaled.columns } else { &self.by_row };
        let (mut x, mut rest) = (vec![Wide::default(); given.len()], given.to_vec());
        let (mut last, mut error) = (0.0, f64::INFINITY);
        for solves in 0..MOST_SOLVES {
            let step = self.step(&rest.iter().map(|rest| rest.value()).collect::<Vec<_>>(), transposed);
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
