//! Decimals of any length.

use dashu_int::{IBig, UBig};

/// `digits · 10^exponent`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub digits: IBig,
    pub exponent: i32,
}

impl Decimal {
    /// The limit on the digits of a number that is read exactly, and likewise on the size of its exponent.
    pub const MOST_DIGITS: usize = 10_000;

    /// The shortest decimal of a finite double.
    pub fn shortest(value: f64) -> Self {
        // Most numbers of most models have few decimals. With 15 digits or fewer, no other decimal has their double.
        for (exponent, power) in [(0, 1.0), (-1, 10.0), (-2, 100.0), (-3, 1e3), (-4, 1e4), (-5, 1e5), (-6, 1e6)] {
            let digits = (value * power).round();
            if digits.abs() < 1e15 && digits / power == value {
                return Self { digits: (digits as i64).into(), exponent };
            }
        }
        Self::parse(&format!("{value:e}")).expect("a finite double prints as a decimal")
    }

    /// The number that a reader has accepted as `text`, unless its exponent is past the limit.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let fraction = fraction.trim_end_matches('0');
        let (negative, whole) = (whole.starts_with('-'), whole.trim_start_matches(['-', '+']));
        if whole.len() + fraction.len() > Self::MOST_DIGITS {
            return None;
        }
        let digits: IBig = format!("0{whole}{fraction}").parse().ok()?;
        if digits.is_zero() {
            return Some(Self::default());
        }
        let exponent = exponent.parse::<i32>().ok()?.checked_sub(fraction.len() as i32)?;
        let within = exponent.unsigned_abs() as usize <= Self::MOST_DIGITS;
        within.then(|| Self { digits: if negative { -digits } else { digits }, exponent })
    }

    /// The number times `10^places`, which has to be an integer.
    pub fn shifted(&self, places: i32) -> IBig {
        match self.exponent + places {
            _ if self.digits.is_zero() => IBig::ZERO,
            0 => self.digits.clone(),
            power => &self.digits * IBig::from(10).pow(power as usize),
        }
    }

    /// The decimal places that make integers of all of `numbers`.
    pub fn places<'a>(numbers: impl IntoIterator<Item = &'a Self>) -> i32 {
        numbers.into_iter().map(|number| -number.exponent).fold(0, i32::max)
    }

    /// A numerator and a denominator, not in lowest terms.
    pub fn ratio(&self) -> (IBig, UBig) {
        let places = Self::places([self]);
        (self.shifted(places), UBig::from(10_u8).pow(places as usize))
    }

    pub fn plus(&self, other: &Self) -> Self {
        let places = Self::places([self, other]);
        Self { digits: self.shifted(places) + other.shifted(places), exponent: -places }
    }
}

/// The double nearest to the sum of the shortest decimals of `terms`. So 0.1 + 0.2 − 0.3 leaves no tiny coefficient.
#[inline]
pub(crate) fn decimal_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    spelled_sum(terms).0
}

/// The same, with the sum's own text unless doubles have added it up exactly.
#[inline]
pub(crate) fn spelled_sum(terms: impl Iterator<Item = f64> + Clone) -> (f64, Option<String>) {
    let mut counted = terms.clone().filter(|&term| term != 0.0);
    if counted.clone().nth(1).is_none()
        || !counted.clone().all(f64::is_finite)
        || counted.all(|term| term == f64::from(term as i32))
    {
        return (terms.fold(0.0, |sum, term| sum + term), None);
    }
    let Decimal { digits, exponent } = terms.fold(Decimal::default(), |sum, term| sum.plus(&Decimal::shortest(term)));
    let text = format!("{digits}e{exponent}");
    (text.parse().unwrap_or(f64::NAN), Some(text))
}
