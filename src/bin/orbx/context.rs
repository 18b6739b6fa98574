//! What every command shares: the clock, the reading of inputs, the settings and the printing of the result.

use std::io::Read;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::Instant;

use orbital_crossover::{Cancel, Error, Model, Partition, Sense, Settings, Symmetry};
use serde_json::Value;

use crate::args::{self, Folding, General, Input};
use crate::watchdog::{self, Stage};
use crate::{memory, print, progress};

/// Bad usage, bad input, or a file that cannot be written.
pub type Failure = Box<dyn std::error::Error>;

pub struct Context<'a> {
    pub general: &'a General,
    pub cancel: Cancel,
    deadline: Option<Instant>,
    stdin_taken: bool,
    pub read_seconds: f64,
}

impl<'a> Context<'a> {
    /// `limit_all` says whether the time limit is for the whole command.
    pub fn start(general: &'a General, limit_all: bool) -> Self {
        let deadline = general.time_limit.filter(|_| limit_all).map(|limit| Instant::now() + limit);
        memory::JSON.store(general.json, Ordering::Relaxed);
        progress::install(general.quiet, general.verbose);
        Self {
            general,
            cancel: watchdog::start(deadline, general.json),
            deadline,
            stdin_taken: false,
            read_seconds: 0.0,
        }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read<T>(
        &mut self,
        path: &Path,
        parse: impl FnOnce(&mut dyn Read, &str) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let (start, name) = (Instant::now(), path.display().to_string());
        progress::show(&format!("reading {name}"), 0, 0);
        let parsed = if name != "-" {
            parse(&mut std::fs::File::open(path).map_err(|error| format!("{name}: {error}"))?, &name)
        } else if std::mem::replace(&mut self.stdin_taken, true) {
            return Err("only one input can be standard input".into());
        } else {
            parse(&mut std::io::stdin().lock(), "standard input")
        };
        self.read_seconds += start.elapsed().as_secs_f64();
        Ok(parsed?)
    }

    pub fn read_model(&mut self, input: &Input) -> Result<Model, Failure> {
        let mut model = self.read(&input.model, |reader, name| Model::read_from(reader, name))?;
        match input.sense {
            Some(args::Sense::Min) => model.set_sense(Sense::Minimize),
            Some(args::Sense::Max) => model.set_sense(Sense::Maximize),
            None => {}
        }
        Ok(model)
    }

    /// Reads the last input, if `folding` names one, and returns the settings with the time that is left.
    pub fn settings(&mut self, model: &Model, folding: &Folding) -> Result<Settings, Failure> {
        let symmetry = match (&folding.partition, folding.symmetry) {
            (Some(path), _) => {
                Symmetry::Given(self.read(path, |reader, name| Partition::read_from(model, reader, name))?)
            }
            (None, Some(args::Symmetry::Orbits)) => Symmetry::Orbits,
            (None, Some(args::Symmetry::None)) => Symmetry::None,
            (None, _) => Symmetry::Equitable,
        };
        let mut settings =
            Settings::default().symmetry(symmetry).cancel(self.cancel.clone()).on_progress(progress::follow);
        settings = settings.threads(self.general.threads.map_or(0, usize::from));
        if let Some(tolerance) = self.general.tolerance {
            settings = settings.tolerance(tolerance);
        }
        if let Some(deadline) = self.deadline {
            settings = settings.time_limit(deadline.saturating_duration_since(Instant::now()));
        }
        watchdog::enter(Stage::Working);
        Ok(settings)
    }

    /// Prints the result, in the form that was asked for.
    pub fn report(&self, json: &Value, text: &str) {
        watchdog::enter(Stage::Reporting);
        progress::hide();
        if self.general.json {
            print::to_stdout(&format!("{json:#}"));
        } else if !self.general.quiet && !text.is_empty() {
            print::to_stdout(text);
        }
    }
}
