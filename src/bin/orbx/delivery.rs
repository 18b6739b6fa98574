//! Writing a result's files. One that cannot be written costs neither the others nor the result.

use std::path::Path;

use orbital_crossover::{Error, Limit};

use crate::exit::Code;
use crate::summary::Summary;
use crate::watchdog::{self, Stage};
use crate::{outputs, print, progress};

/// Why a file was not written.
pub enum Unwritten {
    Limit(Limit),
    Error(Error),
}

impl From<Limit> for Unwritten {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Error> for Unwritten {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

type Writer<'a> = Box<dyn FnOnce(&Path) -> Result<(), Unwritten> + 'a>;

/// The files that are still to be written.
#[derive(Default)]
pub struct Delivery<'a> {
    names: Vec<&'a Path>,
    writers: Vec<Writer<'a>>,
}

impl<'a> Delivery<'a> {
    /// Adds a file, if one was asked for. `write` gets the path that its name stands for.
    pub fn add(&mut self, name: Option<&'a Path>, write: impl FnOnce(&Path) -> Result<(), Unwritten> + 'a) {
        if let Some(name) = name {
            self.names.push(name);
            self.writers.push(Box::new(write));
        }
    }

    /// Writes each file, and notes in `summary` those that fail. Returns the exit code for the first of them.
    pub fn write(self, summary: &mut Summary) -> Option<Code> {
        let mut failure = None;
        for (k, (name, write)) in self.names.iter().zip(self.writers).enumerate() {
            watchdog::hold(summary, &self.names[k..]);
            watchdog::enter(Stage::Writing);
            let (message, code) = match write(outputs::path(name)) {
                Ok(()) => continue,
                Err(Unwritten::Limit(limit)) => (summary.cut_off(name, limit), Code::Limit),
                Err(Unwritten::Error(error @ Error::Io { .. })) => {
                    (summary.unwritten(name, error.to_string()), Code::BadInput)
                }
                Err(Unwritten::Error(error)) => {
                    (summary.unwritten(name, format!("{}: {error}", name.display())), Code::from(&error))
                }
            };
            progress::hide();
            print::to_stderr(&format!("error: {message}"));
            failure = failure.or(Some(code));
        }
        watchdog::hold(summary, &[]);
        watchdog::enter(Stage::Writing);
        failure
    }
}
