//! What the tests share: fixtures, the binary, random models, and HiGHS as the judge.

pub mod disguise;
pub mod elimination;
#[cfg(feature = "cli")]
mod folder;
pub mod hard;
#[cfg(all(feature = "cli", feature = "orbits"))]
pub mod irreducible;
#[cfg(feature = "highs")]
pub mod oracle;
pub mod planted;
pub mod source;
#[cfg(all(feature = "cli", feature = "orbits"))]
pub mod symmetric_mip;
pub mod verify;

use std::path::{Path, PathBuf};

#[cfg(feature = "cli")]
pub use folder::Folder;
use orbital_crossover::{Model, ModelBuilder, Sense, Settings, Solution, Source};

pub fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name)
}

pub fn fixture(name: &str) -> Model {
    Model::read(input(name)).unwrap()
}

pub fn model(text: &str) -> Model {
    Model::read(Source::stream(text.as_bytes(), "text")).unwrap_or_else(|error| panic!("{error}"))
}

pub fn solved(model: &Model) -> Solution {
    orbital_crossover::solve(model, &Settings::default()).unwrap()
}

/// `model` with each row multiplied by `row`, each column by `column`, and the costs by `cost`.
pub fn in_units(model: &Model, mut row: impl FnMut() -> f64, mut column: impl FnMut() -> f64, cost: f64) -> Model {
    let (mut builder, (lower, upper), sides) =
        (ModelBuilder::new(model.sense()), model.column_bounds(), model.row_bounds());
    let rows: Vec<f64> = (0..model.rows()).map(|_| row()).collect();
    let columns: Vec<f64> = (0..model.columns()).map(|_| column()).collect();
    builder.set_constant(cost * model.constant());
    for (j, unit) in columns.iter().enumerate() {
        builder.add_column(cost * model.costs()[j] * unit, lower[j] / unit..=upper[j] / unit);
    }
    rows.iter().enumerate().for_each(|(i, unit)| _ = builder.add_row(sides.0[i] * unit..=sides.1[i] * unit, &[]));
    builder.add_triplets(&model.entries().map(|(i, j, a)| (i, j, a * rows[i] * columns[j])).collect::<Vec<_>>());
    builder.build().unwrap()
}

/// A covering LP with no symmetry: each row asks for 10 from this many columns, which lie between 0 and `upper`.
pub fn random_cover(seed: u64, (rows, columns, each): (usize, usize, usize), upper: f64, sense: Sense) -> Model {
    let (mut rng, mut builder) = (fastrand::Rng::with_seed(seed), ModelBuilder::new(sense));
    (0..columns).for_each(|_| _ = builder.add_column(1.0 + rng.f64(), 0.0..=upper));
    for _ in 0..rows {
        let terms: Vec<_> = (0..each).map(|_| (rng.usize(..columns), f64::from(rng.u8(1..10)))).collect();
        builder.add_row(10.0.., &terms);
    }
    builder.build().unwrap()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, context: impl std::fmt::Debug) {
    let close = found == expected || (found - expected).abs() <= 1e-7 * (1.0 + expected.abs().min(found.abs()));
    assert!(close, "{context:?}: {found} is not {expected}");
}
