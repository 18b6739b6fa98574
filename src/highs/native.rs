//! HiGHS as its own users run it, for the benchmark.

use std::time::Instant;

use super::build::build;
use super::instance::{Answer, Ending, Instance};
use super::worker::Running;
use crate::lp::Lp;
use crate::runtime::{Control, Limit};

/// One of HiGHS's ways to a basis.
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

/// Runs HiGHS, and returns the seconds that it took without the building of its model.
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
            Algorithm::BarrierWithCrossover => instance.set("solver", "ipx").set("run_crossover", "on").run_unwatched(),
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
    Ok((answer.within_memory()?, seconds))
}
