//! Iterative refinement for LP (Gleixner, Steffy and Wolter). The origin moves to a basis's own solution, and its
//! reduced costs become the costs. That LP has the same bases, and its errors can be magnified until the simplex sees
//! them. The primal or the dual errors are magnified, not both, so that the other's steps keep their size.

use crate::lp::{Lp, Scaling, Slacks};
use crate::model::BasisStatus;
use crate::numeric::{power_of_two, typical_size};

/// A magnified bound further off than this is left out, and a magnified cost cut down to it. The simplex would lose
/// the errors beside anything larger, and the next judgement notices if one mattered.
const FAR: f64 = 1e7;

/// The scaled LP around a basis, with its primal or its `dual` errors near 1, and the others taken away.
pub(super) fn magnify(lp: &Lp, scaling: &Scaling, statuses: &[BasisStatus], slacks: &Slacks, dual: bool) -> Lp {
    let (units, mut scaled) = (&scaling.units, scaling.apply(lp.clone()));
    let all = || 0..lp.variables();
    let costs: Vec<f64> = all().map(|v| slacks.reduced[v] * units[v]).collect();
    let allowed = |v: usize| {
        let (least, most) = statuses[v].dual_bounds(0.0, slacks.below[v] + slacks.above[v]);
        costs[v].clamp(least, most)
    };
    if dual {
        let unit = power_of_two(all().map(|v| (costs[v] - allowed(v)).abs()).fold(0.0, f64::max));
        scaled.cost = costs.iter().map(|cost| (cost / unit).clamp(-FAR, FAR)).collect();
        scaled.lower = all().map(|v| -slacks.below[v].max(0.0) / units[v]).collect();
        scaled.upper = all().map(|v| slacks.above[v].max(0.0) / units[v]).collect();
    } else {
        let typical = typical_size(&all().map(allowed).collect::<Vec<_>>());
        scaled.cost = all().map(|v| (allowed(v) / typical).clamp(-FAR, FAR)).collect();
        let unit = power_of_two(all().map(|v| -slacks.below[v].min(slacks.above[v]) / units[v]).fold(0.0, f64::max));
        let magnified =
            |v: usize, room: f64| Some(room / units[v] / unit).filter(|&room| room <= FAR).unwrap_or(f64::INFINITY);
        scaled.lower = all().map(|v| -magnified(v, slacks.below[v])).collect();
        scaled.upper = all().map(|v| magnified(v, slacks.above[v])).collect();
    }
    scaled
}
