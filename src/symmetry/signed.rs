//! The coarsest equitable partition with reflections (van der Hulst). Each variable is measured from its centre, so that
//! a reflection only changes its sign.

use super::clusters::Clusters;
use super::refine::Refiner;
use crate::lp::Lp;
use crate::model::Partition;
use crate::numeric::tolerances::TWELVE_DIGITS;
use crate::numeric::{Wide, vectorised};
use crate::runtime::{Control, Limit};

/// A column is measured from 0 if its centre is further out: such a bound stands for none, and would swamp the sides.
const FURTHEST_CENTRE: f64 = 1e7;
/// A side's noise is relative to the terms that centring adds to it, up to this many times the row's own numbers.
const MOST_TERMS: f64 = 1e3;

/// Classes whose members are alike once each has been centred and given its sign.
pub(super) struct Signed {
    pub partition: Partition,
    /// 0 for a variable that is like its own reflection. A symmetric optimum has it at its centre, with no reduced cost.
    pub signs: Vec<i8>,
    /// Of the columns.
    pub centres: Vec<f64>,
    /// Whether centred bounds were taken for equal that only nearly are.
    pub is_rounded: bool,
}

impl Signed {
    /// Centred bounds count as equal within the noise of their terms, and at most within the relative `distance`.
    pub fn find(lp: &Lp, distance: f64, control: &Control) -> Result<Self, Limit> {
        let (n, noise) = (lp.columns(), distance.min(TWELVE_DIGITS));
        let centres: Vec<f64> = (0..n).map(|j| centre(lp.lower[j], lp.upper[j])).collect();
        let (mut centred, mut terms): (Lp, Vec<f64>) =
            (lp.clone(), centres.iter().map(|centre| centre.abs()).collect());
        for (j, &centre) in centres.iter().enumerate().filter(|(_, centre)| **centre != 0.0) {
            let half = (lp.upper[j] - lp.lower[j]) / 2.0;
            (centred.lower[j], centred.upper[j]) =
                if half.is_finite() { (-half, half) } else { (lp.lower[j] - centre, lp.upper[j] - centre) };
        }
        for (v, (activity, size, largest)) in (n..).zip(activities(lp, &centres)) {
            (centred.lower[v], centred.upper[v]) = (-activity.minus(lp.lower[v]), -activity.minus(lp.upper[v]));
            let side = [lp.lower[v], lp.upper[v]].into_iter().find(|side| side.is_finite()).map_or(0.0, f64::abs);
            terms.push((side + size).min(MOST_TERMS * (side + largest)));
        }
        let slacks = terms.iter().map(|size| noise * size);
        let bounds = [&centred.lower, &centred.upper].map(|bounds| bounds.iter().copied().zip(slacks.clone()));
        let clusters = Clusters::new(bounds.into_iter().flatten());
        if !clusters.is_empty() {
            centred.lower.iter_mut().chain(&mut centred.upper).for_each(|bound| *bound = clusters.joined(*bound));
        }
        let signs = (0..lp.variables()).map(|v| orient(&mut centred, v)).collect();
        let (partition, signs) = Refiner::signed(&centred, signs, control)?;
        Ok(Self { partition, signs, centres, is_rounded: !clusters.is_empty() })
    }
}

/// The middle of a column's range, or its only bound.
fn centre(lower: f64, upper: f64) -> f64 {
    let candidates = [lower.midpoint(upper), lower, upper];
    candidates.into_iter().find(|centre| centre.is_finite()).filter(|c| c.abs() <= FURTHEST_CENTRE).unwrap_or(0.0)
}

/// Each row's activity at `values`, in a precision at which the order of its terms does not show; the sum of those
/// terms' magnitudes; and its largest entry.
pub(super) fn activities(lp: &Lp, values: &[f64]) -> Vec<(Wide, f64, f64)> {
    let mut rows = vec![(Wide::default(), 0.0, 0.0); lp.rows()];
    vectorised(
        #[inline(always)]
        || {
            for (j, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
                for (i, a) in lp.by_column.column(j) {
                    let (sum, size, largest) = rows[i];
                    rows[i] = (sum.plus_product(a, value.into()), size + (a * value).abs(), a.abs().max(largest));
                }
            }
        },
    );
    rows
}

/// Gives a centred variable the sign that makes its cost positive, or else its bounds' sum, and returns that sign.
fn orient(lp: &mut Lp, v: usize) -> i8 {
    let (cost, lower, upper) = (lp.cost[v], lp.lower[v], lp.upper[v]);
    if cost == 0.0 && lower == -upper {
        let line = v.checked_sub(lp.columns()).map_or_else(|| lp.by_column.column(v), |i| lp.by_row.column(i));
        // A variable with no entries gains nothing by being its own mirror.
        return i8::from(line.len() == 0);
    }
    if cost > 0.0 || (cost == 0.0 && lower > -upper) {
        return 1;
    }
    (lp.cost[v], lp.lower[v], lp.upper[v]) = (-cost, -upper, -lower);
    -1
}
