//! `orbx fold`.

use orbital_crossover::{Limit, ModelFormat};
use serde::Serialize;

use super::diagnosis::{self, SizeCount};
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

#[derive(Serialize)]
struct Description<'a> {
    worthwhile: bool,
    column_class_sizes: Vec<SizeCount>,
    row_class_sizes: Vec<SizeCount>,
    largest_column_classes: Vec<Class<'a>>,
    largest_row_classes: Vec<Class<'a>>,
}

#[derive(Serialize)]
struct Class<'a> {
    size: usize,
    /// The first few.
    members: Vec<&'a str>,
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    partition: f64,
    total: f64,
}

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
    let diagnosis = if is_wanted {
        orbital_crossover::diagnose(&model, &context.with_time_left(settings))?
    } else {
        Ok(Vec::new())
    };
    if diagnosis == Err(Limit::Interrupt) {
        return Ok(context.stopped(Limit::Interrupt));
    }
    watchdog::enter(Stage::Writing);
    let mut summary = Summary::default();
    summary.size(&model);
    summary.relaxation(&model);
    summary.fold(fold.model().rows(), fold.model().columns(), fold.group());
    summary.line(
        "verdict",
        if fold.is_worthwhile() { "worth folding" } else { "not worth folding: over 90% of the rows and columns stay" },
    );
    let (columns, rows) = (fold.partition().column_classes(), fold.partition().row_classes());
    let classes = columns.len() + rows.len();
    let description = Description {
        worthwhile: fold.is_worthwhile(),
        column_class_sizes: diagnosis::histogram(&mut summary, "column", &columns),
        row_class_sizes: diagnosis::histogram(&mut summary, "row", &rows),
        largest_column_classes: largest(&mut summary, "columns", columns, |j| model.column_name(j)),
        largest_row_classes: largest(&mut summary, "rows", rows, |i| model.row_name(i)),
    };
    summary.add(description);
    match diagnosis {
        Ok(found) => diagnosis::tell(&mut summary, &model, &found, classes),
        Err(limit) => summary.line("hidden", format!("not looked for: the {limit} limit came first")),
    }
    summary.set("seconds", Seconds { read: context.read_seconds, partition: fold.seconds(), total: fold.seconds() });
    summary.line("seconds", format!("{:.3}, after {:.3} reading", fold.seconds(), context.read_seconds));
    let mut delivery = Delivery::default();
    let format = ModelFormat::for_path(args.output.clone().unwrap_or_default());
    delivery.add(args.output.as_deref(), |path| Ok(fold.model().write_with_comment(path, format, FOLDED)?));
    delivery.add(args.write_partition.as_deref(), |path| Ok(fold.partition().write(&model, path)?));
    let failure = delivery.write(&mut summary);
    context.report(&summary);
    Ok(failure.unwrap_or(Code::Done))
}

/// Adds a line for each of the largest classes, and returns them.
fn largest<'a>(
    summary: &mut Summary,
    kind: &str,
    mut classes: Vec<Vec<usize>>,
    name: impl Fn(usize) -> Option<&'a str>,
) -> Vec<Class<'a>> {
    classes.sort_by_key(|class| std::cmp::Reverse(class.len()));
    let describe = |class: &Vec<usize>| {
        let members: Vec<&str> = class.iter().take(MEMBERS).filter_map(|&member| name(member)).collect();
        summary.line(
            "class",
            format!("{} {kind}: {}{}", class.len(), members.join(", "), if class.len() > MEMBERS { ", …" } else { "" }),
        );
        Class { size: class.len(), members }
    };
    classes.iter().take(CLASSES).filter(|class| class.len() > 1).map(describe).collect()
}
