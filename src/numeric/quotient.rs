//! From big integers to doubles.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// `value · 2^exponent`, for any exponent.
pub(crate) fn times_power_of_two(value: f64, exponent: isize) -> f64 {
    let exponent = exponent.clamp(-3000, 3000) as i32;
    value * 2_f64.powi(exponent / 3) * 2_f64.powi(exponent / 3) * 2_f64.powi(exponent - 2 * (exponent / 3))
}

/// The double of `numerator / denominator`, from their leading bits alone.
pub(crate) fn quotient(numerator: &IBig, denominator: &UBig) -> f64 {
    let leading = |size: &UBig, bits: isize| {
        let surplus = size.bit_len() as isize - bits;
        (if surplus >= 0 { size >> surplus as usize } else { size << -surplus as usize }, surplus)
    };
    let ((top, above), (bottom, below)) = (leading(&numerator.unsigned_abs(), 240), leading(denominator, 120));
    numerator.sign() * times_power_of_two((top / bottom).to_f64().value(), above - below)
}
