//! What every command shares: the clock, the reading of inputs, the settings and the printing of the result.

use std::io::Read;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::Instant;

use orbital_crossover::{Cancel, Dialect, Error, Limit, Model, Partition, Sense, Settings, Status, Symmetry};
use serde_json::Value;

use crate::args::{self, Folding, General, Input};
use crate::exit::Code;
use crate::summary::Summary;
use crate::watchdog::{self, Stage};
use crate::{memory, print, progress, warnings};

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

    pub fn dialect(&self) -> Option<Dialect> {
        self.general.dialect.map(|dialect| match dialect {
            args::Dialect::Gurobi => Dialect::Gurobi,
            args::Dialect::Cplex => Dialect::Cplex,
            args::Dialect::Xpress => Dialect::Xpress,
            args::Dialect::Clp => Dialect::Clp,
        })
    }

    pub fn read_model(&mut self, input: &Input) -> Result<Model, Failure> {
        let dialect = self.dialect();
        let mut model = self.read(&input.model, |reader, name| Model::read_in_dialect(reader, name, dialect))?;
        match input.sense {
            Some(args::Sense::Min) => model.set_sense(Sense::Minimize),
            Some(args::Sense::Max) => model.set_sense(Sense::Maximize),
            None => {}
        }
        Ok(model)
    }

    /// Reads the last input, if `folding` names one, and returns the settings with the time that is left.
    pub fn settings(&mut self, model: &Model, folding: &Folding) -> Result<Settings, Failure> {
        let mut settings = Settings::default().cancel(self.cancel.clone()).on_progress(progress::follow);
        settings = settings.threads(self.general.threads.map_or(0, usize::from));
        if let Some(path) = &folding.partition {
            let partition = self.read(path, |reader, name| Partition::read_from(model, reader, name))?;
            settings = settings.symmetry(Symmetry::Given(partition));
        } else if let Some(symmetry) = folding.symmetry {
            settings = settings.symmetry(match symmetry {
                args::Symmetry::Equitable => Symmetry::Equitable,
                args::Symmetry::Signed => Symmetry::Signed,
                args::Symmetry::Orbits => Symmetry::Orbits,
                args::Symmetry::None => Symmetry::None,
            });
        }
        if let Some(distance) = folding.round {
            settings = settings.round(distance);
        }
        if let Some(tolerance) = self.general.tolerance {
            settings = settings.tolerance(tolerance);
        }
        watchdog::enter(Stage::Working);
        Ok(self.with_time_left(settings))
    }

    /// The settings for the next call, whose clock starts anew.
    pub fn with_time_left(&self, settings: Settings) -> Settings {
        match self.deadline {
            Some(deadline) => settings.time_limit(deadline.saturating_duration_since(Instant::now())),
            None => settings,
        }
    }

    /// Reports a limit that came before there were any figures.
    pub fn stopped(&self, limit: Limit) -> Code {
        let summary = Summary::new(Status::Limit(limit));
        self.report(&summary.json, &summary.text());
        Code::Limit
    }

    /// Prints the result, in the form that was asked for.
    pub fn report(&self, json: &Value, text: &str) {
        watchdog::enter(Stage::Reporting);
        progress::hide();
        if self.general.json {
            print::to_stdout(&warnings::added_to(json));
        } else if !self.general.quiet && !text.is_empty() {
            print::to_stdout(text);
        }
    }
}
