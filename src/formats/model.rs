//! Reading and writing a model, in whichever format.

use std::io::Read;
use std::path::Path;

use super::checks::sense_named;
use super::output::{format_extension, write_whole};
use super::source::{Line, file_error, open, read_lines};
use super::{lp, mps};
use crate::model::{Error, Model};

/// A format for models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// MPS.
    Mps,
    /// The LP format of CPLEX.
    Lp,
}

impl ModelFormat {
    /// LP for a name that ends in `.lp`, compressed or not, and otherwise MPS.
    pub fn for_path(path: impl AsRef<Path>) -> Self {
        if format_extension(path.as_ref()) == "lp" { Self::Lp } else { Self::Mps }
    }
}

/// The format that a file's first line with content belongs to, or `None` for a comment that tells nothing.
fn format_of(line: Line<'_>) -> Result<Option<ModelFormat>, Error> {
    let text = line.text.trim_start();
    let word = text.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    if text.starts_with(['*', '#']) {
        Ok(None)
    } else if mps::is_heading(word) {
        Ok(Some(ModelFormat::Mps))
    } else if text.starts_with('\\') || sense_named(word).is_some() {
        Ok(Some(ModelFormat::Lp))
    } else {
        Err(line.error("this starts neither an MPS file (NAME, ROWS) nor an LP file (Minimize, Maximize)"))
    }
}

impl Model {
    /// Reads an MPS file, free or fixed, or an LP file; plain, or compressed with gzip or bzip2. The content tells
    /// which. Doubts are logged as warnings.
    ///
    /// # Errors
    /// A file that cannot be read, is malformed or ambiguous, or is not a linear model.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (file, name) = open(path.as_ref())?;
        Self::read_from(file, &name)
    }

    /// Reads as [`read`](Self::read) does. Messages call the input `name`.
    ///
    /// ```
    /// let text = "Maximize\n 3 x + 5 y\nSubject To\n wood: x + 2 y <= 14\nEnd\n";
    /// let model = orbital_crossover::Model::read_from(text.as_bytes(), "shop")?;
    /// assert_eq!(model.costs(), [3.0, 5.0]);
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_from(reader: impl Read, name: &str) -> Result<Self, Error> {
        let (mut format, mut mps, mut lp) = (None, mps::Reader::default(), lp::Text::default());
        read_lines(reader, name, |line| {
            if format.is_none() {
                format = format_of(line)?;
            }
            match format {
                Some(ModelFormat::Mps) => return mps.read(line),
                Some(ModelFormat::Lp) => lp.push(line),
                None => mps.read_comment(line.text),
            }
            Ok(())
        })?;
        let parts = match format {
            Some(ModelFormat::Mps) => mps.finish(name)?,
            Some(ModelFormat::Lp) => lp::parse(&lp, name)?,
            None => return Err(file_error(name, "the file is empty: it holds no model")),
        };
        Self::from_parts(parts).map_err(|error| file_error(name, error.to_string()))
    }

    /// Writes the model, whole or not at all.
    ///
    /// The LP format has no ranged rows, so each becomes two; and it allows fewer names, so if one does not fit, all
    /// columns, or all rows, are numbered instead.
    ///
    /// # Errors
    /// A file that cannot be written, or a row with crossed bounds, which MPS cannot state.
    pub fn write(&self, path: impl AsRef<Path>, format: ModelFormat) -> Result<(), Error> {
        write_whole(path, |out| match format {
            ModelFormat::Mps => mps::write(self, out),
            ModelFormat::Lp => lp::write(self, out),
        })
    }
}
