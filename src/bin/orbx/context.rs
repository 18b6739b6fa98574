//! What every command shares: the clock, the reading of inputs, the settings and the printing of the result.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::Instant;

use orbital_crossover::{Cancel, Error, Limit, Model, Partition, Settings, Source, Status, Symmetry};

use crate::args::{Folding, General, Input};
use crate::exit::Code;
use crate::summary::Summary;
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
    pub fn read<T>(&mut self, path: &Path, parse: impl FnOnce(Source<'_>) -> Result<T, Error>) -> Result<T, Failure> {
        let start = Instant::now();
        progress::show(&format!("reading {}", path.display()), 0, 0);
        let source = if path != Path::new("-") {
            Source::from(path)
        } else if std::mem::replace(&mut self.stdin_taken, true) {
            return Err("only one input can be standard input".into());
        } else {
            Source::stream(std::io::stdin().lock(), "standard input")
        };
        let parsed = parse(source.dialect(self.general.dialect));
        self.read_seconds += start.elapsed().as_secs_f64();
        Ok(parsed?)
    }

    pub fn read_model(&mut self, input: &Input) -> Result<Model, Failure> {
        let mut model = self.read(&input.model, |source| Model::read(source))?;
        if let Some(sense) = input.sense {
            model.set_sense(sense);
        }
        Ok(model)
    }

    /// Reads the last input, if `folding` names one, and returns the settings with the time that is left.
    pub fn settings(&mut self, model: &Model, folding: &Folding) -> Result<Settings, Failure> {
        let mut settings = Settings::default().cancel(self.cancel.clone()).on_progress(progress::follow);
        settings = settings.threads(self.general.threads.map_or(0, usize::from));
        if let Some(path) = &folding.partition {
            let partition = self.read(path, |source| Partition::read(model, source))?;
            settings = settings.symmetry(Symmetry::Given(partition));
        } else if let Some(symmetry) = &folding.symmetry {
            settings = settings.symmetry(symmetry.clone());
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
        self.report(&Summary::new(Status::Limit(limit)));
        Code::Limit
    }

    /// Prints the result, in the form that was asked for.
    pub fn report(&self, summary: &Summary) {
        watchdog::enter(Stage::Reporting);
        progress::hide();
        if self.general.json {
            print::to_stdout(&summary.json());
        } else if !self.general.quiet && !summary.text().is_empty() {
            print::to_stdout(&summary.text());
        }
    }
}
