//! What holds between any two steps of the simplex. The tests' build asserts it.
//!
//! 1. The factors' positions hold each basic variable once, and no other.
//! 2. A nonbasic variable has the value of the working bound that its status names.
//! 3. The working bounds are the LP's or wider, and the working costs differ from the LP's only while a shift is
//!    recorded.
//! 4. Unless the values are stale, `Ax − s = 0` but for rounding.
//! 5. Unless the reduced costs are stale, those of the basic variables are zero.
//!
//! On top of these, the primal simplex keeps the basic values within the working bounds, and the dual simplex keeps
//! the signs of the reduced costs under the working costs. Each does so by shifting whatever would break it.

use super::state::Simplex;
use crate::model::BasisStatus;
use crate::numeric::max_norm;
use crate::numeric::tolerances::{DATA_NOISE, INVARIANT};
use crate::runtime::CHECKS_INVARIANTS;

/// Steps between two assertions, each of which costs a pass over the matrix.
const INTERVAL: usize = 32;

impl Simplex {
    #[inline]
    pub(super) fn assert_invariants_at(&self, step: usize) {
        if CHECKS_INVARIANTS && (step < INTERVAL || step.is_multiple_of(INTERVAL)) {
            self.assert_invariants();
        }
    }

    pub(super) fn assert_invariants(&self) {
        if !CHECKS_INVARIANTS {
            return;
        }
        let mut positions = vec![0; self.statuses.len()];
        self.factor.head.iter().for_each(|&v| positions[v as usize] += 1);
        for (v, &status) in self.statuses.iter().enumerate() {
            let (lower, upper) = (self.lower[v], self.upper[v]);
            assert_eq!(positions[v], u32::from(status == BasisStatus::Basic), "variable {v} is {status:?}");
            match status {
                BasisStatus::Basic => assert!(self.reduced_stale || self.reduced[v] == 0.0, "basic {v} is priced"),
                BasisStatus::Zero => {}
                _ => assert_eq!(self.values[v], status.value(lower, upper), "nonbasic {v} is off its bound"),
            }
            assert!(lower <= self.lp.lower[v] && upper >= self.lp.upper[v], "the bounds of {v} have narrowed");
            assert!(self.cost_shift > 0.0 || self.cost[v] == self.lp.cost[v], "the cost of {v} is shifted unrecorded");
        }
        // The updates carry the rounding errors of wherever the values have been.
        let size = 1.0 + max_norm(self.values.iter().chain(&self.lower).chain(&self.upper).filter(|x| x.is_finite()));
        let drift = self.lp.by_column.residual(&self.values) - DATA_NOISE * self.longest_move;
        let residual = if self.values_stale { 0.0 } else { drift / size };
        assert!(residual.is_nan() || residual <= INVARIANT, "the activities are off by {residual:e}");
    }
}
