//! Checking, before any work, that each output can be written and would overwrite no input.

use std::fs;
use std::path::{Path, PathBuf};

use crate::context::Failure;
use crate::watchdog;

/// The file that `path` means, whether or not it exists yet.
fn resolved(path: &Path) -> std::io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        Ok(fs::canonicalize(folder)?.join(path.file_name().filter(|_| !names_folder).ok_or(error)?))
    })
}

pub fn check(outputs: &[Option<&Path>], inputs: &[Option<&Path>]) -> Result<(), Failure> {
    let input =
        |path: &&Path| fs::canonicalize(if *path == Path::new("-") { Path::new("/dev/stdin") } else { path }).ok();
    let mut taken: Vec<(PathBuf, &str)> =
        inputs.iter().flatten().filter_map(input).map(|path| (path, "an input")).collect();
    for output in outputs.iter().flatten() {
        let refuse = |why: &dyn std::fmt::Display| format!("{}: cannot be written: {why}", output.display());
        match fs::metadata(output) {
            _ if *output == Path::new("-") => return Err(refuse(&"name a file, or /dev/stdout").into()),
            Ok(existing) if existing.is_dir() => return Err(refuse(&"it is a folder").into()),
            Ok(existing) if !existing.is_file() => continue,
            Ok(_) => drop(fs::File::options().write(true).open(output).map_err(|error| refuse(&error))?),
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => return Err(refuse(&error).into()),
            Err(_) => {}
        }
        let target = resolved(output).map_err(|error| refuse(&error))?;
        if let Some((_, role)) = taken.iter().find(|(path, _)| *path == target) {
            return Err(refuse(&format!("it is also {role}; choose another name")).into());
        }
        let folder = target.parent().unwrap_or(&target);
        tempfile::tempfile_in(folder).map_err(|error| refuse(&error.kind()))?;
        watchdog::guard_folder(folder.to_owned());
        taken.push((target, "another output"));
    }
    Ok(())
}
