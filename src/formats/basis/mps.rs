//! The MPS basis file, which lists only what differs from the slack basis. `XU` and `XL` pair a basic column with a
//! nonbasic row. They tell the bound that the row's *activity* is at, but Xpress has them the other way round, and Gurobi
//! tells it by a column of its own.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::formats::lookup::{Lookup, matched};
use crate::formats::mps::{RowForm, RowType, fixed_fields};
use crate::formats::naming::{constant_column, is_ranged, range_columns, renamed};
use crate::formats::number;
use crate::model::{Basis, BasisStatus, Dialect, Matched, Model};

/// The first line of our own files, and the dialect that it stands for.
struct Heading {
    text: &'static str,
    dialect: Dialect,
}

/// All but two solvers read a basis as CLP does.
const HEADINGS: [Heading; 3] = [
    Heading { text: "NAME          basis", dialect: Dialect::Clp },
    Heading { text: "NAME          for-xpress", dialect: Dialect::Xpress },
    Heading { text: "NAME          for-gurobi", dialect: Dialect::Gurobi },
];

/// Whether a ranged row's activity rises with Gurobi's column for it.
fn rises(model: &Model, row: usize) -> bool {
    let as_we_write_it =
        || RowForm::of(model.row_bounds().0[row], model.row_bounds().1[row]).relation == RowType::AtLeast;
    model.provenance.rising_rows.as_ref().map_or_else(as_we_write_it, |rows| rows.binary_search(&(row as u32)).is_ok())
}

pub(super) struct Reader<'a> {
    model: &'a Model,
    lookups: [Lookup<'a>; 2],
    statuses: Vec<BasisStatus>,
    /// Whose file it shows itself to be.
    dialect: Option<Dialect>,
    /// The nonbasic rows, each with whether its letter is `U`; and the status of each of Gurobi's columns, by row.
    rows: Vec<(usize, bool)>,
    ranges: Vec<BasisStatus>,
    range_columns: FxHashMap<String, usize>,
    ended: bool,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model, lookups: [Lookup<'a>; 2]) -> Self {
        let (statuses, ranges) = (model.resting_statuses(), vec![BasisStatus::Lower; model.rows()]);
        let range_columns = range_columns(model).map(|(row, name)| (name, row)).collect();
        Self { model, lookups, statuses, dialect: None, rows: Vec::new(), ranges, range_columns, ended: false }
    }

    pub fn read(&mut self, text: &str) -> Result<(), String> {
        let free: Vec<&str> = text.split_whitespace().take(8).collect();
        let is_spaced_name = |(name, lookup): (&&str, &Lookup<'_>)| name.contains(' ') && lookup.find(name).is_some();
        let fixed = fixed_fields(text).filter(|fixed| fixed.iter().skip(1).zip(&self.lookups).any(is_spaced_name));
        let Some((code, fields)) = fixed.as_deref().unwrap_or(&free).split_first() else { return Ok(()) };
        let is_value = |rest: &[&str]| rest.len() <= 1 && rest.iter().all(|field| number::parse(field).is_ok());
        match (code.to_ascii_uppercase().as_str(), fields) {
            (comment, _) if comment.starts_with(['*', '#']) => {}
            _ if self.ended => return Err("this stands after ENDATA: move it before, or remove it".into()),
            ("NAME", [.., "Variables", _, "Constraints"]) => self.dialect = Some(Dialect::Gurobi),
            ("NAME", [.., "VALUES"]) => self.dialect = Some(Dialect::Clp),
            ("NAME", [.., "Rows", _, "Cols", _]) => self.dialect = Some(Dialect::Cplex),
            ("NAME", _) => {
                let is_this = |heading: &str| heading.split_whitespace().skip(1).eq(fields.iter().copied());
                self.dialect = HEADINGS.iter().find(|heading| is_this(heading.text)).map(|heading| heading.dialect);
            }
            ("ENDATA", _) => self.ended = true,
            (code @ ("XU" | "XL"), [column, row, rest @ ..]) if is_value(rest) => {
                self.set_column(column, BasisStatus::Basic)?;
                self.rows.extend(self.lookups[1].take_known(row)?.map(|row| (row, code == "XU")));
            }
            ("UL", [column, ..]) => self.set_column(column, BasisStatus::Upper)?,
            ("LL" | "BS" | "SB", [column, ..]) => self.set_column(column, BasisStatus::Lower)?,
            _ => {
                return Err("this is not a basis file's line: expected XU or XL with a column and a row, or UL or LL with a column".into());
            }
        }
        if code.eq_ignore_ascii_case("NAME") && self.dialect.or(self.model.provenance.dialect) == Some(Dialect::Gurobi)
        {
            self.lookups.iter_mut().for_each(Lookup::expect_gurobis);
        }
        Ok(())
    }

    fn set_column(&mut self, name: &str, status: BasisStatus) -> Result<(), String> {
        if let Some(&row) = self.range_columns.get(name).filter(|_| self.model.find_column(name).is_none()) {
            (self.ranges[row], self.dialect) = (status, Some(Dialect::Gurobi));
        } else if let Some(column) = self.lookups[0].take_known(name)? {
            self.set(column, status);
        }
        Ok(())
    }

    /// Solvers disagree on the letter for a variable with one bound, so there either means that bound.
    fn set(&mut self, v: usize, status: BasisStatus) {
        let (lower, upper) = (self.model.lower[v], self.model.upper[v]);
        let is_there = status == BasisStatus::Basic || (status == BasisStatus::Upper && upper.is_finite());
        self.statuses[v] = if is_there { status } else { BasisStatus::resting(lower, upper) };
    }

    pub fn finish(mut self, file: &str) -> Result<(Vec<BasisStatus>, Matched), String> {
        if !self.ended {
            return Err("the file ends without ENDATA: it may be cut off".into());
        }
        let (model, dialect) = (self.model, self.dialect.or(self.model.provenance.dialect));
        if let Some(&(row, _)) = self.rows.iter().find(|&&(row, _)| dialect.is_none() && is_ranged(model, row)) {
            log::warn!(
                "{file}: XU is taken as the upper end of a ranged row, such as '{}': if Xpress wrote the file, give --dialect xpress",
                model.row_names.get(row)
            );
        }
        for (row, is_u) in std::mem::take(&mut self.rows) {
            let is_upper = match dialect {
                Some(Dialect::Xpress) => !is_u,
                Some(Dialect::Gurobi) if is_ranged(model, row) => {
                    (self.ranges[row] == BasisStatus::Upper) == rises(model, row)
                }
                _ => is_u,
            };
            if self.ranges[row] != BasisStatus::Basic {
                self.set(model.columns() + row, if is_upper { BasisStatus::Upper } else { BasisStatus::Lower });
            }
        }
        Ok((self.statuses, matched(&self.lookups)))
    }
}

pub(super) fn write(model: &Model, basis: &Basis, out: &mut dyn Write) -> io::Result<()> {
    let unpaired = || io::Error::other("the statuses are no basis: basic columns and nonbasic rows differ in number");
    let (n, dialect) = (model.columns(), model.provenance.dialect);
    let of_rows = renamed(model, dialect, true).into_iter().map(|(i, name)| (n + i, name));
    let others: FxHashMap<usize, String> = renamed(model, dialect, false).into_iter().chain(of_rows).collect();
    let name = |v: usize| others.get(&v).map_or(model.name(v), String::as_str);
    let has_column = |row: usize| dialect == Some(Dialect::Gurobi) && is_ranged(model, row);
    let constant =
        constant_column(model).filter(|_| dialect == Some(Dialect::Gurobi) && model.provenance.unnamed_rows.is_some());
    let mut rows = basis.rows().iter().enumerate().filter(|&(_, &status)| status != BasisStatus::Basic);
    writeln!(out, "{}", HEADINGS.iter().find(|heading| Some(heading.dialect) == dialect).unwrap_or(&HEADINGS[0]).text)?;
    for (j, &status) in basis.columns().iter().enumerate() {
        if status == BasisStatus::Basic {
            let (i, &status) = rows.next().ok_or_else(unpaired)?;
            let is_u = (status == BasisStatus::Upper) != (dialect == Some(Dialect::Xpress)) && !has_column(i);
            writeln!(out, " {} {:8}  {}", if is_u { "XU" } else { "XL" }, name(j), name(n + i))?;
        } else if status == BasisStatus::Upper && Some(j) != constant {
            // CLP skips a line without a third field.
            let third = if matches!(dialect, None | Some(Dialect::Clp)) { "  _dummy_" } else { "" };
            writeln!(out, " UL {:8}{third}", name(j))?;
        }
    }
    for (i, column) in range_columns(model).filter(|&(i, _)| has_column(i)) {
        match basis.rows()[i] {
            BasisStatus::Basic => writeln!(out, " XL {column}  {}", name(n + i))?,
            status if (status == BasisStatus::Upper) == rises(model, i) => writeln!(out, " UL {column}")?,
            _ => {}
        }
    }
    rows.next().map_or_else(|| writeln!(out, "ENDATA"), |_| Err(unpaired()))
}
