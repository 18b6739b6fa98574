//! `orbx conflict`.

use std::time::Instant;

use orbital_crossover::{Conflict, Model, ModelFormat, Searcher, Status};
use serde::Serialize;

use crate::args::{self, Folding};
use crate::contents::{CONFLICT, Contents};
use crate::context::{Context, Failure};
use crate::delivery::Delivery;
use crate::exit::Code;
use crate::outputs::{self, Output};
use crate::print::number;
use crate::summary::Summary;

#[derive(Serialize)]
struct Members<'a> {
    rows: Vec<&'a str>,
    lower: Vec<&'a str>,
    upper: Vec<&'a str>,
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    total: f64,
}

pub fn run(context: &mut Context<'_>, args: &args::Conflict) -> Result<Code, Failure> {
    let output = args.output.as_deref();
    outputs::check(context, &[Output::new(output, Contents::Conflict)], &[Some(&args.model)])?;
    let model = context.read(&args.model, |source| Model::read(source))?;
    let (settings, clock) = (context.settings(&model, &Folding::default())?.search(args.search), Instant::now());
    let found = match orbital_crossover::conflict(&model, &settings)? {
        Ok(found) => found,
        Err(limit) => return Ok(context.stopped(limit)),
    };
    let seconds = Seconds { read: context.read_seconds, total: clock.elapsed().as_secs_f64() };
    let mut summary = found.as_ref().map_or_else(feasible, |found| infeasible(&model, found));
    summary.size(&model);
    summary.line("seconds", format!("{:.3}, after {:.3} reading", seconds.total, seconds.read));
    summary.set("seconds", seconds);
    let (mut delivery, format) = (Delivery::default(), ModelFormat::for_path(args.output.clone().unwrap_or_default()));
    if let Some(found) = &found {
        delivery.add(output, |path| Ok(found.model().write_with_comment(path, format, CONFLICT)?));
    }
    let failure = delivery.write(&mut summary);
    context.report(&summary);
    Ok(failure.unwrap_or(match found.as_ref().map(Conflict::limit) {
        None => Code::Done,
        Some(None) => Code::NoOptimum,
        Some(Some(_)) => Code::Limit,
    }))
}

fn feasible() -> Summary {
    let mut summary = Summary::default();
    summary.line("status", "feasible: the model has a solution, and so no conflict");
    summary.set("status", "feasible");
    summary.set("conflict", ());
    summary
}

fn infeasible(model: &Model, found: &Conflict) -> Summary {
    let (mut summary, bounds) = (Summary::new(Status::Infeasible), found.lower().len() + found.upper().len());
    let standing = match found.limit() {
        Some(limit) => {
            format!("the smallest set so far, as a limit ({limit}) came before it was shown to be irreducible")
        }
        None if found.needs_integrality() => "they conflict only in integers".into(),
        None if found.is_irreducible() => "irreducible: without any one of them, the rest can hold".into(),
        None => "rounding errors leave open whether each is needed".into(),
    };
    let counted = |count: usize, kind: &str| format!("{count} {kind}{}", if count == 1 { "" } else { "s" });
    summary.line(
        "conflict",
        format!("{} and {}; {standing}", counted(found.rows().len(), "row"), counted(bounds, "bound")),
    );
    if found.proved_by() == Searcher::Highs {
        summary.line("proved by", "HiGHS's search");
    }
    let columns = |indices: &[usize]| indices.iter().filter_map(|&j| model.column_name(j)).collect();
    let rows = found.rows().iter().filter_map(|&i| model.row_name(i)).collect();
    let members = Members { rows, lower: columns(found.lower()), upper: columns(found.upper()) };
    for (name, &i) in members.rows.iter().zip(found.rows()) {
        summary.line("row", relation(name, model.row_bounds().0[i], model.row_bounds().1[i]));
    }
    for (name, &j) in members.lower.iter().zip(found.lower()) {
        summary.line("bound", relation(name, model.column_bounds().0[j], f64::INFINITY));
    }
    for (name, &j) in members.upper.iter().zip(found.upper()) {
        summary.line("bound", relation(name, f64::NEG_INFINITY, model.column_bounds().1[j]));
    }
    summary.set("conflict", members);
    summary.set("irreducible", found.is_irreducible());
    summary.set("needs_integrality", found.needs_integrality());
    summary.set("proved_by", found.proved_by().to_string());
    found.limit().into_iter().for_each(|limit| summary.set("limit", limit.to_string()));
    summary
}

fn relation(name: &str, lower: f64, upper: f64) -> String {
    match (lower.is_finite(), upper.is_finite()) {
        _ if lower == upper => format!("{name} = {}", number(lower)),
        (true, false) => format!("{name} >= {}", number(lower)),
        (false, true) => format!("{name} <= {}", number(upper)),
        _ => format!("{} <= {name} <= {}", number(lower), number(upper)),
    }
}
