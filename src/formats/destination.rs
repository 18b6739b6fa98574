//! Where a write to a path lands.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Where [`write_whole`](crate::write_whole) puts what it is given for a path.
#[derive(Debug)]
pub struct Destination {
    /// The end of the path's links, whether or not a file is there.
    pub(super) target: PathBuf,
    pub(super) existing: Option<Metadata>,
    pub(super) access: Access,
}

/// How contents reach a destination.
#[derive(Debug)]
pub(super) enum Access {
    /// They take the place of a regular file, or of none.
    Replace,
    /// They are added to a device, a pipe, or a file that a process has open.
    Append,
    /// They go to this process's standard output or error. Only its own handle knows where the next byte goes.
    OwnStream(File),
    /// The path stands for a file that a process has open for reading only.
    ReadOnly,
}

impl Destination {
    /// Follows the symbolic links of `path`.
    ///
    /// # Errors
    /// Links that go round in a circle, or a folder that cannot be searched.
    pub fn of(path: impl AsRef<Path>) -> io::Result<Self> {
        let mut target = path.as_ref().to_owned();
        let existing = match fs::metadata(&target) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            other => other.ok(),
        };
        let mut access = if existing.as_ref().is_none_or(Metadata::is_file) { Access::Replace } else { Access::Append };
        for _ in 0..MOST_LINKS {
            let Ok(next) = fs::read_link(&target) else { break };
            let folder = fs::canonicalize(folder_of(&target))?;
            // A link there stands for an open file, and its permissions are those with which that was opened.
            if folder.starts_with("/proc") {
                let is_for_reading = fs::symlink_metadata(&target)?.permissions().readonly();
                access = if is_for_reading { Access::ReadOnly } else { Access::Append };
                break;
            }
            target = folder.join(next);
        }
        let access = existing.as_ref().and_then(own_stream).map_or(access, Access::OwnStream);
        Ok(Self { target, existing, access })
    }

    /// What is there now.
    pub fn existing(&self) -> Option<&Metadata> {
        self.existing.as_ref()
    }

    /// Whether it is this process's standard output or error.
    pub fn is_own_stream(&self) -> bool {
        matches!(self.access, Access::OwnStream(_))
    }

    /// The file's absolute path with no link in it, whether or not it exists yet.
    ///
    /// # Errors
    /// A folder that does not exist, or a path that can only be a folder's.
    pub fn canonical_path(&self) -> io::Result<PathBuf> {
        fs::canonicalize(&self.target).or_else(|error| {
            let names_folder = self.target.to_string_lossy().ends_with(std::path::is_separator);
            let name = self.target.file_name().filter(|_| !names_folder).ok_or(error)?;
            Ok(fs::canonicalize(self.folder())?.join(name))
        })
    }

    /// Whether a write would drop what a file holds, rather than add to it or find none.
    pub(super) fn replaces_a_file(&self) -> bool {
        self.existing.is_some() && matches!(self.access, Access::Replace)
    }

    pub(super) fn folder(&self) -> &Path {
        folder_of(&self.target)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The process's standard output or error, if that is this file.
#[cfg(unix)]
fn own_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let streams = [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()];
    let is_same = |stream: &File| stream.metadata().is_ok_and(|own| (own.dev(), own.ino()) == (file.dev(), file.ino()));
    streams.into_iter().flatten().map(File::from).find(is_same)
}

#[cfg(not(unix))]
fn own_stream(_: &Metadata) -> Option<File> {
    None
}
