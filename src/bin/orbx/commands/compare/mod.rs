//! `orbx compare`.

mod export;
mod html;
mod markup;
mod plots;
mod results;
mod runner;
mod speedup;
mod table;

use std::time::{Duration, Instant};

use clap::ValueEnum;
use orbital_crossover::compare::Method;
use orbital_crossover::write_whole;

use self::results::{Cell, Results, Row, Setup};
use crate::args::{Compare, Input, spelling};
use crate::contents::Contents;
use crate::context::{Context, Failure};
use crate::delivery::Delivery;
use crate::exit::Code;
use crate::outputs::Output;
use crate::summary::Summary;
use crate::watchdog::{self, Stage};
use crate::{outputs, print, progress};

const DEFAULT_LIMIT: Duration = Duration::from_secs(60);

pub fn run(context: &mut Context<'_>, args: &Compare) -> Result<Code, Failure> {
    let csv_file = args.csv.as_ref().and_then(Option::as_deref);
    let inputs: Vec<_> = args.models.iter().map(|path| Some(path.as_path())).collect();
    let page = Output::new(args.html.as_deref(), Contents::Page);
    let plot = Output::new(args.svg.as_deref(), Contents::Plot);
    let profile = Output::new(args.profile.as_deref(), Contents::Profile);
    let runs = Output::new(csv_file, Contents::Runs);
    outputs::check(context, &[page, plot, profile, runs], &inputs)?;
    if !args.methods.iter().all(|method| method.is_available()) {
        return Err("hipo cannot run, as its library is missing: `scripts/install-hipo` installs it".into());
    }
    let is_chosen =
        |method: &Method| args.methods.contains(method) || (args.methods.is_empty() && method.is_available());
    let methods = Method::value_variants().iter().copied().filter(is_chosen).collect();
    let mut results = Results { setup: Setup::new(context.general, args, DEFAULT_LIMIT), methods, rows: Vec::new() };
    let (mut names, mut sizes) = (Vec::new(), Vec::new());
    for path in &args.models {
        if path.as_os_str() == "-" || std::fs::metadata(path).is_ok_and(|file| !file.is_file()) {
            return Err(format!("{}: each run reads the model again, so it has to be a file", path.display()).into());
        }
        let model = context.read_model(&Input { model: path.clone(), sense: None })?;
        sizes.push([model.rows(), model.columns(), model.nonzeros()]);
        names.push(results::model_name(path, &args.models));
    }

    watchdog::enter(Stage::Working);
    let (total, mut done) = ((args.models.len() * results.methods.len()) as u64 * u64::from(args.repeat), 0);
    'models: for ((path, name), size) in args.models.iter().zip(names).zip(sizes) {
        let mut cells = vec![Cell::default(); results.methods.len()];
        // The methods take turns, so that a slow spell of the machine hits them all.
        for _ in 0..args.repeat {
            for (&method, cell) in results.methods.iter().zip(&mut cells) {
                progress::show(&format!("{name}: {}", spelling(&method)), done, total);
                done += 1;
                if cell.is_empty() || !(cell.is_cut_off() || cell.lacks_point()) {
                    let Some(run) = runner::run(path, method, args, &results.setup, context)? else {
                        break 'models;
                    };
                    log::debug!("{name}: {} took {:.3} s", spelling(&method), run.seconds);
                    cell.runs.push(run);
                }
            }
        }
        results.rows.push(Row { name, size, cells });
    }

    watchdog::enter(Stage::Writing);
    if let Some(limit) = context.general.time_limit {
        watchdog::set_deadline(Instant::now() + limit);
    }
    let interrupted = context.cancel.is_cancelled();
    let text = if args.csv == Some(None) { export::csv(&results) } else { table::text(&results) };
    let mut summary = Summary::default();
    summary.add(export::comparison(&results, interrupted));
    summary.replace_text(text);
    let mut delivery = Delivery::default();
    let results = &results;
    let renders: [fn(&Results) -> String; 4] = [html::page, plots::times, plots::profile, export::csv];
    for (output, render) in [page, plot, profile, runs].into_iter().zip(renders) {
        let name = output.map(|output| output.name);
        delivery.add(name, move |path| Ok(write_whole(path, |out| writeln!(out, "{}", render(results)))?));
    }
    let failure = delivery.write(&mut summary);
    context.report(&summary);
    // The table is the result, so a quiet run prints it too.
    if context.general.quiet && !context.general.json {
        print::to_stdout(&summary.text());
    }
    Ok(failure.unwrap_or(match results.rows.iter().all(|row| row.agrees() != Some(false)) {
        _ if interrupted => Code::Limit,
        true => Code::Done,
        false => Code::Rejected,
    }))
}
