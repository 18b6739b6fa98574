//! Telling a user how a model folds, and why no further.

use std::collections::BTreeMap;

use orbital_crossover::{Change, Model, WhatIf};
use serde::Serialize;

use crate::json::Classes;
use crate::summary::{Summary, some_of};

/// How many classes have one size.
#[derive(Serialize)]
pub struct SizeCount {
    size: usize,
    classes: usize,
}

/// Something without which the model would fold further.
#[derive(Serialize)]
struct Cause<'a> {
    #[serde(flatten)]
    left: Classes,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<Vec<&'a str>>,
    cause: &'static str,
}

/// Adds a line with the number of classes in each range of sizes, and returns the number of each size.
pub fn histogram(summary: &mut Summary, kind: &str, classes: &[Vec<usize>]) -> Vec<SizeCount> {
    let mut counts = BTreeMap::<usize, usize>::new();
    for class in classes {
        *counts.entry(class.len()).or_default() += 1;
    }
    let counts: Vec<_> = counts.into_iter().map(|(size, classes)| SizeCount { size, classes }).collect();
    let bar = |bin: &[SizeCount]| {
        let (least, most, count) =
            (bin[0].size, bin[bin.len() - 1].size, bin.iter().map(|count| count.classes).sum::<usize>());
        if least == most { format!("{count} of size {least}") } else { format!("{count} of size {least} to {most}") }
    };
    let bars: Vec<String> = counts.chunk_by(|a, b| a.size.ilog2() == b.size.ilog2()).map(bar).collect();
    if !bars.is_empty() {
        summary.line("sizes", format!("{kind} classes: {}", bars.join(", ")));
    }
    counts
}

/// Adds a line for each of `found`. `classes` is the number that the fold in hand has.
pub fn tell(summary: &mut Summary, model: &Model, found: &[WhatIf], classes: usize) {
    let mut causes = Vec::new();
    for &WhatIf { ref change, row_classes, column_classes, .. } in found {
        let left = Classes { row_classes, column_classes };
        let outcome =
            format!("{} columns would fall into {column_classes} {}", model.columns(), plural(column_classes));
        let mut gain = |key: &str, what: &str, flags: &str| {
            let text = match row_classes + column_classes < classes {
                true => format!("{what} would leave {row_classes} rows, {column_classes} columns ({flags})"),
                false => format!("{what} would gain nothing"),
            };
            summary.line("hidden", text);
            summary.set(key, left);
        };
        let mut names = None;
        let (cause, text) = match change {
            Change::NoCosts => ("costs", format!("without the costs, {outcome}")),
            Change::NoBounds => ("bounds", format!("without the columns' bounds, {outcome}")),
            Change::NoSides => ("sides", format!("without the right-hand sides, {outcome}")),
            Change::NoCoefficients => ("coefficients", format!("with only the coefficients' signs, {outcome}")),
            Change::NoRows(rows) => {
                let names: &Vec<&str> = names.insert(rows.iter().filter_map(|&i| model.row_name(i)).collect());
                let these = if rows.len() == 1 { "this row".into() } else { format!("these {} rows", rows.len()) };
                ("rows", format!("without {these}, {outcome}: {}", some_of(names)))
            }
            other => {
                match other {
                    Change::Rounding => gain("with_rounding", "rounding", "see --round"),
                    Change::Reflections => gain("with_reflections", "reflections", "--symmetry signed"),
                    Change::RoundingAndReflections => gain("with_both", "both", "as solve does by default"),
                    _ => {}
                }
                continue;
            }
        };
        summary.line("cause", text);
        causes.push(Cause { left, rows: names, cause });
    }
    summary.set("causes", causes);
}

fn plural(classes: usize) -> &'static str {
    if classes == 1 { "class" } else { "classes" }
}
