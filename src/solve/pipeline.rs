//! A solve, as one line of steps: reduce, start, undo each reduction, clean up and certify.

use std::time::Instant;

use super::finish::{finish, is_proof};
use super::solution::Solution;
use super::start::start;
use super::task::Task;
use super::unfolded::{Unfolded, cross_unfolded};
use super::warm::Warm;
use super::warning::warn_if_off;
use crate::certify::{Proof, Tolerance, Uncrossed};
use crate::cleanup::{Noise, Verdict};
use crate::crossover::{Run, Schedule};
use crate::exact::Corrections;
use crate::lp::{Lp, Scaling};
use crate::model::{Basis, Error, Model, Point, Seconds, Settings};
use crate::reduce::{Finding, reduce};
use crate::runtime::{Activity, Control, Limit, Stopwatch, catch_panic, threads};
use crate::symmetry::{FirstFold, Search, Uncovered};

/// Finds an optimal basis of `model`'s LP, with integrality relaxed.
///
/// ```
/// use orbital_crossover::{Settings, Status, generate, solve};
///
/// let model = generate("cov-7-3-2")?;
/// let solution = solve(&model, &Settings::default())?;
/// assert_eq!(solution.status(), Status::Optimal);
/// assert!((solution.objective().unwrap() - 7.0).abs() < 1e-9);
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// # Errors
/// Invalid settings, or under [`Settings::exact`] a number of over 10,000 digits. Everything else is a [`Status`](crate::Status).
pub fn solve(model: &Model, settings: &Settings) -> Result<Solution, Error> {
    timed(model, settings, |control| solve_within(model, None, settings, control))
}

/// Finds an optimal basis of `model`'s LP from another solver's `point`, without HiGHS.
///
/// ```
/// use orbital_crossover::{Point, Settings, crossover, generate};
///
/// let model = generate("cov-7-3-2")?;
/// let centre = Point::new(&vec![0.2; model.columns()]);
/// assert!(crossover(&model, &centre, &Settings::default())?.basis().is_some());
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// # Errors
/// A point of the wrong length or with a value that is not finite, or invalid settings.
pub fn crossover(model: &Model, point: &Point, settings: &Settings) -> Result<Solution, Error> {
    point.expect_fit(model)?;
    let solution = timed(model, settings, |control| solve_within(model, Some(point), settings, control))?;
    warn_if_off(model, point, solution.objective());
    Ok(solution)
}

/// Finds an optimal basis of `model`'s LP from an earlier one, by the primal or the dual simplex. Statuses that are no
/// basis are completed to one. If that proves more work than a [`solve`], the result is a solve's, and the
/// [report](crate::Report::start_used) says so.
///
/// ```
/// use orbital_crossover::{Settings, generate, solve, solve_from};
///
/// let (model, changed) = (generate("cov-9-4-3")?, generate("cov-9-4-3+cut")?);
/// let yesterday = solve(&model, &Settings::default())?;
/// let (start, matched) = yesterday.basis().unwrap().carried_over(&model, &changed)?;
/// assert_eq!((matched.columns, matched.rows), (126, 84));
/// assert!(solve_from(&changed, &start, &Settings::default())?.objective() > yesterday.objective());
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// # Errors
/// A basis of another size, or invalid settings.
pub fn solve_from(model: &Model, start: &Basis, settings: &Settings) -> Result<Solution, Error> {
    start.expect_fit(model)?;
    solve_warm(model, &mut Warm { statuses: start.statuses.clone(), kept: None }, settings)
}

pub(super) fn solve_warm(model: &Model, warm: &mut Warm, settings: &Settings) -> Result<Solution, Error> {
    timed(model, settings, |control| carry_out(model, Origin::Basis(warm), Run::plain(settings, control, &mut ())))
}

/// Runs `job` as a call of its own. Its total time is the caller's whole wait, which ends when the last thread has.
fn timed(
    model: &Model,
    settings: &Settings,
    job: impl FnOnce(&Control) -> Result<Solution, Error> + Send,
) -> Result<Solution, Error> {
    let clock = Instant::now();
    let mut solution = settings.run(model, job)?;
    solution.report.seconds.total = clock.elapsed().as_secs_f64();
    Ok(solution)
}

/// What a solve starts from.
pub(crate) enum Origin<'a> {
    Nothing,
    Point(&'a Point),
    Basis(&'a mut Warm),
}

/// A solve or a crossover, as a part of a call whose clock and threads are running.
pub(crate) fn solve_within(
    model: &Model,
    point: Option<&Point>,
    settings: &Settings,
    control: &Control,
) -> Result<Solution, Error> {
    carry_out(model, point.map_or(Origin::Nothing, Origin::Point), Run::plain(settings, control, &mut ()))
}

/// Takes the steps, and sums them up.
pub(crate) fn carry_out(model: &Model, origin: Origin<'_>, mut run: Run<'_>) -> Result<Solution, Error> {
    FirstFold::validate(model, run.settings)?;
    (run.report.row_classes, run.report.column_classes) = (model.rows(), model.columns());
    let clock = Instant::now();
    run.control.set_stopwatch(Stopwatch::start());
    let corrections = run.settings.exact.then(|| Corrections::of(model)).transpose()?;
    let verdict = catch_panic(|| steps(model, corrections.as_ref(), origin, &mut run).unwrap_or_else(Verdict::Stopped));
    run.report.seconds = Seconds::of(&run.control.stopwatch(), clock.elapsed().as_secs_f64());
    Ok(Solution { verdict: verdict.unwrap_or_else(Verdict::Failed), report: run.report })
}

fn steps(
    model: &Model,
    corrections: Option<&Corrections>,
    origin: Origin<'_>,
    run: &mut Run<'_>,
) -> Result<Verdict, Limit> {
    if corrections.is_some() {
        return from_origin(model, corrections, origin, run);
    }
    let Uncrossed { model, error } = match Uncrossed::of(model, Tolerance::of(run.settings)) {
        Ok(uncrossed) => uncrossed,
        Err(v) => return Ok(Verdict::Proved(Proof::crossed(v, model.columns()))),
    };
    let verdict = from_origin(&model, None, origin, run);
    run.report.primal_error = run.report.primal_error.map(|own| own.max(error));
    verdict
}

fn from_origin(
    model: &Model,
    corrections: Option<&Corrections>,
    origin: Origin<'_>,
    run: &mut Run<'_>,
) -> Result<Verdict, Limit> {
    let task = Task { model, lp: &Lp::new(model), corrections };
    // Only an exact solve gets here with crossed bounds, and only rationals can tell whether they do cross.
    if task.lp.crossed().is_some() {
        return finish(
            task,
            Scaling::choose(task.lp),
            Finding::Basis(task.lp.slack_basis().into()),
            Noise::Absent,
            run,
        );
    }
    match origin {
        Origin::Nothing => by_reductions(task, None, run),
        Origin::Point(point) => by_reductions(task, Some(point), run),
        Origin::Basis(warm) => warm.solve(task, run, |run| by_reductions(task, None, run)),
    }
}

fn by_reductions(task: Task<'_>, point: Option<&Point>, run: &mut Run<'_>) -> Result<Verdict, Limit> {
    let mut search =
        if run.schedule == Schedule::Paper { Search::asked(run.settings) } else { Search::by_default(run.settings) };
    let (settings, control) = (run.settings, run.control);
    let find = |search: Search| Uncovered::find(task.model, task.lp, settings, search, control);
    let (mut uncovered, own_scaling) = match point.filter(|_| Search::is_optional(settings)) {
        Some(point) => {
            let (point, scaling) = threads::join(|| task.iterate(point), || Scaling::choose(task.lp));
            match cross_unfolded(task, point, &scaling, search, run)? {
                Unfolded::Decided(verdict) => return Ok(*verdict),
                Unfolded::Folds(uncovered) => (*uncovered, scaling),
            }
        }
        None => {
            control.switch_to(Activity::Partition);
            let (uncovered, scaling) = threads::join(|| find(search), || Scaling::choose(task.lp));
            (uncovered?, scaling)
        }
    };
    loop {
        let (stack, scaling) = reduce(task.lp, uncovered, search, own_scaling.clone(), run);
        let basis = start(task, &stack, point, run)?;
        let is_rounded = !stack.is_exact();
        match stack.undo(basis, run)? {
            // Only the rounded LP may lack an optimum, and its ray is no start for the true one.
            Finding::Ray(ray) if is_rounded && !is_proof(task.lp, &ray, run.settings) => search.rounding = 0.0,
            finding => {
                return finish(task, scaling, finding, if is_rounded { Noise::Present } else { Noise::Absent }, run);
            }
        }
        control.switch_to(Activity::Partition);
        uncovered = find(search)?;
    }
}
