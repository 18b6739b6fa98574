//! Writing MPS. The fields are aligned, so a model with short names and numbers is valid in the fixed format too.

use std::fmt::Display;
use std::io::{self, Write};

use super::row::RowForm;
use crate::formats::naming::one_word;
use crate::formats::number::Shortest;
use crate::model::{Model, Sense};

fn entry(out: &mut dyn Write, kind: &str, first: &str, second: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, " {kind:2} {first:8}  {second:8}  {value:>12}")
}

pub(in crate::formats) fn write(model: &Model, comment: &str, out: &mut dyn Write) -> io::Result<()> {
    let (lower, upper) = model.row_bounds();
    if let Some(i) = (0..model.rows()).find(|&i| lower[i] > upper[i]) {
        return Err(io::Error::other(format!(
            "MPS cannot state the crossed bounds of row '{}'",
            model.row_names.get(i)
        )));
    }
    let rows: Vec<_> =
        (0..model.rows()).map(|i| (one_word(&model.row_names, i), RowForm::of(lower[i], upper[i]))).collect();
    let objective = model.row_names.unused("obj".into());
    writeln!(out, "NAME          model")?;
    comment.lines().try_for_each(|line| writeln!(out, "* {line}"))?;
    if model.sense == Sense::Maximize {
        writeln!(out, "OBJSENSE\n    MAX")?;
    }
    writeln!(out, "ROWS\n N  {objective}")?;
    rows.iter().try_for_each(|(name, form)| writeln!(out, " {}  {name}", form.relation.letter()))?;
    writeln!(out, "COLUMNS")?;
    let marker = |out: &mut dyn Write, kind: &str| writeln!(out, "    MARKER    'MARKER'                 '{kind}'");
    for (j, &cost) in model.costs.iter().enumerate() {
        let name = one_word(&model.column_names, j);
        if model.integer[j] && (j == 0 || !model.integer[j - 1]) {
            marker(out, "INTORG")?;
        }
        if cost != 0.0 || model.matrix.column(j).len() == 0 {
            entry(out, "", &name, &objective, Shortest(cost))?;
        }
        model.matrix.column(j).try_for_each(|(i, a)| entry(out, "", &name, &rows[i].0, Shortest(a)))?;
        if model.integer[j] && model.integer.get(j + 1) != Some(&true) {
            marker(out, "INTEND")?;
        }
    }
    // Some readers take a set that has a row's or a column's name for that row or column.
    let (sides, ranges) = (model.row_names.unused("rhs".into()), model.row_names.unused("range".into()));
    writeln!(out, "RHS")?;
    if model.constant != 0.0 {
        entry(out, "", &sides, &objective, Shortest(-model.constant))?;
    }
    rows.iter()
        .filter(|(_, form)| form.side != 0.0)
        .try_for_each(|(name, form)| entry(out, "", &sides, name, Shortest(form.side)))?;
    if rows.iter().any(|(_, form)| form.range.is_some()) {
        writeln!(out, "RANGES")?;
        rows.iter().try_for_each(|(name, form)| {
            form.range.iter().try_for_each(|range| entry(out, "", &ranges, name, range))
        })?;
    }
    write_bounds(model, out)?;
    writeln!(out, "ENDATA")
}

fn write_bounds(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let set = model.column_names.unused("bound".into());
    writeln!(out, "BOUNDS")?;
    for j in 0..model.columns() {
        let (name, lower, upper) = (one_word(&model.column_names, j), model.lower[j], model.upper[j]);
        let mut bound = |kind: &str, value: Option<f64>| match value {
            Some(value) => entry(out, kind, &set, &name, Shortest(value)),
            None => writeln!(out, " {kind} {set:8}  {name}"),
        };
        if lower == upper {
            bound("FX", Some(lower))?;
        } else if lower.is_infinite() && upper.is_infinite() {
            bound("FR", None)?;
        } else {
            if lower.is_infinite() {
                bound("MI", None)?;
            } else if lower != 0.0 || upper < 0.0 {
                bound("LO", Some(lower))?;
            }
            if upper.is_finite() {
                bound("UP", Some(upper))?;
            } else if model.integer[j] {
                bound("PL", None)?;
            }
        }
    }
    Ok(())
}
