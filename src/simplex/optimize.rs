//! Alternating the dual and the primal simplex until neither has anything left to do.

use std::ops::Range;

use super::budget::Budget;
use super::outcome::Outcome;
use super::stall::Stall;
use super::state::Simplex;
use crate::numeric::tolerances::WORKING_SHARE;
use crate::runtime::{Control, Limit, Work};

/// Runs of either simplex in one call. Each removes what the one before it shifted, and two or three are usual.
const ROUNDS: usize = 24;
/// Rounds in which a stall is met by perturbation. Later ones have only tiny shifts to remove.
const PERTURBED_ROUNDS: usize = 6;
/// Pivots after which the values are computed afresh before they are called optimal.
const DRIFT: u64 = 50;

impl Simplex {
    pub fn optimize(&mut self, control: &Control) -> Result<Outcome, Limit> {
        self.optimize_below(f64::INFINITY, control)
    }

    /// Optimises, but may give up once the optimum is known to lie above `cutoff`. Leaves the costs unshifted.
    pub fn optimize_below(&mut self, cutoff: f64, control: &Control) -> Result<Outcome, Limit> {
        self.optimize_within(f64::NEG_INFINITY..cutoff, control)
    }

    /// Optimises from feasible values, but may stop at feasible ones whose objective is below `goal`.
    pub fn descend_to(&mut self, goal: f64, control: &Control) -> Result<Outcome, Limit> {
        self.optimize_within(goal..f64::INFINITY, control)
    }

    /// Optimises, or fails once its [`work`](Self::work) is past the `budget`.
    pub fn optimize_for(&mut self, budget: impl Into<Budget>, control: &Control) -> Result<Outcome, Limit> {
        self.budget = budget.into();
        let outcome = self.optimize(control);
        self.budget = Work::MAX.into();
        outcome
    }

    /// May stop once the optimum is known to lie outside the `window`.
    fn optimize_within(&mut self, window: Range<f64>, control: &Control) -> Result<Outcome, Limit> {
        self.restore_bounds();
        let outcome = self.alternate(window, PERTURBED_ROUNDS, 500 + self.lp.rows(), control);
        self.restore_costs();
        self.tolerance = WORKING_SHARE * self.acceptable;
        self.assert_invariants();
        self.charge(control);
        outcome
    }

    pub(super) fn alternate(
        &mut self,
        window: Range<f64>,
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
            let stall = Stall::new(round < perturbed_rounds, patience);
            let before = self.pivots;
            let outcome = if self.largest_violation() > self.tolerance {
                let outcome = self.run_dual(window.end, stall, control)?;
                self.restore_costs();
                outcome
            } else if let Some(ray) = ray {
                return Ok(Outcome::Unbounded(ray));
            } else if (0..self.statuses.len()).any(|v| self.dual_violation(v) > self.tolerance) {
                let outcome = self.run_primal(window.start, stall, control)?;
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
}
