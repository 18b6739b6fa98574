//! An exact result.

use dashu_ratio::RBig;

/// A rational number of any size, in lowest terms. It displays as `p/q`, also where `q` is 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
