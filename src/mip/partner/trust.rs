//! When HiGHS's bound counts. We cannot check it, so it has to come from numbers that its tolerances suit.

use std::ops::RangeInclusive;

use crate::lp::Lp;
use crate::mip::incumbent::Incumbent;
use crate::numeric::smallest_nonzero;
use crate::numeric::tolerances::{TRUSTED_BOUNDS, TRUSTED_COSTS, TRUSTED_ENTRIES, TRUSTED_SIDES, TRUSTED_SPREAD};

/// `lp` without the bounds that only stand for infinity: those beyond the range, and over twice as far out as the `root`'s
/// values. That is a relaxation, so what bounds its optimum also bounds that of `lp`.
pub(super) fn without_huge_bounds(lp: &Lp, root: &[f64]) -> Lp {
    let mut relaxed = lp.clone();
    for (v, value) in lp.iterate(root, None).values.into_iter().enumerate() {
        let range = if v < lp.columns() { TRUSTED_BOUNDS } else { TRUSTED_SIDES };
        let most = range.end().max(2.0 * value.abs());
        relaxed.lower[v] = if lp.lower[v] < -most { f64::NEG_INFINITY } else { lp.lower[v] };
        relaxed.upper[v] = if lp.upper[v] > most { f64::INFINITY } else { lp.upper[v] };
    }
    relaxed
}

/// Whether the numbers of `lp` are within the range that `docs/verdicts.md` states.
pub(super) fn is_within_range(lp: &Lp) -> bool {
    let fit = |numbers: &[f64], range: RangeInclusive<f64>| {
        numbers.iter().all(|&number| number == 0.0 || number.is_infinite() || range.contains(&number.abs()))
    };
    let is_even = |row: usize| {
        let most = TRUSTED_SPREAD * smallest_nonzero(lp.by_row.column(row).map(|(_, a)| a));
        lp.by_row.column(row).all(|(_, a)| a.abs() <= most)
    };
    let n = lp.columns();
    fit(lp.by_row.raw().2, TRUSTED_ENTRIES)
        && fit(&lp.cost, TRUSTED_COSTS)
        && [&lp.lower, &lp.upper].iter().all(|ends| fit(&ends[..n], TRUSTED_BOUNDS) && fit(&ends[n..], TRUSTED_SIDES))
        && (0..lp.rows()).all(is_even)
}

/// What HiGHS's `bound` proves beside our `incumbent`, or `None` if that refutes it. It `is_final` once HiGHS has ended.
pub(super) fn proved(bound: f64, is_final: bool, incumbent: &Incumbent<'_>) -> Option<f64> {
    let error = incumbent.error_of_highs(bound);
    match incumbent.objective() {
        _ if incumbent.refutes(bound) => None,
        Some(best) if is_final && best <= bound + error => Some(best),
        _ => Some(bound - error),
    }
}

#[cfg(test)]
mod tests {
    use super::{Incumbent, Lp, is_within_range, proved, without_huge_bounds};
    use crate::certify::{Leeway, Tolerance};
    use crate::model::{ModelBuilder, Settings};

    fn lp(cost: f64, entry: f64, upper: f64) -> Lp {
        let mut builder = ModelBuilder::default();
        let terms = [(builder.add_column(cost, 0.0..=upper), entry), (builder.add_column(1.0, 0.0..), 1.0)];
        builder.add_row(0.0.., &terms);
        Lp::new(&builder.build().unwrap())
    }

    #[test]
    fn a_penalty_a_big_m_and_a_huge_bound_are_each_out_of_range() {
        assert!(is_within_range(&lp(5000.0, 5000.0, 1e6)));
        assert!([lp(1e9, 1.0, 1.0), lp(1.0, 1e6, 1.0), lp(1.0, 1.0, 1e12)].iter().all(|lp| !is_within_range(lp)));
        let is_trusted_at = |value: f64| is_within_range(&without_huge_bounds(&lp(1.0, 1.0, 1e12), &[value, 0.0]));
        assert!(is_trusted_at(5.0) && !is_trusted_at(1e12));
    }

    #[test]
    fn a_solution_refutes_a_higher_bound_and_noise_gains_no_step() {
        let lp = lp(1.0, 1.0, 100.0);
        let leeway = Leeway::primal(&lp, Tolerance::strict(&Settings::default()));
        let mut incumbent = Incumbent::new(&lp, &[true; 2], &leeway);
        assert_eq!(proved(f64::INFINITY, true, &incumbent), Some(f64::INFINITY));
        incumbent.offer_point(&[18.0, 0.0]);
        let bound = |bound, is_final| proved(bound, is_final, &incumbent).map(|bound| incumbent.bound_from(bound));
        assert_eq!((bound(19.0, true), bound(f64::INFINITY, true)), (None, None));
        assert_eq!((bound(17.000_001, false), bound(17.999_999, true)), (Some(17.0), Some(18.0)));
    }
}
