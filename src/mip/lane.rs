//! One thread's part of the tree. It goes depth first for as long as that looks promising, and then to its best bound.

use std::collections::BinaryHeap;

use super::heuristics::Improver;
use super::relaxation::Start;
use super::solver::{Solved, Solver};
use super::tally::Tally;
use super::tree::Node;
use crate::runtime::{Control, Limit, Work};

/// A plunge goes on while its bound lies within this share of the way from the best bound to the cutoff.
const PLUNGE_SHARE: f64 = 0.5;
/// It also goes on until it has done this many times the work of its first node, which had to be factored.
const AMORTISED: usize = 8;
/// But on a plateau of equal bounds it could go on for ever, so it goes back only within this share of the lane's work.
const LONGEST_SHARE: usize = 32;
/// The memory of the tableaus and factors that a plunge keeps for going back.
const KEPT_BYTES: usize = 32 << 20;

/// What a lane may do before the lanes meet again.
#[derive(Clone, Copy)]
pub(super) struct Round {
    pub work: Work,
    pub nodes: u64,
    /// The least bound of all open nodes.
    pub least: f64,
    /// Whether there are so many of them that every plunge has to be finished.
    pub is_crowded: bool,
}

pub(super) struct Lane<'a> {
    pub solver: Solver<'a>,
    pub improver: Improver<'a>,
    /// The nodes of the plunge, with the next one last.
    pub stack: Vec<Node>,
    pub open: BinaryHeap<Node>,
    /// The least bound among nodes that rounding errors kept from being settled, or a limit from being solved.
    pub unsettled: f64,
    /// The nodes that it took from `open` in the last round.
    pub taken: usize,
    /// Whether the last node of the stack is a child of the one just solved.
    is_diving: bool,
    /// The work after which the plunge may be left, and that after which it has to be.
    amortised_at: Work,
    stale_at: Work,
}

impl<'a> Lane<'a> {
    pub fn new(solver: Solver<'a>, improver: Improver<'a>) -> Self {
        let (stack, open) = Default::default();
        Self {
            solver,
            improver,
            stack,
            open,
            unsettled: f64::INFINITY,
            taken: 0,
            is_diving: false,
            amortised_at: 0,
            stale_at: 0,
        }
    }

    pub fn tally(&self) -> Tally {
        let tally = self.solver.tally;
        Tally { probing_pivots: self.solver.bench.relaxation.counts.pivots - tally.pivots, ..tally }
    }

    pub fn work(&self) -> Work {
        self.solver.work() + self.improver.work()
    }

    pub fn least_bound(&self) -> f64 {
        self.stack.iter().chain(self.open.peek()).map(|node| node.bound).fold(self.unsettled, f64::min)
    }

    /// `root` is where the heuristics' LPs start.
    pub fn run(&mut self, round: Round, root: &Start, control: &Control) -> Result<(), Limit> {
        let is_idle = self.stack.is_empty() && self.open.is_empty();
        let before = self.solver.work();
        let (tree, most) = if is_idle { (before + round.work, round.work) } else { (before, round.work / 2) };
        let spent = self.improver.run(&mut self.solver.bench, &self.solver.latest, root, tree, most, control)?;
        let (end, last) = (before + round.work.saturating_sub(spent), self.solver.tally.nodes + round.nodes);
        self.taken = 0;
        while self.solver.work() < end && self.solver.tally.nodes < last {
            control.check()?;
            let Some((node, is_new_plunge)) = self.next(round) else { break };
            let (bound, before) = (node.bound, self.solver.work());
            let solved = self.solver.solve(node).inspect_err(|_| self.unsettled = self.unsettled.min(bound))?;
            self.solver.tally.nodes += 1;
            if is_new_plunge {
                self.amortised_at = before + AMORTISED * (self.solver.work() - before);
                self.stale_at = before + before / LONGEST_SHARE;
            }
            self.is_diving = matches!(solved, Solved::Split(_));
            match solved {
                Solved::Closed => {}
                Solved::Unsettled => self.unsettled = self.unsettled.min(bound),
                Solved::Split(children) => self.push(*children),
            }
        }
        Ok(())
    }

    fn push(&mut self, children: [Node; 2]) {
        let kept = children[0].start.simplex.as_ref().map_or(usize::MAX, |simplex| KEPT_BYTES / simplex.bytes().max(1));
        if let Some(old) = self.stack.len().checked_sub(kept.max(1)) {
            self.stack[..=old]
                .iter_mut()
                .rev()
                .take_while(|node| node.start.simplex.is_some())
                .for_each(|node| node.start.simplex = None);
        }
        self.solver.tally.splits += 1;
        self.stack.extend(children);
    }

    fn next(&mut self, round: Round) -> Option<(Node, bool)> {
        let incumbent = &self.solver.bench.incumbent;
        let (cutoff, least) = (incumbent.cutoff(), incumbent.rounded_up(round.least));
        while let Some(node) = self.stack.pop() {
            if node.bound > cutoff {
                self.is_diving = false;
                continue;
            }
            let may_go_back = cutoff.is_finite() && self.solver.work() < self.stale_at;
            let is_promising = (self.is_diving || may_go_back) && node.bound - least <= PLUNGE_SHARE * (cutoff - least);
            if is_promising || round.is_crowded || self.solver.work() < self.amortised_at {
                return Some((node, false));
            }
            for mut node in self.stack.drain(..).chain([node]) {
                node.start.simplex = None;
                self.open.push(node);
            }
        }
        self.taken += 1;
        std::iter::from_fn(|| self.open.pop()).find(|node| node.bound <= cutoff).map(|node| (node, true))
    }
}
