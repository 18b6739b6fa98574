//! A crossover that puts off the search for symmetry, which can take longer than all of its pushes.

use super::finish::{certified, finish};
use super::task::Task;
use crate::cleanup::{Noise, Verdict};
use crate::crossover::{Crossover, Pushed, Run, repair, repair_quickly};
use crate::lp::{Iterate, Scaling};
use crate::reduce::Finding;
use crate::runtime::{Activity, Cancel, Control, Limit, Phase, threads};
use crate::symmetry::{Search, Uncovered};

/// While only pushes are left, a fold pays for its ladder if it has at most this share of the variables as classes.
const WORTH_A_LADDER: f64 = 0.5;

pub(super) enum Unfolded {
    Decided(Box<Verdict>),
    /// The crossover has proved costly, and had better start again on this fold.
    Folds(Box<Uncovered>),
}

/// Crosses over on the `task`'s own LP. It makes the `search` only if the pushes prove costly, or their basis needs repair.
pub(super) fn cross_unfolded(
    task: Task<'_>,
    point: Iterate,
    scaling: &Scaling,
    search: Search,
    run: &mut Run<'_>,
) -> Result<Unfolded, Limit> {
    let (settings, control, lp) = (run.settings, run.control, &scaling.apply(task.lp.clone()));
    let find = || {
        let found =
            control.timing(Activity::Partition, || Uncovered::find(task.model, task.lp, settings, search, control));
        control.report(Phase::Crossover, 0, 0);
        found
    };
    let mut crossover = Crossover::new(lp, scaling.scaled_point(point), control)?;
    let (mut pushed, found) = if crossover.ends_cheaply(control)? {
        (crossover.push(control)?, None)
    } else {
        match push_unless_it_folds(crossover, lp.variables(), find, control)? {
            (Some(pushed), found) => (pushed, Some(found)),
            (None, found) => return Ok(Unfolded::Folds(Box::new(found))),
        }
    };
    run.report.count_level(pushed.pivots, false);
    if pushed.rough.is_some()
        && let Some(verdict) = certified(task, &pushed.statuses, run)?
    {
        return Ok(Unfolded::Decided(Box::new(verdict)));
    }
    repair_quickly(lp, &mut pushed, run)?;
    let found = match found {
        None if pushed.rough.is_some() => Some(find()?),
        found => found,
    };
    let is_noisy = found.as_ref().map(Uncovered::is_rounded);
    if let Some(found) = found.filter(|found| pushed.rough.is_some() && found.is_worthwhile()) {
        return Ok(Unfolded::Folds(Box::new(found)));
    }
    let basis = Finding::Basis(repair(lp, pushed, run)?.into());
    let is_noisy = || is_noisy.map_or_else(|| Ok(find()?.is_rounded()), Ok);
    finish(task, scaling.clone(), basis, Noise::Unknown(&is_noisy), run).map(Box::new).map(Unfolded::Decided)
}

/// Searches and pushes side by side, and drops the pushes if a fold is worth its ladder. Only the search decides that.
fn push_unless_it_folds(
    crossover: Crossover<'_>,
    variables: usize,
    find: impl FnOnce() -> Result<Uncovered, Limit> + Send,
    control: &Control,
) -> Result<(Option<Pushed>, Uncovered), Limit> {
    let folds = |found: &Uncovered| found.first.partition.classes() as f64 <= WORTH_A_LADDER * variables as f64;
    // A fold is then likely, and the search had better have all threads.
    if crossover.is_unreduced() {
        let found = find()?;
        return Ok((if folds(&found) { None } else { Some(crossover.push(control)?) }, found));
    }
    let dropped = Cancel::new();
    let pushes = control.part(dropped.clone());
    let search = || {
        let found = find()?;
        if folds(&found) {
            dropped.cancel();
        }
        Ok(found)
    };
    let (found, pushed) = threads::join(search, || pushes.check().and_then(|()| crossover.push(&pushes)));
    if dropped.is_cancelled() {
        return Ok((None, found?));
    }
    control.set_stopwatch(pushes.stopwatch());
    Ok((Some(pushed?), found?))
}
