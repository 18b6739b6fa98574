//! Lets another solver solve the folded LP, and turns its point into a basis of the original.

use orbital_crossover::{Model, Point, Settings, Symmetry, crossover, fold, generate};

/// Stands for your solver. It knows one kind of LP: a single column, held down by a single row.
fn solve_elsewhere(small: &Model) -> Option<Point> {
    let (_, _, entry) = small.entries().next().filter(|_| small.rows() == 1 && small.columns() == 1)?;
    let (lower, upper) = small.row_bounds();
    let side = if lower[0].is_finite() { lower[0] } else { upper[0] };
    Some(Point::new(&[side / entry]).with_duals(&[small.costs()[0] / entry]))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = generate("cov-10-5-3+flip")?;
    let settings = Settings::default().symmetry(Symmetry::Signed);
    let fold = fold(&model, &settings)?.map_err(|limit| format!("stopped by the {limit} limit"))?;
    let point = solve_elsewhere(fold.model()).ok_or("the folded LP is too hard for the stand-in")?;
    let solution = crossover(&model, &fold.unfold(&point)?, &settings)?;
    println!(
        "{}: {:?}, after {} clean-up pivots",
        solution.status(),
        solution.objective(),
        solution.report().pivots.cleanup
    );
    Ok(())
}
