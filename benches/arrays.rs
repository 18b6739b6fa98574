//! The seconds from a model's arrays, and from its file, to a solution: Rust's side of `scripts/benchmarks/bindings.py`.

use std::time::Instant;

use orbital_crossover::{Error, Model, ModelBuilder, Settings, solve};

/// The objective and the seconds, which include freeing the model. The first run warms the process up.
fn timed(make: impl Fn() -> Result<Model, Error>) -> Result<(f64, f64), Error> {
    let run = || {
        let start = Instant::now();
        let objective = solve(&make()?, &Settings::default())?.objective().expect("it has an optimum");
        Ok((objective, start.elapsed().as_secs_f64()))
    };
    run().and_then(|_| run())
}

fn main() -> Result<(), Error> {
    // `cargo bench` gives no file.
    let Some(path) = std::env::args().nth(1).filter(|path| path != "--bench") else { return Ok(()) };
    let model = Model::read(&path)?;
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) = model.entries().collect();
    let starts: Vec<usize> = (0..=model.columns()).map(|j| columns.partition_point(|&column| column < j)).collect();
    let from_arrays = || {
        let (mut builder, (lower, upper)) = (ModelBuilder::new(model.sense()), model.column_bounds());
        (0..model.columns()).for_each(|j| _ = builder.add_column(model.costs()[j], lower[j]..=upper[j]));
        let (lower, upper) = model.row_bounds();
        (0..model.rows()).for_each(|i| _ = builder.add_row(lower[i]..=upper[i], &[]));
        builder.add_compressed_columns(&starts, &rows, &values);
        builder.build()
    };
    for (objective, seconds) in [timed(from_arrays)?, timed(|| Model::read(&path))?] {
        println!("{objective} {seconds}");
    }
    Ok(())
}
