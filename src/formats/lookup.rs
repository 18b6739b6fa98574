//! A model's names in files that separate their fields by spaces.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::naming::{CONSTANT, gurobis_column, position_named, renamed, unescaped};
use super::source::shown;
use crate::model::{Dialect, Matched, Model, Names};

/// Finds the columns, or the rows, that a file names, each once.
pub(super) struct Lookup<'a> {
    model: &'a Model,
    names: &'a Names,
    pub kind: &'static str,
    /// The names in a file whose dialect is known, which may be others' in the model.
    own: FxHashMap<String, usize>,
    /// Whether those and the model's are all.
    is_plain: bool,
    /// Those in any solver's. CLP can make two of them one.
    respelt: OnceCell<FxHashMap<String, Option<usize>>>,
    seen: Vec<bool>,
    /// The names that the model lacks, if the file may have any.
    pub unknown: Option<usize>,
    /// The column that another solver may have after the model's, for its constant.
    spare: Option<String>,
}

impl<'a> Lookup<'a> {
    /// One for the columns and one for the rows.
    pub fn both(model: &'a Model) -> [Self; 2] {
        let spare = (model.constant != 0.0).then(|| model.column_names.unused(CONSTANT.into()));
        [(&model.column_names, "column", spare), (&model.row_names, "row", None)].map(|(names, kind, spare)| {
            let (own, respelt, seen) = (FxHashMap::default(), OnceCell::new(), vec![false; names.len()]);
            Self { model, names, kind, own, is_plain: false, respelt, seen, unknown: None, spare }
        })
    }

    /// For a file that no other solver writes.
    pub fn both_plain(model: &'a Model) -> [Self; 2] {
        Self::both(model).map(|lookup| Self { own: lookup.spelt_in(None), is_plain: true, ..lookup })
    }

    fn spelt_in(&self, dialect: Option<Dialect>) -> FxHashMap<String, usize> {
        renamed(self.model, dialect, self.kind == "row").into_iter().map(|(k, name)| (name, k)).collect()
    }

    /// Says that the file is Gurobi's basis.
    pub fn expect_gurobis(&mut self) {
        self.own = self.spelt_in(Some(Dialect::Gurobi));
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    fn all_respelt(&self) -> FxHashMap<String, Option<usize>> {
        let (mut all, are_rows) = (FxHashMap::default(), self.kind == "row");
        for (k, name) in renamed(self.model, Some(Dialect::Gurobi), are_rows) {
            all.insert(name, Some(k));
        }
        let escaped =
            (0..self.len()).filter(|&k| self.names.get(k).contains('@')).map(|k| (k, unescaped(self.names.get(k))));
        for (k, name) in escaped.chain(renamed(self.model, Some(Dialect::Clp), are_rows)) {
            all.entry(name).and_modify(|known| *known = None).or_insert(Some(k));
        }
        all.extend(renamed(self.model, Some(Dialect::Cplex), are_rows).into_iter().map(|(k, name)| (name, Some(k))));
        all
    }

    /// By the model's name, or by any that a solver gives it.
    pub fn find(&self, name: &str) -> Option<usize> {
        let own = self.own.get(name).copied().or_else(|| self.names.find(name));
        if own.is_some() || self.is_plain {
            return own;
        }
        let spelt = |name: &str| {
            self.names.find(name).or_else(|| *self.respelt.get_or_init(|| self.all_respelt()).get(name)?)
        };
        let is_unnamed = |&k: &usize| {
            k < self.len() && self.names.get(k).starts_with(['r', 'H']) && position_named(self.names.get(k)) == Some(k)
        };
        // An MPS file keeps the order of the columns that Gurobi has numbered, whatever it makes of their names.
        let is_gurobis = |&j: &usize| {
            self.kind == "column"
                && self.model.provenance.rising_rows.is_some()
                && j < self.len()
                && gurobis_column(self.model, j) == name
        };
        let found = spelt(name).or_else(|| spelt(&unescaped(name)));
        let found = found.or_else(|| position_named(name).filter(is_unnamed));
        found.or_else(|| name.strip_prefix('C')?.split_once('(')?.0.parse().ok().filter(is_gurobis))
    }

    /// As [`take`](Self::take), unless it is the constant's column, or the model lacks the name and may.
    pub fn take_known(&mut self, name: &str) -> Result<Option<usize>, String> {
        match self.unknown.filter(|_| self.find(name).is_none()) {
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
        let index = self.find(name).ok_or_else(missing)?;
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
