//! Writing the LP format, in the part of it that every solver reads.

use std::io::{self, Write};

use super::sections::section_named;
use super::text::CONSTANT_COMMENT;
use crate::formats::checks::sense_named;
use crate::formats::naming::CONSTANT;
use crate::formats::number::Shortest;
use crate::model::{Model, Names, Sense};

const TERMS_A_LINE: usize = 6;

/// Whether every solver takes `name` for a name. Some read a leading `inf` or `nan` as a number, and CPLEX `E8` as an exponent.
fn is_safe(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    let reserved = ["free", "subject", "such", "lazy", "delayed", "user"].contains(&lower.as_str())
        || ["inf", "nan"].iter().any(|start| lower.starts_with(start))
        || lower.strip_prefix('e').is_some_and(|rest| rest.bytes().next().is_none_or(|next| next.is_ascii_digit()))
        || section_named(name, "").is_some()
        || sense_named(name).is_some();
    name.len() < 250
        && name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_.#$&@(),".contains(c))
        && name.matches('(').count() == name.matches(')').count()
        && !reserved
}

fn safe_names(names: &Names, prefix: &str) -> Names {
    if names.iter().all(is_safe) {
        return names.clone();
    }
    let mut numbered = Names::default();
    (0..names.len()).for_each(|index| _ = numbered.insert(&format!("{prefix}{index}")));
    numbered
}

fn write_terms(out: &mut dyn Write, columns: &Names, terms: impl Iterator<Item = (usize, f64)>) -> io::Result<()> {
    for (count, (j, a)) in terms.enumerate() {
        let gap = if count > 0 && count % TERMS_A_LINE == 0 { "\n   " } else { " " };
        write!(out, "{gap}{} {} {}", if a < 0.0 { '-' } else { '+' }, Shortest(a.abs()), columns.get(j))?;
    }
    Ok(())
}

pub(in crate::formats) fn write(model: &Model, comment: &str, out: &mut dyn Write) -> io::Result<()> {
    comment.lines().try_for_each(|line| writeln!(out, "\\ {line}"))?;
    let (columns, mut rows, n) =
        (safe_names(&model.column_names, "c"), safe_names(&model.row_names, "r"), model.columns());
    let sense = if model.sense == Sense::Maximize { "Maximize" } else { "Minimize" };
    // Some readers take a bare number for a column, flip its sign or refuse it.
    let constant = (model.constant != 0.0).then(|| columns.unused(CONSTANT.into()));
    constant.iter().try_for_each(|_| writeln!(out, "\\{CONSTANT_COMMENT}"))?;
    write!(out, "{sense}\n {}:", rows.unused("obj".into()))?;
    // Readers number the columns as they first meet them, so the objective names them all.
    write_terms(out, &columns, model.costs.iter().copied().enumerate())?;
    if let Some(name) = &constant {
        write!(out, " {} {} {name}", if model.constant < 0.0 { '-' } else { '+' }, Shortest(model.constant.abs()))?;
    }
    writeln!(out, "\nSubject To")?;
    let by_row = model.matrix.transposed();
    for i in 0..model.rows() {
        let (lower, upper) = (model.lower[n + i], model.upper[n + i]);
        let mut row = |name: &str, relation: &str, side: f64| {
            write!(out, " {name}:")?;
            let filler = (by_row.column(i).len() == 0 && n > 0).then_some((0, 0.0));
            write_terms(out, &columns, by_row.column(i).chain(filler))?;
            writeln!(out, " {relation} {}", Shortest(side))
        };
        if lower == upper {
            row(rows.get(i), "=", lower)?;
        } else if lower.is_infinite() && upper.is_finite() {
            row(rows.get(i), "<=", upper)?;
        } else {
            row(rows.get(i), ">=", lower)?;
            if upper.is_finite() {
                let second = rows.unused(format!("{}_upper", rows.get(i)));
                rows.insert(&second);
                row(&second, "<=", upper)?;
            }
        }
    }
    writeln!(out, "Bounds")?;
    for (name, (&lower, &upper)) in columns.iter().zip(model.lower.iter().zip(&model.upper)) {
        match (lower.is_finite(), upper.is_finite()) {
            (false, false) => writeln!(out, " {name} free")?,
            (false, true) => writeln!(out, " -inf <= {name} <= {}", Shortest(upper))?,
            (true, true) => writeln!(out, " {} <= {name} <= {}", Shortest(lower), Shortest(upper))?,
            (true, false) if lower != 0.0 => writeln!(out, " {name} >= {}", Shortest(lower))?,
            (true, false) => {}
        }
    }
    constant.iter().try_for_each(|name| writeln!(out, " 1 <= {name} <= 1"))?;
    if model.integer.contains(&true) {
        writeln!(out, "Generals")?;
        (0..n).filter(|&j| model.integer[j]).try_for_each(|j| writeln!(out, " {}", columns.get(j)))?;
    }
    writeln!(out, "End")
}
