//! HiGHS as its own users run it, for the benchmark.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::build::build;
use super::callback::Callback;
use super::instance::{Answer, Ending, Instance};
use super::worker::Running;
use crate::lp::Lp;
use crate::numeric::tolerances::FIRST_ORDER;
use crate::runtime::{Cancel, Control, Limit};

/// How often the limits are looked at while the barrier runs.
const POLL: Duration = Duration::from_millis(10);

/// One of HiGHS's ways to a basis.
#[derive(Clone, Debug)]
pub(crate) enum Algorithm {
    Simplex,
    BarrierWithCrossover,
    HipoWithCrossover,
    /// Its crossover from this point, then its simplex if the result is not optimal.
    CrossoverFrom(Interior),
}

/// Values and reduced costs as HiGHS gives them. Its crossover would be slowed by the noise of computing them again.
#[derive(Clone, Debug)]
pub(crate) struct Interior {
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
}

/// The result of a run of HiGHS, and the time that it took.
#[derive(Default)]
pub(crate) struct Timed {
    pub answer: Answer,
    pub seconds: f64,
}

pub(crate) fn version() -> String {
    // SAFETY: these take no arguments and read constants.
    let parts =
        unsafe { [highs_sys::Highs_versionMajor(), highs_sys::Highs_versionMinor(), highs_sys::Highs_versionPatch()] };
    parts.map(|part| part.to_string()).join(".")
}

fn with_instance<T: Send + Default + 'static>(
    lp: &Lp,
    control: &Control,
    job: impl FnOnce(&mut Instance, &Control) -> T + Send + 'static,
) -> Result<T, Limit> {
    let lp = lp.clone();
    let job = move |own: &Control| build(&lp, own).map(|mut instance| job(&mut instance, own)).unwrap_or_default();
    Running::start(control, job)?.wait(control)
}

/// Solves an LP to an interior point. Neither HiGHS's crossover nor its simplex makes a step.
pub(crate) fn barrier_point(lp: &Lp, control: &Control) -> Result<Answer, Limit> {
    with_instance(lp, control, |instance, own| instance.choose_barrier().run(&mut |_| own.check().is_ok()))?
        .within_memory()
}

/// Solves an LP to a rough point by HiGHS's own PDLP, which only the time limit can stop.
pub(crate) fn pdlp_point(lp: &Lp, control: &Control) -> Result<Answer, Limit> {
    let run = |instance: &mut Instance, _: &Control| {
        instance.set("solver", "hipdlp").set("kkt_tolerance", FIRST_ORDER).run_unwatched()
    };
    with_instance(lp, control, run)?.within_memory()
}

/// Gives HiGHS the settings of its own users, on this many threads.
fn prepare(instance: &mut Instance, threads: usize) {
    instance.set("threads", threads as i32).set("allow_unbounded_or_infeasible", false);
    // Only a solve starts this thread's task scheduler, and HiGHS's crossover crashes without it.
    if let Some(mut empty) = Instance::empty() {
        empty.set("threads", threads as i32).run_unwatched();
    }
}

/// Runs HiGHS, and returns the seconds that it took without the building of its model.
pub(crate) fn time_native(lp: &Lp, algorithm: Algorithm, threads: usize, control: &Control) -> Result<Timed, Limit> {
    let Timed { answer, seconds } = with_instance(lp, control, move |instance, _| {
        prepare(instance, threads);
        let start = Instant::now();
        let answer = match algorithm {
            Algorithm::Simplex => instance.set("solver", "simplex").run_unwatched(),
            Algorithm::BarrierWithCrossover => instance.set("solver", "ipx").set("run_crossover", "on").run_unwatched(),
            Algorithm::HipoWithCrossover => instance.set("solver", "hipo").set("run_crossover", "on").run_unwatched(),
            Algorithm::CrossoverFrom(point) => match instance.native_crossover(&point.values, &point.reduced) {
                answer if answer.ending == Ending::Optimal && answer.statuses.is_some() => answer,
                answer => {
                    log::debug!(
                        "HiGHS's crossover ended {:?} after {:?}, so its simplex goes on",
                        answer.ending,
                        start.elapsed()
                    );
                    instance.set("solver", "simplex").run_unwatched()
                }
            },
        };
        Timed { answer, seconds: start.elapsed().as_secs_f64() }
    })?;
    Ok(Timed { answer: answer.within_memory()?, seconds })
}

/// Runs HiGHS's barrier with its crossover, and returns the seconds from the start of that crossover to the final basis,
/// or `None` if the barrier reaches no point in time. The crossover gets as much time as the barrier had.
pub(crate) fn time_own_crossover(lp: &Lp, threads: usize, control: &Control) -> Result<Option<Timed>, Limit> {
    let allowance = control.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    let (abandoned, (announce, announced), lp) = (Cancel::new(), mpsc::channel(), lp.clone());
    let mut both_steps = control.part(abandoned.clone());
    both_steps.deadline = control.deadline.zip(allowance).and_then(|(deadline, more)| deadline.checked_add(more));
    let running = Running::start(&both_steps, move |own| {
        let mut instance = build(&lp, own)?;
        prepare(&mut instance, threads);
        Some((run_announcing(&mut instance, announce), Instant::now()))
    })?;
    let start = loop {
        match (announced.recv_timeout(POLL), control.check()) {
            (Ok(start), _) => break Some(start),
            (Err(RecvTimeoutError::Timeout), Ok(())) => {}
            (Err(RecvTimeoutError::Disconnected), Ok(())) => break None,
            (_, Err(limit)) => {
                abandoned.cancel();
                return if limit == Limit::Time { Ok(None) } else { Err(limit) };
            }
        }
    };
    both_steps.deadline = start.zip(allowance).and_then(|(start, allowance)| start.checked_add(allowance));
    let Some((answer, end)) = running.wait(&both_steps)? else { return Ok(None) };
    let answer = answer.within_memory()?;
    Ok(start.map(|start| Timed { answer, seconds: (end - start).as_secs_f64() }))
}

/// Solves by the barrier, and sends the time at which its crossover starts. If presolve alone finds the optimum there
/// is no crossover, so the LP is then solved again without it.
fn run_announcing(instance: &mut Instance, announce: Sender<Instant>) -> Answer {
    let mut has_crossed = false;
    let mut run = |instance: &mut Instance| {
        let answer = instance.run_logged(&mut |callback| {
            if callback == Callback::Crossover && !std::mem::replace(&mut has_crossed, true) {
                // Nobody listens after a limit.
                _ = announce.send(Instant::now());
            }
            true
        });
        (answer, has_crossed)
    };
    match run(instance.set("solver", "ipx").set("run_crossover", "on")) {
        (answer, false) if answer.ending == Ending::Optimal => run(instance.clear().set("presolve", "off")).0,
        (answer, _) => answer,
    }
}
