//! Telling a user that a point was not what a solver should have ended at.

use crate::model::{Model, Point};
use crate::numeric::tolerances::{ROUGH_OBJECTIVE, ROUGH_POINT, ROUGH_TERMS};

/// Warns if a user's point was further from feasible, or from any `optimum`, than a solver leaves one. Solvers measure
/// that in norms, so this does too.
pub(super) fn warn_if_off(model: &Model, point: &Point, optimum: Option<f64>) {
    let values = model.with_activities(point.values());
    let mut sizes = vec![0.0; model.variables()];
    model.entries().for_each(|(i, j, a)| sizes[model.columns() + i] += ROUGH_TERMS * (a * values[j]).abs());
    let nearest = |v: usize| values[v].max(model.lower[v]).min(model.upper[v]);
    let (all, distance) = (0..model.variables(), |v: usize| (values[v] - nearest(v)).abs());
    let error = all.clone().map(distance).fold(0.0, f64::hypot);
    let sides = |v: usize| {
        [model.lower[v], model.upper[v]].into_iter().filter(move |side| side.is_finite() && v >= model.columns())
    };
    let size = all.clone().map(|v| sides(v).fold(nearest(v).abs(), f64::hypot) + sizes[v]).fold(0.0, f64::hypot);
    let mut complaints = Vec::new();
    if let Some(v) =
        all.max_by(|&a, &b| distance(a).total_cmp(&distance(b))).filter(|_| error > ROUGH_POINT * (1.0 + size))
    {
        complaints.push(format!("it violates {} by {:.1e}", model.describe(v), distance(v)));
    }
    if let Some(optimum) = optimum {
        let objective = model.objective(&values);
        let distance = (objective - optimum).abs();
        if distance > ROUGH_OBJECTIVE * (1.0 + optimum.abs().max((optimum - model.constant).abs())) {
            complaints.push(format!("its objective, {objective}, is {distance:.1e} from the optimum"));
        }
    }
    if !complaints.is_empty() {
        log::warn!(
            "the point was further off than a solver leaves one, so check that it is this model's: {}",
            complaints.join(", and ")
        );
    }
}
