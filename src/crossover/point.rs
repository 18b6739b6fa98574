//! The crossover from an inexact point.

use super::level::push_sparse_level;
use super::polish::Polisher;
use super::run::Run;
use crate::lp::{Iterate, Lp, Vertex};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::max_norm;
use crate::numeric::tolerances::{CERTIFICATE, FURTHEST_TOUCHING, NEARLY_ON_FACE, TOUCHING};
use crate::runtime::{Limit, Phase};
use crate::simplex::Sifting;

/// The clean-up after a rough point may visit each entry of the LP this many times, before the point is polished by this
/// many steps, which cost about as much. Both double with each round, and the last has no limit.
const PATIENCE: usize = 200;
const POLISH: usize = 1500;
const ROUNDS: usize = 4;
/// A clean-up of this many entries is too short to be worth any polish.
const SHORT: usize = 1_000_000;

/// A basis of `lp` that is optimal, or as nearly so as an accurate `point` is.
pub(crate) fn cross_over(lp: &Lp, mut point: Iterate, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    run.control.report(Phase::Crossover, 0, 0);
    let (patience, mut polisher) = (SHORT.max(PATIENCE * (lp.by_column.nonzeros() + lp.variables())), None);
    let mut round = 0;
    loop {
        let (mut vertex, mut pivots) = (guess(lp, point.clone()), Pivots::default());
        let error = rounding(&point, &vertex);
        push_sparse_level(lp, &mut vertex, (0, usize::MAX), &mut pivots, run.control)?;
        run.report.count_level(pivots, false);
        log::debug!("the point is {error:.1e} from the face that it was taken to be on");
        if error <= NEARLY_ON_FACE {
            return Ok(vertex.statuses);
        }
        let mut sifting = Sifting::new(lp, vertex.statuses, &point, CERTIFICATE);
        let has_ended = sifting.run(if round < ROUNDS { patience << round } else { usize::MAX }, run.control);
        run.report.pivots.cleanup += sifting.pivots;
        if has_ended? {
            return Ok(sifting.statuses);
        }
        let polished =
            polisher.get_or_insert_with(|| Polisher::new(lp, &point)).polish(POLISH << round, run.control)?;
        if max_norm(polished.values.iter().chain(polished.reduced.iter().flatten())).is_finite() {
            point = polished;
        }
        round += 1;
    }
}

/// The furthest that the guess has moved a value or a reduced cost. Without duals that is unknown.
fn rounding(point: &Iterate, guessed: &Vertex) -> f64 {
    let furthest = |from: &[f64], to: &[f64]| from.iter().zip(to).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    let dual = point.reduced.as_ref().map_or(f64::INFINITY, |reduced| furthest(reduced, &guessed.reduced));
    furthest(&point.values, &guessed.values).max(dual)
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
