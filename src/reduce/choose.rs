//! Which reductions a solve makes, and in which order.

use std::time::Instant;

use super::fold::Folded;
use super::scale::Scaled;
use super::stack::Stack;
use crate::crossover::{Run, Schedule};
use crate::lp::{Lp, Scaling};
use crate::model::Model;
use crate::runtime::{Limit, threads};
use crate::symmetry::{FirstFold, is_worthwhile};

/// Reduces `original`, which is `model`'s LP. Also returns its scaling, which the clean-up uses again.
pub(crate) fn reduce<'a>(model: &Model, original: &'a Lp, run: &mut Run<'_>) -> Result<(Stack<'a>, Scaling), Limit> {
    let (settings, control, start) = (run.settings, run.control, Instant::now());
    let find = || (FirstFold::find(model, original, settings, control), start.elapsed());
    let ((first, searched), mut scaling) = threads::join(find, || Scaling::choose(original));
    run.report.seconds.partition = searched.as_secs_f64();
    let FirstFold { partition, refiner, group } = first?;
    (run.report.row_classes, run.report.column_classes) = (partition.folded_rows(), partition.folded_columns());
    run.report.group = group;
    let refiner =
        refiner.filter(|_| is_worthwhile(&partition) || (run.schedule == Schedule::Paper && !partition.is_discrete()));
    if refiner.is_some() {
        scaling.share_within(&partition);
    }
    run.observer.scaled(&scaling);

    let mut stack = Stack::new(original);
    stack.push(Scaled::new(stack.lp(), scaling.clone()));
    if let Some(refiner) = refiner {
        stack.push(Folded::new(stack.lp(), partition, refiner));
    }
    Ok((stack, scaling))
}
