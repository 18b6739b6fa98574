//! The search: dive from the node of the best bound for as long as that looks promising.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::incumbent::Incumbent;
use super::pseudocosts::{Branch, Pseudocosts};
use super::solution::{MipSolution, relative_gap};
use super::tree::{Change, Lineage, Node};
use crate::lp::{Lp, Scaling};
use crate::model::{Basis, BasisStatus, Model, Settings, Status};
use crate::numeric::tolerances::INTEGRALITY;
use crate::runtime::{Control, Limit, Phase, memory};
use crate::simplex::{Outcome, Simplex};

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
    scaling: Scaling,
    simplex: Simplex,
    integers: Vec<usize>,
    /// The bounds of the columns at the root, and in the simplex now.
    root_bounds: Vec<(f64, f64)>,
    bounds: Vec<(f64, f64)>,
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
        let mut search = match Self::new(model, basis, root_bound, settings, control) {
            Ok(search) => search,
            Err(limit) => return solution.status = Status::Limit(limit),
        };
        let ending = search.explore();
        let bound = search.best_bound();
        solution.status = match ending {
            Err(limit) => Status::Limit(limit),
            Ok(()) if search.is_closed() && search.incumbent.best.is_some() => Status::Optimal,
            Ok(()) if search.is_closed() => Status::Infeasible,
            Ok(()) => {
                solution.failure = Some("rounding errors kept a node from being settled".into());
                Status::Failed
            }
        };
        solution.bound = bound.is_finite().then(|| own(bound));
        solution.incumbent = search.incumbent.best.take().map(|(objective, values)| (own(objective), values));
        (solution.nodes, solution.report.pivots.nodes) = (search.solved.max(1), search.simplex.pivots);
        if search.open.len() > LARGE_TREE {
            let open = search.open;
            drop(control.spawn(move || drop(open)));
        }
    }

    fn new(
        model: &'a Model,
        basis: &Basis,
        bound: f64,
        settings: &'a Settings,
        control: &'a Control,
    ) -> Result<Self, Limit> {
        let lp = Lp::new(model);
        let (scaling, statuses) = (Scaling::choose(&lp), basis.statuses.clone());
        let bounds: Vec<(f64, f64)> = (0..model.columns()).map(|j| (model.lower[j], model.upper[j])).collect();
        let integers: Vec<usize> = (0..model.columns()).filter(|&j| model.integer[j]).collect();
        let mut root_bounds = bounds.clone();
        let inside = |j: usize, bound: f64, inwards: fn(f64) -> f64| {
            if model.violation(j, bound.round()) <= settings.tolerance { bound.round() } else { inwards(bound) }
        };
        integers
            .iter()
            .for_each(|&j| root_bounds[j] = (inside(j, bounds[j].0, f64::ceil), inside(j, bounds[j].1, f64::floor)));
        Ok(Self {
            simplex: Simplex::new(scaling.apply(lp), &statuses, settings.tolerance, control)?,
            open: BinaryHeap::from([Node {
                bound,
                number: 0,
                branch: None,
                path: Arc::default(),
                basis: statuses.into(),
            }]),
            incumbent: Incumbent::new(model, settings.tolerance),
            pseudocosts: Pseudocosts::new(model.columns()),
            diving: None,
            unsettled: f64::INFINITY,
            made: 1,
            solved: 0,
            model,
            settings,
            control,
            scaling,
            integers,
            root_bounds,
            bounds,
        })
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
        self.incumbent
            .objective()
            .map_or(bound == f64::INFINITY, |best| relative_gap(own(best), own(bound)) <= self.settings.gap)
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

    fn set_bounds(&mut self, Change { column, lower, upper }: Change) {
        if std::mem::replace(&mut self.bounds[column], (lower, upper)) != (lower, upper) {
            let unit = self.scaling.units[column];
            self.simplex.set_bounds(column, lower / unit, upper / unit);
        }
    }

    /// Gives the simplex a node's bounds and starting basis. Returns `false` if the bounds cross.
    fn enter(&mut self, node: &Node, dives: bool) -> Result<bool, Limit> {
        if dives {
            node.path.changes.iter().for_each(|&change| self.set_bounds(change));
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
                .for_each(|(column, (lower, upper))| self.set_bounds(Change { column, lower, upper }));
        }
        if self.settings.cold && node.branch.is_some() {
            self.simplex.load(&self.simplex.lp().slack_basis(), self.control)?;
        } else if !dives {
            self.simplex.load(&node.basis, self.control)?;
        }
        Ok(true)
    }

    fn value(&self, column: usize) -> f64 {
        (self.simplex.values()[column] * self.scaling.units[column]).clamp(self.bounds[column].0, self.bounds[column].1)
    }

    fn solve(&mut self, node: &Node, dives: bool) -> Result<(), Limit> {
        if !self.enter(node, dives)? {
            return Ok(());
        }
        let cutoff = self.incumbent.cutoff();
        let outcome = self.simplex.optimize_below(cutoff / self.scaling.objective, self.control)?;
        let objective = self.simplex.objective() * self.scaling.objective;
        match (&outcome, node.branch) {
            (Outcome::Optimal | Outcome::Cutoff, Some(branch)) => {
                self.pseudocosts.record(branch, objective - node.bound)
            }
            (Outcome::Failed | Outcome::Unbounded(_), _) => self.unsettled = self.unsettled.min(node.bound),
            _ => {}
        }
        if outcome != Outcome::Optimal || objective > cutoff {
            return Ok(());
        }
        let mut column = self.choose_column(INTEGRALITY);
        if column.is_none() {
            let feasible = self.incumbent.offer((0..self.model.columns()).map(|j| self.value(j)).collect());
            if feasible
                && self.incumbent.objective().is_some_and(|best| best - objective <= INTEGRALITY * (1.0 + best.abs()))
            {
                return Ok(());
            }
            // Rounding moved the point too far, as a large coefficient can make it.
            column = self.choose_column(0.0);
        }
        match column {
            Some(column) => self.branch(node, column, objective.max(node.bound)),
            None => self.unsettled = self.unsettled.min(objective),
        }
        Ok(())
    }

    /// The best column to branch on, among those further than `tolerance` from an integer.
    fn choose_column(&self, tolerance: f64) -> Option<usize> {
        let values = self
            .integers
            .iter()
            .filter(|&&j| self.simplex.statuses()[j] != BasisStatus::Lower)
            .map(|&j| (j, self.value(j)));
        let fractional = values.filter(|(_, value)| (value - value.round()).abs() > tolerance);
        fractional
            .map(|(j, value)| (j, self.pseudocosts.score(j, value)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|best| best.0)
    }

    /// The bounds past which a nonbasic column's reduced cost alone would lift the objective above the cutoff.
    fn fixings(&self) -> Vec<Change> {
        let room = self.incumbent.cutoff() / self.scaling.objective - self.simplex.objective();
        let fixing = |&column: &usize| {
            let ((lower, upper), rate) =
                (self.bounds[column], self.simplex.reduced()[column] / self.scaling.units[column]);
            if rate.abs() * (upper - lower) <= room || rate == 0.0 {
                return None;
            }
            let reach = (room.max(0.0) / rate.abs() + INTEGRALITY).floor();
            match self.simplex.statuses()[column] {
                BasisStatus::Lower if rate > 0.0 && lower + reach < upper => {
                    Some(Change { column, lower, upper: lower + reach })
                }
                BasisStatus::Upper if rate < 0.0 && upper - reach > lower => {
                    Some(Change { column, lower: upper - reach, upper })
                }
                _ => None,
            }
        };
        self.integers.iter().filter_map(fixing).collect()
    }

    fn branch(&mut self, parent: &Node, column: usize, bound: f64) {
        let (changes, mut path) = (self.fixings(), parent.path.clone());
        if !changes.is_empty() {
            changes.iter().for_each(|&change| self.set_bounds(change));
            path = Arc::new(Lineage { changes, before: Some(path) });
        }
        let (value, (lower, upper), basis) =
            (self.value(column), self.bounds[column], Arc::<[BasisStatus]>::from(self.simplex.statuses()));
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
