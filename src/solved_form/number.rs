//! The two kinds of number. A fraction has no rounding, so every margin that is made of sizes is zero for it.

use std::cmp::Ordering;

use dashu_base::Sign;
use dashu_ratio::RBig;

use super::types::FormError;
use crate::model::{Fraction, limits};
use crate::numeric::tolerances::RAY_ROUNDING;
use crate::numeric::{Wide, decimal_sum, is_whole};

pub(super) trait Number: Clone + Default + PartialOrd + From<i32> {
    const IS_EXACT: bool;

    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn sign(&self) -> Ordering;
    /// The magnitude that its rounding error is relative to.
    fn size(&self) -> f64;
    /// A finite double near it.
    fn rounded(&self) -> f64;
    /// A margin, which is made of sizes.
    fn of_margin(margin: f64) -> Self;
    /// A user's number, which an error calls `what`.
    fn checked(&self, what: &str) -> Result<Self, FormError>;

    /// A user's bound, or `None` if it stands for infinity.
    fn as_bound(&self, _is_upper: bool) -> Result<Option<Self>, FormError> {
        Ok(Some(self.clone()))
    }

    /// The sum of a user's coefficients of one variable.
    fn total<'a>(addends: impl Iterator<Item = &'a Self> + Clone) -> Self
    where
        Self: 'a,
    {
        addends.fold(Self::default(), |sum, addend| sum.plus(addend))
    }

    /// A sum of products, right to its last digit.
    fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Sum<Self>
    where
        Self: 'a,
    {
        pairs.fold(Sum::default(), |sum, (a, b)| sum.plus(&a.times(b)))
    }

    /// Whether it is exact, or a double that is whole.
    fn is_unrounded(&self) -> bool {
        is_whole(self.size())
    }

    fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    /// Whether it is further from `other` than the `margin`.
    fn differs(&self, other: &Self, margin: f64) -> bool {
        if Self::IS_EXACT { self != other } else { self.minus(other).size() > margin }
    }
}

/// A sum, with the size of its terms.
#[derive(Clone, Default)]
pub(super) struct Sum<N> {
    pub value: N,
    pub size: f64,
}

impl<N: Number> Sum<N> {
    pub fn of(value: &N) -> Self {
        Self { size: value.size(), value: value.clone() }
    }

    #[inline]
    pub fn add(&mut self, term: &N) {
        (self.value, self.size) = (self.value.plus(term), self.size + term.size());
    }

    pub fn plus(mut self, term: &N) -> Self {
        self.add(term);
        self
    }

    /// Whether the rounding of its terms explains all of it, as the judges of rays have it.
    #[inline]
    pub fn vanishes(&self) -> bool {
        if N::IS_EXACT { self.value.is_zero() } else { self.value.size() <= RAY_ROUNDING * self.size }
    }

    /// Its value, or zero if it vanishes.
    pub fn tidy(self) -> N {
        if self.vanishes() { N::default() } else { self.value }
    }
}

impl Number for f64 {
    const IS_EXACT: bool = false;

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other + 0.0
    }

    fn negated(&self) -> Self {
        0.0 - self
    }

    fn sign(&self) -> Ordering {
        (self + 0.0).total_cmp(&0.0)
    }

    fn size(&self) -> f64 {
        self.abs()
    }

    fn rounded(&self) -> f64 {
        *self
    }

    fn of_margin(margin: f64) -> Self {
        margin
    }

    fn checked(&self, what: &str) -> Result<Self, FormError> {
        let fault = || FormError::Invalid(format!("{what} is {self:e}, and must be a number below 1e20"));
        (self.abs() < limits::INFINITE).then_some(*self).ok_or_else(fault)
    }

    fn as_bound(&self, is_upper: bool) -> Result<Option<Self>, FormError> {
        if (if is_upper { *self } else { -self }) >= limits::INFINITE {
            Ok(None)
        } else {
            self.checked("a bound").map(Some)
        }
    }

    fn total<'a>(addends: impl Iterator<Item = &'a Self> + Clone) -> Self {
        decimal_sum(addends.copied())
    }

    fn dot<'a>(pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Sum<Self> {
        let add =
            |(sum, size): (Wide, f64), (&a, &b): (&f64, &f64)| (sum.plus_product(a, b.into()), size + (a * b).abs());
        let (sum, size) = pairs.fold((Wide::default(), 0.0), add);
        Sum { value: sum.value(), size }
    }
}

/// Most numbers of most systems are whole, and most coefficients ±1. Those need no common divisor.
impl Number for Fraction {
    const IS_EXACT: bool = true;

    fn plus(&self, Self(other): &Self) -> Self {
        let are_whole = self.0.is_int() && other.is_int();
        Self(if are_whole { (self.0.numerator() + other.numerator()).into() } else { &self.0 + other })
    }

    fn minus(&self, Self(other): &Self) -> Self {
        let are_whole = self.0.is_int() && other.is_int();
        Self(if are_whole { (self.0.numerator() - other.numerator()).into() } else { &self.0 - other })
    }

    fn times(&self, Self(other): &Self) -> Self {
        let are_whole = self.0.is_int() && other.is_int();
        Self(if are_whole { (self.0.numerator() * other.numerator()).into() } else { &self.0 * other })
    }

    fn over(&self, Self(other): &Self) -> Self {
        match other {
            _ if other.is_one() => self.clone(),
            _ if *other == RBig::NEG_ONE => self.negated(),
            _ => Self(&self.0 / other),
        }
    }

    fn negated(&self) -> Self {
        Self(-&self.0)
    }

    fn sign(&self) -> Ordering {
        match self.0.sign() {
            _ if self.0.is_zero() => Ordering::Equal,
            Sign::Positive => Ordering::Greater,
            Sign::Negative => Ordering::Less,
        }
    }

    fn size(&self) -> f64 {
        0.0
    }

    fn rounded(&self) -> f64 {
        self.to_f64().clamp(-limits::LARGEST_NUMBER, limits::LARGEST_NUMBER)
    }

    fn of_margin(_: f64) -> Self {
        Self::default()
    }

    fn checked(&self, _: &str) -> Result<Self, FormError> {
        Ok(self.clone())
    }
}
