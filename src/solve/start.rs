//! A first basis of the reduced LP: from a user's point, from HiGHS, or the slack basis.

use super::task::Task;
use crate::crossover::{Run, cross_over};
use crate::lp::Lp;
use crate::model::{BasisStatus, Point};
use crate::reduce::Stack;
use crate::runtime::{Limit, Phase};

/// A basis of the `stack`'s LP that is optimal, or near it.
pub(super) fn start(
    task: Task<'_>,
    stack: &Stack<'_>,
    point: Option<&Point>,
    run: &mut Run<'_>,
) -> Result<Vec<BasisStatus>, Limit> {
    match point {
        Some(point) => cross_over(stack.lp(), stack.map_point(task.iterate(point)), run),
        None => from_nothing(task.lp, stack, run),
    }
}

/// HiGHS gives a basis, or a point to cross over from. Where it gives neither, our simplex starts from the slack basis.
#[cfg(feature = "highs")]
fn from_nothing(original: &Lp, stack: &Stack<'_>, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    use super::hypersparse::by_cheap_pivots;
    use crate::highs::{self, Answer, Solved};
    use crate::model::Route;
    use crate::numeric::typical_size;
    use crate::runtime::Activity;

    /// HiGHS drops tiny entries and presolves before it scales, so it gets our units where they narrow the entries by this.
    const WORTH_RESCALING: f64 = 1e6;

    run.control.report(Phase::Solve, 0, 0);
    if matches!(run.settings.route, Route::Automatic | Route::Race)
        && let Some(statuses) = by_cheap_pivots(stack.lp(), run)?
    {
        return Ok(statuses);
    }
    run.control.switch_to(Activity::Solve);
    let rescaled = original.by_column.spread() > WORTH_RESCALING * stack.lp().by_column.spread();
    let mut lp = if rescaled { stack.lp().clone() } else { stack.unscaled() };
    // Our objective's unit follows the largest cost, and would leave the ordinary ones below the barrier's tolerance.
    let unit = if rescaled { typical_size(&lp.cost) } else { 1.0 };
    lp.cost.iter_mut().for_each(|cost| *cost /= unit);
    let solved = highs::solve(&lp, run.settings.route, run.control);
    run.control.switch_to(Activity::Reduce);
    let Solved { answer: Answer { ending, statuses, values, reduced }, method } = solved?;
    run.report.method = Some(method);
    log::debug!("the method {method} ended {ending:?}");
    match (statuses, values) {
        (Some(statuses), _) => Ok(statuses),
        (None, Some(values)) => {
            let mut point = lp.iterate(&values, reduced.as_ref().map(|reduced| &reduced[values.len()..]));
            point.reduced.iter_mut().flatten().for_each(|reduced| *reduced *= unit);
            cross_over(stack.lp(), if rescaled { point } else { stack.rescale_point(point) }, run)
        }
        _ => Ok(stack.lp().slack_basis()),
    }
}

/// Without HiGHS our simplex does it all.
#[cfg(not(feature = "highs"))]
fn from_nothing(_: &Lp, stack: &Stack<'_>, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    run.control.report(Phase::Solve, 0, 0);
    Ok(stack.lp().slack_basis())
}
