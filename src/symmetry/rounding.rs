//! An LP in which nearly equal numbers of each kind are equal.

use std::sync::Arc;

use super::clusters::Clusters;
use crate::lp::Lp;
use crate::numeric::max_norm;
use crate::numeric::tolerances::FEW_ULPS;

/// At a greater distance an entry could join zero.
const COARSEST: f64 = 0.5;

/// `lp` with its costs, its bounds, its sides and its entries each joined within a relative `distance`, or `None` if that
/// changes nothing.
pub(super) fn rounded(lp: &Lp, distance: f64) -> Option<Lp> {
    let (distance, n) = (Some(distance.min(COARSEST)).filter(|&distance| distance > 0.0)?, lp.columns());
    // What is left of a zero is small beside the other numbers of its kind, and not beside itself.
    let of_kind = |kind: [&[f64]; 2]| {
        let numbers = kind.into_iter().flatten().filter(|number| number.is_finite());
        let floor = FEW_ULPS * max_norm(numbers.clone()).min(1.0);
        Clusters::new(numbers.map(|&number| (number, (distance * number.abs()).max(floor))))
    };
    let costs = of_kind([&lp.cost[..n], &[]]);
    let (bounds, sides) = (of_kind([&lp.lower[..n], &lp.upper[..n]]), of_kind([&lp.lower[n..], &lp.upper[n..]]));
    let entries = Clusters::new(lp.by_column.raw().2.iter().map(|&a| (a, distance * a.abs())));
    if [&costs, &bounds, &sides, &entries].iter().all(|clusters| clusters.is_empty()) {
        return None;
    }
    let mut lp = lp.clone();
    lp.cost.iter_mut().for_each(|cost| *cost = costs.joined(*cost));
    for (v, bound) in lp.lower.iter_mut().enumerate().chain(lp.upper.iter_mut().enumerate()) {
        *bound = if v < n { &bounds } else { &sides }.joined(*bound);
    }
    if !entries.is_empty() {
        lp.by_column = Arc::new(lp.by_column.mapped(|_, _, a| entries.joined(a)));
        lp.by_row = Arc::new(lp.by_column.transposed());
    }
    Some(lp)
}
