//! A bound on an LP's optimum from any duals at all (Neumaier and Shcherbina): each reduced cost is charged with the
//! most that it can gain over its variable's range.

use super::leeway::Orientation;
use super::point::products;
use crate::lp::Lp;
use crate::numeric::tolerances::{PRICE_NOISE, SAME_COST};
use crate::numeric::{Wide, smallest_nonzero, vectorised};

/// The columns' reduced costs that are noise, for one matrix and one objective.
pub(crate) struct BoundJudge {
    noise: Vec<f64>,
}

impl BoundJudge {
    pub fn new(lp: &Lp) -> Self {
        let units = Orientation::new(lp, true).units();
        let least = smallest_nonzero(units.iter().copied()).min(1.0);
        let noise = |&unit: &f64| (PRICE_NOISE * if unit.is_finite() { unit } else { least }).min(SAME_COST);
        Self { noise: units[..lp.columns()].iter().map(noise).collect() }
    }

    /// A value that no point of `lp` is below, and the reduced costs that give it. A column's reduced cost that is
    /// noise is charged at its entry of `values`, since its range may be infinite. A dual of the wrong sign counts as zero.
    pub fn bound(&self, lp: &Lp, duals: &[f64], values: &[f64]) -> (f64, Vec<f64>) {
        let usable = |(&dual, v): (&f64, usize)| {
            if (if dual > 0.0 { lp.lower[v] } else { lp.upper[v] }).is_finite() { dual } else { 0.0 }
        };
        let duals: Vec<f64> = duals.iter().zip(lp.columns()..).map(usable).collect();
        let columns =
            products(&lp.by_row, &duals).into_iter().zip(&lp.cost).map(|((sum, _), &cost)| sum.scaled(-1.0).plus(cost));
        let (mut bound, mut reduced) = (Wide::default(), Vec::with_capacity(lp.variables()));
        vectorised(
            #[inline(always)]
            || {
                for (v, rate) in columns.chain(duals.iter().map(|&dual| dual.into())).enumerate() {
                    let counted = if self.noise.get(v).is_some_and(|&noise| rate.value().abs() <= noise) {
                        0.0
                    } else {
                        rate.value()
                    };
                    let at = if counted > 0.0 {
                        lp.lower[v]
                    } else if counted < 0.0 {
                        lp.upper[v]
                    } else {
                        values[v]
                    };
                    bound = bound.plus_product(at, rate);
                    reduced.push(counted);
                }
            },
        );
        (if bound.value().is_finite() { bound.value() } else { f64::NEG_INFINITY }, reduced)
    }
}
