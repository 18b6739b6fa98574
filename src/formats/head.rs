//! The first lines of a file that is about to be replaced, and what they show it to be.

use std::path::Path;

use super::checks::sense_named;
use super::destination::Destination;
use super::source::Source;
use super::{basis, point};
use crate::model::Error;

/// Lines that are looked at, and the first few among which comments are kept.
const LINES: usize = 200;
const COMMENTED: usize = 8;
/// Bytes that are kept of each line.
const LINE_BYTES: usize = 4096;

/// What a file holds, whether or not this crate can read all of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A model in MPS or LP format.
    Model,
    /// A basis.
    Basis,
    /// A solver's solution, or another point.
    Point,
}

/// The first lines of a file, as text, without the blank ones.
#[derive(Clone, Debug, Default)]
pub struct FileHead {
    lines: Vec<String>,
}

impl FileHead {
    /// The head of the file that [`write_whole`](crate::write_whole) would replace at `path`. It has no lines if there
    /// is no such file.
    ///
    /// # Errors
    /// A file that cannot be read as text.
    pub fn replaced_at(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (path, mut head) = (path.as_ref(), Self::default());
        if !Destination::of(path).is_ok_and(|destination| destination.replaces_a_file()) {
            return Ok(head);
        }
        let read = Source::from(path).read_lines(|line| {
            let text = line.text.trim();
            if head.lines.len() < COMMENTED || !is_comment(text) {
                head.lines.push(first_words(text).to_owned());
            }
            if head.lines.len() < LINES { Ok(()) } else { Err(line.error("the rest is not needed")) }
        });
        if head.lines.len() < LINES { read.map(|()| head) } else { Ok(head) }
    }

    /// The lines, without the spaces around them. A very long one is cut short.
    pub fn lines(&self) -> &[String] {
        &self.lines
    }

    /// The kind of file that starts so, if any.
    pub fn kind(&self) -> Option<FileKind> {
        let lines: Vec<&str> = self.lines.iter().map(String::as_str).filter(|line| !is_comment(line)).collect();
        if basis::is_head(&lines) {
            Some(FileKind::Basis)
        } else if point::is_head(&lines) {
            Some(FileKind::Point)
        } else {
            lines.iter().any(|line| is_models_heading(line)).then_some(FileKind::Model)
        }
    }
}

/// As many whole words as fit in [`LINE_BYTES`], or else the start of the first.
fn first_words(line: &str) -> &str {
    let Some((end, _)) = line.char_indices().find(|&(offset, _)| offset >= LINE_BYTES) else { return line };
    line[..end].rsplit_once(' ').map_or(&line[..end], |(words, _)| words)
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['*', '#', '\\'])
}

fn is_models_heading(line: &str) -> bool {
    let word = line.split([' ', '\t', ':']).next().unwrap_or_default();
    let headings = ["ROWS", "COLUMNS", "ENDATA", "Subject To"];
    word == "NAME" || sense_named(word).is_some() || headings.iter().any(|heading| line.eq_ignore_ascii_case(heading))
}
