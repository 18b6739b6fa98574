//! gzip, bzip2, xz and zstd, by `niffler`.

use std::io::{self, Read, Write};

use niffler::{Format, Level};

/// The bytes that `niffler` needs to tell the formats apart.
const MAGIC_BYTES: usize = 5;

/// The compression that a file name's last extension, in lower case, asks for.
pub(super) fn named(extension: &str) -> Format {
    match extension {
        "gz" => Format::Gzip,
        "bz2" => Format::Bzip,
        "xz" => Format::Lzma,
        "zst" => Format::Zstd,
        _ => Format::No,
    }
}

/// The data of `reader`, unpacked if it is compressed.
pub(super) fn unpacked<'a>(mut reader: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    // `niffler` refuses a shorter file, reports a failed read as one, and takes any text that starts with BZ for bzip2.
    let mut head = Vec::new();
    reader.by_ref().take(MAGIC_BYTES as u64).read_to_end(&mut head)?;
    let is_text = head.len() < MAGIC_BYTES || (head.starts_with(b"BZ") && !matches!(head[2..4], [b'h', b'1'..=b'9']));
    let whole = Box::new(io::Cursor::new(head).chain(reader));
    if is_text {
        return Ok(whole);
    }
    match niffler::sniff(whole).map_err(as_io_error)? {
        (whole, Format::No) => Ok(whole),
        // An xz file may hold several streams, and `niffler` would silently stop after the first.
        #[cfg(feature = "xz-zstd")]
        (whole, Format::Lzma) => Ok(Box::new(liblzma::read::XzDecoder::new_multi_decoder(whole))),
        (whole, _) => Ok(niffler::get_reader(whole).map_err(as_io_error)?.0),
    }
}

/// Has `write` write to `target` through a compressor, and finishes the compressed data.
pub(super) fn pack(
    target: impl Write,
    format: Format,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let level = if format == Format::Zstd { Level::Three } else { Level::Six };
    let mut target = Watched { target, failure: None };
    let mut compressor = niffler::get_writer(Box::new(&mut target), format, level).map_err(as_io_error)?;
    let written = write(&mut compressor);
    drop(compressor);
    target.failure.map_or(written, Err)
}

/// Keeps the first error of a writer. A compressor writes its last bytes as it is dropped, and reports no error then.
struct Watched<W> {
    target: W,
    failure: Option<io::Error>,
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(error) = self.target.write_all(bytes) {
            return Err(self.failure.get_or_insert(error).kind().into());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.target.flush()
    }
}

fn as_io_error(error: niffler::Error) -> io::Error {
    match error {
        niffler::Error::IOError(error) => error,
        niffler::Error::FileTooShort => io::ErrorKind::UnexpectedEof.into(),
        niffler::Error::FeatureDisabled => {
            io::Error::new(io::ErrorKind::Unsupported, "xz and zstd need the feature `xz-zstd`: use gzip or bzip2")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_in_the_last_byte_is_reported() {
        let extensions: &[&str] = if cfg!(feature = "xz-zstd") { &["gz", "bz2", "xz", "zst"] } else { &["gz", "bz2"] };
        for extension in extensions {
            let (format, mut whole) = (named(extension), Vec::new());
            pack(&mut whole, format, |out| out.write_all(b"some text")).unwrap();
            assert_eq!(io::read_to_string(unpacked(&whole[..]).unwrap()).unwrap(), "some text");
            let error = pack(&mut whole[1..], format, |out| out.write_all(b"some text")).unwrap_err();
            assert_eq!(error.kind(), io::ErrorKind::WriteZero, "{extension}");
        }
    }
}
