//! Branch-and-bound from our basis, and what the warm start saves.

use orbital_crossover::{ModelBuilder, Sense, Settings, branch_and_bound, generate};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (lp, mut mip) = (generate("sts-3")?, ModelBuilder::new(Sense::Minimize));
    (0..lp.columns()).for_each(|_| _ = mip.add_integer_column(1.0, 0.0..=1.0));
    (0..lp.rows()).for_each(|_| _ = mip.add_row(1.0.., &[]));
    mip.add_triplets(&lp.entries().collect::<Vec<_>>());
    let model = mip.build()?;
    for (start, cold) in [("warm", false), ("cold", true)] {
        let result = branch_and_bound(&model, &Settings::default().cold(cold))?;
        let (best, pivots) = (result.objective().ok_or("no point")?, result.report().pivots.nodes);
        println!("{start}: {best} is {} after {} nodes and {pivots} pivots", result.status(), result.nodes());
    }
    Ok(())
}
