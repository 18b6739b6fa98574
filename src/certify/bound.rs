//! A bound on an LP's optimum from any duals at all (Neumaier and Shcherbina): each reduced cost is charged with the
//! most that it can gain over its variable's range.

use super::leeway::Orientation;
use super::point::products;
use crate::lp::Lp;
use crate::numeric::tolerances::PRICE_NOISE;
use crate::numeric::{Wide, smallest_nonzero, vectorised};

/// The reduced costs that are noise, for one matrix and one objective.
pub(crate) struct BoundJudge {
    noise: Vec<f64>,
}

impl BoundJudge {
    pub fn new(lp: &Lp) -> Self {
        let units = Orientation::new(lp, true).units();
        let least = smallest_nonzero(units.iter().copied()).min(1.0);
        Self { noise: units.iter().map(|&unit| PRICE_NOISE * if unit.is_finite() { unit } else { least }).collect() }
    }

    /// A value that no point of `lp` is below, and the reduced costs that give it. A reduced cost that is noise is
    /// charged at the variable's entry of `values`, since its range may be infinite.
    pub fn bound(&self, lp: &Lp, duals: &[f64], values: &[f64]) -> (f64, Vec<f64>) {
        let columns =
            products(&lp.by_row, duals).into_iter().zip(&lp.cost).map(|((sum, _), &cost)| sum.scaled(-1.0).plus(cost));
        let (mut bound, mut reduced) = (Wide::default(), Vec::with_capacity(lp.variables()));
        vectorised(
            #[inline(always)]
            || {
                for (v, rate) in columns.chain(duals.iter().map(|&dual| dual.into())).enumerate() {
                    let counted = if rate.value().abs() <= self.noise[v] { 0.0 } else { rate.value() };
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
