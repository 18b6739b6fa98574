//! A short cut from a level of the ladder to the unfolded LP, as a crossover from the level's solution.
//!
//! Each level costs a few passes over its LP, and the last ones are nearly as large as the unfolded LP. But once few of its
//! entries belong to variables that need pushes, the reductions of its faces leave less than those levels would visit.

use super::face::Crossing;
use super::lift::Level;
use super::run::Run;
use crate::lp::{Lp, Vertex};
use crate::model::BasisStatus;
use crate::runtime::{Activity, Limit, Work};
use crate::symmetry::unfold;

/// The work that its pushes may take, for each nonzero and variable of the unfolded LP.
const BUDGET: Work = 300;
/// The share of that LP's entries from which the reductions are not tried, and the share of its size that they may leave.
const MOST_ENTRIES: f64 = 0.7;
const MOST_LEFT: f64 = 0.6;

/// Whether the faces of a `level`'s solution promise to be small in the `unfolded` LP.
pub(super) fn is_promising(level: &Level, unfolded: &Lp) -> bool {
    let (n, partition) = (unfolded.columns(), &level.partition);
    let line = |v: usize| v.checked_sub(n).map_or_else(|| unfolded.by_column.column(v), |i| unfolded.by_row.column(i));
    let classes = level.splits_into_superbasics().into_iter().zip(partition.first.iter().zip(&partition.sizes));
    let moving = classes
        .filter(|&(moves, (_, &size))| moves && size > 1)
        .map(|(_, (&first, &size))| line(first as usize).len() * size as usize);
    (moving.sum::<usize>() as f64) < MOST_ENTRIES * unfolded.by_column.nonzeros() as f64
}

/// An optimal basis of the `unfolded` LP, unless that proves costly.
pub(super) fn leap(level: &Level, unfolded: &Lp, run: &mut Run<'_>) -> Result<Option<Vec<BasisStatus>>, Limit> {
    run.control.switch_to(Activity::Reduce);
    let Level { partition, vertex, .. } = level;
    let statuses = partition.class_of.iter().map(|&class| vertex.statuses[class as usize]).collect();
    let vertex =
        Vertex { statuses, values: unfold(&vertex.values, partition), reduced: unfold(&vertex.reduced, partition) };
    let mut crossing = Crossing::new(unfolded, vertex, run.control)?;
    if crossing.size() as f64 <= MOST_LEFT * unfolded.size() as f64 {
        crossing.push(BUDGET * unfolded.size(), run.control)?;
    }
    if crossing.size() > 0 {
        return Ok(None);
    }
    let (statuses, pivots) = crossing.into_basis(unfolded);
    run.report.count_level(pivots, false);
    Ok(Some(statuses))
}
