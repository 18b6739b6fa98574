//! Which reductions a solve makes, and in which order.

use super::fold::Folded;
use super::reflect::Reflected;
use super::round::Rounded;
use super::scale::Scaled;
use super::stack::Stack;
use crate::crossover::{Run, Schedule};
use crate::lp::{Lp, Scaling};
use crate::runtime::Activity;
use crate::symmetry::{FirstFold, Search, Uncovered};

/// Reduces `original` by what has been `uncovered` in it. Takes its scaling, and returns that which the clean-up is to use.
pub(crate) fn reduce<'a>(
    original: &'a Lp,
    uncovered: Uncovered,
    search: Search,
    own_scaling: Scaling,
    run: &mut Run<'_>,
) -> (Stack<'a>, Scaling) {
    run.control.switch_to(Activity::Reduce);
    let is_wanted =
        uncovered.is_worthwhile() || (run.schedule == Schedule::Paper && !uncovered.first.partition.is_discrete());
    let Uncovered { rounded, reflected, first: FirstFold { partition, refiner, group } } = uncovered;
    (run.report.row_classes, run.report.column_classes) = (partition.folded_rows(), partition.folded_columns());
    run.report.group = group;

    let mut stack = Stack::new(original);
    if let Some(lp) = rounded {
        stack.push(Rounded { lp, distance: search.rounding });
    }
    if let Some((reflection, lp)) = reflected {
        stack.push(Reflected { lp, reflection });
    }
    let has_same_variables = stack.lp().variables() == original.variables();
    let mut scaling = if has_same_variables { own_scaling.clone() } else { Scaling::choose(stack.lp()) };
    let refiner = refiner.filter(|_| is_wanted);
    if refiner.is_some() {
        scaling.share_within(&partition);
    }
    run.observer.scaled(&scaling);
    stack.push(Scaled::new(stack.lp(), scaling.clone()));
    if let Some(refiner) = refiner {
        stack.push(Folded::new(stack.lp(), partition, refiner));
    }
    (stack, if has_same_variables { scaling } else { own_scaling })
}
