//! The simplex's state: a factored basis, with the primal and dual values that belong to it.

use fastrand::Rng;

use super::budget::Budget;
use super::pricing::Pricer;
use crate::linalg::{Entries, Factor};
use crate::lp::{Lp, Vertex};
use crate::model::BasisStatus;
use crate::numeric::tolerances::{FRESH_PIVOT_ERROR, NEGLIGIBLE_SHARE, UPDATE, UPDATED_PIVOT, WORKING_SHARE};
use crate::runtime::{CHECKS_INVARIANTS, Control, ENTRY, Limit, Work};

/// A bounded simplex on one LP, whose bounds and costs may change between calls.
#[derive(Clone)]
pub(crate) struct Simplex {
    pub(super) lp: Lp,
    /// The costs and bounds being worked with: the LP's, shifted and perturbed.
    pub(super) cost: Vec<f64>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    /// The largest change that a cost has undergone.
    pub(super) cost_shift: f64,
    pub(super) bounds_shifted: bool,
    pub(super) statuses: Vec<BasisStatus>,
    pub(super) values: Vec<f64>,
    pub(super) reduced: Vec<f64>,
    /// Whether the basic values, or the reduced costs, have to be computed again.
    pub(super) values_stale: bool,
    pub(super) reduced_stale: bool,
    pub(super) factor: Factor,
    /// The dual steepest-edge weight of each basic variable.
    pub(super) weights: Vec<f64>,
    pub(super) pricer: Pricer,
    /// The entering variable's column of `B⁻¹A`, by position.
    pub(super) column: Entries,
    /// The leaving variable's row of `B⁻¹`.
    pub(super) inverse_row: Entries,
    /// The leaving variable's row of `B⁻¹A`, by nonbasic variable.
    pub(super) row: Entries,
    /// The error that is aimed for, and the larger one that is put up with where no pivot can remove it.
    pub(super) tolerance: f64,
    pub(super) acceptable: f64,
    /// Whether it starts at the vertex of a nearly optimal point. One wrong basic variable can give thousands of reduced
    /// costs the wrong sign there, and flipping their variables would lose the point.
    pub(super) is_near_point: bool,
    /// The weights are only estimated once a solve for them has had this many nonzeros, which the next field records.
    pub estimates_from: usize,
    pub(super) longest_weight_solve: usize,
    /// The longest move of a value since they were last computed. Only a build that checks the invariants keeps it.
    pub(super) longest_move: f64,
    pub(super) rng: Rng,
    /// The entries visited so far, but for those that the current factors have counted.
    pub(super) visited: usize,
    /// The [`work`](Self::work) at which a run gives up, and that which has been charged to a control.
    pub(super) budget: Budget,
    charged: Work,
    /// Basis exchanges so far.
    pub pivots: u64,
}

impl Simplex {
    /// Starts from `statuses`, which is repaired if it is no basis. `acceptable` is the certificate's tolerance.
    pub fn new(lp: Lp, statuses: &[BasisStatus], acceptable: f64, control: &Control) -> Result<Self, Limit> {
        let factor = Factor::of_basis(&lp.by_column, |v| statuses[v] == BasisStatus::Basic, control)?;
        Ok(Self::with_factor(lp, statuses, factor, acceptable))
    }

    /// The simplex of `lp`, in which each variable has this new number or none. It keeps its factors, so the rows and
    /// the basic columns have to be the same, entry for entry.
    pub fn carried_over(mut self, lp: Lp, statuses: &[BasisStatus], numbers: &[u32]) -> Self {
        let weights: Vec<f64> = self.factor.head.iter().map(|&v| self.weights[v as usize]).collect();
        self.factor.head.iter_mut().for_each(|v| *v = numbers[*v as usize]);
        let mut simplex = Self::with_factor(lp, statuses, self.factor, self.acceptable);
        simplex.factor.head.iter().zip(weights).for_each(|(&v, weight)| simplex.weights[v as usize] = weight);
        simplex
    }

    fn with_factor(lp: Lp, statuses: &[BasisStatus], factor: Factor, acceptable: f64) -> Self {
        let size = lp.variables();
        let mut simplex = Self {
            factor,
            cost: lp.cost.clone(),
            lower: lp.lower.clone(),
            upper: lp.upper.clone(),
            cost_shift: 0.0,
            bounds_shifted: false,
            statuses: statuses.to_vec(),
            values: vec![0.0; size],
            reduced: vec![0.0; size],
            values_stale: true,
            reduced_stale: true,
            weights: vec![1.0; size],
            pricer: Pricer::new(size),
            column: Entries::new(),
            inverse_row: Entries::new(),
            row: Entries::new(),
            tolerance: WORKING_SHARE * acceptable,
            acceptable,
            is_near_point: false,
            estimates_from: usize::MAX,
            longest_weight_solve: 0,
            longest_move: 0.0,
            rng: Rng::with_seed(0),
            visited: 0,
            budget: Work::MAX.into(),
            charged: 0,
            pivots: 0,
            lp,
        };
        simplex.adopt_factor();
        simplex
    }

    /// Moves to another basis, which is repaired if it is none.
    pub fn load(&mut self, statuses: &[BasisStatus], control: &Control) -> Result<(), Limit> {
        self.statuses.copy_from_slice(statuses);
        self.weights.fill(1.0);
        self.refactor(control)
    }

    pub(super) fn refactor(&mut self, control: &Control) -> Result<(), Limit> {
        self.visited += self.factor.visited() + 2 * self.statuses.len();
        self.factor = Factor::of_basis(&self.lp.by_column, |v| self.statuses[v] == BasisStatus::Basic, control)?;
        self.adopt_factor();
        Ok(())
    }

    /// Makes the statuses agree with new factors, which leave out dependent columns and fill up with rows.
    fn adopt_factor(&mut self) {
        let mut basic = vec![false; self.statuses.len()];
        self.factor.head.iter().for_each(|&v| basic[v as usize] = true);
        for (v, basic) in basic.into_iter().enumerate() {
            if basic {
                self.statuses[v] = BasisStatus::Basic;
            } else {
                if self.statuses[v] == BasisStatus::Basic {
                    self.statuses[v] = BasisStatus::nearest(self.values[v], self.lower[v], self.upper[v]);
                }
                self.move_to_bound(v);
            }
        }
        (self.values_stale, self.reduced_stale) = (true, true);
    }

    /// Gives a nonbasic variable the value of its status. One whose bound has gone stays where it is.
    #[inline]
    pub(super) fn move_to_bound(&mut self, v: usize) {
        let (lower, upper, old) = (self.lower[v], self.upper[v], self.values[v]);
        (self.statuses[v], self.values[v]) = match self.statuses[v] {
            BasisStatus::Basic => return,
            BasisStatus::Lower if lower.is_finite() => (BasisStatus::Lower, lower),
            BasisStatus::Upper if upper.is_finite() => (BasisStatus::Upper, upper),
            _ if old <= lower => (BasisStatus::Lower, lower),
            _ if old >= upper => (BasisStatus::Upper, upper),
            _ => (BasisStatus::Zero, old),
        };
        self.values_stale |= self.values[v] != old;
    }

    pub fn lp(&self) -> &Lp {
        &self.lp
    }

    pub fn statuses(&self) -> &[BasisStatus] {
        &self.statuses
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn reduced(&self) -> &[f64] {
        &self.reduced
    }

    pub fn vertex(&self) -> Vertex {
        Vertex { statuses: self.statuses.clone(), values: self.values.clone(), reduced: self.reduced.clone() }
    }

    /// Whether some reduced cost has the wrong sign by more than this share of its terms, and of the objective's unit.
    pub fn has_dual_error(&self, share: f64) -> bool {
        let n = self.lp.columns();
        let terms = |j: usize| self.lp.by_column.column(j).map(|(i, a)| (a * self.reduced[n + i]).abs()).sum::<f64>();
        let is_wrong =
            |v: usize| self.dual_violation(v) > share && (v >= n || self.dual_violation(v) > share * terms(v));
        (0..self.statuses.len()).any(is_wrong)
    }

    /// Its work so far, that of factoring included.
    pub fn work(&self) -> Work {
        ENTRY * (self.visited + self.factor.visited())
    }

    pub(super) fn is_out_of_budget(&self) -> bool {
        self.work() > self.budget.after(self.pivots as usize)
    }

    /// Charges the work since the last time.
    pub fn charge(&mut self, control: &Control) {
        let work = self.work();
        control.charge(work - std::mem::replace(&mut self.charged, work));
    }

    /// Now and then charges its work, and looks at the limits.
    #[inline]
    pub(super) fn check_at(&mut self, step: usize, control: &Control) -> Result<(), Limit> {
        if !step.is_multiple_of(16) {
            return Ok(());
        }
        self.charge(control);
        control.check()
    }

    pub fn objective(&self) -> f64 {
        self.lp.cost.iter().zip(&self.values).map(|(c, x)| c * x).sum()
    }

    /// Changes a variable's bounds. A nonbasic variable moves with the bound that it is at.
    pub fn set_bounds(&mut self, v: usize, lower: f64, upper: f64) {
        (self.lp.lower[v], self.lp.upper[v], self.lower[v], self.upper[v]) = (lower, upper, lower, upper);
        self.move_to_bound(v);
    }

    /// Puts a nonbasic variable at `value`, or at the bound that `value` passes.
    pub fn set_value(&mut self, v: usize, value: f64) {
        if self.statuses[v] != BasisStatus::Basic {
            (self.statuses[v], self.values[v], self.values_stale) = (BasisStatus::Zero, value, true);
            self.move_to_bound(v);
        }
    }

    /// Replaces the objective.
    pub fn set_costs(&mut self, costs: impl IntoIterator<Item = (usize, f64)>) {
        self.lp.cost.fill(0.0);
        costs.into_iter().for_each(|(v, cost)| self.lp.cost[v] += cost);
        self.cost.copy_from_slice(&self.lp.cost);
        (self.cost_shift, self.reduced_stale) = (0.0, true);
    }

    /// Brings the basic values and the reduced costs up to date.
    pub fn refresh(&mut self) {
        if std::mem::take(&mut self.values_stale) {
            self.compute_values();
        }
        if std::mem::take(&mut self.reduced_stale) {
            self.compute_reduced_costs();
        }
    }

    /// Solves for the basic values, and once more for their error if that is noticeable.
    fn compute_values(&mut self) {
        let (n, mut correction) = (self.lp.columns(), Entries::new());
        self.factor.head.iter().for_each(|&v| self.values[v as usize] = 0.0);
        self.longest_move = 0.0;
        for pass in 0..2 {
            let mut residual = self.lp.by_column.times(&self.values);
            residual.iter_mut().zip(&self.values[n..]).for_each(|(activity, s)| *activity = s - *activity);
            if pass > 0 && residual.iter().all(|r| r.abs() <= NEGLIGIBLE_SHARE * self.tolerance) {
                break;
            }
            self.factor.ftran(residual.into_iter().enumerate().filter(|&(_, r)| r != 0.0), &mut correction);
            correction.iter().for_each(|&(position, x)| self.values[self.factor.head[position as usize] as usize] += x);
        }
    }

    /// Likewise for the duals.
    fn compute_reduced_costs(&mut self) {
        let (n, mut correction) = (self.lp.columns(), Entries::new());
        self.reduced.copy_from_slice(&self.cost);
        for pass in 0..2 {
            let residual: Vec<f64> = self.factor.head.iter().map(|&v| self.reduced[v as usize]).collect();
            if pass > 0 && residual.iter().all(|r| r.abs() <= NEGLIGIBLE_SHARE * self.tolerance) {
                break;
            }
            self.factor.btran(residual.into_iter().enumerate().filter(|&(_, r)| r != 0.0), &mut correction);
            for &(i, y) in &correction {
                self.reduced[n + i as usize] += y;
                self.lp.by_row.column(i as usize).for_each(|(j, a)| self.reduced[j] -= a * y);
            }
        }
        self.factor.head.iter().for_each(|&v| self.reduced[v as usize] = 0.0);
    }

    /// Computes [`inverse_row`](Self::inverse_row) and [`row`](Self::row) for a position.
    pub(super) fn compute_row(&mut self, position: usize) {
        self.factor.btran([(position, 1.0)], &mut self.inverse_row);
        let priced = self.pricer.price(&self.lp, &self.statuses, &self.inverse_row, &mut self.row);
        self.visited += priced / 2 + 3 * self.row.len();
    }

    /// Computes [`column`](Self::column) for a variable.
    pub(super) fn compute_column(&mut self, v: usize) {
        self.factor.ftran_entering(&self.lp.by_column, v, &mut self.column);
        self.visited += 3 * self.column.len();
    }

    /// Whether a pivot, as the column and the row give it, can be used. New factors get the benefit of more doubt.
    pub(super) fn pivot_is_sound(&self, from_column: f64, from_row: f64) -> bool {
        let error = (from_column - from_row).abs() / from_column.abs();
        if self.factor.updates() > 0 {
            error < UPDATE && from_column.abs() > UPDATED_PIVOT
        } else {
            error < FRESH_PIVOT_ERROR
        }
    }

    /// Moves a nonbasic variable by `step`, and the basic ones along its [`column`](Self::column).
    pub(super) fn advance(&mut self, v: usize, step: f64) {
        if CHECKS_INVARIANTS {
            self.longest_move =
                self.column.iter().fold(self.longest_move, |longest, (_, a)| longest.max((step * a).abs()));
        }
        self.values[v] += step;
        for &(position, a) in &self.column {
            self.values[self.factor.head[position as usize] as usize] -= step * a;
        }
    }

    /// Completes an exchange whose [`row`](Self::row) is computed: the leaving variable goes to `status`.
    pub(super) fn exchange(&mut self, position: usize, entering: usize, pivot: f64, status: BasisStatus) -> Exchange {
        let leaving = self.factor.head[position] as usize;
        let dual_step = self.reduced[entering] / pivot;
        if dual_step != 0.0 {
            self.row.iter().for_each(|&(v, a)| self.reduced[v as usize] -= dual_step * a);
        }
        (self.reduced[entering], self.reduced[leaving]) = (0.0, -dual_step);
        (self.statuses[entering], self.statuses[leaving]) = (BasisStatus::Basic, status);
        self.values[leaving] = status.value(self.lower[leaving], self.upper[leaving]);
        self.pivots += 1;
        let updated = self.factor.exchange(position, entering, pivot);
        if updated && !self.factor.is_stale() { Exchange::Updated } else { Exchange::NeedsFactors }
    }

    /// How far a variable lies above its upper bound, or, negative, below its lower one.
    #[inline]
    pub(super) fn violation(&self, v: usize) -> f64 {
        let x = self.values[v];
        if x < self.lower[v] {
            x - self.lower[v]
        } else if x > self.upper[v] {
            x - self.upper[v]
        } else {
            0.0
        }
    }

    /// The steps that one run may take. Bland's rule ends in exact arithmetic; this ends in any.
    pub(super) fn step_limit(&self) -> usize {
        100_000 + 200 * self.statuses.len()
    }

    pub fn largest_violation(&self) -> f64 {
        self.factor.head.iter().map(|&v| self.violation(v as usize).abs()).fold(0.0, f64::max)
    }

    /// How far a variable's reduced cost has the sign at which moving it would improve the objective.
    #[inline]
    pub(super) fn dual_violation(&self, v: usize) -> f64 {
        let wrong = match self.statuses[v] {
            BasisStatus::Basic => 0.0,
            BasisStatus::Lower => -self.reduced[v],
            BasisStatus::Upper => self.reduced[v],
            BasisStatus::Zero => self.reduced[v].abs(),
        };
        if wrong > 0.0 && self.lp.lower[v] != self.lp.upper[v] { wrong } else { 0.0 }
    }
}

/// The state of the factors after an exchange.
#[must_use]
#[derive(PartialEq, Eq)]
pub(super) enum Exchange {
    Updated,
    NeedsFactors,
}

/// The value at `index` in a sparse vector.
pub(super) fn entry(entries: &Entries, index: usize) -> f64 {
    entries.iter().find(|entry| entry.0 as usize == index).map_or(0.0, |entry| entry.1)
}
