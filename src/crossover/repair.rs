//! From the basis of a rough point to the optimum. The simplex races against polishing the point and crossing over again.
//!
//! The barrier polishes in a few dozen iterations, but each needs a factorisation. Where that is dear, first-order steps come
//! first, in rounds that double, and the barrier then starts from what they have gained. They also find duals for a point that
//! has none.

use super::guess::Typical;
use super::point::{Crossover, Pushed};
use super::run::Run;
use crate::barrier::{Barrier, Start};
use crate::first_order::FirstOrder;
use crate::lp::{Iterate, Lp};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::tolerances::{ACCURATE_POINT, CERTIFICATE, LARGEST_DUAL};
use crate::numeric::{max_norm, power_of_two};
use crate::runtime::{Activity, Contender, Control, ENTRY, Limit, Work, race};
use crate::simplex::LazySimplex;

/// The first-order steps of the first round, and how often the simplex after them may visit each entry of the LP.
const FIRST_STEPS: usize = 1500;
const PASSES_AFTER_STEPS: usize = 200;
const ROUNDS: usize = 5;
/// A round of them comes before the barrier if it costs no more than so many of that one's iterations, which is about half a run.
const HALF_A_BARRIER: usize = 16;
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
        let mut simplex = LazySimplex::new(lp, statuses, &point, CERTIFICATE);
        simplex.run(Work::MAX, own)?;
        Ok(Some(Repaired { statuses: simplex.statuses, simplex_pivots: simplex.pivots, pushes: None }))
    });
    let polish = Contender::new("the polish", |own| polish_and_cross_over(lp, point.clone(), own));
    let head_start = ENTRY * FEW_PASSES * SMALLEST.max(lp.size());
    let Some(repaired) = race(run.settings.route.rule(), vec![simplex, polish.after(head_start)], run.control)? else {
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
    let mut simplex = LazySimplex::new(lp, pushed.statuses.clone(), &point, CERTIFICATE);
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
    let unit = power_of_two(Typical::of(lp, point).units.reduced.max(largest_dual / LARGEST_DUAL)).min(1.0);
    let mut lp = lp.clone();
    lp.cost.iter_mut().chain(point.reduced.iter_mut().flatten()).for_each(|cost| *cost /= unit);
    lp
}

fn polish_and_cross_over(lp: &Lp, mut point: Iterate, control: &Control) -> Result<Option<Repaired>, Limit> {
    control.switch_to(Activity::Polish);
    let (size, mut first_order) = (SMALLEST.max(lp.size()), FirstOrder::new(lp, &point));
    let mut steps_and_pushes = |point: &mut Iterate, round: usize| {
        let Some(polished) = first_order.run(FIRST_STEPS << round, ACCURATE_POINT, control)? else { return Ok(None) };
        *point = polished;
        cross_over_within(lp, point, (PASSES_AFTER_STEPS << round) * ENTRY * size, control)
    };
    let mut rounds = 0..ROUNDS;
    if point.reduced.is_none()
        && let Some(repaired) = steps_and_pushes(&mut point, rounds.next().unwrap_or_default())?
    {
        return Ok(Some(repaired));
    }
    control.switch_to(Activity::Polish);
    let mut barrier = Barrier::plan(lp, control)?;
    loop {
        let round_work = ((FIRST_STEPS * FirstOrder::STEP + PASSES_AFTER_STEPS * ENTRY) * size) << rounds.start;
        let is_due =
            |barrier: &mut Barrier<'_>| rounds.is_empty() || round_work > HALF_A_BARRIER * barrier.iteration_work();
        if let Some(barrier) = barrier.take_if(is_due)
            && let Some(accurate) = barrier.run(Start::Near(&point, Typical::of(lp, &point).units), control)?
        {
            return cross_over_within(lp, &accurate, Work::MAX, control);
        }
        let Some(round) = rounds.next() else { return Ok(None) };
        if let Some(repaired) = steps_and_pushes(&mut point, round)? {
            return Ok(Some(repaired));
        }
        control.switch_to(Activity::Polish);
    }
}

/// The pushes from a polished point, and the simplex after them, if that ends within the `budget`.
fn cross_over_within(lp: &Lp, point: &Iterate, budget: Work, control: &Control) -> Result<Option<Repaired>, Limit> {
    let Pushed { statuses, pivots, .. } = Crossover::new(lp, point.clone(), control)?.push(control)?;
    control.switch_to(Activity::Cleanup);
    let mut simplex = LazySimplex::new(lp, statuses, point, CERTIFICATE);
    let has_ended = simplex.run(budget, control)?;
    Ok(has_ended.then_some(Repaired {
        statuses: simplex.statuses,
        simplex_pivots: simplex.pivots,
        pushes: Some(pivots),
    }))
}
