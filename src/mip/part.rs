//! Short searches of their own, for parts of an integer program.

use super::heuristics::first_point;
use super::incumbent::Incumbent;
use super::problem::Problem;
use super::relaxation::{Relaxation, Relaxed, Start};
use super::symmetry::Symmetries;
use super::tree_search::TreeSearch;
use crate::certify::Tolerance;
use crate::lp::Lp;
use crate::numeric::is_whole;
use crate::numeric::tolerances::NEARLY_FEASIBLE;
use crate::runtime::{Control, Limit, Work};

/// The work that a part may take, for each of its nonzeros and variables.
const WORK: Work = 100_000;
/// The same for one of which any solution will do.
const SOLUTION_WORK: Work = 20_000;

/// A bound on `lp` with all its columns integer, if the search proves one above the LP's own. Only with whole costs can it
/// be written down with no rounding.
pub(super) fn bound_above_relaxation(lp: &Lp, tolerance: Tolerance, control: &Control) -> Result<Option<f64>, Limit> {
    if !lp.cost.iter().all(|&cost| is_whole(cost)) {
        return Ok(None);
    }
    let integer = vec![true; lp.columns()];
    let problem = Problem::new(lp.clone(), &integer, tolerance);
    let mut start = Start { basis: lp.slack_basis().into(), simplex: None, folds: false };
    let relaxed = Relaxation::new(&problem, control).solve_quickly(lp, &mut start, f64::INFINITY)?;
    let Some(Relaxed::Open(root)) = relaxed else {
        return Ok(None);
    };
    let mut incumbent = Incumbent::new(lp, &integer, &problem.leeway);
    if let Some(values) = first_point(lp, &integer, None, control) {
        incumbent.offer_point(&values);
    }
    let mut symmetries = Symmetries::find(lp, &integer, control)?;
    symmetries.orient(lp, incumbent.best.as_ref().map_or(&root.values, |best| &best.1));
    let mut search = TreeSearch::new(&problem, &symmetries, start, root.bound, incumbent, false, control);
    let work = WORK * problem.lp.size();
    while search.open_nodes() > 0 && search.work() < work && search.incumbent.objective() != Some(search.best_bound()) {
        search.round(u64::MAX, false)?;
    }
    let bound = (search.best_bound() - NEARLY_FEASIBLE).ceil();
    log::debug!("a part of {} columns: {bound} from {} after {} nodes", lp.columns(), root.bound, search.tally().nodes);
    Ok((bound.is_finite() && bound > root.bound + NEARLY_FEASIBLE).then_some(bound))
}

/// A solution of `lp`, which has no costs, if a short search from near the `guess` finds one.
pub(super) fn any_solution(
    lp: &Lp,
    integer: &[bool],
    guess: &[f64],
    tolerance: Tolerance,
    control: &Control,
) -> Result<Option<Vec<f64>>, Limit> {
    let (problem, symmetries) = (Problem::new(lp.clone(), integer, tolerance), Symmetries::default());
    let start = Start { basis: lp.slack_basis().into(), simplex: None, folds: false };
    let mut incumbent = Incumbent::new(lp, integer, &problem.leeway);
    incumbent.offer_point(guess);
    let mut search = TreeSearch::new(&problem, &symmetries, start, 0.0, incumbent, false, control);
    while search.incumbent.best.is_none() && search.open_nodes() > 0 && search.work() < SOLUTION_WORK * lp.size() {
        search.round(u64::MAX, true)?;
    }
    Ok(search.incumbent.best.take().map(|(_, values)| values))
}
