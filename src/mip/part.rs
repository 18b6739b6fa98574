//! Short searches of their own, for parts of an integer program.

use super::heuristics::first_point;
use super::incumbent::Incumbent;
use super::problem::Problem;
use super::relaxation::{Relaxation, Relaxed, Start};
use super::symmetry::Symmetries;
use super::tree_search::TreeSearch;
use crate::certify::{Leeway, Tolerance, satisfies};
use crate::lp::Lp;
use crate::numeric::is_whole;
use crate::numeric::tolerances::{NEARLY_FEASIBLE, NOTICEABLE};
use crate::runtime::{Control, Limit, Work};

/// The work that a part may take, for each of its nonzeros and variables.
const WORK: Work = 100_000;
/// The same for one of which any solution will do.
const SOLUTION_WORK: Work = 40_000;
/// What setting a search up takes, in that unit.
const SETUP_WORK: Work = 100;

/// A bound on `lp` with all its columns integer, if the search proves one above the LP's own. Only with whole costs can it
/// be written down with no rounding.
pub(super) fn bound_above_relaxation(lp: &Lp, tolerance: Tolerance, control: &Control) -> Result<Option<f64>, Limit> {
    if !lp.cost.iter().all(|&cost| is_whole(cost)) {
        return Ok(None);
    }
    let integer = vec![true; lp.columns()];
    let problem = Problem::new(lp.clone(), &integer, tolerance);
    let mut start = Start::of_rows(lp);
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

/// How far a short search has come.
pub(super) struct Searched {
    /// Its incumbents after the known point, the best one last.
    pub points: Vec<Vec<f64>>,
    /// It is less what the search may have left ungained.
    pub bound: f64,
    pub work: Work,
}

/// Searches `lp` on one thread and without symmetry, from a `known` point. It does as much work as is `allowed` beside an
/// incumbent's objective.
pub(super) fn search_part(
    lp: Lp,
    integer: &[bool],
    known: Option<&[f64]>,
    allowed: impl Fn(Option<f64>) -> Work,
    tolerance: Tolerance,
    control: &Control,
) -> Result<Searched, Limit> {
    let (problem, symmetries) = (Problem::new(lp, integer, tolerance), Symmetries::default());
    let mut incumbent = Incumbent::new(&problem.lp, integer, &problem.leeway).within(NOTICEABLE);
    known.inspect(|known| incumbent.offer_point(known));
    let (start, mut last, mut points) = (Start::of_rows(&problem.lp), incumbent.objective(), Vec::new());
    let mut search = TreeSearch::new(&problem, &symmetries, start, f64::NEG_INFINITY, incumbent, false, control);
    while search.open_nodes() > 0 && search.total_work() < allowed(last) {
        search.round(u64::MAX, true)?;
        if let Some((objective, values)) = search.incumbent.best.as_ref().filter(|best| Some(best.0) != last) {
            last = Some(*objective);
            points.push(values.clone());
        }
    }
    let work = search.total_work() + SETUP_WORK * problem.lp.size();
    Ok(Searched { points, bound: search.best_bound() - NOTICEABLE, work })
}

/// A solution of `lp`, which has no costs, if the `guess` is one or a short search finds one.
pub(super) fn any_solution(
    lp: Lp,
    integer: &[bool],
    guess: Vec<f64>,
    tolerance: Tolerance,
    control: &Control,
) -> Result<Option<Vec<f64>>, Limit> {
    if satisfies(&lp, &guess, &Leeway::primal(&lp, tolerance)) {
        return Ok(Some(guess));
    }
    let most = SOLUTION_WORK * lp.size();
    let allowed = |best: Option<f64>| if best.is_some() { 0 } else { most };
    Ok(search_part(lp, integer, None, allowed, tolerance, control)?.points.pop())
}
