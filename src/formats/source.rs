//! An input, as lines of text.

use std::borrow::Cow;
use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::compression::unpacked;
use crate::model::{Dialect, Error, limits};

/// Characters of the offending text that an error shows.
const SHOWN: usize = 100;
const BUFFER: usize = 64 << 10;

/// A line without its end, and where it is from.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub file: &'a str,
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::Format { file: self.file.into(), line: self.number, cause: cause.into(), text: shown(self.text.trim()) }
    }

    pub fn warn(&self, what: impl std::fmt::Display) {
        log::warn!("{}:{}: {what}", self.file, self.number);
    }
}

/// `text`, short and printable.
pub(super) fn shown(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(SHOWN).collect();
    if characters.next().is_some() { start + "…" } else { start }
}

/// An error that is no one line's.
pub(super) fn file_error(file: &str, cause: impl Into<String>) -> Error {
    Line { file, number: 0, text: "" }.error(cause)
}

/// What a model, a basis, a point or a partition is read from: a file, for which its path is enough, or a stream.
///
/// It may be compressed with gzip, bzip2, xz or zstd. Its text is UTF-8, Windows-1252, or UTF-16 with a byte order mark.
///
/// ```
/// use orbital_crossover::{Model, Source};
///
/// let text = "Maximize\n 3 x + 5 y\nSubject To\n wood: x + 2 y <= 14\nEnd\n";
/// let model = Model::read(Source::stream(text.as_bytes(), "shop"))?;
/// assert_eq!(model.costs(), [3.0, 5.0]);
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
#[must_use]
pub struct Source<'a> {
    origin: Origin<'a>,
    /// What messages call it.
    pub(super) name: String,
    pub(super) dialect: Option<Dialect>,
    /// That of the text, once a line beyond ASCII has shown it.
    pub(super) encoding: Option<&'static Encoding>,
}

enum Origin<'a> {
    File(PathBuf),
    Stream(Box<dyn Read + 'a>),
}

impl<P: AsRef<Path>> From<P> for Source<'_> {
    fn from(path: P) -> Self {
        let (path, name) = (path.as_ref().to_owned(), path.as_ref().display().to_string());
        Self { origin: Origin::File(path), name, dialect: None, encoding: None }
    }
}

impl std::fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Source").field("name", &self.name).field("dialect", &self.dialect).finish_non_exhaustive()
    }
}

impl<'a> Source<'a> {
    /// The bytes of `reader`. Messages call them `name`.
    pub fn stream(reader: impl Read + 'a, name: &str) -> Self {
        Self { origin: Origin::Stream(Box::new(reader)), name: name.to_owned(), dialect: None, encoding: None }
    }

    /// Whose conventions apply to a model where its file does not tell. The model [keeps](crate::Model::set_dialect)
    /// the dialect, and its other files follow the model's.
    pub fn dialect(self, dialect: Option<Dialect>) -> Self {
        Self { dialect, ..self }
    }

    /// Calls `visit` with each line that is not blank.
    pub(super) fn read_lines(&mut self, mut visit: impl FnMut(Line<'_>) -> Result<(), Error>) -> Result<(), Error> {
        let Self { origin, name: file, encoding, .. } = self;
        let reader: &mut dyn Read = match origin {
            Origin::File(path) => &mut File::open(path).map_err(|error| Error::io(&file, error))?,
            Origin::Stream(reader) => reader,
        };
        split_lines(reader, file, |bytes, number| {
            if bytes.iter().all(u8::is_ascii_whitespace) {
                return Ok(());
            }
            let refusal = |cause| Err(Line { file, number, text: &String::from_utf8_lossy(bytes) }.error(cause));
            if bytes.iter().fold(false, |any, &byte| any | (byte < b'\t')) {
                return refusal("this is binary data, not text: unpack it if it is a zip file, or save it as UTF-8");
            }
            match text_of(bytes, encoding) {
                Some(text) if text.trim_start().is_empty() => Ok(()),
                Some(text) => visit(Line { file, number, text: &text }),
                None => refusal("this line is not UTF-8, and an earlier one is: save the whole file as UTF-8"),
            }
        })
    }
}

/// A line's text, unless it is malformed in the file's `encoding`, which the first line beyond ASCII settles. The spaces
/// and signs of word processors become ASCII.
fn text_of<'a>(bytes: &'a [u8], encoding: &mut Option<&'static Encoding>) -> Option<Cow<'a, str>> {
    if bytes.is_ascii() {
        // DOS ends a file with Ctrl-Z.
        return str::from_utf8(bytes).ok().map(|text| text.trim_end_matches('\x1A').into());
    }
    let encoding = encoding.get_or_insert_with(|| if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 });
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    let plain = text.replace(char::is_whitespace, " ").replace(['\u{FEFF}', '\u{200B}'], "");
    Some(plain.replace(['−', '–'], "-").replace('≤', "<=").replace('≥', ">=").into())
}

/// Counts the bytes that pass.
struct Counted<'a, R> {
    reader: R,
    bytes: &'a Cell<u64>,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.bytes.set(self.bytes.get() + count as u64);
        Ok(count)
    }
}

/// Unpacks `reader`, turns UTF-16 into UTF-8, and calls `emit` with the bytes and the number of each line. A line ends
/// in LF, CRLF or CR.
fn split_lines(
    reader: impl Read,
    file: &str,
    mut emit: impl FnMut(&[u8], usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let unreadable = |error: io::Error| match error.kind() {
        io::ErrorKind::Unsupported => file_error(file, error.to_string()),
        _ if error.raw_os_error().is_some() => Error::io(file, error),
        _ => file_error(file, format!("the data is damaged or cut off ({error}): get the file again")),
    };
    let stored = Cell::new(0);
    let data = unpacked(Counted { reader, bytes: &stored }).map_err(unreadable)?;
    let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(data);
    let mut reader = BufReader::with_capacity(BUFFER, text);
    let (mut pending, mut number, mut total, mut after_return) = (Vec::new(), 1, 0, false);
    loop {
        let chunk = match reader.fill_buf() {
            Ok([]) => return emit(&pending, number),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            other => other.map_err(unreadable)?,
        };
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', chunk) {
            if !(after_return && start == end && pending.is_empty() && chunk[end] == b'\n') {
                if pending.is_empty() {
                    emit(&chunk[start..end], number)?;
                } else {
                    pending.extend_from_slice(&chunk[start..end]);
                    emit(&std::mem::take(&mut pending), number)?;
                }
                number += 1;
            }
            (start, after_return) = (end + 1, chunk[end] == b'\r');
        }
        if pending.len() + chunk.len() - start > limits::LINE_BYTES {
            let line = Line { file, number, text: &String::from_utf8_lossy(&pending[..2 * SHOWN]) };
            return Err(
                line.error(format!("the line is past the limit of {} MiB: break it up", limits::LINE_BYTES >> 20))
            );
        }
        pending.extend_from_slice(&chunk[start..]);
        let length = chunk.len();
        reader.consume(length);
        total += length as u64;
        check_size(file, total, stored.get())?;
    }
}

fn check_size(file: &str, text: u64, stored: u64) -> Result<(), Error> {
    if text > limits::TEXT_BYTES {
        Err(file_error(file, format!("the text is past the limit of {} GiB", limits::TEXT_BYTES >> 30)))
    } else if text > limits::EXPANSION_EXEMPT_BYTES && text / limits::EXPANSION > stored {
        let cause = format!("decompressed, it is past the limit of {} times its size", limits::EXPANSION);
        Err(file_error(file, cause + ": if it is a real model, unpack it first"))
    } else {
        Ok(())
    }
}
