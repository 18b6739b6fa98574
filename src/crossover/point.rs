//! The crossover from an inexact point.

use super::level::push_sparse_level;
use super::run::Run;
use crate::lp::{Iterate, Lp, Vertex};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::tolerances::{FURTHEST_TOUCHING, TOUCHING};
use crate::runtime::{Limit, Phase};

/// A basis of `lp` that is as nearly optimal as `point`.
pub(crate) fn cross_over(lp: &Lp, point: Iterate, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    run.control.report(Phase::Crossover, 0, 0);
    let (mut vertex, mut pivots) = (guess(lp, point), Pivots::default());
    push_sparse_level(lp, &mut vertex, (0, usize::MAX), &mut pivots, run.control)?;
    run.report.count_level(pivots, false);
    Ok(vertex.statuses)
}

/// Guesses which variables are at a bound: those nearer to it than their reduced cost is to zero. Their values are
/// rounded to it, and the others' reduced costs to zero. The result is exactly optimal for an LP whose data differ from
/// `lp`'s by these roundings, and the clean-up covers that distance.
fn guess(lp: &Lp, Iterate { mut values, reduced }: Iterate) -> Vertex {
    let outside = |(v, &x): (usize, &f64)| (lp.lower[v] - x).max(x - lp.upper[v]);
    let error = values.iter().enumerate().map(outside).fold(0.0, f64::max);
    let touching = if reduced.is_some() { TOUCHING } else { (10.0 * error).clamp(TOUCHING, FURTHEST_TOUCHING) };
    let mut reduced = reduced.unwrap_or_else(|| vec![0.0; values.len()]);
    let status = |(v, (x, d)): (usize, (&mut f64, &mut f64))| {
        let (lower, upper) = (lp.lower[v], lp.upper[v]);
        let (below, above) = (*x - lower, upper - *x);
        let status = if lower == upper || (below <= above && below <= d.max(touching)) {
            BasisStatus::Lower
        } else if above <= (-*d).max(touching) {
            BasisStatus::Upper
        } else if below <= *d {
            BasisStatus::Lower
        } else {
            BasisStatus::Basic
        };
        if status != BasisStatus::Basic {
            *x = status.value(lower, upper);
        }
        let (least, most) = status.dual_bounds(lower, upper);
        *d = d.clamp(least, most);
        status
    };
    Vertex { statuses: values.iter_mut().zip(&mut reduced).enumerate().map(status).collect(), values, reduced }
}
