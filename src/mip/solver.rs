//! Solving one node: tighten its bounds, bound its LP, and split it.

use std::sync::Arc;

use super::branching::Parent;
use super::heuristics::dive;
use super::pseudocosts::{Branch, Pseudocosts};
use super::relaxation::{Estimate, Relaxed, Start};
use super::symmetry::{History, Orbits, Pin, Pruner, Symmetries};
use super::tally::Tally;
use super::tree::{Lineage, Node};
use super::workbench::Workbench;
use crate::numeric::tolerances::INTEGRALITY;
use crate::runtime::{Limit, Work};

/// What probing, the search through a node's images, and diving may take, beside the work of the nodes' own LPs.
/// Probing pays less under symmetry, where the columns differ little.
const PROBING_SHARE: f64 = 0.5;
const SYMMETRIC_PROBING_SHARE: f64 = 0.15;
const IMAGES_SHARE: f64 = 2.0;
const DIVING_SHARE: f64 = 0.05;
/// The nodes that they may count on before any has been solved, in work for each nonzero and variable.
const HEAD_START: usize = 1000;
/// What a lane's first dive is taken to cost, in the same unit.
const FIRST_DIVE: usize = 50;

pub(super) enum Solved {
    Closed,
    /// The second child is the one to solve first.
    Split(Box<[Node; 2]>),
    /// Rounding errors kept it from being settled, and no column is left to split.
    Unsettled,
}

/// The work that has gone to each task.
#[derive(Default)]
struct Spent {
    nodes: usize,
    probing: usize,
    diving: usize,
}

pub(super) struct Solver<'a> {
    pub bench: Workbench<'a>,
    pub pseudocosts: Pseudocosts,
    pub tally: Tally,
    /// The values of the latest LP that was split.
    pub latest: Vec<f64>,
    pruner: Pruner<'a>,
    is_symmetric: bool,
    is_cold: bool,
    spent: Spent,
}

impl<'a> Solver<'a> {
    pub fn new(bench: Workbench<'a>, symmetries: &'a Symmetries, is_cold: bool) -> Self {
        let (lp, is_symmetric) = (&bench.problem.lp, !symmetries.is_trivial());
        let (pseudocosts, pruner) = (Pseudocosts::new(lp.columns()), Pruner::new(symmetries, lp));
        let (tally, latest, spent) = Default::default();
        Self { bench, pseudocosts, tally, latest, pruner, is_symmetric, is_cold, spent }
    }

    pub fn work(&self) -> Work {
        self.bench.work() + self.pruner.work
    }

    /// What is left of a task's `share` of the work.
    fn allowance(&self, share: f64, spent: usize) -> usize {
        ((share * (self.spent.nodes + HEAD_START * self.bench.problem.lp.size()) as f64) as usize).saturating_sub(spent)
    }

    pub fn solve(&mut self, mut node: Node) -> Result<Solved, Limit> {
        let Some((pin, orbits)) = self.enter(&node) else { return Ok(Solved::Closed) };
        if self.is_cold && node.decision.is_some() {
            node.start = Start::of_rows(&self.bench.problem.lp);
        }
        let (work, pivots) = (self.bench.work(), self.bench.relaxation.counts.pivots);
        let settled = self.settle(&mut node);
        self.spent.nodes += self.bench.work() - work;
        self.tally.pivots += self.bench.relaxation.counts.pivots - pivots;
        self.tally.folded += u64::from(node.start.folds);
        let Some((estimate, fractional)) = settled? else { return Ok(Solved::Closed) };
        if fractional.is_empty() {
            return Ok(Solved::Unsettled);
        }
        self.bench.fix_by_reduced_costs(&estimate);
        let work = self.bench.work();
        // A folded node has no basis near it, which makes a dive the last resort. Only the root's lane has a head start.
        let is_due = node.decision.is_none()
            || DIVING_SHARE * self.spent.nodes as f64
                > self.spent.diving.max(self.bench.problem.lp.size() * FIRST_DIVE) as f64;
        if self.allowance(DIVING_SHARE, self.spent.diving) > 0
            && (self.bench.incumbent.best.is_none() || (is_due && !node.start.folds))
        {
            dive(
                &mut self.bench,
                estimate.values.clone(),
                Start { folds: false, ..node.start.clone() },
                self.tally.nodes,
            )?;
            self.spent.diving += self.bench.work() - work;
        }
        let parent = Parent { estimate: &estimate, start: &node.start, orbits: orbits.as_ref(), pruner: &self.pruner };
        let share = if self.is_symmetric { SYMMETRIC_PROBING_SHARE } else { PROBING_SHARE };
        let (work, allowed) = (self.bench.work(), self.allowance(share, self.spent.probing));
        let column = parent.choose(fractional, &mut self.bench, &mut self.pseudocosts, allowed)?;
        self.spent.probing += self.bench.work() - work;

        let [down, up] = Branch::both(column, estimate.values[column]);
        let is_cheaper = self.pseudocosts.estimate(down) < self.pseudocosts.estimate(up) && down.distance < 0.3;
        let goes_down = if self.is_symmetric { self.pruner.pins(column, false) } else { is_cheaper };
        let lineage = Arc::new(Lineage { pin, changes: self.bench.domain.changes(), before: node.parent.take() });
        let children = if goes_down { [up, down] } else { [down, up] }.map(|branch| Node {
            bound: estimate.bound.max(node.bound),
            number: self.tally.nodes,
            decision: Some(parent.decision(branch)),
            branch: (parent.moved(branch).len() == 1).then_some(branch),
            parent: Some(lineage.clone()),
            start: node.start.clone(),
        });
        self.latest = estimate.values;
        Ok(Solved::Split(Box::new(children)))
    }

    /// Gives the domain a node's bounds, with all that the rows and the symmetry imply. `None` if that leaves no point.
    fn enter(&mut self, node: &Node) -> Option<(Option<Pin>, Option<Orbits>)> {
        let (ancestors, allowed) = (node.ancestors(), self.allowance(IMAGES_SHARE, self.pruner.work));
        let domain = &mut self.bench.domain;
        domain.reset(ancestors.iter().flat_map(|ancestor| &ancestor.changes));
        let mut history: Vec<_> =
            ancestors.iter().map(|ancestor| (ancestor.pin.as_ref(), &ancestor.changes[..])).collect();
        let pin = node.decision.and_then(|decision| self.pruner.pin(decision, domain, &history));
        match node.decision {
            Some(decision) => domain.tighten(decision).then_some(())?,
            None => domain.queue_all(),
        }
        domain.propagate().then_some(())?;
        if !self.is_symmetric {
            return Some((None, None));
        }
        history.push((pin.as_ref(), &[]));
        let (mark, history): (_, &History<'_>) = (domain.mark(), &history);
        let orbits = self.pruner.reduce(domain, history, allowed / 2);
        self.tally.fixed += (domain.mark() - mark) as u64;
        let orbits = orbits.filter(|_| domain.propagate());
        self.tally.pruned += u64::from(orbits.is_none());
        Some((pin, Some(orbits?)))
    }

    /// A solution of the node's LP and the columns to split it by, unless the node is closed.
    fn settle(&mut self, node: &mut Node) -> Result<Option<(Estimate, Vec<usize>)>, Limit> {
        let (bench, start) = (&mut self.bench, &mut node.start);
        let mut relaxed = match bench.solve_quickly(start)? {
            Some(relaxed) => relaxed,
            None => bench.solve_carefully(start, false)?,
        };
        if let (Relaxed::Above(bound) | Relaxed::Open(Estimate { bound, .. }), Some(branch)) = (&relaxed, node.branch) {
            self.pseudocosts.record(branch, bound - node.bound);
        }
        let mut solved_exactly = false;
        while let Relaxed::Open(estimate) = relaxed {
            let mut fractional = bench.fractional(&estimate.values, INTEGRALITY);
            if fractional.is_empty() {
                bench.incumbent.offer(&estimate);
                if estimate.bound > bench.incumbent.cutoff() {
                    return Ok(None);
                } else if !estimate.certified {
                    relaxed = bench.solve_carefully(start, false)?;
                    continue;
                }
                // Rounding moved the point too far, as a large coefficient can make it.
                fractional = bench.fractional(&estimate.values, 0.0);
            }
            if !fractional.is_empty() {
                return Ok(Some((estimate, fractional)));
            }
            // A big-M row can magnify the rounding of the data until the point fails. The decimals have none.
            let is_last = std::mem::replace(&mut solved_exactly, true);
            relaxed = if is_last { Relaxed::Unsettled } else { bench.solve_carefully(start, true)? };
        }
        Ok(matches!(relaxed, Relaxed::Unsettled).then(|| self.halved(node.bound)))
    }

    /// Stands for a solution that halves some integer column's range, since smaller LPs may be settled where this one is not.
    fn halved(&self, bound: f64) -> (Estimate, Vec<usize>) {
        let (lp, integers) = (&self.bench.domain.lp, &self.bench.problem.integers);
        let column = integers.iter().copied().find(|&j| (1.0..f64::INFINITY).contains(&(lp.upper[j] - lp.lower[j])));
        let mut values: Vec<f64> = (0..lp.columns()).map(|j| 0.0_f64.clamp(lp.lower[j], lp.upper[j])).collect();
        if let Some(j) = column {
            values[j] = lp.lower[j].midpoint(lp.upper[j]).floor() + 0.5;
        }
        (Estimate { bound, reduced: vec![0.0; lp.columns()], values, certified: false }, column.into_iter().collect())
    }
}
