//! A model's names in files that separate their fields by spaces.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::source::shown;
use crate::model::{Matched, Model, Names};

/// `name` with underscores for its spaces, as HiGHS writes it, and more of them if that is another's name.
pub(super) fn one_word(names: &Names, index: usize) -> Cow<'_, str> {
    let name = names.get(index);
    if name.contains(' ') { names.unused(name.replace(' ', "_")).into() } else { name.into() }
}

/// Finds the columns, or the rows, that a file names, each once.
pub(super) struct Lookup<'a> {
    names: &'a Names,
    pub kind: &'static str,
    respelt: FxHashMap<String, usize>,
    seen: Vec<bool>,
    /// The names that the model lacks, if the file may have any.
    pub unknown: Option<usize>,
}

impl<'a> Lookup<'a> {
    /// One for the columns and one for the rows.
    pub fn both(model: &'a Model) -> [Self; 2] {
        [(&model.column_names, "column"), (&model.row_names, "row")].map(|(names, kind)| {
            let spaced = (0..names.len()).filter(|&index| names.get(index).contains(' '));
            let respelt = spaced.map(|index| (one_word(names, index).into_owned(), index)).collect();
            Self { names, kind, respelt, seen: vec![false; names.len()], unknown: None }
        })
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name).or_else(|| self.respelt.get(name).copied())
    }

    /// The index of `name`, which is at `position` in a complete list, if the file has such a list. Each solver has its
    /// own name for the row that an LP file left unnamed.
    fn locate(&self, name: &str, position: Option<usize>) -> Option<usize> {
        let unnamed = |&k: &usize| {
            let defaults = [format!("r{k}"), format!("HiGHS_R{k}"), format!("R{k}"), format!("c{}", k + 1)];
            let is_among = |name: &str, names: &[String]| names.iter().any(|other| other == name);
            k < self.len() && is_among(self.names.get(k), &defaults[..2]) && is_among(name, &defaults)
        };
        self.find(name).or_else(|| position.filter(unnamed))
    }

    /// The same, unless the model lacks the name and may.
    pub fn take_known(&mut self, name: &str, position: Option<usize>) -> Result<Option<usize>, String> {
        match self.unknown.filter(|_| self.locate(name, position).is_none()) {
            Some(count) => self.unknown = Some(count + 1),
            None => return self.take(name, position).map(Some),
        }
        Ok(None)
    }

    pub fn taken(&self) -> usize {
        self.seen.iter().filter(|&&seen| seen).count()
    }

    /// The index of a name that has to be there, once.
    pub fn take(&mut self, name: &str, position: Option<usize>) -> Result<usize, String> {
        let (kind, shown) = (self.kind, || shown(name));
        let missing = || format!("the model has no {kind} '{}': check that the file belongs to this model", shown());
        let index = self.locate(name, position).ok_or_else(missing)?;
        if std::mem::replace(&mut self.seen[index], true) {
            return Err(format!("{kind} '{}' is repeated: name it once", shown()));
        }
        Ok(index)
    }

    /// Checks the length that a file states for its list.
    pub fn expect_count(&self, count: usize) -> Result<(), String> {
        if count == self.len() {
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
