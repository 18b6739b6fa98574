//! Turns a barrier solver's point into an optimal basis.

use orbital_crossover::{Point, Settings, crossover, generate};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = generate("cov-10-5-3")?;
    // A barrier ends at the centre of the optimal face. `Point::read` takes it from a solver's file.
    let point = Point::new(&vec![1.0 / 21.0; model.columns()]).with_duals(&vec![0.1; model.rows()]);
    let solution = crossover(&model, &point, &Settings::default())?;
    let values = solution.values().ok_or("no optimum")?;
    let nonzero = values.iter().filter(|value| value.abs() > 1e-9).count();
    println!("{}: {nonzero} of {} columns are nonzero at the vertex", solution.status(), values.len());
    Ok(())
}
