//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::model::Error;

/// Writes a file as all of this crate's files are written: `contents` goes to a temporary file beside `path`, which
/// takes its place only when it is complete. A name that ends in `.gz` or `.bz2` is compressed. A device or a pipe is
/// written to directly.
///
/// # Errors
/// A file that cannot be written. Whatever was at `path` is then unchanged.
pub fn write_whole(
    path: impl AsRef<Path>,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = path.as_ref();
    replace(path, |file| match extension(path).as_str() {
        "gz" => buffered(flate2::write::GzEncoder::new(file, flate2::Compression::default()), contents)?.try_finish(),
        "bz2" => buffered(bzip2::write::BzEncoder::new(file, bzip2::Compression::default()), contents)?.try_finish(),
        _ => buffered(file, contents).map(drop),
    })
    .map_err(|error| Error::io(path.display(), error))
}

fn buffered<W: Write>(target: W, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<W> {
    let mut buffer = BufWriter::with_capacity(1 << 16, target);
    contents(&mut buffer)?;
    buffer.into_inner().map_err(io::IntoInnerError::into_error)
}

fn replace(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return write(&File::options().write(true).open(path)?);
    }
    // A link stays a link, and what it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new()
        .prefix(&format!(".orbx-{}-", std::process::id()))
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    write(temporary.as_file())?;
    temporary.persist(target).map(drop).map_err(|error| error.error)
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The extension that names a file's format, in lower case: the one before `.gz` or `.bz2`, if it ends so.
pub(super) fn format_extension(path: &Path) -> String {
    let last = extension(path);
    if last == "gz" || last == "bz2" { extension(&path.with_extension("")) } else { last }
}
