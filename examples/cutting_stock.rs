//! Column generation: the fewest rolls that can be cut into the ordered widths, as an LP.

use orbital_crossover::{EditableModel, ModelBuilder, Settings};

const ROLL: usize = 100;
/// Each width, and how many of it are wanted.
const ORDERS: [(usize, f64); 4] = [(45, 97.0), (36, 610.0), (31, 395.0), (14, 211.0)];

/// The way to cut one roll that is worth most at these prices: its worth, and the order of each piece.
fn best_pattern(prices: &[f64]) -> (f64, Vec<usize>) {
    let mut best = vec![(0.0, Vec::new()); ROLL + 1];
    for length in 1..=ROLL {
        for (order, &(width, _)) in ORDERS.iter().enumerate().filter(|(_, order)| order.0 <= length) {
            let (worth, pieces) = &best[length - width];
            if worth + prices[order] > best[length].0 {
                best[length] = (worth + prices[order], [&pieces[..], &[order]].concat());
            }
        }
    }
    best.swap_remove(ROLL)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = ModelBuilder::default();
    for (width, wanted) in ORDERS {
        let plain_pattern = builder.add_column(1.0, 0.0..);
        builder.add_row(wanted.., &[(plain_pattern, (ROLL / width) as f64)]);
    }
    let mut master = EditableModel::new(builder.build()?);
    loop {
        let solution = master.solve(&Settings::default())?;
        let (rolls, prices) = solution.objective().zip(solution.duals()).ok_or("no optimum")?;
        println!("{} patterns need {rolls:.2} rolls", master.columns());
        let (worth, pieces) = best_pattern(prices);
        if worth <= 1.0 + 1e-9 {
            return Ok(());
        }
        master.add_column(None, 1.0, 0.0.., &pieces.iter().map(|&order| (order, 1.0)).collect::<Vec<_>>())?;
    }
}
