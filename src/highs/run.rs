//! The runs that HiGHS makes for us, each on a thread of ours: its thread pool belongs to the calling thread.

use std::time::Instant;

use super::build::build;
use super::instance::{Answer, Ending, Instance};
use crate::model::{Control, Limit, Lp};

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

/// Runs `job` on the LP, on another thread, and waits for it within the limits.
fn with_instance<T: Send + Default + 'static>(
    lp: &Lp,
    control: &Control,
    job: impl FnOnce(&mut Instance, &dyn Fn() -> bool) -> T + Send + 'static,
) -> Result<T, Limit> {
    let (lp, own) = (lp.clone(), control.clone());
    let job = control.spawn(move || {
        let Some(mut instance) = build(&lp) else { return T::default() };
        if let Some(deadline) = own.deadline {
            // Presolve knows no callback.
            instance.set("time_limit", deadline.saturating_duration_since(Instant::now()).as_secs_f64() + 0.1);
        }
        job(instance.set("threads", 1).set("allow_unbounded_or_infeasible", true), &|| own.check().is_err())
    })?;
    let result = job.wait()?;
    control.check().map(|()| result)
}

fn within_memory(answer: Answer) -> Result<Answer, Limit> {
    if answer.ending == Ending::OutOfMemory { Err(Limit::Memory) } else { Ok(answer) }
}

/// Solves a folded LP to a basis.
pub(crate) fn folded_basis(lp: &Lp, control: &Control) -> Result<Answer, Limit> {
    within_memory(with_instance(lp, control, |instance, stop| {
        let solver = std::env::var("X_SOLVER").unwrap_or("simplex".into());
        let answer = instance.set("solver", solver.as_str()).run(stop);
        log::debug!(
            "HiGHS took {} simplex iterations, {} barrier",
            instance.info(c"simplex_iteration_count"),
            instance.info(c"ipm_iteration_count")
        );
        answer
    })?)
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
    let (answer, seconds) = with_instance(lp, control, move |instance, stop| {
        instance.set("threads", threads as i32).set("allow_unbounded_or_infeasible", false);
        let start = Instant::now();
        let answer = match algorithm {
            Algorithm::Simplex => instance.set("solver", "simplex").run(stop),
            Algorithm::BarrierWithCrossover => instance.set("solver", "ipm").set("run_crossover", "on").run(stop),
            Algorithm::CrossoverFrom(values, reduced) => match instance.native_crossover(&values, &reduced, stop) {
                answer if answer.ending == Ending::Optimal && answer.places.is_some() => answer,
                _ => instance.set("solver", "simplex").run(stop),
            },
        };
        (answer, start.elapsed().as_secs_f64())
    })?;
    Ok((within_memory(answer)?, seconds))
}
