//! Closed intervals, and what a constraint says of an expression.

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use super::number::Number;
use super::types::{FormError, Relation};
use crate::numeric::tolerances::RAY_ROUNDING;

/// An expression: coefficients by the columns' slots, in their order, each once and none zero.
pub(super) type Terms<N> = Arc<[(usize, N)]>;

/// `None` is infinite.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Interval<N> {
    pub lower: Option<N>,
    pub upper: Option<N>,
}

impl<N: Number> Interval<N> {
    /// A user's range, which is closed whichever way it is written.
    pub fn of_range(range: impl RangeBounds<N>) -> Result<Self, FormError> {
        let end = |bound: Bound<&N>, is_upper: bool| match bound {
            Bound::Included(number) | Bound::Excluded(number) => number.as_bound(is_upper),
            Bound::Unbounded => Ok(None),
        };
        Ok(Self { lower: end(range.start_bound(), false)?, upper: end(range.end_bound(), true)? })
    }

    /// The end that a value meets if it rises, or if it falls.
    pub fn end(&self, rises: bool) -> Option<&N> {
        if rises { self.upper.as_ref() } else { self.lower.as_ref() }
    }

    pub fn is_everything(&self) -> bool {
        self.lower.is_none() && self.upper.is_none()
    }

    pub fn is_fixed(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    pub fn is_crossed(&self) -> bool {
        self.upper.is_some() && self.lower > self.upper
    }

    /// The end that `value` lies beyond.
    pub fn passed_by(&self, value: &N) -> Option<&N> {
        self.lower.as_ref().filter(|&lower| value < lower).or(self.upper.as_ref().filter(|&upper| value > upper))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let is_below = self.upper.is_some() && (other.upper.is_none() || self.upper < other.upper);
        Self {
            lower: if self.lower > other.lower { &self.lower } else { &other.lower }.clone(),
            upper: if is_below { &self.upper } else { &other.upper }.clone(),
        }
    }

    /// Whether its ends cross by so little that they count as equal.
    pub fn touches(&self, tolerance: f64) -> bool {
        self.lower.as_ref().zip(self.upper.as_ref()).is_some_and(|(lower, upper)| {
            let size = lower.size().min(upper.size());
            lower > upper && !lower.differs(upper, tolerance * size.min(1.0) + RAY_ROUNDING * size)
        })
    }

    pub fn rounded(&self) -> (f64, f64) {
        (
            self.lower.as_ref().map_or(f64::NEG_INFINITY, N::rounded),
            self.upper.as_ref().map_or(f64::INFINITY, N::rounded),
        )
    }
}

/// An expression lies in an interval, and differs from any excluded value.
#[derive(Clone, Default)]
pub(super) struct Statement<N> {
    pub terms: Terms<N>,
    pub interval: Interval<N>,
    pub excluded: Option<N>,
}

impl<N: Number> Statement<N> {
    pub fn new(terms: Terms<N>, relation: Relation, number: &N) -> Self {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
        let among = |relations: [Relation; 3]| relations.contains(&relation).then(|| number.clone());
        let interval = Interval { lower: among([Equal, AtLeast, Greater]), upper: among([Equal, AtMost, Less]) };
        Self { terms, interval, excluded: among([Less, NotEqual, Greater]) }
    }
}
