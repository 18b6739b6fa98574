//! Our own search: lanes work side by side for a set amount of work, and then share what they have. No clock has a say, so
//! runs repeat exactly, and one thread finds what two do.

use std::collections::BinaryHeap;

use super::heuristics::Improver;
use super::incumbent::Incumbent;
use super::lane::{Lane, Round};
use super::problem::Problem;
use super::relaxation::Start;
use super::solver::Solver;
use super::symmetry::Symmetries;
use super::tally::Tally;
use super::tree::Node;
use super::workbench::{Workbench, take};
use crate::model::Searcher;
use crate::runtime::{Control, Limit, Work, memory, threads};

/// A round's work: this share of a lane's work so far, within these limits.
const ROUND_SHARE: usize = 16;
const SHORTEST_ROUND: Work = 100_000;
const LONGEST_ROUND: Work = 10_000_000;
/// Past this much memory in open nodes, the search goes depth first. Each is taken to hold a basis, a stabiliser, and
/// this much more.
const OPEN_BYTES: usize = 200 << 20;
const NODE_BYTES: usize = 1000;
/// Freeing more open nodes than this would hold up the result after a limit, so another thread does it.
const LARGE_TREE: usize = 100_000;

pub(super) struct TreeSearch<'a> {
    lanes: Vec<Lane<'a>>,
    open: BinaryHeap<Node>,
    problem: &'a Problem,
    root: Start,
    /// Where the LP of the last point from outside has ended.
    taken: Start,
    node_bytes: usize,
    control: &'a Control,
    pub incumbent: Incumbent<'a>,
    /// The work that its thread has done for other searches of the same program.
    pub side_work: Work,
}

impl<'a> TreeSearch<'a> {
    pub fn new(
        problem: &'a Problem,
        symmetries: &'a Symmetries,
        root: Start,
        bound: f64,
        incumbent: Incumbent<'a>,
        is_cold: bool,
        control: &'a Control,
    ) -> Self {
        let lane = |index: usize| {
            let solver = Solver::new(Workbench::new(problem, incumbent.clone(), control), symmetries, is_cold);
            Lane::new(solver, Improver::new(incumbent.lp, problem, symmetries, index))
        };
        let (lanes, start) = ((0..threads::count().max(2)).map(lane).collect(), root.clone());
        let open = BinaryHeap::from([Node { bound, number: 0, decision: None, branch: None, parent: None, start }]);
        let stabiliser = 2 * symmetries.points.len() * symmetries.generators.list.len();
        let node_bytes = NODE_BYTES + problem.lp.variables() + stabiliser;
        Self { lanes, open, problem, taken: root.clone(), root, node_bytes, control, incumbent, side_work: 0 }
    }

    /// Offers a point that is whole in its integer columns.
    pub fn offer(&mut self, values: &[f64]) -> Result<(), Limit> {
        let result = self.lanes[0].solver.bench.offer(values, &self.root);
        self.share();
        result
    }

    /// The same for a point from another search, whose LP is no work of this one.
    pub fn take(&mut self, values: &[f64], finder: Searcher, control: &Control) -> Result<(), Limit> {
        let result = take(self.problem, values, finder, &mut self.taken, &mut self.incumbent, control);
        self.share();
        result
    }

    pub fn tally(&self) -> Tally {
        self.lanes.iter().map(Lane::tally).fold(Tally::default(), Tally::plus)
    }

    /// The work of the busiest lane.
    pub fn work(&self) -> Work {
        self.lanes.iter().map(Lane::work).max().unwrap_or_default()
    }

    /// The work of all lanes.
    pub fn total_work(&self) -> Work {
        self.lanes.iter().map(Lane::work).sum()
    }

    /// The work for each core, with that on the side, if all lanes had one core fewer.
    #[cfg(feature = "highs")]
    pub fn work_beside_another(&self) -> Work {
        self.total_work() / (self.lanes.len() - 1) + self.side_work
    }

    pub fn open_nodes(&self) -> usize {
        self.open.len() + self.lanes.iter().map(|lane| lane.stack.len()).sum::<usize>()
    }

    fn least_bound(&self) -> f64 {
        self.lanes
            .iter()
            .map(Lane::least_bound)
            .chain(self.open.peek().map(|node| node.bound))
            .fold(f64::INFINITY, f64::min)
    }

    /// No point has an objective below this.
    pub fn best_bound(&self) -> f64 {
        self.incumbent.bound_from(self.least_bound())
    }

    /// Solves at most this many `nodes`. If it `shares` two cores with another search, it takes only one.
    pub fn round(&mut self, nodes: u64, shares: bool) -> Result<(), Limit> {
        if !memory::fits((self.open.len() * size_of::<Node>() + self.node_bytes * self.lanes.len() * 256) / 4) {
            return Err(Limit::Memory);
        }
        let (least, is_crowded) = (self.least_bound(), self.open.len() * self.node_bytes > OPEN_BYTES);
        let work = (self.work() / ROUND_SHARE).clamp(SHORTEST_ROUND, LONGEST_ROUND);
        self.deal();
        let has_nodes = |lane: &Lane<'_>| !lane.stack.is_empty() || !lane.open.is_empty();
        let (mut left, mut busy) = (nodes, self.lanes.iter().filter(|lane| has_nodes(lane)).count() as u64);
        let mut share = |lane: &Lane<'_>| {
            let nodes = if has_nodes(lane) { left.div_ceil(busy).min(u64::from(u32::MAX)) } else { 0 };
            (left, busy) = (left - nodes, busy - u64::from(has_nodes(lane)));
            Round { work, nodes, least, is_crowded }
        };
        let rounds: Vec<Round> = self.lanes.iter().map(&mut share).collect();
        let result = if shares && threads::count() == 2 {
            self.lanes.iter_mut().zip(rounds).try_for_each(|(lane, round)| lane.run(round, &self.root, self.control))
        } else {
            run_all(&mut self.lanes, &rounds, &self.root, self.control)
        };
        self.share();
        result
    }

    /// Gives each lane some of the best open nodes. Where there are too few, the lanes give up their highest.
    fn deal(&mut self) {
        let wanted = 2 * self.lanes.iter().map(|lane| lane.taken + 1).sum::<usize>();
        while self.open.len() < wanted {
            let fullest = self.lanes.iter_mut().max_by_key(|lane| lane.stack.len()).filter(|lane| lane.stack.len() > 1);
            let Some(lane) = fullest else { break };
            self.open.push(lane.stack.remove(0));
        }
        let mut order: Vec<&mut Lane<'_>> = self.lanes.iter_mut().collect();
        order.sort_by_key(|lane| lane.stack.len());
        let (count, cutoff) = (order.len(), self.incumbent.cutoff());
        let useful = std::iter::from_fn(|| self.open.pop()).filter(|node| node.bound <= cutoff);
        useful.take(wanted).enumerate().for_each(|(k, node)| order[k % count].open.push(node));
    }

    /// Brings the lanes' nodes, points and pseudocosts together.
    pub fn share(&mut self) {
        let is_small = self.open.len() < 8 * self.lanes.len();
        for index in 0..self.lanes.len() {
            let lane = &mut self.lanes[index];
            for mut node in lane.open.drain() {
                node.start.simplex.take_if(|_| !is_small);
                self.open.push(node);
            }
            self.incumbent.merge(&lane.solver.bench.incumbent);
            let news = std::mem::take(&mut lane.solver.pseudocosts.news);
            for (_, other) in self.lanes.iter_mut().enumerate().filter(|&(other, _)| other != index) {
                news.iter().for_each(|&(branch, loss)| other.solver.pseudocosts.learn(branch, loss));
            }
        }
        self.lanes.iter_mut().for_each(|lane| lane.solver.bench.incumbent.merge(&self.incumbent));
    }
}

fn run_all(lanes: &mut [Lane<'_>], rounds: &[Round], root: &Start, control: &Control) -> Result<(), Limit> {
    if let [lane] = lanes {
        return lane.run(rounds[0], root, control);
    }
    let (half, (first, second)) = (lanes.len() / 2, lanes.split_at_mut(rounds.len() / 2));
    let results = threads::join(
        || run_all(first, &rounds[..half], root, control),
        || run_all(second, &rounds[half..], root, control),
    );
    results.0.and(results.1)
}

impl Drop for TreeSearch<'_> {
    fn drop(&mut self) {
        if self.open.len() > LARGE_TREE {
            let open = std::mem::take(&mut self.open);
            drop(self.control.spawn(move || drop(open)));
        }
    }
}
