//! Other solvers' points, and our own solutions.

mod cplex;
mod highs;
mod layout;
mod plain;

use std::io::Read;
use std::path::Path;

pub(crate) use highs::write_solution;

use self::layout::{DUALS, Layout, Lists, VALUES};
use super::lookup::{Lookup, after};
use super::source::{file_error, open, read_lines};
use crate::model::{Error, Model, Point};

impl Point {
    /// Reads a point for `model`: HiGHS's solution file, lines of `name value` (Gurobi, cuOpt, SCIP), Gurobi's `.attr`
    /// or CPLEX's XML. The content tells which.
    ///
    /// # Errors
    /// A file that cannot be read or is malformed, a name that the model lacks, a wrong length, or a NaN.
    pub fn read(model: &Model, path: impl AsRef<Path>) -> Result<Self, Error> {
        let (file, name) = open(path.as_ref())?;
        Self::read_from(model, file, &name)
    }

    /// Reads as [`read`](Self::read) does. Messages call the input `name`.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_from(model: &Model, reader: impl Read, name: &str) -> Result<Self, Error> {
        let numbers = [vec![0.0; model.columns()], vec![0.0; model.rows()]];
        let mut lists = Lists { lookups: Lookup::both(model), numbers, counts: [0; 2] };
        let (mut layout, mut empty) = (None::<Box<dyn Layout>>, true);
        read_lines(reader, name, |line| {
            let (text, is_column) = (line.text.trim(), |word: &str| model.find_column(word).is_some());
            empty = false;
            if layout.is_none() && text.starts_with('#') && !text.split_whitespace().next().is_some_and(is_column) {
                return Ok(());
            }
            let choose = || -> Box<dyn Layout> {
                if after(text, "<?xml").or(after(text, "<CPLEX")).is_some() {
                    Box::new(cplex::Xml::default())
                } else if after(text, "Model status").is_some() {
                    Box::new(highs::SolutionFile::default())
                } else {
                    Box::new(plain::NamesAndValues::default())
                }
            };
            layout.get_or_insert_with(choose).read(line, &mut lists)
        })?;
        if empty {
            return Err(file_error(name, "the file is empty: it holds no point"));
        }
        layout.map_or(Ok(()), |mut layout| layout.finish(name, &mut lists))?;
        let point = Self::new(&lists.numbers[VALUES]);
        Ok(if lists.counts[DUALS] > 0 { point.with_duals(&lists.numbers[DUALS]) } else { point })
    }
}
