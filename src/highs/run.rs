//! The runs that HiGHS makes for us, each on a thread of ours: its thread pool belongs to the calling thread.

use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use super::build::build;
use super::instance::{Answer, Ending, Instance};
use crate::lp::Lp;
use crate::model::HighsMethod;
use crate::runtime::{Cancel, Control, Job, Limit, threads};

/// Simplex iterations that are few on any LP. On a large one, so is one for each column that a basis can hold.
const FEW_ITERATIONS: usize = 1500;
/// On an LP with no more nonzeros, the simplex is done too soon for an early barrier to gain anything.
const FEW_NONZEROS: usize = 1500;
/// Most folded LPs are solved within this time, and the barrier then never starts.
const HEAD_START: Duration = Duration::from_millis(20);

/// One of HiGHS's ways to a basis, for the benchmark.
#[derive(Clone, Debug)]
pub(crate) enum Algorithm {
    Simplex,
    BarrierWithCrossover,
    /// Its crossover from these values and reduced costs, then its simplex if the result is not optimal.
    CrossoverFrom(Vec<f64>, Vec<f64>),
}

pub(crate) fn version() -> String {
    // SAFETY: these take no arguments and read constants.
    let parts =
        unsafe { [highs_sys::Highs_versionMajor(), highs_sys::Highs_versionMinor(), highs_sys::Highs_versionPatch()] };
    parts.map(|part| part.to_string()).join(".")
}

/// A run on another thread. Dropping it tells HiGHS to stop, and the call joins the thread as it ends.
struct Running<T> {
    job: Job<T>,
    abandoned: Cancel,
    /// Dropping this ends the delay.
    _alarm: Sender<()>,
}

impl<T: Send + Default + 'static> Running<T> {
    /// Starts `job` on the LP after `delay`, unless it is abandoned by then.
    fn start(
        lp: &Lp,
        delay: Duration,
        control: &Control,
        job: impl FnOnce(&mut Instance, &dyn Fn() -> bool) -> T + Send + 'static,
    ) -> Result<Self, Limit> {
        let (lp, abandoned, (_alarm, sleeper)) = (lp.clone(), Cancel::new(), channel());
        let own = Control::new(control.deadline, abandoned.clone(), None);
        let job = control.spawn(move || {
            let _ = sleeper.recv_timeout(delay);
            let Some(mut instance) = own.check().ok().and_then(|()| build(&lp)) else { return T::default() };
            if let Some(deadline) = own.deadline {
                // Presolve knows no callback.
                instance.set("time_limit", deadline.saturating_duration_since(Instant::now()).as_secs_f64() + 0.1);
            }
            instance.set("threads", 1).set("allow_unbounded_or_infeasible", true);
            let result = job(&mut instance, &|| own.check().is_err());
            // SAFETY: this joins the helpers of this thread's own scheduler, on which nothing runs any more.
            unsafe { highs_sys::Highs_resetGlobalScheduler(1) };
            result
        })?;
        Ok(Self { job, abandoned, _alarm })
    }

    fn wait(self, control: &Control) -> Result<T, Limit> {
        let result = control.wait(&self.job)?;
        control.check().map(|()| result)
    }
}

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        self.abandoned.cancel();
    }
}

fn with_instance<T: Send + Default + 'static>(
    lp: &Lp,
    control: &Control,
    job: impl FnOnce(&mut Instance, &dyn Fn() -> bool) -> T + Send + 'static,
) -> Result<T, Limit> {
    Running::start(lp, Duration::ZERO, control, job)?.wait(control)
}

fn within_memory(answer: Answer) -> Result<Answer, Limit> {
    if answer.ending == Ending::OutOfMemory { Err(Limit::Memory) } else { Ok(answer) }
}

/// Solves a folded or a small LP to a basis, and says by which method.
///
/// The simplex is faster when it needs few iterations for the LP's size, and otherwise the barrier is. So the simplex
/// gets that many, and the barrier's result is taken if they run out. With a second thread the barrier starts early.
/// Which result counts depends on no clock, and so is the same in every run.
pub(crate) fn optimal_basis(lp: &Lp, presolve: bool, control: &Control) -> Result<(Answer, HighsMethod), Limit> {
    let presolve = if presolve { "choose" } else { "off" };
    let simplex = |iterations: usize| {
        let iterations = iterations.min(i32::MAX as usize) as i32;
        with_instance(lp, control, move |instance, stop| {
            instance
                .set("solver", "simplex")
                .set("presolve", presolve)
                .set("simplex_iteration_limit", iterations)
                .run(stop)
        })
    };
    let barrier = |delay| Running::start(lp, delay, control, |instance, stop| instance.set("solver", "ipm").run(stop));
    let early =
        (threads::count() > 1 && lp.by_column.nonzeros() > FEW_NONZEROS).then(|| barrier(HEAD_START)).transpose()?;
    let mut answer = simplex(FEW_ITERATIONS.max(lp.rows().min(lp.columns())))?;
    if answer.ending == Ending::OutOfIterations {
        answer = early.map_or_else(|| barrier(Duration::ZERO), Ok)?.wait(control)?;
        if answer.ending != Ending::Undecided {
            return Ok((within_memory(answer)?, HighsMethod::Barrier));
        }
        answer = simplex(usize::MAX)?;
    }
    Ok((within_memory(answer)?, HighsMethod::Simplex))
}

/// Solves an LP to an interior point. Neither HiGHS's crossover nor its simplex makes a step.
pub(crate) fn barrier_point(lp: &Lp, control: &Control) -> Result<Answer, Limit> {
    within_memory(with_instance(lp, control, |instance, stop| {
        instance.set("solver", "ipm").set("run_crossover", "off").set("simplex_iteration_limit", 0).run(stop)
    })?)
}

/// Runs HiGHS as its own users do, and returns the seconds that it took without the building of its model.
pub(crate) fn time_native(
    lp: &Lp,
    algorithm: Algorithm,
    threads: usize,
    control: &Control,
) -> Result<(Answer, f64), Limit> {
    let (answer, seconds) = with_instance(lp, control, move |instance, _| {
        instance.set("threads", threads as i32).set("allow_unbounded_or_infeasible", false);
        // Only a solve starts this thread's task scheduler, and HiGHS's crossover crashes without it.
        Instance::new(highs::Model::new(highs::ColProblem::default())).set("threads", threads as i32).run_unwatched();
        let start = Instant::now();
        let answer = match algorithm {
            Algorithm::Simplex => instance.set("solver", "simplex").run_unwatched(),
            Algorithm::BarrierWithCrossover => instance.set("solver", "ipm").set("run_crossover", "on").run_unwatched(),
            Algorithm::CrossoverFrom(values, reduced) => match instance.native_crossover(&values, &reduced) {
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
        (answer, start.elapsed().as_secs_f64())
    })?;
    Ok((within_memory(answer)?, seconds))
}
