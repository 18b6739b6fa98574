//! Alternating the dual and the primal simplex until neither has anything left to do.

use super::Simplex;
use crate::linalg::Entries;
use crate::model::tolerances::{PERTURBATION, WORKING_SHARE};
use crate::model::{Control, Limit};

/// Runs of either simplex in one call. Each removes what the one before it shifted, and two or three are usual.
const ROUNDS: usize = 24;
/// Rounds in which a stall is met by perturbation. Later ones have only tiny shifts to remove.
const PERTURBED_ROUNDS: usize = 6;
/// Degenerate steps in a run after which it perturbs.
const PERTURB_AFTER: usize = 40;
/// Pivots after which the values are computed afresh before they are called optimal.
const DRIFT: u64 = 50;

/// How a simplex run ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Outcome {
    Optimal,
    /// With multipliers `y` for the rows, such that `yᵀ(Ax − s) = 0` cannot hold within the bounds: the sum is negative.
    Infeasible(Entries),
    /// From the current, feasible values, with a direction for each variable that moves.
    Unbounded(Entries),
    /// The objective has passed the cutoff, or the goal.
    Cutoff,
    /// Rounding errors prevented an end.
    Failed,
}

/// Watches one run for degeneracy. A run that stalls first perturbs its data; if it still stalls it follows Bland's
/// rule, which cannot cycle, until it makes a real step.
pub(super) struct Stall {
    may_perturb: bool,
    degenerate: usize,
    in_a_row: usize,
    patience: usize,
}

impl Stall {
    /// Records a step, and returns whether it is time to perturb.
    pub fn record(&mut self, progress: bool) -> bool {
        self.degenerate += usize::from(!progress);
        self.in_a_row = if progress { 0 } else { self.in_a_row + 1 };
        self.degenerate > PERTURB_AFTER && std::mem::take(&mut self.may_perturb)
    }

    pub fn needs_bland(&self) -> bool {
        self.in_a_row >= self.patience
    }
}

impl Simplex {
    pub fn optimize(&mut self, control: &Control) -> Result<Outcome, Limit> {
        self.optimize_below(f64::INFINITY, control)
    }

    /// Optimises, but may give up once the optimum is known to lie above `cutoff`. Leaves the costs unshifted.
    pub fn optimize_below(&mut self, cutoff: f64, control: &Control) -> Result<Outcome, Limit> {
        self.optimize_within(f64::NEG_INFINITY, cutoff, control)
    }

    /// Optimises from feasible values, but may stop at feasible ones whose objective is below `goal`.
    pub fn descend_to(&mut self, goal: f64, control: &Control) -> Result<Outcome, Limit> {
        self.optimize_within(goal, f64::INFINITY, control)
    }

    fn optimize_within(&mut self, goal: f64, cutoff: f64, control: &Control) -> Result<Outcome, Limit> {
        self.restore_bounds();
        let outcome = self.alternate((goal, cutoff), PERTURBED_ROUNDS, 500 + self.lp.rows(), control);
        self.restore_costs();
        self.tolerance = WORKING_SHARE * self.acceptable;
        outcome
    }

    pub(super) fn alternate(
        &mut self,
        (goal, cutoff): (f64, f64),
        perturbed_rounds: usize,
        patience: usize,
        control: &Control,
    ) -> Result<Outcome, Limit> {
        let mut ray = None;
        for round in 0..ROUNDS {
            self.refresh();
            if !self.values.iter().chain(&self.reduced).sum::<f64>().is_finite() {
                break;
            }
            if round > perturbed_rounds {
                self.tolerance = (2.0 * self.tolerance).min(0.5 * self.acceptable);
            }
            let stall = Stall { may_perturb: round < perturbed_rounds, degenerate: 0, in_a_row: 0, patience };
            let before = self.pivots;
            let outcome = if self.largest_violation() > self.tolerance {
                let outcome = self.run_dual(cutoff, stall, control)?;
                self.restore_costs();
                outcome
            } else if let Some(ray) = ray {
                return Ok(Outcome::Unbounded(ray));
            } else if (0..self.places.len()).any(|v| self.dual_violation(v) > self.tolerance) {
                let outcome = self.run_primal(goal, stall, control)?;
                self.restore_bounds();
                outcome
            } else {
                return Ok(Outcome::Optimal);
            };
            match outcome {
                Outcome::Optimal if self.pivots - before > DRIFT => {
                    (self.values_stale, self.reduced_stale) = (true, true)
                }
                Outcome::Optimal => {}
                Outcome::Unbounded(direction) => ray = Some(direction),
                other => return Ok(other),
            }
        }
        self.refresh();
        Ok(Outcome::Failed)
    }

    /// The steps that one run may take. Bland's rule ends in exact arithmetic; this ends in any.
    pub(super) fn step_limit(&self) -> usize {
        100_000 + 200 * self.places.len()
    }

    pub fn largest_violation(&self) -> f64 {
        self.factor.head.iter().map(|&v| self.violation(v as usize).abs()).fold(0.0, f64::max)
    }

    /// A small random amount in proportion to `size`.
    pub(super) fn perturbation(&mut self, size: f64) -> f64 {
        PERTURBATION * (1.0 + size.abs()) * (1.0 + self.rng.f64())
    }

    pub(super) fn shift_cost(&mut self, v: usize, shift: f64) {
        self.cost[v] += shift;
        self.reduced[v] += shift;
        self.cost_shift = self.cost_shift.max(shift.abs());
    }

    /// Widens a variable's bounds to hold its value.
    pub(super) fn shift_bound(&mut self, v: usize) {
        (self.lower[v], self.upper[v]) = (self.lower[v].min(self.values[v]), self.upper[v].max(self.values[v]));
        self.bounds_shifted = true;
    }

    fn restore_costs(&mut self) {
        if std::mem::take(&mut self.cost_shift) > 0.0 {
            self.cost.copy_from_slice(&self.lp.cost);
            self.reduced_stale = true;
        }
    }

    fn restore_bounds(&mut self) {
        if std::mem::take(&mut self.bounds_shifted) {
            self.lower.copy_from_slice(&self.lp.lower);
            self.upper.copy_from_slice(&self.lp.upper);
            (0..self.places.len()).for_each(|v| self.settle(v));
        }
    }
}
