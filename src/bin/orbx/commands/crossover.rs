//! `orbx crossover`.

use orbital_crossover::{Model, Point};

use super::{solve, table};
use crate::args::Crossover;
use crate::context::{Context, Failure};
use crate::exit::Code;

pub fn run(context: &mut Context<'_>, Crossover { from, folded, solve: args }: &Crossover) -> Result<Code, Failure> {
    let model = solve::open(context, &args.solve, Some(from), args.table.as_deref())?;
    table::priced_rows(&model, &args.prices)?;
    let read = |context: &mut Context<'_>, model: &Model| context.read(from, |source| Point::read(model, source));
    let point = if *folded { None } else { Some(read(context, &model)?) };
    let settings = solve::settings(context, &args.solve, &model)?;
    let point = match point {
        Some(point) => point,
        None => match orbital_crossover::fold(&model, &settings)? {
            Ok(fold) => {
                let hint =
                    "with --folded, the point has to be one of the LP that `orbx fold` writes with the same flags";
                fold.unfold(&read(context, fold.model()).map_err(|error| format!("{error} ({hint})"))?)?
            }
            Err(limit) => return Ok(context.stopped(limit)),
        },
    };
    let settings = context.with_time_left(settings).exact(args.exact);
    let solution = orbital_crossover::crossover(&model, &point, &settings)?;
    solve::report(context, args, settings, &model, &solution, None)
}
