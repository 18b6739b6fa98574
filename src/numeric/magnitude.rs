//! The sizes of numbers.

/// The largest magnitude, or NaN if there is one. Magnitudes order as their bits do, and an integer maximum vectorises.
#[inline(always)]
pub(crate) fn max_norm<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    let mut largest = 0;
    for value in values {
        largest = largest.max(value.abs().to_bits() as i64);
    }
    f64::from_bits(largest as u64)
}

/// The smallest magnitude that is not zero, or infinity if there is none.
#[inline]
pub(crate) fn smallest_nonzero(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).filter(|&size| size > 0.0).fold(f64::INFINITY, f64::min)
}

/// Whether a number is an integer that no rounding has touched.
#[inline(always)]
pub(crate) fn is_whole(value: f64) -> bool {
    (value as i64 as f64 == value) & (value.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64)
}

/// A number as a key of a hash table. Round numbers differ in their high bits alone, and the table looks at the low ones.
#[inline]
pub(crate) fn key(value: f64) -> u64 {
    (value + 0.0).to_bits().rotate_left(24)
}

/// The number that has this [`key`].
pub(crate) fn of_key(key: u64) -> f64 {
    f64::from_bits(key.rotate_right(24))
}

/// The power of two nearest to the median of the magnitudes that are not zero.
pub(crate) fn typical_size(values: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).filter(|&size| size > 0.0).collect();
    let middle = sizes.len() / 2;
    if sizes.is_empty() { 1.0 } else { power_of_two(*sizes.select_nth_unstable_by(middle, f64::total_cmp).1) }
}

/// The power of two nearest to a positive `value`, and 1 for anything else.
pub(crate) fn power_of_two(value: f64) -> f64 {
    if value.is_normal() && value > 0.0 {
        f64::from_bits((value * std::f64::consts::SQRT_2).to_bits() & (0x7FF << 52)).min(f64::MAX / 4.0)
    } else {
        1.0
    }
}

#[cfg(test)]
mod tests {
    use super::max_norm;

    #[test]
    fn the_norm_hides_no_nan() {
        assert_eq!(
            [max_norm(&[]), max_norm(&[2.0, -3.0]), max_norm(&[1.0, -f64::INFINITY])],
            [0.0, 3.0, f64::INFINITY]
        );
        assert!(max_norm(&[f64::INFINITY, -f64::NAN, 1.0]).is_nan());
    }
}
