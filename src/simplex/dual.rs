//! The dual simplex, with steepest-edge pricing. Every reduced cost keeps its sign, and the costs give way if need be.

use super::outcome::Outcome;
use super::pricing::Candidates;
use super::stall::Stall;
use super::state::{Exchange, Simplex, entry};
use crate::linalg::Entries;
use crate::model::BasisStatus;
use crate::numeric::tolerances::{NEARLY_FEASIBLE, NEGLIGIBLE_SHARE, SMALLEST_WEIGHT};
use crate::runtime::{Control, Limit};

/// In entries visited: the cost of sorting a breakpoint, and that of the search for a row.
const SORTING: usize = 3;
const SEARCHING: usize = 200;

impl Simplex {
    pub(super) fn run_dual(&mut self, cutoff: f64, mut stall: Stall, control: &Control) -> Result<Outcome, Limit> {
        let mut candidates = Candidates::new(self.factor.head.len());
        let (mut points, mut flips, mut scratch) = (Vec::new(), Vec::new(), Entries::new());
        if !self.is_near_point {
            self.flip_to_dual_feasibility();
        }
        let (mut restart, mut objective) = (true, 0.0);
        for step in 0..self.step_limit() {
            self.check_at(step, control)?;
            self.assert_invariants_at(step);
            if self.is_out_of_budget() {
                break;
            }
            if std::mem::take(&mut restart) {
                self.refresh();
                self.fit_costs();
                (0..self.factor.head.len()).for_each(|position| self.offer_row(position, &mut candidates));
                objective = self.objective();
            }
            if objective > cutoff && self.cost_shift <= self.tolerance && self.objective() > cutoff {
                return Ok(Outcome::Cutoff);
            }
            let bland = stall.needs_bland();
            let chosen =
                if bland { candidates.first(|position| self.factor.head[position]) } else { candidates.best() };
            let Some(position) = chosen else { return Ok(Outcome::Optimal) };
            let leaving = self.factor.head[position] as usize;
            let violation = self.violation(leaving);
            self.compute_row(position);
            let chosen = self.choose_entering(violation, bland, &mut points, &mut flips);
            self.visited += SORTING * points.len() + SEARCHING;
            let Ok(entering) = chosen else {
                if self.factor.updates() > 0 && !self.row_confirms(leaving, violation) {
                    self.refactor(control)?;
                    restart = true;
                } else if violation.abs() <= self.acceptable {
                    self.shift_bound(leaving);
                    candidates.set(position, 0.0);
                } else {
                    let excess = violation.signum() * chosen.err().unwrap_or_default();
                    return Ok(Outcome::Infeasible { variable: leaving, excess });
                }
                continue;
            };
            self.compute_column(entering);
            let pivot = entry(&self.column, position);
            if !self.pivot_is_sound(pivot, entry(&self.row, entering)) {
                candidates.set(position, 0.0);
                if self.factor.updates() > 0 {
                    self.refactor(control)?;
                    restart = true;
                }
                continue;
            }
            if self.dual_violation(entering) > 0.0 {
                self.shift_cost(entering, -self.reduced[entering]);
            }
            self.update_weights(leaving, entering, pivot, &mut scratch);
            objective += self.flip(&flips, &mut scratch);
            let (status, bound) = if violation > 0.0 {
                (BasisStatus::Upper, self.upper[leaving])
            } else {
                (BasisStatus::Lower, self.lower[leaving])
            };
            let length = (self.values[leaving] - bound) / pivot;
            objective += length * self.reduced[entering];
            let progress = (self.reduced[entering] / pivot).abs() > NEGLIGIBLE_SHARE * self.tolerance;
            self.advance(entering, length);
            if self.exchange(position, entering, pivot, status) == Exchange::NeedsFactors {
                self.refactor(control)?;
                restart = true;
            }
            if stall.record(progress) {
                self.refresh();
                self.perturb_costs();
            }
            self.column.iter().chain(&scratch).for_each(|&(k, _)| self.offer_row(k as usize, &mut candidates));
        }
        Ok(Outcome::Failed)
    }

    #[inline]
    fn offer_row(&self, position: usize, candidates: &mut Candidates) {
        let v = self.factor.head[position] as usize;
        let wrong = self.violation(v).abs();
        candidates.set(position, if wrong > self.tolerance { wrong * wrong / self.weights[v] } else { 0.0 });
    }

    /// Whether the [`row`](Self::row), just computed, gives the basic variable the value that the updates gave it, and
    /// its violation is far above any error in either.
    fn row_confirms(&self, basic: usize, violation: f64) -> bool {
        let value: f64 = self.row.iter().map(|&(v, a)| -a * self.values[v as usize]).sum();
        (value - self.values[basic]).abs() <= self.tolerance && violation.abs() > NEARLY_FEASIBLE
    }

    /// Moves variables with a clearly wrong reduced cost to their other bound, where they have one.
    fn flip_to_dual_feasibility(&mut self) {
        let threshold = if self.largest_violation() > NEARLY_FEASIBLE { NEARLY_FEASIBLE } else { f64::INFINITY };
        for v in 0..self.statuses.len() {
            if self.dual_violation(v) > threshold {
                let (status, bound) = if self.reduced[v] > 0.0 {
                    (BasisStatus::Lower, self.lower[v])
                } else {
                    (BasisStatus::Upper, self.upper[v])
                };
                if bound.is_finite() {
                    self.statuses[v] = status;
                    self.move_to_bound(v);
                }
            }
        }
    }

    /// Shifts the costs whose reduced costs have the wrong sign.
    fn fit_costs(&mut self) {
        for v in 0..self.statuses.len() {
            if self.dual_violation(v) > self.tolerance {
                let margin = if self.statuses[v] == BasisStatus::Zero { 0.0 } else { self.perturbation(self.cost[v]) };
                self.shift_cost(v, -self.reduced[v] - self.reduced[v].signum() * margin);
            }
        }
    }

    /// Moves every nonbasic reduced cost a little further from the wrong sign.
    fn perturb_costs(&mut self) {
        for v in 0..self.statuses.len() {
            let sign = match self.statuses[v] {
                BasisStatus::Lower => 1.0,
                BasisStatus::Upper => -1.0,
                BasisStatus::Basic | BasisStatus::Zero => continue,
            };
            let shift = sign * self.perturbation(self.cost[v]);
            self.shift_cost(v, shift);
        }
    }

    /// Moves each of `flips` to its other bound. Returns the objective's change, and leaves the basic ones in `moved`.
    fn flip(&mut self, flips: &[u32], moved: &mut Entries) -> f64 {
        moved.clear();
        if flips.is_empty() {
            return 0.0;
        }
        let (mut change, mut pushed) = (0.0, Vec::new());
        for v in flips.iter().map(|&v| v as usize) {
            self.statuses[v] =
                if self.statuses[v] == BasisStatus::Lower { BasisStatus::Upper } else { BasisStatus::Lower };
            let value = self.statuses[v].value(self.lower[v], self.upper[v]);
            let step = value - std::mem::replace(&mut self.values[v], value);
            change += step * self.reduced[v];
            match v.checked_sub(self.lp.columns()) {
                Some(row) => pushed.push((row, step)),
                None => pushed.extend(self.lp.by_column.column(v).map(|(row, a)| (row, -a * step))),
            }
        }
        self.factor.ftran(pushed, moved);
        moved.iter().for_each(|&(position, step)| self.values[self.factor.head[position as usize] as usize] += step);
        change
    }

    /// The update of Forrest and Goldfarb, from the leaving row's exact weight.
    ///
    /// An estimate takes the rows of the inverse to be orthogonal. That saves the densest solve of a pivot, and no weight
    /// falls, so the rows that pivots have filled in come last. It is for short runs, whose weights start at 1 anyway.
    fn update_weights(&mut self, leaving: usize, entering: usize, pivot: f64, scratch: &mut Entries) {
        let exact: f64 = self.inverse_row.iter().map(|&(_, y)| y * y).sum();
        scratch.clear();
        if self.longest_weight_solve < self.estimates_from {
            self.factor.ftran(self.inverse_row.iter().map(|&(i, y)| (i as usize, y)), scratch);
            self.longest_weight_solve = self.longest_weight_solve.max(scratch.len());
        }
        let overlaps = &mut self.pricer.sums;
        scratch.iter().for_each(|&(position, overlap)| overlaps[position as usize] = overlap);
        for &(position, a) in &self.column {
            let (ratio, weight) = (a / pivot, &mut self.weights[self.factor.head[position as usize] as usize]);
            *weight = (*weight + ratio * (ratio * exact - 2.0 * overlaps[position as usize])).max(SMALLEST_WEIGHT);
        }
        scratch.iter().for_each(|&(position, _)| overlaps[position as usize] = 0.0);
        self.weights[leaving] = 1.0;
        self.weights[entering] = (exact / (pivot * pivot)).max(SMALLEST_WEIGHT);
    }
}
