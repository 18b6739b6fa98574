//! `orbx fold`.

use orbital_crossover::{Limit, ModelFormat};
use serde_json::{Value, json};

use super::diagnosis;
use crate::args::Fold;
use crate::contents::{Contents, FOLDED};
use crate::context::{Context, Failure};
use crate::delivery::Delivery;
use crate::exit::Code;
use crate::outputs::{self, Output};
use crate::summary::Summary;
use crate::watchdog::{self, Stage};

/// Classes that are shown of each kind, and members that are named of each class.
const CLASSES: usize = 5;
const MEMBERS: usize = 6;

pub fn run(context: &mut Context<'_>, args: &Fold) -> Result<Code, Failure> {
    let inputs = [Some(args.input.model.as_path()), args.folding.partition.as_deref()];
    let folded = Output::new(args.output.as_deref(), Contents::Folded);
    let partition = Output::new(args.write_partition.as_deref(), Contents::Partition);
    outputs::check(context, &[folded, partition], &inputs)?;
    let model = context.read_model(&args.input)?;
    let settings = context.settings(&model, &args.folding)?;
    let fold = match orbital_crossover::fold(&model, &settings)? {
        Ok(fold) => fold,
        Err(limit) => return Ok(context.stopped(limit)),
    };
    // Nobody would see the diagnosis of a quiet run.
    let is_wanted = context.general.json || !context.general.quiet;
    let found =
        is_wanted.then(|| orbital_crossover::diagnose(&model, &context.with_time_left(settings))).transpose()?;
    if found == Some(Err(Limit::Interrupt)) {
        return Ok(context.stopped(Limit::Interrupt));
    }
    watchdog::enter(Stage::Writing);
    let mut summary = Summary::empty();
    summary.size(&model);
    summary.fold(fold.model().rows(), fold.model().columns(), fold.group());
    summary.json["worthwhile"] = fold.is_worthwhile().into();
    summary.line(
        "verdict",
        if fold.is_worthwhile() { "worth folding" } else { "not worth folding: over 90% of the rows and columns stay" },
    );
    let (columns, rows) = (fold.partition().column_classes(), fold.partition().row_classes());
    summary.json["column_class_sizes"] = diagnosis::histogram(&mut summary, "column", &columns);
    summary.json["row_class_sizes"] = diagnosis::histogram(&mut summary, "row", &rows);
    let classes = columns.len() + rows.len();
    summary.json["largest_column_classes"] = largest(&mut summary, "columns", columns, |j| model.column_name(j));
    summary.json["largest_row_classes"] = largest(&mut summary, "rows", rows, |i| model.row_name(i));
    match found {
        Some(Ok(found)) => diagnosis::tell(&mut summary, &model, &found, classes),
        Some(Err(limit)) => summary.line("hidden", format!("not looked for: the {limit} limit came first")),
        None => {}
    }
    summary.json["seconds"] =
        json!({"read": context.read_seconds, "partition": fold.seconds(), "total": fold.seconds()});
    summary.line("seconds", format!("{:.3}, after {:.3} reading", fold.seconds(), context.read_seconds));
    let mut delivery = Delivery::default();
    let format = ModelFormat::for_path(args.output.clone().unwrap_or_default());
    delivery.add(args.output.as_deref(), |path| Ok(fold.model().write_with_comment(path, format, FOLDED)?));
    delivery.add(args.write_partition.as_deref(), |path| Ok(fold.partition().write(&model, path)?));
    let failure = delivery.write(&mut summary);
    context.report(&summary.json, &summary.text());
    Ok(failure.unwrap_or(Code::Done))
}

/// Adds a line for each of the largest classes, and returns them as JSON.
fn largest<'a>(
    summary: &mut Summary,
    kind: &str,
    mut classes: Vec<Vec<usize>>,
    name: impl Fn(usize) -> Option<&'a str>,
) -> Value {
    classes.sort_by_key(|class| std::cmp::Reverse(class.len()));
    let describe = |class: &Vec<usize>| {
        let members: Vec<&str> = class.iter().take(MEMBERS).filter_map(|&member| name(member)).collect();
        summary.line(
            "class",
            format!("{} {kind}: {}{}", class.len(), members.join(", "), if class.len() > MEMBERS { ", …" } else { "" }),
        );
        json!({"size": class.len(), "members": members})
    };
    classes.iter().take(CLASSES).filter(|class| class.len() > 1).map(describe).collect()
}
