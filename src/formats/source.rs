//! From bytes to lines of text: compression, encodings and line ends, all told from the content.

use std::borrow::Cow;
use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::model::{Error, limits};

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

/// Opens a file, and returns it with its name for messages.
pub(super) fn open(path: &Path) -> Result<(File, String), Error> {
    let name = path.display().to_string();
    File::open(path).map(|file| (file, name.clone())).map_err(|error| Error::io(name, error))
}

/// Counts the bytes that pass.
struct Counted<'a, R>(R, &'a Cell<u64>);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.set(self.1.get() + count as u64))
    }
}

/// The first bytes of `reader`, and a reader that still gives them.
fn peek<'a>(mut reader: impl Read + 'a) -> io::Result<(Vec<u8>, impl Read + 'a)> {
    let mut head = Vec::new();
    reader.by_ref().take(8).read_to_end(&mut head)?;
    Ok((head.clone(), io::Cursor::new(head).chain(reader)))
}

fn refusal(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, cause)
}

/// The text in `reader`, as UTF-8 or a single-byte encoding.
fn decoded<'a>(reader: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (head, reader) = peek(reader)?;
    let packed =
        |name: &str| Err(refusal(format!("this is {name} data: unpack it, or compress it with gzip or bzip2")));
    let plain: Box<dyn Read> = match head[..] {
        [0x1F, 0x8B, ..] => Box::new(flate2::read::MultiGzDecoder::new(reader)),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Box::new(bzip2::read::MultiBzDecoder::new(reader)),
        [0xFD, b'7', b'z', ..] => return packed("xz"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => return packed("zstd"),
        [b'P', b'K', 3, 4, ..] => return packed("zip"),
        [b'7', b'z', 0xBC, ..] => return packed("7z"),
        _ => Box::new(reader),
    };
    let (head, plain) = peek(plain)?;
    let wide = match head[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(refusal("this is UTF-32: save it as UTF-8".into()));
        }
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => return Ok(Box::new(plain)),
    };
    Ok(Box::new(encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(Some(wide)).build(plain)))
}

/// A line's text. What is not UTF-8 is Windows-1252, and the spaces and signs of word processors become ASCII.
fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    let text = str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed);
    if text.is_ascii() {
        // DOS ends a file with Ctrl-Z.
        return if bytes.last() == Some(&0x1A) { text.trim_end_matches('\x1A').to_owned().into() } else { text };
    }
    let plain = text.replace(char::is_whitespace, " ").replace(['\u{FEFF}', '\u{200B}'], "");
    plain.replace(['−', '–'], "-").replace('≤', "<=").replace('≥', ">=").into()
}

/// Calls `visit` with each line that is not blank.
pub(super) fn read_lines(
    reader: impl Read,
    file: &str,
    mut visit: impl FnMut(Line<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    read_encoded_lines(reader, file, |line, _| visit(line))
}

/// The same, and with the line's bytes.
pub(super) fn read_encoded_lines(
    reader: impl Read,
    file: &str,
    mut visit: impl FnMut(Line<'_>, &[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let unreadable = |error: io::Error| match error.kind() {
        io::ErrorKind::Unsupported => file_error(file, error.to_string()),
        _ if error.raw_os_error().is_some() => Error::io(file, error),
        _ => file_error(file, format!("the data is damaged or cut off ({error}): get the file again")),
    };
    let stored = Cell::new(0);
    let mut reader = BufReader::with_capacity(BUFFER, decoded(Counted(reader, &stored)).map_err(unreadable)?);
    let (mut pending, mut number, mut total, mut after_return) = (Vec::new(), 1, 0, false);
    let mut emit = |bytes: &[u8], number: usize| {
        if bytes.iter().all(u8::is_ascii_whitespace) {
            return Ok(());
        }
        let line = Line { file, number, text: &text_of(bytes) };
        if bytes.iter().fold(false, |any, &byte| any | (byte < 9)) {
            return Err(line.error("this is binary data, not text"));
        }
        if line.text.trim_start().is_empty() { Ok(()) } else { visit(line, bytes) }
    };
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
            let line = Line { file, number, text: &text_of(&pending[..2 * SHOWN]) };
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
