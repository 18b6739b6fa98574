//! From an inexact point to a solution that the pushes can start from.

use crate::model::tolerances::ROUGH_POINT;
use crate::model::{Lp, Model, Place, Point, Vertex};

/// A variable this near to a bound is at it, whatever its reduced cost.
const TOUCHING: f64 = 1e-9;
/// Without duals the point's own infeasibility says how near counts, up to this distance.
const FURTHEST: f64 = 1e-5;

/// Guesses which variables are at a bound: those nearer to it than their reduced cost is to zero. Their values are
/// rounded to it, and the others' reduced costs to zero. The result is exactly optimal for an LP whose data differ from
/// `lp`'s by these roundings, and the clean-up covers that distance.
pub(super) fn guess(lp: &Lp, mut values: Vec<f64>, reduced: Option<Vec<f64>>) -> Vertex {
    let outside = |(v, &x): (usize, &f64)| (lp.lower[v] - x).max(x - lp.upper[v]);
    let error = values.iter().enumerate().map(outside).fold(0.0, f64::max);
    let touching = if reduced.is_some() { TOUCHING } else { (10.0 * error).clamp(TOUCHING, FURTHEST) };
    let mut reduced = reduced.unwrap_or_else(|| vec![0.0; values.len()]);
    let place = |(v, (x, d)): (usize, (&mut f64, &mut f64))| {
        let (lower, upper) = (lp.lower[v], lp.upper[v]);
        let (below, above) = (*x - lower, upper - *x);
        let place = if lower == upper || (below <= above && below <= d.max(touching)) {
            Place::Lower
        } else if above <= (-*d).max(touching) {
            Place::Upper
        } else if below <= *d {
            Place::Lower
        } else {
            Place::Basic
        };
        if place != Place::Basic {
            *x = place.value(lower, upper);
        }
        let (least, most) = place.dual_bounds(lower, upper);
        *d = d.clamp(least, most);
        place
    };
    Vertex { places: values.iter_mut().zip(&mut reduced).enumerate().map(place).collect(), values, reduced }
}

/// Warns if a user's point was far from feasible, or from the `optimum`, when there is one.
pub(super) fn warn_if_off(model: &Model, point: &Point, optimum: Option<f64>) {
    let values = model.with_activities(point.values());
    let mut sizes = vec![0.0; model.variables()];
    model.entries().for_each(|(i, j, a)| sizes[model.columns() + i] += (a * values[j]).abs());
    let violations = values.iter().enumerate().map(|(v, &x)| (model.violation(v, x) / (1.0 + 1e-3 * sizes[v]), v));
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
