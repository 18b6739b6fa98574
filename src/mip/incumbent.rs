//! The best point so far, and what it lets the search prune.

use super::integrality::rounded;
use super::relaxation::Estimate;
use crate::certify::{Leeway, common_divisor, objective_at, satisfies, satisfies_roughly};
use crate::lp::Lp;
use crate::model::Searcher;
use crate::numeric::tolerances::{BOUND_ROUNDING, HIGHS_BOUND, RAY_ROUNDING, SAME_COST, SAME_OBJECTIVE};
use crate::numeric::{is_whole, smallest_nonzero};

#[derive(Clone)]
pub(super) struct Incumbent<'a> {
    /// The LP as read.
    pub lp: &'a Lp,
    pub integer: &'a [bool],
    leeway: &'a Leeway,
    /// The objective of every point is a multiple of this, unless it is 0.
    step: f64,
    smallest_cost: f64,
    pub best: Option<(f64, Vec<f64>)>,
    pub finder: Searcher,
}

impl<'a> Incumbent<'a> {
    pub fn new(lp: &'a Lp, integer: &'a [bool], leeway: &'a Leeway) -> Self {
        let is_stepped = lp.cost.iter().zip(integer).all(|(&cost, &integer)| integer || cost == 0.0);
        let step = if is_stepped { common_divisor(lp.cost.iter().copied()) } else { 0.0 };
        let smallest_cost = smallest_nonzero(lp.cost.iter().copied());
        Self { lp, integer, leeway, step, smallest_cost, best: None, finder: Searcher::Ours }
    }

    /// The same for a search that may leave no more than this `error` ungained, beyond rounding.
    pub fn within(self, error: f64) -> Self {
        Self { smallest_cost: self.smallest_cost.min(error / SAME_COST), ..self }
    }

    /// Rounds the integer columns of a node's optimum, and takes the point if it is better and satisfies the model as
    /// read. One that beats the node's bound does so by some violation, however small, and is not taken.
    pub fn offer(&mut self, estimate: &Estimate) {
        let leeway = self.leeway;
        let values = rounded(&estimate.values, self.integer);
        // The simplex leaves its noise in continuous columns, and the certificate does not.
        if !estimate.certified && self.integer.contains(&false) {
            return;
        }
        let (objective, certified) = (objective_at(self.lp, &values), estimate.certified && values == estimate.values);
        // The certificate's objective is better than one from its rounded values, and its rows may have huge terms.
        let terms: f64 = self.lp.cost.iter().zip(&values).map(|(cost, value)| (cost * value).abs()).sum();
        let objective = if certified && self.step == 0.0 && (objective - estimate.bound).abs() <= RAY_ROUNDING * terms {
            estimate.bound
        } else {
            objective
        };
        let better = self.objective().is_none_or(|best| objective < best)
            && objective >= estimate.bound - self.bound_error(objective);
        if better
            && if certified { satisfies_roughly(self.lp, &values, leeway) } else { satisfies(self.lp, &values, leeway) }
        {
            (self.best, self.finder) = (Some((objective, values)), Searcher::Ours);
        }
    }

    /// Takes a point with whole numbers in its integer columns, if it is better and satisfies the model as read.
    pub fn offer_point(&mut self, values: &[f64]) {
        let objective = objective_at(self.lp, values);
        if self.objective().is_none_or(|best| objective < best) && satisfies(self.lp, values, self.leeway) {
            (self.best, self.finder) = (Some((objective, values.to_vec())), Searcher::Ours);
        }
    }

    /// Takes the point of `other`, if that is better.
    pub fn merge(&mut self, other: &Incumbent<'_>) {
        if other.objective().is_some_and(|theirs| self.objective().is_none_or(|own| theirs < own)) {
            self.best.clone_from(&other.best);
            self.finder = other.finder;
        }
    }

    pub fn objective(&self) -> Option<f64> {
        self.best.as_ref().map(|(objective, _)| *objective)
    }

    /// How far a bound of this size can be above the true one.
    fn bound_error(&self, objective: f64) -> f64 {
        let relative = SAME_OBJECTIVE * (objective.abs() + self.smallest_cost.min(1.0));
        relative.min(SAME_COST * self.smallest_cost).max(BOUND_ROUNDING * objective.abs())
    }

    /// The same for a bound that is rounded up to a step, if doubles of this size can tell one step from the next.
    fn error_within_step(&self, objective: f64) -> Option<f64> {
        let is_exact = self.step >= 1.0 && is_whole(self.step) && is_whole(objective.trunc());
        let is_resolved = is_exact || self.step > 2.0 * BOUND_ROUNDING * objective.abs();
        is_resolved.then(|| self.bound_error(objective).min(self.step / 2.0))
    }

    /// A node whose bound is above this holds no better point.
    pub fn cutoff(&self) -> f64 {
        let Some(best) = self.objective() else { return f64::INFINITY };
        match self.error_within_step(best) {
            Some(error) => (best - self.step + error).min(best.next_down()),
            None => {
                // While doubles hold every whole number, not even their rounding may hide a difference of 1.
                let most = if is_whole(best.trunc()) { 0.5 } else { f64::INFINITY };
                let rounding = (BOUND_ROUNDING * best.abs()).min(most);
                (best - self.bound_error(best).min(SAME_COST).max(rounding)).min(best.next_down())
            }
        }
    }

    /// How far a bound of this size from HiGHS can be off. That never hides a step.
    pub fn error_of_highs(&self, bound: f64) -> f64 {
        let error = if bound.is_finite() { HIGHS_BOUND * (1.0 + bound.abs()) } else { 0.0 };
        if self.step > 0.0 { error.min((self.step / 2.0).max(HIGHS_BOUND)) } else { error }
    }

    /// Whether it lies further below a `bound` than that.
    pub fn refutes(&self, bound: f64) -> bool {
        self.objective().is_some_and(|best| best < bound - self.error_of_highs(bound))
    }

    /// The bound on all points, if `least` is one on those that would be better.
    pub fn bound_from(&self, least: f64) -> f64 {
        let best = self.objective().unwrap_or(f64::INFINITY);
        if least > self.cutoff() || least == f64::INFINITY { best } else { self.rounded_up(least).min(best) }
    }

    /// The least objective that a point can have in a node with this bound.
    pub fn rounded_up(&self, bound: f64) -> f64 {
        self.error_within_step(bound).map_or(bound, |error| bound.max(self.step * ((bound - error) / self.step).ceil()))
    }
}
