//! Judging bounds that cross. They are a conflict like any other, so they prove infeasibility only beyond the tolerance.

use std::borrow::Cow;

use super::leeway::{Leeway, Tolerance};
use crate::lp::Lp;
use crate::model::Model;
use crate::numeric::tolerances::DATA_ROUNDING;

/// A model in which no lower bound is above its upper bound.
pub(crate) struct Uncrossed<'a> {
    pub model: Cow<'a, Model>,
    /// The tolerance that it took to allow the widest crossing, beyond rounding.
    pub error: f64,
}

impl<'a> Uncrossed<'a> {
    /// Fixes each variable whose bounds cross within the `tolerance` at the one that has fewer digits, since the other is
    /// more likely the result of a calculation. That only widens bounds, so a proof of infeasibility holds for `model` too.
    ///
    /// The error is the first variable whose bounds cross by more.
    pub fn of(model: &'a Model, tolerance: Tolerance) -> Result<Self, usize> {
        let mut uncrossed = Self { model: Cow::Borrowed(model), error: 0.0 };
        let mut leeway = None;
        for v in (0..model.variables()).filter(|&v| model.lower[v] > model.upper[v]) {
            let (lower, upper) = (model.lower[v], model.upper[v]);
            let leeway = leeway.get_or_insert_with(|| Leeway::primal(&Lp::new(model), tolerance));
            let gap = lower - upper - DATA_ROUNDING * (lower.abs() + upper.abs());
            let allowed = leeway.allowed_among(&[(v, 1.0, lower), (v, 1.0, upper)]);
            if gap > allowed {
                return Err(v);
            } else if gap > 0.0 {
                uncrossed.error = uncrossed.error.max(tolerance.nominal * gap / allowed);
            }
            let digits = |bound: f64| format!("{:e}", bound.abs()).len();
            let value = if digits(lower) < digits(upper) { lower } else { upper };
            let copy = uncrossed.model.to_mut();
            (copy.lower[v], copy.upper[v]) = (value, value);
        }
        Ok(uncrossed)
    }
}
