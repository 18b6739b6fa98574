//! Exact vectors and sparse matrices.

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// The rows, or the columns, of a sparse matrix of integers.
pub(super) type IntegerLines = Vec<Vec<(u32, IBig)>>;

pub(super) fn transposed(lines: &IntegerLines, count: usize) -> IntegerLines {
    let mut across = vec![Vec::new(); count];
    for (k, line) in (0..).zip(lines) {
        line.iter().for_each(|(index, a)| across[*index as usize].push((k, a.clone())));
    }
    across
}

pub(super) fn dot(line: &[(u32, IBig)], vector: &[IBig]) -> IBig {
    let mut sum = IBig::ZERO;
    for (k, a) in line.iter().filter(|(k, _)| !vector[*k as usize].is_zero()) {
        if a.is_one() { sum += &vector[*k as usize] } else { sum += a * &vector[*k as usize] }
    }
    sum
}

/// The machine words of a number.
pub(super) fn words(number: &IBig) -> usize {
    1 + number.bit_len() / 64
}

/// Rationals over one denominator, which spares every sum a greatest common divisor.
#[derive(Clone, Debug)]
pub(super) struct Rationals {
    pub numerators: Vec<IBig>,
    pub denominator: UBig,
}

impl Rationals {
    pub fn new<'a>(values: impl Iterator<Item = &'a RBig> + Clone) -> Self {
        let multiple = |all: UBig, value: &RBig| &all / (&all).gcd(value.denominator()) * value.denominator();
        let denominator = values.clone().filter(|value| !value.is_int()).fold(UBig::ONE, multiple);
        let numerator = |value: &RBig| value.numerator() * (&denominator / value.denominator());
        Self { numerators: values.map(numerator).collect(), denominator }
    }

    /// The words of the longest number.
    pub fn words(&self) -> usize {
        self.numerators.iter().map(words).fold(words(self.denominator.as_ibig()), usize::max)
    }
}
