//! Proofs that a model has no optimum, checked against the model as read.

use crate::model::Model;
use crate::numeric::max_norm;
use crate::numeric::tolerances::{NEGLIGIBLE_SHARE, RAY};

/// Why a model is infeasible or unbounded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Proof {
    /// This column's lower bound is above its upper bound.
    CrossedColumn(usize),
    /// This row's lower bound is above its upper bound.
    CrossedRow(usize),
    /// A Farkas ray: a multiplier `y` for each row, such that the largest value of `yᵀAx` within the columns' bounds
    /// is below the smallest that the rows' bounds allow.
    Infeasible(Vec<f64>),
    /// A feasible point, and a direction in which it stays feasible while the objective improves.
    #[non_exhaustive]
    Unbounded {
        /// A value for each column.
        point: Vec<f64>,
        /// A change for each column.
        direction: Vec<f64>,
    },
}

/// `ray` with its largest entry 1.
fn normalised(ray: &[f64]) -> Option<Vec<f64>> {
    let largest = max_norm(ray);
    (largest.is_normal() && ray.iter().all(|r| r.is_finite())).then(|| ray.iter().map(|r| r / largest).collect())
}

impl Proof {
    pub(crate) fn crossed_bounds(model: &Model) -> Option<Self> {
        let v = (0..model.variables()).find(|&v| model.lower[v] > model.upper[v])?;
        Some(v.checked_sub(model.columns()).map_or(Self::CrossedColumn(v), Self::CrossedRow))
    }

    /// The proof that `multipliers` give, if they give one.
    pub(crate) fn infeasible(model: &Model, multipliers: &[f64]) -> Option<Self> {
        let (mut y, n) = (normalised(multipliers)?, model.columns());
        let (mut gap, mut size) = (0.0, 0.0);
        let mut count = |term: f64| (gap, size) = (gap + term, size + term.abs());
        for (i, y) in y.iter_mut().enumerate() {
            let bound = if *y > 0.0 { model.lower[n + i] } else { model.upper[n + i] };
            if bound.is_finite() { count(*y * bound) } else { *y = 0.0 }
        }
        for j in 0..n {
            let terms = model.matrix.column(j).map(|(i, a)| a * y[i]);
            let (sum, terms) = terms.fold((0.0, 0.0_f64), |(sum, size), term| (sum + term, size + term.abs()));
            let bound = if sum > 0.0 { model.upper[j] } else { model.lower[j] };
            if bound.is_finite() {
                count(-sum * bound);
            } else if sum.abs() > RAY * terms.max(1.0) {
                return None;
            }
        }
        (gap > NEGLIGIBLE_SHARE * RAY * size && gap > 0.0).then_some(Self::Infeasible(y))
    }

    /// The proof that `point` and `direction` give, if they give one.
    pub(crate) fn unbounded(model: &Model, point: &[f64], direction: &[f64], tolerance: f64) -> Option<Self> {
        let n = model.columns();
        let (values, direction) = (model.with_activities(point), normalised(&direction[..n])?);
        let mut sizes = vec![1.0; model.variables()];
        model.entries().for_each(|(i, j, a)| sizes[n + i] += (a * direction[j]).abs());
        let recedes = |(v, rate): (usize, &f64)| {
            let bound = if *rate > 0.0 { model.upper[v] } else { model.lower[v] };
            (bound.is_infinite() || rate.abs() <= RAY * sizes[v]) && model.violation(v, values[v]) <= tolerance
        };
        let terms = || model.costs.iter().zip(&direction).map(|(c, rate)| model.sense.sign() * c * rate);
        let improves = terms().sum::<f64>()
            < -RAY * terms().map(f64::abs).sum::<f64>().max(NEGLIGIBLE_SHARE * max_norm(&model.costs));
        (improves && model.with_activities(&direction).iter().enumerate().all(recedes))
            .then(|| Self::Unbounded { point: point[..n].to_vec(), direction })
    }
}
