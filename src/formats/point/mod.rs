//! Other solvers' points, and our own solutions.

mod cells;
mod clp;
mod cplex;
mod glpk;
mod highs;
mod json;
mod layout;
mod plain;
mod pretty;
mod soplex;
mod start;
mod table;
mod vector;
mod xpress;

use std::path::Path;

pub(crate) use highs::write_solution;
pub use start::SolutionFormat;

use self::layout::{Document, Layout, Lists, VALUES, Whole};
use super::lookup::after;
use super::output::write_names;
use super::source::{Source, file_error};
use crate::model::{Error, Model, Point, Status};

/// The layout that starts with this line.
fn layout_of(text: &str, lists: &Lists<'_>) -> Box<dyn Layout> {
    let first = text.split([' ', '\t', ',', ';']).next().unwrap_or_default();
    let is_column = lists.lookups[VALUES].find(first).is_some();
    let is_header = || text.split(['\t', ' ']).any(|title| title.eq_ignore_ascii_case("value"));
    let read = match () {
        () if after(text, "Model status").is_some() => return Box::new(highs::SolutionFile::default()),
        () if after(text, "<?xml").or(after(text, "<CPLEX")).is_some() => cplex::read,
        () if text.starts_with(['{', '[']) && !is_column => json::read,
        () if xpress::starts(text, is_column) && !is_header() => xpress::read,
        () if soplex::block(text).is_some() => soplex::read,
        () if glpk::starts(text) => glpk::read,
        () if clp::starts(text) => clp::read,
        () if text == "Columns" => pretty::read,
        () if text.parse::<f64>().is_ok() => vector::read,
        () if plain::starts(text, lists) => return Box::new(plain::NamesAndValues::default()),
        () => table::read,
    };
    Box::new(Whole(Document::default(), read))
}

/// Whether a file that starts with these `lines`, comments aside, is a point of some model.
pub(super) fn is_head(lines: &[&str]) -> bool {
    let [first, rest @ ..] = lines else { return false };
    let is_signed = ["Model status", "<CPLEXSolution"].iter().any(|start| after(first, start).is_some())
        || (first.starts_with(['<', '{'])
            && lines.iter().any(|line| line.contains("<CPLEXSolution") || line.contains("\"SolutionInfo\"")))
        || (*first == "Columns" && rest.first().is_some_and(|line| line.starts_with("Index")))
        || soplex::block(first).is_some()
        || glpk::starts(first)
        || clp::starts(first)
        || plain::is_header(first);
    let is_value = |line: &&str| {
        let mut words = line.split_whitespace().rev();
        words.next().is_some_and(|last| last.parse::<f64>().is_ok()) && words.count() <= 1
    };
    let is_slx = |line: &&str| ["C ", "S ", "D ", "R ", "ENDATA"].iter().any(|code| line.starts_with(code));
    is_signed
        || lines.iter().all(is_value)
        || (xpress::starts(first, false) && !rest.is_empty() && rest.iter().all(is_slx))
}

impl Point {
    /// Reads a point for `model`: a solution file of HiGHS, Gurobi, CPLEX, Xpress, SCIP, SoPlex, GLPK, CLP or cuOpt, a
    /// vector, a table, or JSON. The content tells which.
    ///
    /// # Errors
    /// A file that cannot be read or is malformed or holds no values, a name that the model lacks, a wrong length, or a NaN.
    pub fn read<'a>(model: &Model, source: impl Into<Source<'a>>) -> Result<Self, Error> {
        let mut source = source.into();
        let mut lists = Lists::new(model);
        let (mut layout, mut empty) = (None::<Box<dyn Layout>>, true);
        source.read_lines(|line| {
            let (text, is_column) = (line.text.trim(), |word: &str| model.find_column(word).is_some());
            empty = false;
            if layout.is_none()
                && text.starts_with(['#', '*'])
                && !text.split_whitespace().next().is_some_and(is_column)
            {
                return Ok(());
            }
            layout.get_or_insert_with(|| layout_of(text, &lists)).read(line, &mut lists)
        })?;
        let name = &source.name;
        if empty {
            return Err(file_error(name, "the file is empty: it holds no point"));
        }
        layout.map_or(Ok(()), |mut layout| layout.finish(name, &mut lists))?;
        lists.into_point().ok_or_else(|| file_error(name, "the file holds no values: did the solve end with a point?"))
    }

    /// Writes the values as a HiGHS solution file, whole or not at all, under the `status` and the `objective` of the run
    /// that found them.
    ///
    /// # Errors
    /// A point of another length, or a file that cannot be written.
    pub fn write(&self, model: &Model, status: Status, objective: f64, path: impl AsRef<Path>) -> Result<(), Error> {
        self.write_as(model, status, objective, path, SolutionFormat::Highs)
    }

    /// The same in any `format`.
    ///
    /// # Errors
    /// A point of another length, or a file that cannot be written.
    pub fn write_as(
        &self,
        model: &Model,
        status: Status,
        objective: f64,
        path: impl AsRef<Path>,
        format: SolutionFormat,
    ) -> Result<(), Error> {
        let (path, values) = (path.as_ref(), self.values());
        Error::expect_length("column values", values.len(), model.columns())?;
        match format {
            SolutionFormat::Highs => {
                write_solution(model, status, objective, &model.with_activities(values), None, path)
            }
            SolutionFormat::Plain => write_names(model, path, |out| start::write_plain(model, values, out)),
            SolutionFormat::Cbc => {
                write_names(model, path, |out| start::write_cbc(model, status, objective, values, out))
            }
            SolutionFormat::Cplex => write_names(model, path, |out| start::write_cplex(model, objective, values, out)),
            SolutionFormat::Xpress => write_names(model, path, |out| start::write_xpress(model, values, out)),
        }
    }
}
