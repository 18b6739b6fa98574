//! The crossover from an inexact point.

use super::level::SparseLevel;
use super::polish::Polisher;
use super::run::Run;
use crate::lp::{Iterate, Lp, Vertex};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::tolerances::{CERTIFICATE, FURTHEST_TOUCHING, NEARLY_ON_FACE, TOUCHING};
use crate::runtime::{Activity, Contender, Control, ENTRY, Limit, Phase, Work, race};
use crate::simplex::LazySimplex;

/// The steps of the first round of polish, and how often the simplex after them may visit each entry of the LP. Both double
/// with each round.
const POLISH_STEPS: usize = 1500;
const PASSES_AFTER_POLISH: usize = 200;
/// Polish that has not helped after this many rounds is given up.
const ROUNDS: usize = 5;
/// The work of a step of polish, for each nonzero and variable.
const POLISH_STEP: Work = 1;
/// An LP counts as at least this large, since a short clean-up is worth no polish.
const SMALLEST: usize = 5000;

/// Where the pushes from a point end.
struct Pushed {
    statuses: Vec<BasisStatus>,
    pivots: Pivots,
    /// Whether the point had to be moved far to lie on a face.
    is_rough: bool,
}

/// Where the simplex ends after a rough point.
struct Repaired {
    statuses: Vec<BasisStatus>,
    simplex_pivots: u64,
    /// Those of the pushes from the polished point, if the basis came from one.
    pushes: Option<Pivots>,
}

/// A basis of `lp` that is optimal, or as nearly so as an accurate `point` is.
///
/// After a rough point the simplex may have far to go. So it races against polishing the point and crossing over again.
pub(crate) fn cross_over(lp: &Lp, point: Iterate, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    run.control.report(Phase::Crossover, 0, 0);
    let Pushed { statuses, pivots, is_rough } = push(lp, &point, run.control)?;
    run.report.count_level(pivots, false);
    if !is_rough {
        return Ok(statuses);
    }
    run.control.switch_to(Activity::Cleanup);
    let simplex = Contender::new("the simplex from the rough point", |own| {
        let mut simplex = LazySimplex::new(lp, statuses, &point.values, CERTIFICATE);
        simplex.run(Work::MAX, own)?;
        Ok(Some(Repaired { statuses: simplex.statuses, simplex_pivots: simplex.pivots, pushes: None }))
    });
    let polish = Contender::new("the polish", |own| polish_and_cross_over(lp, &point, own));
    let Some(repaired) = race(run.settings.route.rule(), vec![simplex, polish], run.control)? else {
        return Ok(lp.slack_basis());
    };
    run.report.pivots.cleanup += repaired.simplex_pivots;
    if let Some(pivots) = repaired.pushes {
        run.report.count_level(pivots, false);
    }
    Ok(repaired.statuses)
}

fn push(lp: &Lp, point: &Iterate, control: &Control) -> Result<Pushed, Limit> {
    control.switch_to(Activity::Reduce);
    let (mut vertex, mut pivots) = (guess(lp, point.clone()), Pivots::default());
    let error = rounding(point, &vertex);
    log::debug!("the point is {error:.1e} from the face that it is taken to be on");
    SparseLevel { lp, inherited: 0, budget: Work::MAX, control }.push(&mut vertex, &mut pivots)?;
    Ok(Pushed { statuses: vertex.statuses, pivots, is_rough: error > NEARLY_ON_FACE })
}

/// Polishes `point` in rounds that double, and after each tries the pushes and a short run of the simplex.
fn polish_and_cross_over(lp: &Lp, point: &Iterate, control: &Control) -> Result<Option<Repaired>, Limit> {
    let (size, mut polisher, mut simplex_pivots) = (SMALLEST.max(lp.size()), None, 0);
    for round in 0..ROUNDS {
        control.switch_to(Activity::Polish);
        // Charged in advance, so that a simplex that ends sooner need not wait for any of these steps.
        let steps = POLISH_STEPS << round;
        control.charge(steps * POLISH_STEP * size);
        control.check()?;
        let Some(point) = polisher.get_or_insert_with(|| Polisher::new(lp, point)).polish(steps, control)? else {
            break;
        };
        let Pushed { statuses, pivots, .. } = push(lp, &point, control)?;
        control.switch_to(Activity::Cleanup);
        let mut simplex = LazySimplex::new(lp, statuses, &point.values, CERTIFICATE);
        let has_ended = simplex.run((PASSES_AFTER_POLISH << round) * ENTRY * size, control)?;
        simplex_pivots += simplex.pivots;
        if has_ended {
            return Ok(Some(Repaired { statuses: simplex.statuses, simplex_pivots, pushes: Some(pivots) }));
        }
    }
    Ok(None)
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
