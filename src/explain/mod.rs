//! Telling what a solve does on the paper's schedule, as an observer of the ladder.

mod fraction;
mod narrator;
mod sheet;

use crate::crossover::{Run, Schedule};
use crate::lp::Lp;
use crate::model::{Error, Model, Partition, Report, Settings, Symmetry};
use crate::solve::{Fold, Origin, Solution, carry_out, solve_within};
use crate::symmetry::{FirstFold, Search, is_worthwhile};

/// With more variables, a ladder that starts from nearly all of them is neither short nor instructive.
const LARGE: usize = 1000;

fn has_ladder_to_show(first_fold: &Partition) -> bool {
    first_fold.class_of.len() <= LARGE || is_worthwhile(first_fold)
}

impl Fold {
    /// Whether [`explain`] shows the ladder from this fold. It does unless the model has over 1,000 rows and columns and
    /// is not [worth folding](Self::is_worthwhile).
    pub fn has_ladder_to_show(&self) -> bool {
        has_ladder_to_show(self.partition())
    }
}

/// Solves `model` on the schedule of Deakins's paper, and gives `say` each line of an account of it: for each level the
/// partition, the folded LP, the links, the lifted tableau, each ratio test and pivot, and the dual pushes. A level
/// with more than 26 column classes or 40 row classes gets its counts only. The wording may change.
///
/// A model that has no [ladder to show](Fold::has_ladder_to_show) is told to be so at once, and solved as usual.
///
/// # Errors
/// Invalid settings, or settings that ask for rounding or reflections.
pub fn explain(model: &Model, settings: &Settings, mut say: impl FnMut(&str) + Send) -> Result<Solution, Error> {
    if Search::asked(settings).looks_behind() {
        return Err(Error::Invalid(
            "only an exact fold with no signs can be explained: leave out rounding and signs".into(),
        ));
    }
    FirstFold::validate(model, settings)?;
    settings.run(model, |control| {
        let is_equitable = matches!(settings.symmetry, None | Some(Symmetry::Equitable | Symmetry::None));
        let first = || FirstFold::find(model, &Lp::new(model), settings, control);
        if is_equitable && first().is_ok_and(|first| !has_ladder_to_show(&first.partition)) {
            say("There is no ladder to show: the model has too little symmetry to be worth folding.");
            let solution = solve_within(model, None, settings, control)?;
            say(&narrator::conclusion(&solution));
            return Ok(solution);
        }
        let mut narrator = narrator::Narrator::new(model, &mut say);
        let solution = carry_out(
            model,
            Origin::Nothing,
            Run { settings, control, schedule: Schedule::Paper, observer: &mut narrator, report: Report::default() },
        )?;
        narrator.conclude(&solution);
        Ok(solution)
    })
}
