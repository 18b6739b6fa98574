//! Reading and writing a model, in whichever format.

use std::path::Path;

use encoding_rs::WINDOWS_1252;

use super::checks::sense_named;
use super::output::{format_extension, write_names};
use super::source::{Line, Source, file_error};
use super::{lp, mps};
use crate::model::{Dialect, Error, Model, Provenance, Sense, words};

/// A format for models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// MPS.
    Mps,
    /// The LP format of CPLEX.
    Lp,
}

words!(ModelFormat, "format": "mps" => Mps, "lp" => Lp);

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
    /// Reads an MPS file, free or fixed, or an LP file, from a path or another [`Source`]. The content tells which.
    /// Doubts are logged as warnings.
    ///
    /// # Errors
    /// A file that cannot be read, is malformed or ambiguous, or is not a linear model.
    pub fn read<'a>(source: impl Into<Source<'a>>) -> Result<Self, Error> {
        Self::parse(source.into())
    }

    fn parse(mut source: Source<'_>) -> Result<Self, Error> {
        let dialect = source.dialect;
        let (mut format, mut mps, mut lp) = (None, mps::Reader::new(dialect), lp::Text::default());
        source.read_lines(|line| {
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
        let name = &source.name;
        let (parts, provenance) = match format {
            Some(ModelFormat::Mps) => mps.finish(name)?,
            Some(ModelFormat::Lp) => lp::parse(&lp, name, dialect)?,
            None => return Err(file_error(name, "the file is empty: it holds no model")),
        };
        let model = Self::from_parts(parts).map_err(|error| file_error(name, error.to_string()))?;
        let is_latin = source.encoding == Some(WINDOWS_1252)
            && !model.column_names.iter().chain(model.row_names.iter()).all(str::is_ascii);
        Ok(Self { provenance: Provenance { dialect, is_latin, ..provenance }, ..model })
    }

    /// Writes the model, whole or not at all.
    ///
    /// The LP format has no ranged rows, so each becomes two; and it allows fewer names, so if one does not fit, all
    /// columns, or all rows, are numbered instead. The objective's constant is the cost of a column that is fixed at 1.
    ///
    /// # Errors
    /// A file that cannot be written, or a row with crossed bounds, which MPS cannot state. A fraction that
    /// no double tells, such as 1/3 or 2⁵³ + 1: write the [`rounded`](Self::rounded) model.
    pub fn write(&self, path: impl AsRef<Path>, format: ModelFormat) -> Result<(), Error> {
        self.write_with_comment(path, format, "")
    }

    /// Writes as [`write`](Self::write) does, with the lines of `comment` as comments at the top.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn write_with_comment(&self, path: impl AsRef<Path>, format: ModelFormat, comment: &str) -> Result<(), Error> {
        if let Some(site) = self.spellings.first_fraction() {
            let what = self.describe_site(site);
            return Err(Error::Invalid(format!("{what} is a fraction that the file would round: write `rounded()`")));
        }
        if (self.provenance.dialect, self.sense, format) == (Some(Dialect::Clp), Sense::Maximize, ModelFormat::Mps) {
            log::warn!("CLP and CBC ignore the sense in an MPS file: give them -max");
        }
        write_names(self, path, |out| match format {
            ModelFormat::Mps => mps::write(self, comment, out),
            ModelFormat::Lp => lp::write(self, comment, out),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use crate::formats::Source;
    use crate::model::Model;

    /// A file with no end: a head, and then a piece for each number.
    struct Endless<F>(std::collections::VecDeque<u8>, usize, F);

    impl<F: Fn(usize) -> String> Read for Endless<F> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            while self.0.len() < buffer.len() {
                self.1 += 1;
                self.0.extend(self.2(self.1 - 1).bytes());
            }
            self.0.read(buffer)
        }
    }

    #[test]
    fn the_largest_limits_are_refused_by_name() {
        let refusal = |head: &str, piece: fn(usize) -> String, bytes: u64| {
            let file = Endless(head.bytes().collect(), 0, piece).take(bytes);
            Model::read(Source::stream(file, "endless")).unwrap_err().to_string()
        };
        let rows: String = (0..20).map(|i| format!(" L {i}\n")).collect();
        let refusals = [
            (refusal("ROWS\n", |i| format!(" L r{i}\n"), u64::MAX), "rows or columns"),
            (refusal("ROWS\n N o\nCOLUMNS\n", |j| format!(" x{j} o 1\n"), u64::MAX), "rows or columns"),
            (
                refusal(&format!("ROWS\n{rows}COLUMNS\n"), |k| format!(" {} {} 1\n", k / 20, k % 20), u64::MAX),
                "nonzeros",
            ),
            (refusal("ROWS\n", |_| format!("* {:1000}\n", ""), u64::MAX), "the text is past the limit"),
            (refusal("min\n", |j| format!("+x{j}\n"), 3_000_000), "rows or columns"),
            (refusal("min\nst\n", |_| "x>1\n".into(), 1_000_000), "rows or columns"),
            (refusal("min\nst\n", |_| "a+b+c+d+e+f+g+h+i+j+k+l+m+n+o+p>1\n".into(), 5_000_000), "nonzeros"),
        ];
        for (refusal, cause) in refusals {
            assert!(refusal.contains("past the limit") && refusal.contains(cause), "{refusal}");
        }
    }
}
