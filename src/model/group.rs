//! The size of a symmetry group.

/// The group of column permutations that map the formulation to itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Group {
    /// The order is `mantissa · 10^exponent`, as it can be far past the range of an `f64`.
    mantissa: f64,
    exponent: i64,
    generators: usize,
}

impl Group {
    /// The decimal logarithm of the number of permutations.
    pub fn log10_order(&self) -> f64 {
        self.mantissa.log10() + self.exponent as f64
    }

    /// The number of permutations: exact below 10¹², and otherwise to seven digits, as in `1.234568e812`.
    pub fn order(&self) -> String {
        match self.exponent {
            ..12 => format!("{:.0}", self.mantissa * 10_f64.powi(self.exponent as i32)),
            exponent => format!("{:.6}e{exponent}", self.mantissa),
        }
    }

    /// The number of generators that the search found.
    pub fn generators(&self) -> usize {
        self.generators
    }
}

impl Group {
    pub(crate) const TRIVIAL: Self = Self { mantissa: 1.0, exponent: 0, generators: 0 };

    /// The group that also has all the permutations of `count` things, which a transposition and a cycle generate.
    pub(crate) fn times_factorial(self, count: usize) -> Self {
        (2..=count).fold(self, |group, factor| group.times(factor as f64, 0, usize::from(factor <= 3)))
    }

    /// The group that is `factor · 10^exponent` times as large, through more `generators`.
    pub(crate) fn times(self, factor: f64, exponent: i64, generators: usize) -> Self {
        let product = self.mantissa * factor;
        let digits = product.log10().floor();
        Self {
            mantissa: product / 10_f64.powf(digits),
            exponent: self.exponent + exponent + digits as i64,
            generators: self.generators + generators,
        }
    }
}
