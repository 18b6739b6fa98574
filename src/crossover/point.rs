//! The crossover from an inexact point.

use super::level::push_sparse_level;
use super::polish::Polisher;
use super::run::Run;
use crate::lp::{Iterate, Lp, Vertex};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::tolerances::{CERTIFICATE, FURTHEST_TOUCHING, NEARLY_ON_FACE, TOUCHING};
use crate::runtime::{Cancel, Control, Limit, Phase, threads};
use crate::simplex::LazySimplex;

/// In the first round after a rough point: how often the simplex may visit each entry of the LP; and the steps of
/// polish, with how often the simplex after those may, which together cost about as much. All double with each round.
const PATIENCE: usize = 600;
const POLISH: (usize, usize) = (1500, 200);
/// Polish that has not helped after this many rounds is given up.
const ROUNDS: usize = 5;
/// An LP counts as at least this large, since a short clean-up is worth no polish.
const SMALLEST: usize = 5000;

/// A basis of `lp` that is optimal, or as nearly so as an accurate `point` is.
///
/// After a rough point the simplex may have far to go. Beside it the point is polished and crossed over from again, in
/// rounds of equal work, so that which of them gets there first depends on no clock.
pub(crate) fn cross_over(lp: &Lp, point: Iterate, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    run.control.report(Phase::Crossover, 0, 0);
    let (control, size) = (run.control, SMALLEST.max(lp.size()));
    let (statuses, pivots, is_rough) = push(lp, &point, control)?;
    run.report.count_level(pivots, false);
    if !is_rough {
        return Ok(statuses);
    }
    let (mut simplex, mut polisher) = (LazySimplex::new(lp, statuses, &point.values, CERTIFICATE), None);
    for round in 0..ROUNDS {
        let abandoned = Cancel::new();
        let plain =
            || simplex.run((PATIENCE * size) << round, control).inspect(|&ended| _ = ended.then(|| abandoned.cancel()));
        let polished = || {
            let part = control.part(abandoned.clone());
            part.check()?;
            let point = polisher.get_or_insert_with(|| Polisher::new(lp, &point)).polish(POLISH.0 << round, &part)?;
            point.map(|point| try_from(lp, &point, (POLISH.1 * size) << round, &part)).transpose()
        };
        let (ended, polished) = threads::join(plain, polished);
        run.report.pivots.cleanup += std::mem::take(&mut simplex.pivots);
        if ended? {
            return Ok(simplex.statuses);
        }
        let Some((statuses, pivots)) = polished? else { break };
        run.report.pivots.cleanup += pivots.cleanup;
        if let Some(statuses) = statuses {
            run.report.count_level(pivots, false);
            return Ok(statuses);
        }
    }
    let ended = simplex.run(usize::MAX, control);
    run.report.pivots.cleanup += simplex.pivots;
    ended.map(|_| simplex.statuses)
}

/// The basis that pushes from `point` lead to, their pivots, and whether the point was rough.
fn push(lp: &Lp, point: &Iterate, control: &Control) -> Result<(Vec<BasisStatus>, Pivots, bool), Limit> {
    let (mut vertex, mut pivots) = (guess(lp, point.clone()), Pivots::default());
    let error = rounding(point, &vertex);
    log::debug!("the point is {error:.1e} from the face that it is taken to be on");
    push_sparse_level(lp, &mut vertex, (0, usize::MAX), &mut pivots, control)?;
    Ok((vertex.statuses, pivots, error > NEARLY_ON_FACE))
}

/// The basis from a polished point, if the simplex ends within the `budget`.
fn try_from(
    lp: &Lp,
    point: &Iterate,
    budget: usize,
    control: &Control,
) -> Result<(Option<Vec<BasisStatus>>, Pivots), Limit> {
    let (statuses, pivots, _) = push(lp, point, control)?;
    let mut simplex = LazySimplex::new(lp, statuses, &point.values, CERTIFICATE);
    let ended = simplex.run(budget, control)?;
    Ok((ended.then_some(simplex.statuses), Pivots { cleanup: simplex.pivots, ..pivots }))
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
