//! Solving a node's LP by folding it. That gives a symmetric solution and no basis, which is enough to bound and branch.

use super::node_simplex::{Claim, LpCounts, NodeSimplex};
use crate::lp::{Lp, Ray};
use crate::numeric::tolerances::CERTIFICATE;
use crate::runtime::{Control, Limit, Work};
use crate::symmetry::{ClassUnits, Refiner, fold, unfold};

/// A fold starts from nothing, so it beats a warm start only with this many times fewer columns, out of this many.
const GAIN: usize = 3;
const LEAST_COLUMNS: usize = 100;
/// The work that finding and making a fold takes, for each nonzero and variable.
const FOLDING_WORK: Work = 50;

/// `None` if `lp` does not fold far enough.
pub(super) fn solve_folded(
    lp: &Lp,
    cutoff: f64,
    counts: &mut LpCounts,
    control: &Control,
) -> Result<Option<Claim>, Limit> {
    let n = lp.columns();
    let free = (0..n).filter(|&j| lp.lower[j] < lp.upper[j]).count();
    if free < LEAST_COLUMNS {
        return Ok(None);
    }
    let (rest, kept, mut values) = lp.without_fixed();
    let constant: f64 = lp.cost.iter().zip(&values).map(|(cost, value)| cost * value).sum();
    let partition = Refiner::new(&rest, None, control)?.partition();
    counts.work += 5 * lp.by_column.nonzeros() + FOLDING_WORK * rest.size();
    if GAIN * partition.folded_columns() > free {
        return Ok(None);
    }
    let small = fold(&rest, &partition, ClassUnits::Orthonormal);
    let mut simplex = match NodeSimplex::dense(&small, &small.slack_basis()) {
        Some(simplex) => simplex,
        None => NodeSimplex::sparse(&small, &small.slack_basis(), CERTIFICATE, control)?,
    };
    let of_rows = |folded: Vec<f64>| {
        let (mut all, each) =
            (vec![0.0; lp.rows()], unfold(&[vec![0.0; small.columns()], folded].concat(), &partition));
        kept.iter().zip(each).skip(free).for_each(|(&v, y)| all[v as usize - n] = y);
        all
    };
    Ok(match simplex.solve(&small, cutoff - constant, counts, control)? {
        Claim::Infeasible(Ray::Dual(multipliers)) => Some(Claim::Infeasible(Ray::Dual(of_rows(multipliers)))),
        Claim::Solved { is_optimal, objective, values: folded, duals } => {
            kept.iter().zip(unfold(&folded, &partition)).take(free).for_each(|(&j, x)| values[j as usize] = x);
            values.extend(lp.by_column.times(&values));
            Some(Claim::Solved { is_optimal, objective: objective + constant, values, duals: of_rows(duals) })
        }
        _ => None,
    })
}
