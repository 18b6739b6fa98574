//! Judging rays. A sum counts as zero only if the rounding of its own terms explains it: a tiny entry is not a zero,
//! and a huge bound is not infinite.

use super::leeway::Leeway;
use super::point::{activities, objective_at, products, satisfies};
use super::proof::Proof;
use crate::lp::{Lp, Ray};
use crate::numeric::tolerances::{DATA_ROUNDING, RAY_ROUNDING};
use crate::numeric::{Wide, is_whole, max_norm};

/// What multipliers of the rows show.
pub(crate) enum Farkas {
    /// The rows conflict by more than the tolerance.
    Clear(Proof),
    /// They conflict, but by less than that.
    Narrow(Proof),
    /// They conflict by no more than rounding.
    Rounding,
    /// They show nothing, as some variable with no bound can make up for them.
    Invalid,
}

/// `ray` with its largest entry 1.
pub(crate) fn normalised(ray: &[f64]) -> Option<Vec<f64>> {
    let largest = max_norm(ray);
    largest.is_normal().then(|| ray.iter().map(|r| r / largest + 0.0).collect())
}

/// Judges `multipliers` as a proof that `lp` is infeasible.
pub(crate) fn judge_farkas(lp: &Lp, multipliers: &[f64], leeway: &Leeway) -> Farkas {
    let n = lp.columns();
    let usable = |(i, &y): (usize, &f64)| {
        if (if y > 0.0 { lp.lower[n + i] } else { lp.upper[n + i] }).is_finite() { y } else { 0.0 }
    };
    let Some(y) = normalised(&multipliers.iter().enumerate().map(usable).collect::<Vec<_>>()) else {
        return Farkas::Invalid;
    };
    // The largest value of `yᵀ(Ax − s)` within the bounds, which has to be negative.
    let (mut most, mut rounding, mut bounds) = (Wide::default(), 0.0, Vec::new());
    let rates = products(&lp.by_row, &y).into_iter().chain(y.iter().map(|&y| (Wide::from(-y), y.abs())));
    for (v, (rate, terms)) in rates.enumerate().filter(|(_, (rate, _))| rate.value() != 0.0) {
        let bound = if rate.value() > 0.0 { lp.upper[v] } else { lp.lower[v] };
        if bound.is_finite() {
            most = most.plus_product(bound, rate);
            rounding += DATA_ROUNDING * (terms + rate.value().abs()) * bound.abs();
            bounds.extend((rate.value().abs() > RAY_ROUNDING * terms).then(|| (v, rate.value().abs(), bound)));
        } else if rate.value().abs() > RAY_ROUNDING * terms || rate.value().is_nan() {
            return Farkas::Invalid;
        }
    }
    let gap = -most.value() - rounding;
    if gap > leeway.allowed_among(&bounds) {
        Farkas::Clear(Proof::Infeasible(y))
    } else if gap > 0.0 {
        Farkas::Narrow(Proof::Infeasible(y))
    } else {
        Farkas::Rounding
    }
}

/// The columns' part of `direction`, if it improves the objective of `lp` and meets no bound.
pub(crate) fn judge_direction(lp: &Lp, direction: &[f64]) -> Option<Vec<f64>> {
    let recedes = |v: usize, rate: f64| if rate > 0.0 { lp.upper[v] } else { lp.lower[v] }.is_infinite();
    let usable = |(j, &rate): (usize, &f64)| if recedes(j, rate) { rate } else { 0.0 };
    let direction = normalised(&direction[..lp.columns()].iter().enumerate().map(usable).collect::<Vec<_>>())?;
    let mut rows = (lp.columns()..).zip(activities(lp, &direction));
    let holds = rows.all(|(v, (rate, terms))| recedes(v, rate.value()) || rate.value().abs() <= RAY_ROUNDING * terms);
    let terms: f64 = lp
        .cost
        .iter()
        .zip(&direction)
        .map(|(&cost, &rate)| if is_whole(cost) && is_whole(rate) { 0.0 } else { (cost * rate).abs() })
        .sum();
    (holds && objective_at(lp, &direction) < -DATA_ROUNDING * terms).then_some(direction)
}

/// What a ray of `lp` proves beyond doubt.
pub(crate) fn judge_ray(lp: &Lp, ray: &Ray, leeway: &Leeway) -> Option<Proof> {
    match ray {
        Ray::Dual(multipliers) => match judge_farkas(lp, multipliers, leeway) {
            Farkas::Clear(proof) => Some(proof),
            _ => None,
        },
        Ray::Primal { point, direction } => Some(Proof::Unbounded {
            point: satisfies(lp, point, leeway).then(|| point[..lp.columns()].to_vec())?,
            direction: judge_direction(lp, direction)?,
        }),
    }
}
