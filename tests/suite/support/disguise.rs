//! Hiding a model's symmetry.

use fastrand::Rng;
use orbital_crossover::{Model, ModelBuilder};

/// The same model with each column `x` replaced by `shift ± x`, and each row perhaps negated. A free column has no
/// bound to tell its shift by, and gets none.
pub fn reflected(model: &Model, seed: u64) -> Model {
    let (mut rng, mut builder) = (Rng::with_seed(seed), ModelBuilder::new(model.sense()));
    let mut turn = |shifts: &[f64]| (if rng.bool() { 1.0 } else { -1.0 }, shifts[rng.usize(..shifts.len())]);
    let is_free = |j: usize| model.column_bounds().0[j].is_infinite() && model.column_bounds().1[j].is_infinite();
    let columns: Vec<(f64, f64)> =
        (0..model.columns()).map(|j| turn(if is_free(j) { &[0.0] } else { &[0.0, 1.0, -2.5] })).collect();
    let mut rows: Vec<(f64, f64)> = (0..model.rows()).map(|_| turn(&[0.0])).collect();
    model.entries().for_each(|(i, j, a)| rows[i].1 += a * columns[j].1);
    let moved = |(lower, upper): (&[f64], &[f64]), k: usize, (sign, shift): (f64, f64)| {
        let ends = [lower[k], upper[k]].map(|bound| sign * (bound - shift));
        ends[0].min(ends[1])..=ends[0].max(ends[1])
    };
    for (j, &column) in columns.iter().enumerate() {
        builder.add_column(column.0 * model.costs()[j], moved(model.column_bounds(), j, column));
    }
    rows.iter().enumerate().for_each(|(i, &row)| _ = builder.add_row(moved(model.row_bounds(), i, row), &[]));
    builder.set_constant(model.constant() + model.costs().iter().zip(&columns).map(|(c, x)| c * x.1).sum::<f64>());
    builder.add_triplets(&model.entries().map(|(i, j, a)| (i, j, a * rows[i].0 * columns[j].0)).collect::<Vec<_>>());
    builder.build().unwrap()
}

/// `model` with each cost, entry and finite side changed by up to `noise` of itself, and no column beyond `reach`.
pub fn noisy(model: &Model, seed: u64, noise: f64, reach: f64) -> Model {
    let (mut rng, mut builder) = (Rng::with_seed(seed), ModelBuilder::new(model.sense()));
    let mut factor = || 1.0 + noise * (2.0 * rng.f64() - 1.0);
    let ((lower, upper), sides) = (model.column_bounds(), model.row_bounds());
    for j in 0..model.columns() {
        builder.add_column(model.costs()[j] * factor(), lower[j].max(-reach)..=upper[j].min(reach));
    }
    for i in 0..model.rows() {
        let factor = factor();
        builder.add_row(sides.0[i] * factor..=sides.1[i] * factor, &[]);
    }
    builder.set_constant(model.constant());
    builder.add_triplets(&model.entries().map(|(i, j, a)| (i, j, a * factor())).collect::<Vec<_>>());
    builder.build().unwrap()
}
