//! The primal simplex, with Devex pricing. Every basic value stays within its working bounds, which give way if need be.

use super::outcome::Outcome;
use super::pricing::Candidates;
use super::ratio::{Harris, Mover, steadiest};
use super::stall::Stall;
use super::state::{Exchange, Simplex, entry};
use crate::model::BasisStatus;
use crate::numeric::tolerances::{NEGLIGIBLE_SHARE, PIVOT};
use crate::runtime::{Control, Limit};

/// Devex starts again when a weight overestimates its true value by this factor.
const DEVEX_ERROR: f64 = 100.0;

/// Estimates of the columns' squared lengths on a reference set of variables.
struct Devex {
    weights: Vec<f64>,
    in_reference: Vec<bool>,
}

impl Devex {
    fn new(statuses: &[BasisStatus]) -> Self {
        Self {
            weights: vec![1.0; statuses.len()],
            in_reference: statuses.iter().map(|&p| p != BasisStatus::Basic).collect(),
        }
    }
}

impl Simplex {
    pub(super) fn run_primal(&mut self, goal: f64, mut stall: Stall, control: &Control) -> Result<Outcome, Limit> {
        let (mut devex, mut candidates) = (Devex::new(&self.statuses), Candidates::new(self.statuses.len()));
        let (mut perturbed, mut restart) = (false, true);
        for step in 0..self.step_limit() {
            self.check_at(step, control)?;
            self.assert_invariants_at(step);
            if self.is_out_of_budget() {
                break;
            }
            if std::mem::take(&mut restart) {
                self.refresh();
                self.fit_bounds(perturbed);
                (0..self.statuses.len()).for_each(|v| self.offer_column(v, &devex, &mut candidates));
            }
            if goal.is_finite() && !self.bounds_shifted && self.objective() < goal {
                return Ok(Outcome::Cutoff);
            }
            let bland = stall.needs_bland();
            let chosen = if bland { candidates.first(|v| v as u32) } else { candidates.best() };
            let Some(entering) = chosen else { return Ok(Outcome::Optimal) };
            let direction = -self.reduced[entering].signum();
            let (own_status, own_bound) = if direction > 0.0 {
                (BasisStatus::Upper, self.upper[entering])
            } else {
                (BasisStatus::Lower, self.lower[entering])
            };
            let own_room = (own_bound - self.values[entering]).abs();
            self.compute_column(entering);
            let blocker = self.choose_leaving(direction, own_room, bland);
            let Some(blocker) = blocker else {
                if own_room.is_finite() {
                    self.advance(entering, direction * own_room);
                    (self.statuses[entering], self.values[entering]) = (own_status, own_bound);
                    candidates.set(entering, 0.0);
                } else if self.factor.updates() > 0 {
                    self.refactor(control)?;
                    restart = true;
                } else {
                    return Ok(Outcome::Unbounded(self.direction(entering, direction)));
                }
                continue;
            };
            let (position, pivot) = (blocker.position, -blocker.rate);
            let leaving = self.factor.head[position] as usize;
            self.compute_row(position);
            if !self.pivot_is_sound(pivot, entry(&self.row, entering)) {
                candidates.set(entering, 0.0);
                if self.factor.updates() > 0 {
                    self.refactor(control)?;
                    restart = true;
                }
                continue;
            }
            if blocker.room(direction) < 0.0 {
                self.shift_bound(leaving);
            }
            let length = blocker.step(direction);
            let progress = length * self.reduced[entering].abs() > NEGLIGIBLE_SHARE * self.tolerance;
            self.advance(entering, direction * length);
            let reset = self.update_devex(&mut devex, entering, leaving, pivot);
            let status = if blocker.rate * direction > 0.0 { BasisStatus::Upper } else { BasisStatus::Lower };
            if self.exchange(position, entering, pivot, status) == Exchange::NeedsFactors {
                self.refactor(control)?;
                restart = true;
            }
            if reset {
                (devex, restart) = (Devex::new(&self.statuses), true);
            }
            if perturbed {
                self.perturb_bounds(entering);
            }
            if stall.record(progress) {
                (perturbed, restart) = (true, true);
            }
            self.row.iter().for_each(|&(v, _)| self.offer_column(v as usize, &devex, &mut candidates));
            self.offer_column(leaving, &devex, &mut candidates);
        }
        Ok(Outcome::Failed)
    }

    #[inline]
    fn offer_column(&self, v: usize, devex: &Devex, candidates: &mut Candidates) {
        let wrong = self.dual_violation(v);
        candidates.set(v, if wrong > self.tolerance { wrong * wrong / devex.weights[v] } else { 0.0 });
    }

    /// The basic variable that blocks the entering one before its own bound does.
    fn choose_leaving(&self, direction: f64, own_room: f64, bland: bool) -> Option<Mover> {
        let movers = self.column.iter().map(|&(position, a)| {
            let v = self.factor.head[position as usize] as usize;
            let (below, above) = (self.values[v] - self.lower[v], self.upper[v] - self.values[v]);
            Mover { position: position as usize, rate: -a, below, above }
        });
        let test =
            Harris::new(if bland { 0.0 } else { 0.5 * self.tolerance }, PIVOT).limited_by(movers.clone(), direction);
        if own_room <= test.longest {
            return None;
        }
        let blockers = test.blockers(movers, direction);
        if bland { blockers.min_by_key(|mover| self.factor.head[mover.position]) } else { steadiest(blockers) }
    }

    /// Makes the working bounds hold every basic value.
    fn fit_bounds(&mut self, perturbed: bool) {
        for position in 0..self.factor.head.len() {
            let v = self.factor.head[position] as usize;
            if perturbed {
                self.perturb_bounds(v);
            }
            if self.violation(v).abs() > self.tolerance {
                self.shift_bound(v);
            }
        }
    }

    /// Moves those of a basic variable's bounds outwards that are still the LP's.
    fn perturb_bounds(&mut self, v: usize) {
        if self.lp.lower[v] == self.lp.upper[v] {
            return;
        }
        if self.lower[v] == self.lp.lower[v] {
            self.lower[v] -= self.perturbation(self.lower[v]);
        }
        if self.upper[v] == self.lp.upper[v] {
            self.upper[v] += self.perturbation(self.upper[v]);
        }
        self.bounds_shifted = true;
    }

    /// Returns whether the weights have drifted too far.
    fn update_devex(&mut self, devex: &mut Devex, entering: usize, leaving: usize, pivot: f64) -> bool {
        let counted = |&&(position, _): &&(u32, f64)| devex.in_reference[self.factor.head[position as usize] as usize];
        let length: f64 = self.column.iter().filter(counted).map(|&(_, a)| a * a).sum();
        let exact = (length + f64::from(devex.in_reference[entering])).max(1.0);
        let drifted = devex.weights[entering] > DEVEX_ERROR * exact;
        let unit = exact / (pivot * pivot);
        for &(v, a) in &self.row {
            let weight = &mut devex.weights[v as usize];
            *weight = weight.max(a * a * unit);
        }
        devex.weights[leaving] = unit.max(1.0);
        self.weights[entering] = 1.0;
        drifted
    }
}
