//! Telling what the engine does on the paper's schedule, as an observer of the ladder.

mod fraction;
mod narrator;
mod sheet;

use crate::crossover::{Run, Schedule};
use crate::model::{Error, Model, Report, Settings};
use crate::solve::{Solution, carry_out};

/// Solves `model` on the schedule of Deakins's paper, and gives `say` each line of an account of it: for each level the
/// partition, the folded LP, the links, the lifted tableau, each ratio test and pivot, and the dual pushes. A level
/// with more than 26 column classes or 40 row classes gets its counts only. The wording may change.
///
/// # Errors
/// Invalid settings.
pub fn explain(model: &Model, settings: &Settings, mut say: impl FnMut(&str) + Send) -> Result<Solution, Error> {
    settings.run(model, |control| {
        let mut narrator = narrator::Narrator::new(model, &mut say);
        let solution = carry_out(
            model,
            None,
            Run { settings, control, schedule: Schedule::Paper, observer: &mut narrator, report: Report::default() },
        )?;
        narrator.conclude(&solution);
        Ok(solution)
    })
}
