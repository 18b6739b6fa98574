//! Numbers in twice the precision of a double.

use super::magnitude::is_whole;

/// An unevaluated sum of two doubles. The rounding error of each product and sum is carried along in the second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Wide {
    high: f64,
    low: f64,
}

impl From<f64> for Wide {
    #[inline(always)]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Wide {
    /// The nearest double.
    #[inline(always)]
    pub fn value(self) -> f64 {
        self.high + self.low
    }

    #[inline(always)]
    pub fn plus(self, term: f64) -> Self {
        let high = self.high + term;
        let taken = high - self.high;
        Self { high, low: self.low + ((self.high - (high - taken)) + (term - taken)) }
    }

    /// `self + factor·other`. It is fast only inside [`vectorised`](super::vectorised), which has the fused product.
    #[inline(always)]
    pub fn plus_product(self, factor: f64, other: Self) -> Self {
        let product = factor * other.high;
        let Self { high, low } = self.plus(product);
        Self { high, low: low + (factor.mul_add(other.high, -product) + factor * other.low) }
    }

    /// `self + first·second`, likewise.
    #[inline(always)]
    pub fn plus_wide_product(self, first: Self, second: Self) -> Self {
        let Self { high, low } = self.plus_product(first.high, second);
        Self { high, low: low + first.low * second.high }
    }

    /// The quotient.
    pub fn over(self, divisor: Self) -> Self {
        let high = self.value() / divisor.value();
        Self { high, low: self.plus_product(-high, divisor).value() / divisor.value() }
    }

    /// The decimal of up to 15 digits and 22 places whose double is `number`, if there is one. A whole number is itself.
    pub fn of_short_decimal(number: f64) -> Option<Self> {
        if is_whole(number) {
            return Some(number.into());
        }
        // These powers of ten are exact.
        let powers = std::iter::successors(Some(10.0), |power| Some(10.0 * power)).take(22);
        let mut short = powers.map(|power: f64| (power, (number * power).round())).take_while(|(_, n)| n.abs() < 1e15);
        let (power, digits) = short.find(|(power, digits)| digits / power == number)?;
        Some(Self { high: number, low: -number.mul_add(power, -digits) / power })
    }

    /// The same number, with the second part as small as can be.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        Self::from(self.high).plus(self.low)
    }

    /// The product with a power of two.
    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        Self { high: self.high * factor, low: self.low * factor }
    }

    /// How far this lies above `bound`, which may be infinite.
    #[inline(always)]
    pub fn minus(self, bound: f64) -> f64 {
        if bound.is_finite() { self.plus(-bound).value() } else { -bound }
    }
}

#[cfg(test)]
mod tests {
    use super::Wide;

    #[test]
    fn what_a_double_would_lose_is_kept() {
        assert_eq!(Wide::from(1e20).plus(0.1).minus(1e20), 0.1);
        let near_one = 1.0 + f64::EPSILON;
        let square = Wide::default().plus_product(near_one, near_one.into());
        assert_eq!(square.minus(near_one * near_one), f64::EPSILON * f64::EPSILON);
    }

    #[test]
    fn short_decimals_add_up_as_written() {
        let [a, b, c] = [0.1, 0.2, 0.3].map(|number| Wide::of_short_decimal(number).unwrap());
        assert!(a.plus_product(1.0, b).plus_product(-1.0, c).value().abs() < 1e-32);
        assert!(c.over(a).minus(3.0).abs() < 1e-30);
        assert!(Wide::of_short_decimal(0.1 + 0.2).is_none());
    }
}
