//! Sums of coefficients that do not depend on the order of addition.
//!
//! A finite `f64` is an integer times a power of two, and so has a residue modulo an odd prime. Residues add exactly.
//! Equal sums have equal residues, and unequal ones nearly always differ. A solve leaves the exceptions to its
//! certificate, and a partition that is handed out is checked with exact sums.

use std::sync::LazyLock;

/// The largest prime below 2⁶².
pub(super) const PRIME: u64 = (1 << 62) - 57;

/// The residues of the powers of two, one for each exponent that an `f64` can have.
static POWERS: LazyLock<Vec<u64>> =
    LazyLock::new(|| std::iter::successors(Some(1), |&power| Some(add(power, power))).take(2048).collect());

#[inline]
pub(super) fn add(a: u64, b: u64) -> u64 {
    (a + b).min((a + b).wrapping_sub(PRIME))
}

#[inline]
pub(super) fn negated(a: u64) -> u64 {
    if a == 0 { 0 } else { PRIME - a }
}

/// The residue of `value` times 2¹⁰⁷⁵.
fn residue(value: f64) -> u64 {
    let (exponent, fraction) = ((value.to_bits() >> 52) as usize & 0x7FF, value.to_bits() & ((1 << 52) - 1));
    let mantissa = if exponent == 0 { fraction } else { fraction | 1 << 52 };
    let size = (u128::from(mantissa) * u128::from(POWERS[exponent.max(1)]) % u128::from(PRIME)) as u64;
    if value < 0.0 { PRIME - size } else { size }
}

/// Whether no two sums of these values can differ by a multiple of the prime, as holds for small whole numbers.
pub(super) fn residues_tell_sums(values: &[f64]) -> bool {
    values.iter().all(|value| value.fract() == 0.0)
        && values.iter().map(|value| value.abs()).sum::<f64>() < (PRIME / 4) as f64
}

/// The residues of many values, most of which repeat.
pub(super) fn residues(values: &[f64]) -> Vec<u64> {
    let mut recent = [(0.0, 0); 256];
    let lookup = |&value: &f64| {
        let slot = &mut recent[(value.to_bits().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize];
        if slot.0 != value {
            *slot = (value, residue(value));
        }
        slot.1
    };
    values.iter().map(lookup).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_exact() {
        let sum = |values: &[f64]| residues(values).into_iter().fold(0, add);
        assert_eq!(sum(&[1e19, 0.5, -1e19, 2.5]), sum(&[3.0]));
        assert_eq!(sum(&[0.1, -0.1]), 0);
        assert_ne!(sum(&[0.1, 0.2]), sum(&[0.3]));
        assert_ne!(sum(&[1.0]), sum(&[1.0 + f64::EPSILON]));
        assert_eq!(sum(&[f64::MIN_POSITIVE / 2.0; 2]), sum(&[f64::MIN_POSITIVE]));
    }
}
