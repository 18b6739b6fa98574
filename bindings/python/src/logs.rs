//! The library's log, handed to `logging`.

use log::{Level, LevelFilter, Log, Metadata, Record};
use orbital_crossover::printable;
use pyo3::prelude::*;

use crate::interrupt;

/// Python's number for a level.
fn number_of(level: Level) -> i64 {
    match level {
        Level::Trace => 5,
        Level::Debug => 10,
        Level::Info => 20,
        Level::Warn => 30,
        Level::Error => 40,
    }
}

fn logger(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    py.import("logging")?.call_method1("getLogger", ("orbital_crossover",))
}

struct Bridge;

impl Log for Bridge {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("orbital_crossover")
    }

    fn log(&self, record: &Record<'_>) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let number = number_of(record.level());
        let message = printable(&record.args().to_string());
        Python::try_attach(|py| {
            if let Err(error) = logger(py).and_then(|logger| logger.call_method1("log", (number, message))) {
                interrupt::raise_later(py, error);
            }
        });
    }

    fn flush(&self) {}
}

/// This module has a copy of the `log` crate to itself, so only an earlier import can have set its logger.
pub fn install() {
    _ = log::set_logger(&Bridge);
    log::set_max_level(LevelFilter::Warn);
}

/// Spares the library the GIL for records that `logging` would drop.
pub fn follow_level(py: Python<'_>) -> PyResult<()> {
    let least: i64 = logger(py)?.call_method0("getEffectiveLevel")?.extract()?;
    let finest = Level::iter().filter(|&level| number_of(level) >= least).max();
    log::set_max_level(finest.map_or(LevelFilter::Off, |level| level.to_level_filter()));
    Ok(())
}
