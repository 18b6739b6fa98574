//! Telling a user how a model folds, and why no further.

use std::collections::BTreeMap;

use orbital_crossover::{Change, Model, WhatIf};
use serde_json::{Value, json};

use crate::summary::{Summary, some_of};

/// Adds a line with the number of classes in each range of sizes, and returns the number of each size as JSON.
pub fn histogram(summary: &mut Summary, kind: &str, classes: &[Vec<usize>]) -> Value {
    let mut counts = BTreeMap::<usize, usize>::new();
    classes.iter().for_each(|class| *counts.entry(class.len()).or_default() += 1);
    let counts: Vec<(usize, usize)> = counts.into_iter().collect();
    let bar = |bin: &[(usize, usize)]| {
        let (least, most, count) = (bin[0].0, bin[bin.len() - 1].0, bin.iter().map(|(_, count)| count).sum::<usize>());
        if least == most { format!("{count} of size {least}") } else { format!("{count} of size {least} to {most}") }
    };
    let bars: Vec<String> = counts.chunk_by(|a, b| a.0.ilog2() == b.0.ilog2()).map(bar).collect();
    if !bars.is_empty() {
        summary.line("sizes", format!("{kind} classes: {}", bars.join(", ")));
    }
    counts.iter().map(|(size, count)| json!({"size": size, "classes": count})).collect()
}

/// Adds a line for each of `found`. `classes` is the number that the fold in hand has.
pub fn tell(summary: &mut Summary, model: &Model, found: &[WhatIf], classes: usize) {
    let mut causes = Vec::new();
    for WhatIf { change, row_classes, column_classes, .. } in found {
        let mut json = json!({"row_classes": row_classes, "column_classes": column_classes});
        let outcome =
            format!("{} columns would fall into {column_classes} {}", model.columns(), plural(*column_classes));
        let mut gain = |key: &str, what: &str, flags: &str| {
            let text = match row_classes + column_classes < classes {
                true => format!("{what} would leave {row_classes} rows, {column_classes} columns ({flags})"),
                false => format!("{what} would gain nothing"),
            };
            summary.line("hidden", text);
            summary.json[key] = json.clone();
        };
        let (cause, text) = match change {
            Change::NoCosts => ("costs", format!("without the costs, {outcome}")),
            Change::NoBounds => ("bounds", format!("without the columns' bounds, {outcome}")),
            Change::NoSides => ("sides", format!("without the right-hand sides, {outcome}")),
            Change::NoCoefficients => ("coefficients", format!("with only the coefficients' signs, {outcome}")),
            Change::NoRows(rows) => {
                let names: Vec<&str> = rows.iter().filter_map(|&i| model.row_name(i)).collect();
                let these = if rows.len() == 1 { "this row".into() } else { format!("these {} rows", rows.len()) };
                json["rows"] = names.clone().into();
                ("rows", format!("without {these}, {outcome}: {}", some_of(&names)))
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
        json["cause"] = cause.into();
        causes.push(json);
    }
    summary.json["causes"] = causes.into();
}

fn plural(classes: usize) -> &'static str {
    if classes == 1 { "class" } else { "classes" }
}
