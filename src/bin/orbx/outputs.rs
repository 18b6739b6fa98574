//! Checking, before any work, that each output can be written and would destroy nothing.

use std::fs;
use std::path::{Path, PathBuf};

use orbital_crossover::Destination;

use crate::contents::Contents;
use crate::context::{Context, Failure};
use crate::{print, watchdog};

/// A file that the user has asked for.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    pub name: &'a Path,
    contents: Contents,
}

impl<'a> Output<'a> {
    pub fn new(name: Option<&'a Path>, contents: Contents) -> Option<Self> {
        name.map(|name| Self { name, contents })
    }
}

/// The path that an output's name stands for.
pub fn path(name: &Path) -> &Path {
    if name == Path::new("-") { Path::new("/dev/stdout") } else { name }
}

pub fn check(context: &Context<'_>, outputs: &[Option<Output<'_>>], inputs: &[Option<&Path>]) -> Result<(), Failure> {
    let input =
        |path: &&Path| fs::canonicalize(if *path == Path::new("-") { Path::new("/dev/stdin") } else { path }).ok();
    let mut taken: Vec<(PathBuf, &str)> =
        inputs.iter().flatten().filter_map(input).map(|path| (path, "an input")).collect();
    for &Output { name, contents } in outputs.iter().flatten() {
        let (output, refuse) =
            (path(name), |why: &dyn std::fmt::Display| format!("{}: cannot be written: {why}", name.display()));
        if output != name && (context.general.json || !print::leave_stdout()) {
            return Err(refuse(&"standard output is taken, by --json or by another output").into());
        }
        let destination = Destination::of(output).map_err(|error| refuse(&error))?;
        match destination.existing() {
            Some(existing) if existing.is_dir() => return Err(refuse(&"it is a folder").into()),
            Some(existing) if !existing.is_file() => {
                watchdog::expect_blocking_output();
                continue;
            }
            _ => {}
        }
        let target = destination.canonical_path().map_err(|error| refuse(&error))?;
        if let Some((_, role)) = taken.iter().find(|(path, _)| *path == target) {
            return Err(refuse(&format!("it is also {role}; choose another name")).into());
        }
        if destination.is_own_stream() {
            // A file that is named as itself is to hold nothing else.
            if !output.is_symlink() && !context.general.json {
                print::leave_stdout();
            }
        } else {
            if destination.existing().is_some() {
                fs::File::options().write(true).open(output).map_err(|error| refuse(&error))?;
            }
            if !context.general.overwrite {
                contents.check_may_replace(output).map_err(|why| refuse(&why))?;
            }
            let folder = target.parent().unwrap_or(&target);
            tempfile::tempfile_in(folder)
                .map_err(|error| refuse(&format!("in {}: {}", folder.display(), error.kind())))?;
            watchdog::guard_folder(folder.to_owned());
            taken.push((target, "another output"));
        }
    }
    Ok(())
}
