//! From the basis of a rough point to the optimum. The simplex races against polishing the point and crossing over again.

use super::guess::Typical;
use super::point::{Crossover, Pushed};
use super::polish::Polisher;
use super::run::Run;
use crate::lp::{Iterate, Lp};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::tolerances::{CERTIFICATE, LARGEST_DUAL};
use crate::numeric::{max_norm, power_of_two};
use crate::runtime::{Activity, Contender, Control, ENTRY, Limit, Work, race};
use crate::simplex::LazySimplex;

/// The steps of the first round of polish, and how often the simplex after them may visit each entry of the LP. Both double
/// with each round.
const POLISH_STEPS: usize = 1500;
const PASSES_AFTER_POLISH: usize = 200;
/// Polish that has not helped after this many rounds is given up.
const ROUNDS: usize = 5;
/// The work of a step of polish, for each nonzero and variable.
const POLISH_STEP: Work = 1;
/// How often a quick repair may visit each entry of the LP.
const FEW_PASSES: usize = 40;
/// An LP counts as at least this large, since a short clean-up is worth no polish.
const SMALLEST: usize = 5000;

/// Where the simplex ends after a rough point.
struct Repaired {
    statuses: Vec<BasisStatus>,
    simplex_pivots: u64,
    /// Those of the pushes from the polished point, if the basis came from one.
    pushes: Option<Pivots>,
}

/// A basis of `lp` that is optimal, or as nearly so as an accurate `point` is.
pub(crate) fn cross_over(lp: &Lp, point: Iterate, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    let pushed = Crossover::new(lp, point, run.control)?.push(run.control)?;
    run.report.count_level(pushed.pivots, false);
    repair(lp, pushed, run)
}

/// The basis that the pushes have led to, or after a rough point an optimal one.
pub(crate) fn repair(lp: &Lp, pushed: Pushed, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    let Pushed { statuses, rough: Some(mut point), .. } = pushed else { return Ok(pushed.statuses) };
    run.control.switch_to(Activity::Cleanup);
    let lp = &in_units_of(&mut point, lp);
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

/// Tries the simplex for about as long as a search for symmetry takes. If that is enough, `pushed` is rough no longer.
pub(crate) fn repair_quickly(lp: &Lp, pushed: &mut Pushed, run: &mut Run<'_>) -> Result<(), Limit> {
    let Some(mut point) = pushed.rough.clone() else { return Ok(()) };
    run.control.switch_to(Activity::Cleanup);
    let lp = &in_units_of(&mut point, lp);
    let mut simplex = LazySimplex::new(lp, pushed.statuses.clone(), &point.values, CERTIFICATE);
    let has_ended = simplex.run(ENTRY * FEW_PASSES * lp.size(), run.control)?;
    run.report.pivots.cleanup += simplex.pivots;
    if has_ended {
        (pushed.statuses, pushed.rough) = (simplex.statuses, None);
    }
    Ok(())
}

/// `lp` with its costs, and the reduced costs of `point`, raised until a typical one of those is 1. Beside a large penalty
/// they are so small that the simplex's perturbation would undo what the point knows.
fn in_units_of(point: &mut Iterate, lp: &Lp) -> Lp {
    let largest_dual = point.reduced.as_ref().map_or(0.0, |reduced| max_norm(&reduced[lp.columns()..]));
    let unit = power_of_two(Typical::of(lp, point).reduced.max(largest_dual / LARGEST_DUAL)).min(1.0);
    let mut lp = lp.clone();
    lp.cost.iter_mut().chain(point.reduced.iter_mut().flatten()).for_each(|cost| *cost /= unit);
    lp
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
        let near = point.values.clone();
        let Pushed { statuses, pivots, .. } = Crossover::new(lp, point, control)?.push(control)?;
        control.switch_to(Activity::Cleanup);
        let mut simplex = LazySimplex::new(lp, statuses, &near, CERTIFICATE);
        let has_ended = simplex.run((PASSES_AFTER_POLISH << round) * ENTRY * size, control)?;
        simplex_pivots += simplex.pivots;
        if has_ended {
            return Ok(Some(Repaired { statuses: simplex.statuses, simplex_pivots, pushes: Some(pivots) }));
        }
    }
    Ok(None)
}
