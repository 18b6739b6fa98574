//! Branch-and-bound, with the root from our crossover and each node from its parent's basis.

mod incumbent;
mod integrality;
mod pseudocosts;
mod relaxation;
mod search;
mod solution;
mod tree;

use std::time::Instant;

pub use solution::MipSolution;

use self::search::Search;
use crate::certify::Proof;
use crate::model::{Error, Model, Settings, Status};
use crate::runtime::{Control, catch_panic};
use crate::solve::solve_within;

/// Solves `model` with its integrality. The result's integers are exact, and it satisfies each row and bound but for
/// rounding and at most a hundredth of the tolerance.
///
/// ```
/// use orbital_crossover::{ModelBuilder, Sense, Settings, branch_and_bound};
///
/// let mut knapsack = ModelBuilder::new(Sense::Maximize);
/// let items = [(5.0, 4.0), (4.0, 3.0), (3.0, 2.0)].map(|(worth, weight)| (knapsack.add_integer_column(worth, 0.0..=1.0), weight));
/// knapsack.add_row(..=6.0, &items);
/// let best = branch_and_bound(&knapsack.build()?, &Settings::default())?;
/// assert_eq!((best.objective(), best.values()), (Some(8.0), Some(&[1.0, 0.0, 1.0][..])));
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// # Errors
/// Invalid settings, among them [`Settings::exact`]. Everything else is a [`Status`].
pub fn branch_and_bound(model: &Model, settings: &Settings) -> Result<MipSolution, Error> {
    if settings.exact {
        return Err(Error::Invalid("branch-and-bound has no exact mode: switch that setting off".into()));
    }
    let start = Instant::now();
    let mut solution = settings.run(model, |control| run(model, settings, control))?;
    solution.report.seconds.total = start.elapsed().as_secs_f64();
    Ok(solution)
}

fn run(model: &Model, settings: &Settings, control: &Control) -> Result<MipSolution, Error> {
    let root = solve_within(model, None, settings, control)?;
    let mut solution = MipSolution::at_root(root.clone());
    if let Some(basis) = root.basis() {
        if let Err(why) = catch_panic(|| Search::run(model, basis, settings, control, &mut solution)) {
            (solution.status, solution.failure) = (Status::Failed, Some(why));
        }
    } else if root.status() == Status::Unbounded && model.integer.contains(&true) {
        // With rational data the MIP is unbounded too, provided that it has a point at all.
        let feasibility = run(&Model { costs: vec![0.0; model.columns()], ..model.clone() }, settings, control)?;
        (solution.nodes, solution.report.pivots.nodes) = (feasibility.nodes, feasibility.report.pivots.nodes);
        solution.status = if feasibility.values().is_some() { Status::Unbounded } else { feasibility.status };
        solution.proof = match (solution.proof.take(), feasibility.incumbent) {
            (Some(Proof::Unbounded { direction, .. }), Some((_, point))) => Some(Proof::Unbounded { point, direction }),
            _ => feasibility.proof,
        };
        solution.failure = feasibility.failure;
    }
    Ok(solution)
}
