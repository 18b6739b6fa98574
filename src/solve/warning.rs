//! Telling a user that a point was not what a solver should have ended at.

use crate::model::{Model, Point};
use crate::numeric::tolerances::{ROUGH_POINT, ROUGH_TERMS};

/// Warns if a user's point was far from feasible, or from the `optimum`, when there is one.
pub(super) fn warn_if_off(model: &Model, point: &Point, optimum: Option<f64>) {
    let values = model.with_activities(point.values());
    let mut sizes = vec![0.0; model.variables()];
    model.entries().for_each(|(i, j, a)| sizes[model.columns() + i] += (a * values[j]).abs());
    let violations =
        values.iter().enumerate().map(|(v, &x)| (model.violation(v, x) / (1.0 + ROUGH_TERMS * sizes[v]), v));
    let mut complaints = Vec::new();
    if let Some((_, v)) = violations.filter(|&(error, _)| error > ROUGH_POINT).max_by(|a, b| a.0.total_cmp(&b.0)) {
        let distance = (model.lower[v] - values[v]).max(values[v] - model.upper[v]);
        complaints.push(format!("it violates {} by {distance:.1e}", model.describe(v)));
    }
    if let Some(optimum) = optimum {
        let objective = model.objective(&values);
        let distance = (objective - optimum).abs();
        if distance > ROUGH_POINT * (1.0 + optimum.abs()) {
            complaints.push(format!("its objective, {objective}, is {distance:.1e} from the optimum"));
        }
    }
    if !complaints.is_empty() {
        log::warn!("the point was off, and the clean-up had to make up for it: {}", complaints.join(", and "));
    }
}
