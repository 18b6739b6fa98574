//! What a restatement leaves behind.

use crate::model::BasisStatus;

/// The maps between the program before a step and the one after it.
pub(super) trait Step: Send + Sync {
    /// The columns' values after the step.
    fn forward(&self, values: &[f64]) -> Vec<f64>;

    /// A solution from before the step that is as good as this one.
    fn back(&self, values: &[f64]) -> Vec<f64>;

    /// A regular basis after the step, if this one gives any.
    fn basis(&self, statuses: &[BasisStatus]) -> Option<Vec<BasisStatus>>;
}
