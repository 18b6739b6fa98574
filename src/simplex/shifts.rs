//! The working costs and bounds, which give way in place of a phase 1 and against a stall.

use super::state::Simplex;
use crate::numeric::tolerances::PERTURBATION;

impl Simplex {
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

    pub(super) fn restore_costs(&mut self) {
        if std::mem::take(&mut self.cost_shift) > 0.0 {
            self.cost.copy_from_slice(&self.lp.cost);
            self.reduced_stale = true;
        }
    }

    pub(super) fn restore_bounds(&mut self) {
        if std::mem::take(&mut self.bounds_shifted) {
            self.lower.copy_from_slice(&self.lp.lower);
            self.upper.copy_from_slice(&self.lp.upper);
            (0..self.statuses.len()).for_each(|v| self.move_to_bound(v));
        }
    }
}
