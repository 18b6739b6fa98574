//! Putting new contents at a path, whole or not at all, and harming nothing else.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

pub(super) fn replace(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        other => other.ok(),
    };
    if let Some(stream) = existing.as_ref().and_then(own_stream) {
        return write(&stream);
    }
    let Some(target) = followed(path)?.filter(|_| existing.as_ref().is_none_or(Metadata::is_file)) else {
        return write(&File::options().append(true).open(path)?);
    };
    let temporary = tempfile::Builder::new()
        .prefix(&format!(".orbx-{}-", std::process::id()))
        .make_in(folder_of(&target), |path| File::options().read(true).write(true).create_new(true).open(path))?;
    let (mut file, mut has_owner) = (temporary.as_file(), true);
    if let Some(existing) = existing {
        has_owner = take_owner(file, &existing).is_ok();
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

/// Whether [`replace`] would drop what a file at `path` holds, rather than add to it or find none.
pub(super) fn is_replaced(path: &Path) -> bool {
    let is_file = fs::metadata(path).is_ok_and(|existing| existing.is_file() && own_stream(&existing).is_none());
    is_file && followed(path).is_ok_and(|target| target.is_some())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where the links lead, whether or not a file is there; or `None` if one of them stands for a file that is open.
fn followed(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { break };
        let folder = fs::canonicalize(folder_of(&path))?;
        if folder.starts_with("/proc") {
            let is_for_reading = fs::symlink_metadata(&path)?.permissions().readonly();
            return if is_for_reading { Err(io::Error::other("it is open for reading only")) } else { Ok(None) };
        }
        path = folder.join(next);
    }
    Ok(Some(path))
}

/// The process's standard output or error, if that is this file. Only its own handle knows where the next byte goes.
#[cfg(unix)]
fn own_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let streams = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: &File| stream.metadata().is_ok_and(|own| (own.dev(), own.ino()) == (file.dev(), file.ino()));
    streams.into_iter().flatten().map(File::from).find(is_same)
}

#[cfg(unix)]
fn take_owner(file: &File, of: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let own = file.metadata()?;
    if (own.uid(), own.gid()) == (of.uid(), of.gid()) { Ok(()) } else { fchown(file, Some(of.uid()), Some(of.gid())) }
}

#[cfg(not(unix))]
fn own_stream(_: &Metadata) -> Option<File> {
    None
}

#[cfg(not(unix))]
fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
