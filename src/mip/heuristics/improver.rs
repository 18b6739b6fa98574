//! When the local search runs, and on what: from nothing, from a rounded LP solution, or within a subgroup.

use super::subgroup::{Subgroups, identified};
use super::walk::Walk;
use crate::lp::Lp;
use crate::mip::problem::Problem;
use crate::mip::relaxation::Start;
use crate::mip::symmetry::Symmetries;
use crate::mip::workbench::Workbench;
use crate::numeric::smallest_nonzero;
use crate::numeric::tolerances::NEGLIGIBLE_SHARE;
use crate::runtime::{Control, Limit, Work};

/// Work for each nonzero and variable: how long the first walk goes on without progress, how long it goes on
/// at most, and how long a later one does before it starts elsewhere.
const FIRST_PATIENCE: Work = 100;
const FIRST_WORK: Work = 3000;
const PATIENCE: Work = 1000;
/// A walk that has no point yet makes progress when it violates this share of the rows that it did.
const PROGRESS: f64 = 0.75;
/// The work between two looks at the clock.
const STRETCH: Work = 200_000;
/// The share of the tree's work that the walks get: without symmetry, and with it, where good points are hard to find in
/// the tree. It halves each time that the work grows tenfold from the last figure.
const SHARE: f64 = 0.03;
const SYMMETRIC_SHARE: f64 = 0.3;
const EARLY_WORK: f64 = 1e8;
/// Symmetry counts for that if one integer column in this many repeats another.
const WIDESPREAD: usize = 4;
/// It is this many times larger while there is no incumbent.
const URGENCY: f64 = 3.0;

/// The best point of a short walk from `start`, before any LP is solved. The integer columns of `lp` have whole bounds.
pub(in crate::mip) fn first_point(
    lp: &Lp,
    integer: &[bool],
    start: Option<&[f64]>,
    control: &Control,
) -> Option<Vec<f64>> {
    let (mut walk, size) = (Walk::new(lp.clone(), integer.to_vec(), 0), lp.size());
    if let Some(start) = start {
        walk.restart(start);
    }
    let (mut best, mut target, mut fewest, mut progress) = (None, f64::INFINITY, usize::MAX, walk.work);
    while walk.work < (progress + FIRST_PATIENCE * size).min(FIRST_WORK * size) && control.check().is_ok() {
        if let Some((objective, values)) = walk.run(target, STRETCH.min(10 * size)) {
            (best, target, fewest) = (Some(values.to_vec()), below(lp, objective), usize::MAX);
            progress = walk.work;
            if lp.cost.iter().all(|&cost| cost == 0.0) {
                break;
            }
        } else if best.is_none() && (walk.violated_rows() as f64) < PROGRESS * fewest as f64 {
            (fewest, progress) = (walk.violated_rows(), walk.work);
        }
    }
    best
}

/// The target after a point with this `objective`.
fn below(lp: &Lp, objective: f64) -> f64 {
    objective - (0.5 * smallest_nonzero(lp.cost.iter().copied())).min(NEGLIGIBLE_SHARE * (1.0 + objective.abs()))
}

/// A lane's local search. The first lane's is one long walk, and the others make many short ones.
pub(in crate::mip) struct Improver<'a> {
    /// Without the cuts.
    lp: Lp,
    integer: &'a [bool],
    walk: Option<Walk>,
    /// The walk's column for each of ours, if it is within a subgroup.
    orbits: Option<Vec<u32>>,
    subgroups: Option<Subgroups<'a>>,
    share: f64,
    index: usize,
    /// The work at which the walk is given up, and the objective that it has reached.
    stale_at: Work,
    target: f64,
    work: Work,
}

impl<'a> Improver<'a> {
    pub fn new(original: &Lp, problem: &'a Problem, symmetries: &'a Symmetries, index: usize) -> Self {
        let (mut lp, n) = (original.clone(), original.columns());
        lp.lower[..n].copy_from_slice(&problem.lp.lower[..n]);
        lp.upper[..n].copy_from_slice(&problem.lp.upper[..n]);
        let subgroups = if index > 0 { Subgroups::new(symmetries, index as u64) } else { None };
        let is_symmetric = symmetries.repeats() * WIDESPREAD >= problem.integers.len();
        let share = if problem.integers.is_empty() {
            0.0
        } else if is_symmetric {
            SYMMETRIC_SHARE
        } else {
            SHARE
        };
        Self {
            lp,
            integer: &problem.integer,
            walk: None,
            orbits: None,
            subgroups,
            share,
            index,
            stale_at: 0,
            target: f64::INFINITY,
            work: 0,
        }
    }

    pub fn work(&self) -> Work {
        self.work
    }

    /// Walks for its share of the `tree`'s work, and for at `most` that much. Returns the work that it took. `latest` is
    /// an LP's solution, or empty.
    pub fn run(
        &mut self,
        bench: &mut Workbench<'_>,
        latest: &[f64],
        root: &Start,
        tree: Work,
        most: Work,
        control: &Control,
    ) -> Result<Work, Limit> {
        let urgency = if bench.incumbent.best.is_none() { URGENCY } else { 1.0 };
        let share = urgency * self.share / (tree as f64 / EARLY_WORK).max(1.0).powf(0.3);
        let (before, end, mut best) = (self.work, ((share * tree as f64) as usize).min(self.work + most), None);
        while self.work < end {
            control.check()?;
            if self.work >= self.stale_at {
                self.start_again(latest);
            }
            let Some(walk) = &mut self.walk else { break };
            let (start, target) = (walk.work, self.target.min(bench.incumbent.cutoff()));
            if let Some((objective, values)) = walk.run(target, STRETCH.min(end.saturating_sub(self.work))) {
                let unfolded = |orbits: &Vec<u32>| orbits.iter().map(|&orbit| values[orbit as usize]).collect();
                (best, self.target) =
                    (Some(self.orbits.as_ref().map_or_else(|| values.to_vec(), unfolded)), below(&self.lp, objective));
            }
            self.work += walk.work - start;
        }
        best.map_or(Ok(()), |values: Vec<f64>| bench.offer(&values, root))?;
        Ok(self.work - before)
    }

    fn start_again(&mut self, latest: &[f64]) {
        let seed = (self.work + self.index) as u64;
        let (lp, integer) = match &mut self.subgroups {
            Some(subgroups) => {
                let orbits = subgroups.draw(self.lp.columns());
                let integer = orbits.first.iter().map(|&j| self.integer[j as usize]).collect();
                let small = identified(&self.lp, &orbits);
                self.orbits = Some(orbits.class_of);
                (small, integer)
            }
            None => (self.lp.clone(), self.integer.to_vec()),
        };
        self.work += 30 * self.lp.size();
        self.stale_at = self.work + PATIENCE * lp.size() + if self.index == 0 { 2 * self.work } else { 0 };
        let mut walk = Walk::new(lp, integer, seed);
        if self.orbits.is_none() && !latest.is_empty() {
            walk.restart(latest);
        }
        self.walk = Some(walk);
    }
}
