//! Judging a point that has no basis behind it.

use super::leeway::Leeway;
use crate::lp::Lp;
use crate::numeric::tolerances::{NOTICEABLE, RAY_ROUNDING};
use crate::numeric::{Matrix, Wide, is_whole, vectorised};

/// Each row's activity at these values of the columns, and the size of the terms in it that can have been rounded.
pub(super) fn activities(lp: &Lp, values: &[f64]) -> Vec<(Wide, f64)> {
    products(&lp.by_column, values)
}

/// The same for any matrix. A product of whole numbers is exact.
pub(super) fn products(matrix: &Matrix, values: &[f64]) -> Vec<(Wide, f64)> {
    let mut sums = vec![(Wide::default(), 0.0); matrix.rows()];
    vectorised(
        #[inline(always)]
        || {
            for (j, &value) in values[..matrix.columns()].iter().enumerate().filter(|(_, value)| **value != 0.0) {
                for (i, a) in matrix.column(j) {
                    let size = (a * value).abs();
                    let exact = is_whole(a) & is_whole(value);
                    sums[i] = (sums[i].0.plus_product(a, value.into()), sums[i].1 + if exact { 0.0 } else { size });
                }
            }
        },
    );
    sums
}

/// Whether these values of the columns satisfy every bound and row, beyond doubt. Where huge terms cancel, the answer
/// may be no for a point that is as good as doubles allow.
pub(crate) fn satisfies(lp: &Lp, values: &[f64], leeway: &Leeway) -> bool {
    first_violated(lp, values, leeway).is_none()
}

/// The first variable of which that is not so.
pub(crate) fn first_violated(lp: &Lp, values: &[f64], leeway: &Leeway) -> Option<usize> {
    first_outside(lp, values, leeway, NOTICEABLE)
}

/// Whether they do as far as doubles allow. That is no proof that the LP has a point.
pub(crate) fn satisfies_roughly(lp: &Lp, values: &[f64], leeway: &Leeway) -> bool {
    first_outside(lp, values, leeway, f64::INFINITY).is_none()
}

/// Rounding explains no more than `most`, relative to 1 + |bound|.
fn first_outside(lp: &Lp, values: &[f64], leeway: &Leeway, most: f64) -> Option<usize> {
    let columns = values[..lp.columns()].iter().map(|&value| (Wide::from(value), value.abs()));
    columns.chain(activities(lp, values)).enumerate().position(|(v, (value, terms))| {
        let (under, over) = (-value.minus(lp.lower[v]), value.minus(lp.upper[v]));
        let bound = if under > over { lp.lower[v] } else { lp.upper[v] };
        let rounding = (RAY_ROUNDING * terms).min(most * (1.0 + bound.abs()));
        !(value.value().is_finite() && under.max(over) <= rounding + leeway.allowed(v, bound, terms + bound.abs()))
    })
}

/// The objective at these values of the columns.
pub(crate) fn objective_at(lp: &Lp, values: &[f64]) -> f64 {
    let priced = lp.cost.iter().zip(values).filter(|(cost, value)| **cost != 0.0 && **value != 0.0);
    priced.fold(Wide::default(), |sum, (&cost, &value)| sum.plus_product(cost, value.into())).value()
}
