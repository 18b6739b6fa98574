//! Putting new contents at a path, whole or not at all, and harming nothing else.

use std::fs::{File, Metadata};
use std::io::{self, Seek};
use std::path::Path;

use super::destination::{Access, Destination};

pub(super) fn replace(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let destination = Destination::of(path)?;
    let Destination { target, existing, access } = &destination;
    match access {
        Access::OwnStream(stream) => return write(stream),
        Access::Append => return write(&File::options().append(true).open(path)?),
        Access::ReadOnly => return Err(io::Error::other("it is open for reading only")),
        Access::Replace => {}
    }
    let temporary = tempfile::Builder::new()
        .prefix(&format!(".orbx-{}-", std::process::id()))
        .make_in(destination.folder(), |path| File::options().read(true).write(true).create_new(true).open(path))?;
    let (mut file, mut has_owner) = (temporary.as_file(), true);
    if let Some(existing) = existing {
        has_owner = take_owner(file, existing).is_ok();
        file.set_permissions(existing.permissions())?;
    }
    write(file)?;
    if has_owner {
        return temporary.persist(target).map(drop).map_err(|error| error.error);
    }
    // Only root can give a file away, so another user's is written over, now that the contents are complete.
    let mut old = File::options().write(true).open(target)?;
    file.rewind().and_then(|()| io::copy(&mut file, &mut old)).and_then(|length| old.set_len(length))
}

#[cfg(unix)]
fn take_owner(file: &File, of: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let own = file.metadata()?;
    if (own.uid(), own.gid()) == (of.uid(), of.gid()) { Ok(()) } else { fchown(file, Some(of.uid()), Some(of.gid())) }
}

#[cfg(not(unix))]
fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
