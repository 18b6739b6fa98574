//! `orbx explain`.

use super::solve;
use crate::args::Solve;
use crate::context::{Context, Failure};
use crate::exit::{self, Code};
use crate::{print, progress};

pub fn run(context: &mut Context<'_>, args: &Solve) -> Result<Code, Failure> {
    let model = solve::open(context, args, None)?;
    let settings = solve::settings(context, args, &model)?;
    let (json, writes_files) = (context.general.json, args.basis.is_some() || args.solution.is_some());
    let mut lines = Vec::new();
    progress::hide();
    let solution = orbital_crossover::explain(&model, &settings, |text| {
        if json {
            lines.push(text.trim_start_matches('\n').to_owned());
        } else if !print::to_stdout(text) && !writes_files {
            exit::now(Code::Done);
        }
    })?;
    let mut summary = solve::conclude(context, args, &model, &solution, false)?;
    summary.json["explanation"] = lines.into();
    context.report(&summary.json, "");
    Ok(solution.status().into())
}
