//! Which reductions a solve makes, and in which order.

use super::fold::Folded;
use super::reflect::Reflected;
use super::round::Rounded;
use super::scale::Scaled;
use super::stack::Stack;
use crate::crossover::{Run, Schedule};
use crate::lp::{Lp, Scaling};
use crate::model::Model;
use crate::runtime::{Activity, Limit, threads};
use crate::symmetry::{FirstFold, Search, Uncovered, is_worthwhile};

/// Reduces `original`, which is `model`'s LP. Also returns its scaling, which the clean-up uses again.
pub(crate) fn reduce<'a>(
    model: &Model,
    original: &'a Lp,
    search: Search,
    run: &mut Run<'_>,
) -> Result<(Stack<'a>, Scaling), Limit> {
    let (settings, control) = (run.settings, run.control);
    control.switch_to(Activity::Partition);
    let find = || Uncovered::find(model, original, settings, search, control);
    let (uncovered, own_scaling) = threads::join(find, || Scaling::choose(original));
    control.switch_to(Activity::Reduce);
    let Uncovered { rounded, reflected, first: FirstFold { partition, refiner, group } } = uncovered?;
    (run.report.row_classes, run.report.column_classes) = (partition.folded_rows(), partition.folded_columns());
    run.report.group = group;

    let mut stack = Stack::new(original);
    let is_uncovered = rounded.is_some() || reflected.is_some();
    if let Some(lp) = rounded {
        stack.push(Rounded { lp, distance: search.rounding });
    }
    if let Some((reflection, lp)) = reflected {
        stack.push(Reflected { lp, reflection });
    }
    let has_same_variables = stack.lp().variables() == original.variables();
    let mut scaling = if has_same_variables { own_scaling.clone() } else { Scaling::choose(stack.lp()) };
    let refiner = refiner.filter(|_| {
        is_uncovered || is_worthwhile(&partition) || (run.schedule == Schedule::Paper && !partition.is_discrete())
    });
    if refiner.is_some() {
        scaling.share_within(&partition);
    }
    run.observer.scaled(&scaling);
    stack.push(Scaled::new(stack.lp(), scaling.clone()));
    if let Some(refiner) = refiner {
        stack.push(Folded::new(stack.lp(), partition, refiner));
    }
    Ok((stack, if has_same_variables { scaling } else { own_scaling }))
}
