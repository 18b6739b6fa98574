//! `orbx explain`.

use orbital_crossover::{Model, Settings};

use super::{diagnosis, solve};
use crate::args::Solve;
use crate::context::{Context, Failure};
use crate::exit::{self, Code};
use crate::summary::Summary;
use crate::{print, progress};

pub fn run(context: &mut Context<'_>, args: &Solve) -> Result<Code, Failure> {
    let model = solve::open(context, args, None, None)?;
    let settings = solve::settings(context, args, &model)?;
    let (json, writes_files) = (context.general.json, args.basis.is_some() || args.solution.is_some());
    let is_plain = args.folding.partition.is_none() && args.folding.symmetry.is_none() && args.folding.round.is_none();
    // A model with no ladder is not solved for a last line that nobody has asked for.
    if !json && !writes_files && is_plain && say_why_not(context, &model, &settings)? {
        return Ok(Code::Done);
    }
    let (mut lines, settings) = (Vec::new(), context.with_time_left(settings));
    progress::hide();
    let solution = orbital_crossover::explain(&model, &settings, |text| {
        if json {
            lines.push(text.trim_start_matches('\n').to_owned());
        } else if !print::to_stdout(text) && !writes_files {
            exit::now(Code::Done);
        }
    })?;
    let mut summary = solve::summarize(context, &model, &solution, false);
    summary.set("explanation", lines);
    summary.replace_text(String::new());
    let failure = solve::files(context, args, &model, &solution).write(&mut summary);
    context.report(&summary);
    Ok(failure.unwrap_or(solution.status().into()))
}

/// Says so, and why, if the model has no ladder to show.
fn say_why_not(context: &Context<'_>, model: &Model, settings: &Settings) -> Result<bool, Failure> {
    let Some(fold) = orbital_crossover::fold(model, settings)?.ok().filter(|fold| !fold.has_ladder_to_show()) else {
        return Ok(false);
    };
    let (mut summary, folded) = (Summary::default(), fold.model());
    progress::hide();
    print::to_stdout(
        "There is no ladder to show: the model has too little symmetry. `orbx solve` solves it all the same.",
    );
    summary.size(model);
    summary.fold(folded.rows(), folded.columns(), None);
    if let Ok(found) = orbital_crossover::diagnose(model, &context.with_time_left(settings.clone()))? {
        diagnosis::tell(&mut summary, model, &found, folded.rows() + folded.columns());
    }
    context.report(&summary);
    Ok(true)
}
