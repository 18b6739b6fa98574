//! An exact number.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::error::Error;
use crate::numeric::Decimal;

/// A rational number of any size, in lowest terms. It displays as `p/q`, also where `q` is 1.
///
/// ```
/// use orbital_crossover::Fraction;
///
/// let sum = "0.25".parse::<Fraction>()? + "1/12".parse::<Fraction>()? * Fraction::from(-2);
/// assert_eq!(sum.to_string(), "1/12");
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(pub(crate) RBig);

impl Fraction {
    /// The numerator's decimal digits, with its sign.
    pub fn numerator(&self) -> String {
        self.0.numerator().to_string()
    }

    /// The denominator's decimal digits.
    pub fn denominator(&self) -> String {
        self.0.denominator().to_string()
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }
}

impl std::fmt::Display for Fraction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{}/{}", self.numerator(), self.denominator()))
    }
}

/// Reads `p/q`, or a decimal such as `-1.5e3`.
impl std::str::FromStr for Fraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let (p, q) = text.trim().split_once('/').unwrap_or((text.trim(), "1"));
        let ratio = if are_digits(p.strip_prefix(['-', '+']).unwrap_or(p)) && are_digits(q) {
            p.parse::<IBig>().ok().zip(q.parse::<UBig>().ok().filter(|q| !q.is_zero()))
        } else {
            let decimal = text.trim().parse::<f64>().ok().and_then(|_| Decimal::parse(text.trim()));
            decimal.as_ref().map(Decimal::ratio)
        };
        let fault =
            || Error::Invalid(format!("{text:?} is no fraction: write p/q, or a decimal of up to 10,000 digits"));
        ratio.map(|(p, q)| Self(RBig::from_parts(p, q))).ok_or_else(fault)
    }
}

/// The shortest decimal that gives the double, as an [exact](crate::Settings::exact) solve reads it: 0.1 is 1/10.
impl TryFrom<f64> for Fraction {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self, Error> {
        if !value.is_finite() {
            return Err(Error::Invalid(format!("{value} is not a finite number")));
        }
        let (numerator, denominator) = Decimal::shortest(value).ratio();
        Ok(Self(RBig::from_parts(numerator, denominator)))
    }
}

impl From<i32> for Fraction {
    fn from(whole: i32) -> Self {
        Self(whole.into())
    }
}

impl From<i64> for Fraction {
    fn from(whole: i64) -> Self {
        Self(whole.into())
    }
}

impl std::ops::Neg for Fraction {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl std::ops::Add for Fraction {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl std::ops::Sub for Fraction {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl std::ops::Mul for Fraction {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}
