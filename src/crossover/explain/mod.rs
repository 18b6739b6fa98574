//! Telling what the engine does on the paper's schedule.

mod fraction;
mod narrator;
mod sheet;

use super::{Run, Solution};
use crate::model::{Error, Model, Settings};

/// Solves `model` on the schedule of Deakins's paper, and gives `say` each line of an account of it: for each level the
/// partition, the folded LP, the links, the lifted tableau, each ratio test and pivot, and the dual pushes. A level
/// with more than 26 column classes or 40 row classes gets its counts only. The wording may change.
///
/// # Errors
/// Invalid settings.
pub fn explain(model: &Model, settings: &Settings, mut say: impl FnMut(&str) + Send) -> Result<Solution, Error> {
    settings.run(|control| {
        let mut narrator = narrator::Narrator::new(model, &mut say);
        let solution = Run::new(model, settings, control)?.solve(None, Some(&mut narrator));
        narrator.conclude(&solution);
        Ok(solution)
    })
}
