//! The run's warnings, which the JSON lists whether or not they were shown.

use std::sync::{Mutex, MutexGuard, PoisonError};

use log::{Level, LevelFilter, Log, Metadata, Record};

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Keeps each warning, and passes everything on to the logger that shows it.
struct Recorder(env_logger::Logger);

impl Log for Recorder {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        is_warning(metadata) || self.0.enabled(metadata)
    }

    fn log(&self, record: &Record<'_>) {
        if is_warning(record.metadata()) {
            let text = record.args().to_string();
            all().push(text);
        }
        self.0.log(record);
    }

    fn flush(&self) {
        self.0.flush();
    }
}

fn is_warning(metadata: &Metadata<'_>) -> bool {
    let is_ours = ["orbital_crossover", "orbx"].iter().any(|name| metadata.target().starts_with(name));
    is_ours && metadata.level() <= Level::Warn
}

fn all() -> MutexGuard<'static, Vec<String>> {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes `logger` the process's, and starts to keep warnings.
pub fn install(logger: env_logger::Logger) {
    log::set_max_level(logger.filter().max(LevelFilter::Warn));
    // This is the only logger that the program installs.
    _ = log::set_boxed_logger(Box::new(Recorder(logger)));
}

/// The warnings so far.
pub fn so_far() -> Vec<String> {
    all().clone()
}

/// The warnings so far, unless one is just being added. This neither waits nor allocates.
pub fn at_hand() -> Option<MutexGuard<'static, Vec<String>>> {
    WARNINGS.try_lock().ok()
}
