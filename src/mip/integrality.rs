//! What integrality alone says of the bounds and the rows.

use crate::certify::{Leeway, Proof, reachable_sides};
use crate::lp::Lp;

/// Rounds the integer columns' bounds inward, and the rows' sides to what their divisors allow. The error proves that
/// this leaves no point.
pub(super) fn tighten(lp: &mut Lp, integer: &[bool], leeway: &Leeway) -> Result<(), Proof> {
    for j in (0..lp.columns()).filter(|&j| integer[j]) {
        let noise = |bound: f64| leeway.allowed(j, bound, bound.abs());
        (lp.lower[j], lp.upper[j]) =
            ((lp.lower[j] - noise(lp.lower[j])).ceil() + 0.0, (lp.upper[j] + noise(lp.upper[j])).floor() + 0.0);
        if lp.lower[j] > lp.upper[j] {
            return Err(Proof::NoInteger(j));
        }
    }
    for (i, v) in (lp.columns()..lp.variables()).enumerate() {
        (lp.lower[v], lp.upper[v]) = reachable_sides(lp, integer, i, leeway).ok_or(Proof::Indivisible(i))?;
    }
    Ok(())
}

/// The rows whose divisor is worth a look at every node: those with two sides and two general integers, between which
/// branching alone could go on for ever once the other columns are fixed.
pub(super) fn rows_to_watch(lp: &Lp, integer: &[bool]) -> Vec<usize> {
    let is_general = |&(j, _): &(usize, f64)| integer[j] && lp.upper[j] - lp.lower[j] > 1.0;
    let two_sided = |i: usize| (lp.upper[lp.columns() + i] - lp.lower[lp.columns() + i]).is_finite();
    (0..lp.rows()).filter(|&i| two_sided(i) && lp.by_row.column(i).filter(is_general).nth(1).is_some()).collect()
}

/// `values` with the nearest whole number in each integer column.
pub(super) fn rounded(values: &[f64], integer: &[bool]) -> Vec<f64> {
    values.iter().zip(integer).map(|(&value, &integer)| if integer { value.round() + 0.0 } else { value }).collect()
}
