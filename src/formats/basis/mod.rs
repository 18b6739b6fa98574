//! Basis files.

mod highs;
mod mps;

use std::path::Path;

pub(super) use highs::write as write_highs;

use super::lookup::{Lookup, after};
use super::output::{format_extension, write_names};
use super::source::{Source, file_error};
use crate::model::{Basis, Error, Matched, Model, words};

/// A format for bases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BasisFormat {
    /// HiGHS's basis file, version 2.
    Highs,
    /// The MPS basis file of CLP, CBC and the commercial solvers.
    Mps,
}

words!(BasisFormat, "format": "highs" => Highs, "mps" => Mps);

impl BasisFormat {
    /// MPS for a name that ends in `.bas`, and otherwise HiGHS's.
    pub fn for_path(path: impl AsRef<Path>) -> Self {
        if format_extension(path.as_ref()) == "bas" { Self::Mps } else { Self::Highs }
    }
}

/// Whether a file that starts with these `lines`, comments aside, is a basis.
pub(super) fn is_head(lines: &[&str]) -> bool {
    let starts_with = |line: &str, codes: &[&str]| {
        line.split_whitespace().next().is_some_and(|word| codes.iter().any(|code| word.eq_ignore_ascii_case(code)))
    };
    match lines {
        [first, ..] if after(first, "HiGHS_basis_file").or(after(first, "HiGHS v")).is_some() => true,
        [first, rest @ ..] if starts_with(first, &["NAME"]) && !rest.is_empty() => {
            rest.iter().all(|line| starts_with(line, &["XU", "XL", "UL", "LL", "BS", "SB", "ENDATA"]))
        }
        _ => false,
    }
}

impl Basis {
    /// Reads a basis of `model` in either format, or from a HiGHS solution file. The content tells which.
    ///
    /// # Errors
    /// A file that cannot be read, is malformed, or belongs to another model.
    pub fn read<'a>(model: &Model, source: impl Into<Source<'a>>) -> Result<Self, Error> {
        Self::parse(model, source.into(), false).map(|(basis, _)| basis)
    }

    /// Reads the basis of a model that has since changed, as a start for [`solve_from`](crate::solve_from). Names that
    /// `model` lacks are skipped; a column that the file lacks is nonbasic, and a row basic. An MPS basis names only what
    /// differs from that.
    ///
    /// # Errors
    /// A file that cannot be read, is malformed, or has only names that the model lacks.
    pub fn read_matching<'a>(model: &Model, source: impl Into<Source<'a>>) -> Result<(Self, Matched), Error> {
        Self::parse(model, source.into(), true)
    }

    fn parse(model: &Model, mut source: Source<'_>, may_differ: bool) -> Result<(Self, Matched), Error> {
        let lookups = || {
            let mut both = Lookup::both(model);
            for lookup in &mut both {
                lookup.unknown = may_differ.then_some(0);
            }
            both
        };
        let (mut highs, mut mps) = (None, None);
        source.read_lines(|line| {
            let text = line.text.trim();
            if highs.is_none() && mps.is_none() {
                if text.starts_with(['#', '*']) {
                    return Ok(());
                } else if after(text, "HiGHS").or(after(text, "Model status")).is_some() {
                    highs = Some(highs::Reader::new(model, lookups()));
                } else {
                    mps = Some(mps::Reader::new(model, lookups()));
                }
            }
            highs.as_mut().map_or(Ok(()), |reader| reader.read(text)).map_err(|cause| line.error(cause))?;
            mps.as_mut().map_or(Ok(()), |reader| reader.read(line.text)).map_err(|cause| line.error(cause))
        })?;
        let name = &source.name;
        let found = highs.map(highs::Reader::finish).or(mps.map(|reader| reader.finish(name)));
        let found = found.unwrap_or(Err("the file is empty: it holds no basis".into()));
        let found = found.and_then(|(statuses, matched)| {
            Ok((Self::from_statuses(&statuses, model.columns()), matched.expect_some()?))
        });
        found.map_err(|cause| file_error(name, cause))
    }

    /// Writes this basis of `model`, whole or not at all. Names keep the encoding of the model's file. A space in one
    /// becomes an underscore, unless the format is MPS and the model has a [dialect](Model::set_dialect).
    ///
    /// # Errors
    /// A basis of another size, or a file that cannot be written.
    pub fn write(&self, model: &Model, path: impl AsRef<Path>, format: BasisFormat) -> Result<(), Error> {
        self.expect_fit(model)?;
        write_names(model, path, |out| match format {
            BasisFormat::Highs => highs::write(model, self, out),
            BasisFormat::Mps => mps::write(model, self, out),
        })
    }
}
