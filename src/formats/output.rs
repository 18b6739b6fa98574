//! From text to bytes: encoding and compression.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use encoding_rs::WINDOWS_1252;

use super::compression;
use super::replace::replace;
use crate::model::{Error, Model};

const BUFFER: usize = 64 << 10;

/// Writes a file as all of this crate's files are written: `contents` goes to a temporary file beside `path`, which
/// takes its place, its owner and its permissions only when it is complete. A link stays a link. A name that ends in `.gz`,
/// `.bz2`, `.xz` or `.zst` is compressed. A device, a pipe, or a file that the process was given open is written to
/// directly.
///
/// # Errors
/// A file that cannot be written. Whatever was at `path` is then unchanged.
pub fn write_whole(
    path: impl AsRef<Path>,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = path.as_ref();
    let buffered = |target: &mut dyn Write| {
        let mut buffer = BufWriter::with_capacity(BUFFER, target);
        contents(&mut buffer)?;
        // A flush would also have a compressor end its block early.
        buffer.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    };
    replace(path, |file| compression::pack(file, compression::named(&extension(path)), buffered))
        .map_err(|error| Error::io(path.display(), error))
}

/// The same for a file with `model`'s names, which keep the encoding of its own file, since solvers compare bytes.
pub(super) fn write_names(
    model: &Model,
    path: impl AsRef<Path>,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let fits = |name: &str| !WINDOWS_1252.encode(name).2;
    let is_latin = model.provenance.is_latin && model.column_names.iter().chain(model.row_names.iter()).all(fits);
    write_whole(path, |out| if is_latin { contents(&mut Latin(out)) } else { contents(out) })
}

/// Takes whole characters in UTF-8.
struct Latin<'a>(&'a mut dyn Write);

impl Write for Latin<'_> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.0.write_all(&WINDOWS_1252.encode(&String::from_utf8_lossy(text)).0).map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The extension that names a file's format, in lower case: the one before that of any compression.
pub(super) fn format_extension(path: &Path) -> String {
    let last = extension(path);
    if compression::named(&last) == niffler::Format::No { last } else { extension(&path.with_extension("")) }
}
