//! A model's names in files that separate their fields by spaces.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::source::shown;
use crate::model::{Matched, Model, Names};

/// The column that stands for the objective's constant in an LP file.
pub(super) const CONSTANT: &str = "Constant";
/// With a row's name after it, the column that Gurobi adds for its range.
pub(super) const RANGE: &str = "MPS_Rg";

/// The column of this name, if it is what Gurobi takes for the objective's constant.
pub(super) fn constant_column(model: &Model) -> Option<usize> {
    let is_constant = |&j: &usize| (model.lower[j], model.upper[j], model.matrix.column(j).len()) == (1.0, 1.0, 0);
    model.find_column(CONSTANT).filter(is_constant)
}

/// The position of the unnamed row that some solver calls so. Those of `orbx` come first.
fn position_named(name: &str) -> Option<usize> {
    let (prefix, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let first = match prefix {
        "r" | "HiGHS_R" | "R" | "cons" => 0,
        "c" | "C" => 1,
        _ => return None,
    };
    digits.parse::<usize>().ok()?.checked_sub(first)
}

/// The position of what Gurobi calls `C{j}({nonzeros})` if it is a column, and `c{i}` if it is a row.
fn gurobis_position(name: &str, kind: &str) -> Option<usize> {
    let digits = if kind == "row" { name.strip_prefix('c')? } else { name.strip_prefix('C')?.split_once('(')?.0 };
    digits.parse().ok()
}

/// `name` with underscores for its spaces, as HiGHS writes it, and more of them if that is another's name.
pub(super) fn one_word(names: &Names, index: usize) -> Cow<'_, str> {
    let name = names.get(index);
    if name.contains(' ') { names.unused(name.replace(' ', "_")).into() } else { name.into() }
}

/// Finds the columns, or the rows, that a file names, each once.
pub(super) struct Lookup<'a> {
    names: &'a Names,
    pub kind: &'static str,
    respelt: FxHashMap<String, Option<usize>>,
    seen: Vec<bool>,
    /// The names that the model lacks, if the file may have any.
    pub unknown: Option<usize>,
    /// The column that another solver may have after the model's, for its constant.
    spare: Option<String>,
}

impl<'a> Lookup<'a> {
    /// One for the columns and one for the rows.
    pub fn both(model: &'a Model) -> [Self; 2] {
        let mut both = [(&model.column_names, "column"), (&model.row_names, "row")].map(|(names, kind)| {
            let spaced = || (0..names.len()).filter(|&index| names.get(index).contains(' '));
            // CLP deletes the spaces, which can make two names one.
            let mut respelt = FxHashMap::default();
            for index in spaced() {
                respelt
                    .entry(names.get(index).replace(' ', ""))
                    .and_modify(|known| *known = None)
                    .or_insert(Some(index));
            }
            respelt.extend(spaced().map(|index| (one_word(names, index).into_owned(), Some(index))));
            Self { names, kind, respelt, seen: vec![false; names.len()], unknown: None, spare: None }
        });
        both[0].spare = (model.constant != 0.0).then(|| model.column_names.unused(CONSTANT.into()));
        both
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name).or_else(|| *self.respelt.get(name)?)
    }

    /// The same for the names that solvers give the row that an LP file left unnamed, and Gurobi all if one has a space.
    pub fn locate(&self, name: &str) -> Option<usize> {
        let is_unnamed = |&k: &usize| {
            k < self.len() && self.names.get(k).starts_with(['r', 'H']) && position_named(self.names.get(k)) == Some(k)
        };
        let numbered = || gurobis_position(name, self.kind).filter(|&k| k < self.len() && !self.respelt.is_empty());
        self.find(name).or_else(|| position_named(name).filter(is_unnamed)).or_else(numbered)
    }

    /// As [`take`](Self::take), unless it is the constant's column, or the model lacks the name and may.
    pub fn take_known(&mut self, name: &str) -> Result<Option<usize>, String> {
        match self.unknown.filter(|_| self.locate(name).is_none()) {
            _ if self.spare.as_deref() == Some(name) => {}
            Some(count) => self.unknown = Some(count + 1),
            None => return self.take(name).map(Some),
        }
        Ok(None)
    }

    pub fn has_taken(&self, index: usize) -> bool {
        self.seen[index]
    }

    pub fn taken(&self) -> usize {
        self.seen.iter().filter(|&&seen| seen).count()
    }

    /// The index of a name that has to be there, once.
    pub fn take(&mut self, name: &str) -> Result<usize, String> {
        let (kind, shown) = (self.kind, || shown(name));
        let missing = || format!("the model has no {kind} '{}': check that the file belongs to this model", shown());
        let index = self.locate(name).ok_or_else(missing)?;
        if std::mem::replace(&mut self.seen[index], true) {
            return Err(format!("{kind} '{}' is repeated: name it once", shown()));
        }
        Ok(index)
    }

    /// Checks the length that a file states for its list.
    pub fn expect_count(&self, count: usize) -> Result<(), String> {
        if count == self.len() || (count == self.len() + 1 && self.spare.is_some()) {
            return Ok(());
        }
        Err(format!(
            "wrong length: the file has {count} {}s, and the model {}: is it another model's?",
            self.kind,
            self.len()
        ))
    }
}

pub(super) fn matched([columns, rows]: &[Lookup<'_>; 2]) -> Matched {
    Matched {
        columns: columns.taken(),
        rows: rows.taken(),
        unknown: columns.unknown.unwrap_or(0) + rows.unknown.unwrap_or(0),
    }
}

/// Splits off a line's last field. What stands before it may hold spaces.
pub(super) fn split_last(text: &str) -> Option<(&str, &str)> {
    text.trim().rsplit_once(char::is_whitespace).map(|(before, last)| (before.trim_end(), last))
}

/// The rest of `text` after `prefix`, in any letter case.
pub(super) fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        .map(|(_, rest)| rest.trim())
}

/// For a HiGHS heading such as `# Columns 12`: 0 for columns or 1 for rows, and the count.
pub(super) fn list_heading(text: &str) -> Option<(usize, i64)> {
    let heading = after(text, "#")?;
    ["Columns", "Rows"]
        .iter()
        .enumerate()
        .find_map(|(list, word)| Some((list, after(heading, word)?.split_whitespace().next()?.parse().ok()?)))
}
