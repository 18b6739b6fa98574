//! Choosing the column to branch on: by pseudocosts where they are reliable, and else by probing both children.

use super::domain::Change;
use super::pseudocosts::{Branch, Pseudocosts, score};
use super::relaxation::{Estimate, Start};
use super::symmetry::{Orbits, Pruner};
use super::workbench::Workbench;
use crate::runtime::{Limit, Work};

/// A column's pseudocosts are reliable once both directions have been seen this often.
const RELIABLE: f64 = 4.0;
/// Probing ends after this many columns in a row that are no better.
const LOOKAHEAD: usize = 6;
const PROBE_PIVOTS: usize = 30;

/// A node that is to be split.
pub(super) struct Parent<'a> {
    pub estimate: &'a Estimate,
    pub start: &'a Start,
    pub orbits: Option<&'a Orbits>,
    pub pruner: &'a Pruner<'a>,
}

impl Parent<'_> {
    /// The columns that a branch moves: its own if it pins that, and else its whole orbit.
    pub fn moved(&self, Branch { column, up, .. }: Branch) -> Vec<usize> {
        match self.orbits.filter(|_| !self.pruner.pins(column, up)) {
            Some(Orbits(first)) => (0..first.len()).filter(|&j| first[j] == first[column]).collect(),
            None => vec![column],
        }
    }

    /// The bounds that a branch gives its column.
    pub fn decision(&self, Branch { column, up, .. }: Branch) -> Change {
        let value = self.estimate.values[column];
        let (lower, upper) = if up { (value.ceil(), f64::INFINITY) } else { (f64::NEG_INFINITY, value.floor()) };
        Change { column, lower, upper }
    }

    /// The best of the `fractional` columns. Probing may take about this much `work`.
    pub fn choose(
        &self,
        mut fractional: Vec<usize>,
        bench: &mut Workbench<'_>,
        pseudocosts: &mut Pseudocosts,
        work: Work,
    ) -> Result<usize, Limit> {
        let (values, mut sizes, end) = (&self.estimate.values, Vec::new(), bench.work() + work);
        if let Some(Orbits(first)) = self.orbits {
            sizes.resize(first.len(), 0.0);
            first.iter().for_each(|&first| sizes[first as usize] += 1.0);
            let lean = |j: usize| (values[j] - values[j].round()).abs();
            fractional.sort_by(|&a, &b| first[a].cmp(&first[b]).then(lean(b).total_cmp(&lean(a))));
            fractional.dedup_by_key(|&mut j| first[j]);
        }
        let size = |j: usize| self.orbits.map_or(1.0, |Orbits(first)| sizes[first[j] as usize]);
        let expected =
            |j: usize| size(j) * score(Branch::both(j, values[j]).map(|branch| pseudocosts.estimate(branch)));
        let mut candidates: Vec<(f64, usize)> = fractional.into_iter().map(|j| (expected(j), j)).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut misses) = ((f64::NEG_INFINITY, candidates[0].1), 0);
        let (room, is_alone) = (bench.incumbent.cutoff() - self.estimate.bound, candidates.len() == 1);
        for (mut merit, column) in candidates.into_iter().filter(|_| !is_alone) {
            if misses >= LOOKAHEAD || bench.work() >= end {
                break;
            }
            if size(column) > 1.0 || pseudocosts.history(column) < RELIABLE {
                let mut losses = [0.0; 2];
                for (branch, loss) in Branch::both(column, values[column]).into_iter().zip(&mut losses) {
                    *loss = self.probe(branch, bench, pseudocosts)?.min(room);
                    if *loss >= room {
                        return Ok(column);
                    }
                }
                (merit, misses) = (score(losses), misses + 1);
            }
            if merit > best.0 {
                (best, misses) = ((merit, column), 0);
            }
        }
        Ok(best.1)
    }

    /// What a branch seems to lose.
    fn probe(&self, branch: Branch, bench: &mut Workbench<'_>, pseudocosts: &mut Pseudocosts) -> Result<f64, Limit> {
        let (mark, decision, moved) = (bench.domain.mark(), self.decision(branch), self.moved(branch));
        let holds =
            moved.iter().all(|&column| bench.domain.tighten(Change { column, ..decision })) && bench.domain.propagate();
        let guess =
            holds.then(|| bench.relaxation.probe(&bench.domain.lp, self.start, bench.incumbent.cutoff(), PROBE_PIVOTS));
        bench.domain.undo_to(mark);
        let Some(objective) = guess.unwrap_or(Ok(Some(f64::INFINITY)))? else {
            return Ok(pseudocosts.estimate(branch));
        };
        if moved.len() == 1 && objective.is_finite() {
            pseudocosts.record(branch, objective - self.estimate.bound);
        }
        Ok(objective - self.estimate.bound)
    }
}
