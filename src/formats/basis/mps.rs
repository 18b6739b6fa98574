//! The MPS basis file, which lists only what differs from the slack basis. `XU` and `XL` pair a basic column with a
//! nonbasic row, and tell the bound that the row's *activity* is at.

use std::io::{self, Write};

use crate::formats::lookup::{Lookup, matched, one_word};
use crate::formats::mps::fixed_fields;
use crate::formats::number;
use crate::model::{Basis, BasisStatus, Matched, Model};

pub(super) struct Reader<'a> {
    model: &'a Model,
    lookups: [Lookup<'a>; 2],
    statuses: Vec<BasisStatus>,
    ended: bool,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model, lookups: [Lookup<'a>; 2]) -> Self {
        Self { model, lookups, statuses: model.resting_statuses(), ended: false }
    }

    pub fn read(&mut self, text: &str) -> Result<(), String> {
        let free: Vec<&str> = text.split_whitespace().take(5).collect();
        let fixed = fixed_fields(text).filter(|fixed| {
            fixed
                .iter()
                .skip(1)
                .zip(&self.lookups)
                .any(|(name, lookup)| name.contains(' ') && lookup.find(name).is_some())
        });
        let Some((code, fields)) = fixed.as_deref().unwrap_or(&free).split_first() else { return Ok(()) };
        let is_value = |rest: &[&str]| rest.len() <= 1 && rest.iter().all(|field| number::parse(field).is_ok());
        match (code.to_ascii_uppercase().as_str(), fields) {
            (comment, _) if comment.starts_with(['*', '#']) => {}
            _ if self.ended => return Err("this stands after ENDATA: move it before, or remove it".into()),
            ("NAME", _) => {}
            ("ENDATA", _) => self.ended = true,
            (code @ ("XU" | "XL"), [column, row, rest @ ..]) if is_value(rest) => {
                self.lookups[0].take_known(column, None)?.inspect(|&j| self.statuses[j] = BasisStatus::Basic);
                self.lookups[1].take_known(row, None)?.inspect(|&i| self.rest(self.model.columns() + i, code == "XU"));
            }
            (code @ ("UL" | "LL"), [column, ..]) => {
                self.lookups[0].take_known(column, None)?.inspect(|&j| self.rest(j, code == "UL"));
            }
            _ => return Err(
                "this is not a basis file's line: expected XU or XL with a column and a row, or UL or LL with a column"
                    .into(),
            ),
        }
        Ok(())
    }

    /// Solvers disagree on the letter for a variable with one bound, so there either means that bound.
    fn rest(&mut self, v: usize, at_upper: bool) {
        let (lower, upper) = (self.model.lower[v], self.model.upper[v]);
        self.statuses[v] =
            if at_upper && upper.is_finite() { BasisStatus::Upper } else { BasisStatus::resting(lower, upper) };
    }

    pub fn finish(self) -> Result<(Vec<BasisStatus>, Matched), String> {
        if self.ended {
            Ok((self.statuses, matched(&self.lookups)))
        } else {
            Err("the file ends without ENDATA: it may be cut off".into())
        }
    }
}

pub(super) fn write(model: &Model, basis: &Basis, out: &mut dyn Write) -> io::Result<()> {
    let unpaired = || io::Error::other("the statuses are no basis: basic columns and nonbasic rows differ in number");
    let mut rows = basis.rows().iter().enumerate().filter(|&(_, &status)| status != BasisStatus::Basic);
    writeln!(out, "NAME          basis")?;
    for (j, &status) in basis.columns().iter().enumerate() {
        let column = one_word(&model.column_names, j);
        if status == BasisStatus::Basic {
            let (i, &status) = rows.next().ok_or_else(unpaired)?;
            let code = if status == BasisStatus::Upper { "XU" } else { "XL" };
            writeln!(out, " {code} {column:8}  {}", one_word(&model.row_names, i))?;
        } else if status == BasisStatus::Upper {
            // CLP skips a line without a third field.
            writeln!(out, " UL {column:8}  _dummy_")?;
        }
    }
    rows.next().map_or_else(|| writeln!(out, "ENDATA"), |_| Err(unpaired()))
}
