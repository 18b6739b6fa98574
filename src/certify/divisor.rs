//! What the common divisor of a row's integer columns rules out.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::UBig;

use super::leeway::Leeway;
use crate::lp::Lp;
use crate::numeric::tolerances::RAY_ROUNDING;
use crate::numeric::{Decimal, max_norm, quotient};

/// The largest number of which the decimals of all `numbers` are whole multiples, or 0 if they are all 0.
pub(crate) fn common_divisor(numbers: impl Iterator<Item = f64>) -> f64 {
    let decimals: Vec<Decimal> = numbers.filter(|&number| number != 0.0).map(Decimal::shortest).collect();
    let places = Decimal::places(&decimals);
    let divisor = decimals.iter().map(|number| number.shifted(places).unsigned_abs()).reduce(|a, b| a.gcd(b));
    quotient(divisor.unwrap_or_default().as_ibig(), &UBig::from(10_u8).pow(places as usize))
}

/// The least and the greatest activity that a row can have at an integer point within the bounds, as far as the divisor
/// tells; or `None` if it leaves none.
pub(crate) fn reachable_sides(lp: &Lp, integer: &[bool], row: usize, leeway: &Leeway) -> Option<(f64, f64)> {
    // Without its binary columns a row may have a larger divisor.
    let is_wider = |j: usize, range: f64| integer[j] && lp.upper[j] - lp.lower[j] > range;
    sides_by_divisor(lp, row, leeway, |j| is_wider(j, 1.0))?;
    sides_by_divisor(lp, row, leeway, |j| is_wider(j, 0.0))
}

/// The same from the divisor of the `chosen` integer columns, with the others anywhere within their bounds.
fn sides_by_divisor(lp: &Lp, row: usize, leeway: &Leeway, chosen: impl Fn(usize) -> bool) -> Option<(f64, f64)> {
    let (v, varies) = (lp.columns() + row, |&(j, _): &(usize, f64)| chosen(j));
    let (mut least, mut most, mut terms) = (0.0, 0.0, 0.0);
    for (j, a) in lp.by_row.column(row).filter(|entry| !varies(entry)) {
        let ends = [a * lp.lower[j], a * lp.upper[j]];
        (least, most) = (least + ends[0].min(ends[1]), most + ends[0].max(ends[1]));
        terms += max_norm(ends.iter().filter(|end| end.is_finite()));
    }
    let divisor = common_divisor(lp.by_row.column(row).filter(varies).map(|(_, a)| a));
    if divisor == 0.0 {
        return Some((lp.lower[v], lp.upper[v]));
    }
    let count = lp.by_row.column(row).len() as f64;
    let slack = |side: f64| leeway.allowed(v, side, side.abs() + terms) + RAY_ROUNDING * (side.abs() + count * terms);
    let first = ((lp.lower[v] - most - slack(lp.lower[v])) / divisor).ceil();
    let last = ((lp.upper[v] - least + slack(lp.upper[v])) / divisor).floor();
    // A side moves only by more than its slack, so that rounding never narrows a row.
    let (lower, upper) = (first * divisor + least, last * divisor + most);
    (first <= last).then(|| {
        let lower = if lower > lp.lower[v] + 2.0 * slack(lower) { lower.min(lp.upper[v]) } else { lp.lower[v] };
        (lower, if upper < lp.upper[v] - 2.0 * slack(upper) { upper.max(lower) } else { lp.upper[v] })
    })
}
