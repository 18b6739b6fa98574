//! The search: dive from the node of the best bound for as long as that looks promising.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::incumbent::Incumbent;
use super::integrality::{rows_to_watch, tighten};
use super::pseudocosts::{Branch, Pseudocosts};
use super::relaxation::{Estimate, Relaxation, Relaxed};
use super::solution::{MipSolution, relative_gap};
use super::tree::{Change, Lineage, Node};
use crate::certify::{Leeway, Proof, Tolerance, reachable_sides};
use crate::lp::Lp;
use crate::model::{Basis, BasisStatus, Model, Settings, Status};
use crate::numeric::tolerances::INTEGRALITY;
use crate::runtime::{Control, Limit, Phase, memory};

/// A dive goes on while its bound lies within this share of the way from the best bound to the cutoff.
const DIVE_SHARE: f64 = 0.5;
/// Nodes between two looks at the memory, and two reports of progress.
const ROUTINE: u64 = 256;
/// Freeing more open nodes than this would hold up the result after a limit, so another thread does it.
const LARGE_TREE: usize = 100_000;

/// Objectives are minimised, without the constant; they and the bounds are in the model's units.
pub(super) struct Search<'a> {
    model: &'a Model,
    settings: &'a Settings,
    control: &'a Control,
    relaxation: Relaxation<'a>,
    integers: Vec<usize>,
    /// The rows whose divisors are checked at each node.
    watched: Vec<usize>,
    root_bounds: Vec<(f64, f64)>,
    incumbent: Incumbent<'a>,
    pseudocosts: Pseudocosts,
    open: BinaryHeap<Node>,
    /// The child that continues the dive, from the basis and the bounds that the simplex has.
    diving: Option<Node>,
    /// The least bound among nodes that rounding errors kept from being settled.
    unsettled: f64,
    made: u64,
    solved: u64,
}

impl<'a> Search<'a> {
    /// Searches from the root's optimal `basis`, and completes `solution`, which holds the root's results.
    pub fn run(
        model: &'a Model,
        basis: &Basis,
        settings: &'a Settings,
        control: &'a Control,
        solution: &mut MipSolution,
    ) {
        let own = |objective: f64| model.sense.sign() * objective + model.constant;
        let root_bound =
            solution.bound.map_or(f64::NEG_INFINITY, |bound| model.sense.sign() * (bound - model.constant));
        let original = Lp::new(model);
        let (mut lp, leeway) = (original.clone(), Leeway::primal(&original, Tolerance::strict(settings)));
        if let Err(proof) = tighten(&mut lp, &model.integer, &leeway) {
            return (solution.status, solution.bound, solution.proof) = (Status::Infeasible, None, Some(proof));
        }
        let mut search = match Relaxation::new(lp, leeway, &basis.statuses, settings, control) {
            Ok(relaxation) => Search::new((model, &original), relaxation, root_bound, settings, control),
            Err(limit) => return solution.status = Status::Limit(limit),
        };
        let ending = search.explore();
        let bound = search.best_bound();
        solution.status = match ending {
            Err(limit) => Status::Limit(limit),
            Ok(()) if search.is_closed() && search.incumbent.best.is_some() => Status::Optimal,
            Ok(()) if search.is_closed() => {
                solution.proof = Some(Proof::Exhausted { leaves: search.made.div_ceil(2) });
                Status::Infeasible
            }
            Ok(()) => {
                solution.failure = Some("rounding errors kept a node from being settled".into());
                Status::Failed
            }
        };
        solution.bound = bound.is_finite().then(|| own(bound));
        solution.incumbent = search.incumbent.best.take().map(|(objective, values)| (own(objective), values));
        (solution.nodes, solution.report.pivots.nodes) = (search.solved.max(1), search.relaxation.simplex.pivots);
        if search.open.len() > LARGE_TREE {
            let open = search.open;
            drop(control.spawn(move || drop(open)));
        }
    }

    fn new(
        (model, original): (&'a Model, &'a Lp),
        relaxation: Relaxation<'a>,
        bound: f64,
        settings: &'a Settings,
        control: &'a Control,
    ) -> Self {
        let (lp, basis) = (&relaxation.lp, relaxation.simplex.statuses().into());
        Self {
            open: BinaryHeap::from([Node { bound, number: 0, branch: None, path: Arc::default(), basis }]),
            incumbent: Incumbent::new(original, &model.integer),
            pseudocosts: Pseudocosts::new(model.columns()),
            integers: (0..model.columns()).filter(|&j| model.integer[j]).collect(),
            watched: rows_to_watch(lp, &model.integer),
            root_bounds: (0..model.columns()).map(|j| (lp.lower[j], lp.upper[j])).collect(),
            diving: None,
            unsettled: f64::INFINITY,
            made: 1,
            solved: 0,
            relaxation,
            model,
            settings,
            control,
        }
    }

    /// No point has an objective below this.
    fn best_bound(&self) -> f64 {
        let least =
            self.open.peek().into_iter().chain(&self.diving).map(|node| node.bound).fold(self.unsettled, f64::min);
        let best = self.incumbent.objective().unwrap_or(f64::INFINITY);
        if least > self.incumbent.cutoff() || least == f64::INFINITY {
            best
        } else {
            self.incumbent.rounded_up(least).min(best)
        }
    }

    /// Whether nothing is left that could beat the incumbent by more than the gap.
    fn is_closed(&self) -> bool {
        let (bound, own) =
            (self.best_bound(), |objective: f64| objective + self.model.sense.sign() * self.model.constant);
        self.incumbent.objective().map_or(bound == f64::INFINITY, |best| {
            bound >= best || (self.settings.gap > 0.0 && relative_gap(own(best), own(bound)) <= self.settings.gap)
        })
    }

    fn explore(&mut self) -> Result<(), Limit> {
        while !self.is_closed() && (self.diving.is_some() || !self.open.is_empty()) {
            self.control.check()?;
            if self.solved >= self.settings.node_limit {
                return Err(Limit::Nodes);
            }
            let (dives, cutoff) = (self.diving.is_some(), self.incumbent.cutoff());
            let Some(node) = self.diving.take().or_else(|| self.open.pop()).filter(|node| node.bound <= cutoff) else {
                continue;
            };
            if let Err(limit) = self.solve(&node, dives) {
                self.open.push(node);
                return Err(limit);
            }
            self.solved += 1;
            if self.solved % ROUTINE == 1 {
                self.control.report(Phase::Branch, self.solved as usize, self.solved as usize + self.open.len());
                if !memory::fits(self.open.len() * 32 + ROUTINE as usize * self.model.variables()) {
                    return Err(Limit::Memory);
                }
            }
        }
        Ok(())
    }

    /// Gives the simplex a node's bounds and starting basis. Returns `false` if the bounds cross, or a divisor leaves no point.
    fn enter(&mut self, node: &Node, dives: bool) -> Result<bool, Limit> {
        if dives {
            node.path.changes.iter().for_each(|&change| self.relaxation.set_bounds(change));
        } else {
            let mut wanted = self.root_bounds.clone();
            for &Change { column, lower, upper } in node.path.all_changes() {
                wanted[column] = (wanted[column].0.max(lower), wanted[column].1.min(upper));
            }
            if wanted.iter().any(|(lower, upper)| lower > upper) {
                return Ok(false);
            }
            wanted
                .into_iter()
                .enumerate()
                .for_each(|(column, (lower, upper))| self.relaxation.set_bounds(Change { column, lower, upper }));
        }
        let Relaxation { lp, leeway, simplex, .. } = &mut self.relaxation;
        if self.settings.cold && node.branch.is_some() {
            simplex.load(&lp.slack_basis(), self.control)?;
        } else if !dives {
            simplex.load(&node.basis, self.control)?;
        }
        Ok(self.watched.iter().all(|&row| reachable_sides(lp, &self.model.integer, row, leeway).is_some()))
    }

    fn solve(&mut self, node: &Node, dives: bool) -> Result<(), Limit> {
        if !self.enter(node, dives)? {
            return Ok(());
        }
        let cutoff = self.incumbent.cutoff();
        let mut relaxed = match self.relaxation.solve_quickly(cutoff)? {
            Some(relaxed) => relaxed,
            None => self.relaxation.solve_carefully(cutoff, false)?,
        };
        if let (Relaxed::Above(bound) | Relaxed::Open(Estimate { bound, .. }), Some(branch)) = (&relaxed, node.branch) {
            self.pseudocosts.record(branch, bound - node.bound);
        }
        let mut solved_exactly = false;
        while let Relaxed::Open(estimate) = &relaxed {
            let mut column = self.choose_column(estimate, INTEGRALITY);
            if column.is_none() {
                self.incumbent.offer(estimate, &self.relaxation.leeway);
                if estimate.bound > self.incumbent.cutoff() {
                    return Ok(());
                } else if !estimate.certified {
                    relaxed = self.relaxation.solve_carefully(self.incumbent.cutoff(), false)?;
                    continue;
                }
                // Rounding moved the point too far, as a large coefficient can make it.
                column = self.choose_column(estimate, 0.0);
            }
            match column {
                Some(column) => {
                    self.branch(node, column, estimate);
                    return Ok(());
                }
                // A big-M row can magnify the rounding of the data until the point fails. The decimals have none.
                None if !std::mem::replace(&mut solved_exactly, true) => {
                    relaxed = self.relaxation.solve_carefully(self.incumbent.cutoff(), true)?;
                }
                None => relaxed = Relaxed::Unsettled,
            }
        }
        if matches!(relaxed, Relaxed::Unsettled) {
            self.split_blindly(node);
        }
        Ok(())
    }

    /// Halves the range of some integer column, since smaller LPs may be settled where this one is not.
    fn split_blindly(&mut self, node: &Node) {
        let lp = &self.relaxation.lp;
        let Some(&column) =
            self.integers.iter().find(|&&j| (1.0..f64::INFINITY).contains(&(lp.upper[j] - lp.lower[j])))
        else {
            return self.unsettled = self.unsettled.min(node.bound);
        };
        let middle = lp.lower[column].midpoint(lp.upper[column]).floor() + 0.5;
        let (reduced, values) = (vec![0.0; lp.columns()], vec![middle; lp.columns()]);
        self.branch(node, column, &Estimate { bound: node.bound, reduced, values, certified: false });
    }

    /// The best column to branch on, among those further than `tolerance` from an integer.
    fn choose_column(&self, estimate: &Estimate, tolerance: f64) -> Option<usize> {
        let values = self.integers.iter().map(|&j| (j, estimate.values[j])).filter(|&(_, value)| value != 0.0);
        let fractional = values.filter(|(_, value)| (value - value.round()).abs() > tolerance);
        fractional
            .map(|(j, value)| (j, self.pseudocosts.score(j, value)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|best| best.0)
    }

    /// The bounds past which a column's reduced cost alone would lift the objective above the cutoff.
    fn fixings(&self, estimate: &Estimate) -> Vec<Change> {
        let (lp, room) = (&self.relaxation.lp, self.incumbent.cutoff() - estimate.bound);
        let fixing = |&column: &usize| {
            let (lower, upper, rate) = (lp.lower[column], lp.upper[column], estimate.reduced[column]);
            if rate.abs() * (upper - lower) <= room || rate == 0.0 {
                return None;
            }
            let reach = (room.max(0.0) / rate.abs() + INTEGRALITY).floor();
            match estimate.values[column] {
                value if rate > 0.0 && value == lower && lower + reach < upper => {
                    Some(Change { column, lower, upper: lower + reach })
                }
                value if rate < 0.0 && value == upper && upper - reach > lower => {
                    Some(Change { column, lower: upper - reach, upper })
                }
                _ => None,
            }
        };
        self.integers.iter().filter_map(fixing).collect()
    }

    fn branch(&mut self, parent: &Node, column: usize, estimate: &Estimate) {
        let (changes, mut path) = (self.fixings(estimate), parent.path.clone());
        if !changes.is_empty() {
            changes.iter().for_each(|&change| self.relaxation.set_bounds(change));
            path = Arc::new(Lineage { changes, before: Some(path) });
        }
        let (lower, upper) = (self.relaxation.lp.lower[column], self.relaxation.lp.upper[column]);
        let (value, bound) = (estimate.values[column], estimate.bound.max(parent.bound));
        let basis = Arc::<[BasisStatus]>::from(self.relaxation.simplex.statuses());
        let [down, up] = Branch::both(column, value);
        let order = if self.pseudocosts.estimate(down) < self.pseudocosts.estimate(up) && down.distance < 0.3 {
            [up, down]
        } else {
            [down, up]
        };
        let [later, sooner] = order.map(|branch| {
            let change = if branch.up {
                Change { column, lower: value.ceil(), upper }
            } else {
                Change { column, lower, upper: value.floor() }
            };
            let path = Arc::new(Lineage { changes: vec![change], before: Some(path.clone()) });
            self.made += 1;
            Node { bound, number: self.made, branch: Some(branch), path, basis: basis.clone() }
        });
        self.open.push(later);
        let least = self.open.peek().map_or(bound, |node| node.bound);
        if bound - least <= DIVE_SHARE * (self.incumbent.cutoff() - least) {
            self.diving = Some(sooner)
        } else {
            self.open.push(sooner)
        }
    }
}
