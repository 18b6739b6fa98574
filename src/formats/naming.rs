//! What other solvers call a model's rows and columns, where that is not their names.

use std::borrow::Cow;

use crate::model::{Dialect, Model, Names};

/// The column that stands for the objective's constant in an LP file.
pub(super) const CONSTANT: &str = "Constant";
/// With a row's name after it, the column that Gurobi adds for its range.
pub(super) const RANGE: &str = "MPS_Rg";

/// `name` with underscores for its spaces, as HiGHS writes it, and more of them if that is another's name.
pub(super) fn one_word(names: &Names, index: usize) -> Cow<'_, str> {
    let name = names.get(index);
    if name.contains(' ') { names.unused(name.replace(' ', "_")).into() } else { name.into() }
}

/// The column that Gurobi takes for the objective's constant.
pub(super) fn constant_column(model: &Model) -> Option<usize> {
    let is_constant = |&j: &usize| (model.lower[j], model.upper[j], model.matrix.column(j).len()) == (1.0, 1.0, 0);
    model.find_column(CONSTANT).filter(is_constant)
}

pub(super) fn is_ranged(model: &Model, row: usize) -> bool {
    let (lower, upper) = model.row_bounds();
    lower[row].is_finite() && upper[row].is_finite() && lower[row] != upper[row]
}

/// Gurobi numbers a whole list if one name in it is like this.
fn is_unfit(name: &str) -> bool {
    name.contains([' ', ':'])
}

fn gurobi_numbers_columns(model: &Model) -> bool {
    model.column_names.iter().any(is_unfit)
        || (0..model.rows()).any(|i| is_ranged(model, i) && is_unfit(model.row_names.get(i)))
}

/// Its number for a column, with the column's nonzeros.
pub(super) fn gurobis_column(model: &Model, j: usize) -> String {
    format!("C{j}({})", model.matrix.column(j).len())
}

/// Each ranged row, with the name of Gurobi's column for it.
pub(super) fn range_columns(model: &Model) -> impl Iterator<Item = (usize, String)> {
    let (is_numbered, ranged) = (gurobi_numbers_columns(model), (0..model.rows()).filter(|&i| is_ranged(model, i)));
    let name = move |i: usize, j: usize| {
        if is_numbered { format!("C{j}(1)") } else { format!("{RANGE}{}", model.row_names.get(i)) }
    };
    ranged.zip(model.columns()..).map(move |(i, j)| (i, name(i, j)))
}

/// The columns, or the rows, that a solver's basis has under other names.
pub(super) fn renamed(model: &Model, dialect: Option<Dialect>, are_rows: bool) -> Vec<(usize, String)> {
    let names = if are_rows { &model.row_names } else { &model.column_names };
    let unnamed = model.provenance.unnamed_rows.iter().flatten().filter(|_| are_rows).map(|&i| i as usize);
    let (all, is_free) = (0..names.len(), |name: &String| names.find(name).is_none());
    let spaced = all.clone().filter(|&k| names.get(k).contains(' '));
    let joined = spaced.clone().map(|k| (k, one_word(names, k).into_owned()));
    match dialect {
        None => joined.collect(),
        Some(Dialect::Clp) => {
            spaced.map(|k| (k, names.get(k).replace(' ', ""))).chain(unnamed.map(|i| (i, format!("cons{i}")))).collect()
        }
        Some(Dialect::Xpress) => joined.chain(unnamed.map(|i| (i, format!("C{:07}", i + 1)))).collect(),
        Some(Dialect::Cplex) => {
            // It counts on from the highest number that a named row has.
            let number = |name: &str| name.strip_prefix('c')?.parse::<u32>().ok();
            let highest = names.iter().filter_map(number).max().unwrap_or(0) as usize;
            joined.chain(unnamed.map(|i| (i, format!("c{}", highest + i + 1)))).collect()
        }
        Some(Dialect::Gurobi) if !are_rows => {
            let numbered = gurobi_numbers_columns(model).then_some(all).into_iter().flatten();
            numbered.map(|j| (j, gurobis_column(model, j))).collect()
        }
        Some(Dialect::Gurobi) => {
            let own: Vec<_> = unnamed.map(|i| (i, format!("R{i}"))).collect();
            let are_fit = !names.iter().any(is_unfit) && own.iter().all(|(_, name)| is_free(name));
            if are_fit { own } else { all.map(|i| (i, format!("c{i}"))).collect() }
        }
    }
}

/// The position of the unnamed row that some solver calls so.
pub(super) fn position_named(name: &str) -> Option<usize> {
    let (prefix, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let first = match prefix {
        "r" | "HiGHS_R" | "R" | "cons" => 0,
        "c" | "C" => 1,
        _ => return None,
    };
    digits.parse::<usize>().ok()?.checked_sub(first)
}

/// A name as it is without Xpress's escapes, and with underscores for spaces as in Gurobi's models.
pub(super) fn unescaped(name: &str) -> String {
    let mut parts = name.strip_prefix("@_").unwrap_or(name).split('@');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_at_checked(2).and_then(|(code, rest)| Some((u8::from_str_radix(code, 16).ok()?, rest))) {
            Some((code, rest)) => plain.extend([char::from(code)].into_iter().chain(rest.chars())),
            None => plain.extend(["@", part]),
        }
    }
    plain.replace(' ', "_")
}
