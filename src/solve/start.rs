//! A first basis of the reduced LP: from a user's point, from HiGHS, or the slack basis.

use crate::crossover::{Run, cross_over};
use crate::lp::Lp;
use crate::model::{BasisStatus, Model, Point};
use crate::reduce::Stack;
use crate::runtime::{Limit, Phase};

/// A basis of the `stack`'s LP that is optimal, or near it.
pub(super) fn start(
    model: &Model,
    original: &Lp,
    stack: &Stack<'_>,
    point: Option<&Point>,
    run: &mut Run<'_>,
) -> Result<Vec<BasisStatus>, Limit> {
    let Some(point) = point else { return from_nothing(original, stack, run) };
    let duals: Option<Vec<f64>> = point.duals().map(|duals| duals.iter().map(|y| model.sense.sign() * y).collect());
    cross_over(stack.lp(), stack.map_point(original.iterate(point.values(), duals.as_deref())), run)
}

/// HiGHS solves a folded or a small LP to a basis, and any other only to an interior point. Where it fails, or finds
/// no optimum, our simplex starts from the slack basis.
#[cfg(feature = "highs")]
fn from_nothing(original: &Lp, stack: &Stack<'_>, run: &mut Run<'_>) -> Result<Vec<BasisStatus>, Limit> {
    use crate::highs::{self, Answer, Ending};
    use crate::model::HighsMethod;
    use crate::numeric::typical_size;

    /// With fewer nonzeros, presolve and the barrier's set-up take longer than the simplex's whole solve.
    const SMALL: usize = 4096;
    /// HiGHS drops tiny entries and presolves before it scales, so it gets our units where they narrow the entries by this.
    const WORTH_RESCALING: f64 = 1e6;

    run.control.report(Phase::Solve, 0, 0);
    let clock = std::time::Instant::now();
    let small = original.by_column.nonzeros() < SMALL;
    let to_basis = small || stack.lp().variables() < original.variables();
    let rescaled = original.by_column.spread() > WORTH_RESCALING * stack.lp().by_column.spread();
    let mut lp = if rescaled { stack.lp().clone() } else { stack.unscaled() };
    // Our objective's unit follows the largest cost, and would leave the ordinary ones below the barrier's tolerance.
    let unit = if rescaled { typical_size(&lp.cost) } else { 1.0 };
    lp.cost.iter_mut().for_each(|cost| *cost /= unit);
    let answer = if to_basis {
        highs::optimal_basis(&lp, !small, run.control)
    } else {
        highs::barrier_point(&lp, run.control).map(|answer| (answer, HighsMethod::Barrier))
    };
    run.report.seconds.solve = clock.elapsed().as_secs_f64();
    let (Answer { ending, statuses, values, reduced }, method) = answer?;
    run.report.method = Some(method);
    log::debug!("HiGHS ended {ending:?} after {:.4} s", run.report.seconds.solve);
    match (ending, values) {
        _ if to_basis => Ok(statuses.unwrap_or_else(|| stack.lp().slack_basis())),
        (Ending::Optimal | Ending::Undecided | Ending::OutOfIterations, Some(values)) => {
            let mut point = lp.iterate(&values, reduced.as_ref().map(|reduced| &reduced[values.len()..]));
            point.reduced.iter_mut().flatten().for_each(|reduced| *reduced *= unit);
            cross_over(stack.lp(), if rescaled { point } else { stack.map_point(point) }, run)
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
