//! What the tests share: fixtures, the binary, random models, and HiGHS as the judge.

#[cfg(feature = "cli")]
mod folder;
#[cfg(feature = "highs")]
pub mod oracle;
pub mod planted;
pub mod source;
pub mod verify;

use std::path::{Path, PathBuf};

#[cfg(feature = "cli")]
pub use folder::Folder;
use orbital_crossover::{Model, Settings, Solution};

pub fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name)
}

pub fn fixture(name: &str) -> Model {
    Model::read(input(name)).unwrap()
}

pub fn model(text: &str) -> Model {
    Model::read_from(text.as_bytes(), "text").unwrap_or_else(|error| panic!("{error}"))
}

pub fn solved(model: &Model) -> Solution {
    orbital_crossover::solve(model, &Settings::default()).unwrap()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, context: impl std::fmt::Debug) {
    let close = found == expected || (found - expected).abs() <= 1e-7 * (1.0 + expected.abs().min(found.abs()));
    assert!(close, "{context:?}: {found} is not {expected}");
}
