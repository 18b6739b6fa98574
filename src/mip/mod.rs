//! Branch-and-bound under symmetry and beside HiGHS's, with the root from our crossover. [`steps`] has a search's steps in their order.

mod branching;
mod counting;
mod cuts;
mod domain;
mod family;
mod folded;
mod heuristics;
mod incumbent;
mod integrality;
mod joint;
mod lane;
mod node_simplex;
mod part;
mod partner;
mod patterns;
mod problem;
mod program;
mod pseudocosts;
mod relaxation;
mod restate;
mod setup;
mod solution;
mod solver;
mod steps;
mod symmetry;
mod tally;
mod tree;
mod tree_search;
mod workbench;

use std::time::Instant;

pub use solution::MipSolution;
pub use tally::Tally;

use self::setup::Call;
use self::steps::solve_mip;
use crate::certify::Proof;
use crate::model::{Error, Model, Point, Settings, Status};
use crate::runtime::Control;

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
    timed(model, None, settings)
}

/// The same from a known solution, which is the first incumbent. A point that is none is warned of, and the local search
/// tries to repair it.
///
/// # Errors
/// Also a point of the wrong length, or with a value that is not finite.
pub fn branch_and_bound_from(model: &Model, start: &Point, settings: &Settings) -> Result<MipSolution, Error> {
    start.expect_fit(model)?;
    timed(model, Some(start.values()), settings)
}

fn timed(model: &Model, start: Option<&[f64]>, settings: &Settings) -> Result<MipSolution, Error> {
    if settings.exact {
        return Err(Error::Invalid("branch-and-bound has no exact mode: switch that setting off".into()));
    }
    let clock = Instant::now();
    let mut solution = settings.run_on_all_threads(|control| search_within(model, start, settings, control))?;
    solution.report.seconds.total = clock.elapsed().as_secs_f64();
    Ok(solution)
}

/// A search as a part of a call whose clock and threads are running.
pub(crate) fn search_within(
    model: &Model,
    start: Option<&[f64]>,
    settings: &Settings,
    control: &Control,
) -> Result<MipSolution, Error> {
    let mut solution = solve_mip(model, start, Call { settings, control, sense: model.sense })?;
    if solution.root().status() == Status::Unbounded && model.integer.contains(&true) {
        // With rational data the MIP is unbounded too, provided that it has a point at all.
        let feasibility =
            search_within(&Model { costs: vec![0.0; model.columns()], ..model.clone() }, start, settings, control)?;
        solution.set_tally(feasibility.tally);
        solution.proved_by = if feasibility.values().is_some() { solution.proved_by } else { feasibility.proved_by };
        solution.status = if feasibility.values().is_some() { Status::Unbounded } else { feasibility.status };
        solution.proof = match (solution.proof.take(), feasibility.incumbent) {
            (Some(Proof::Unbounded { direction, .. }), Some((_, point))) => Some(Proof::Unbounded { point, direction }),
            _ => feasibility.proof,
        };
        solution.failure = feasibility.failure;
    }
    Ok(solution)
}
