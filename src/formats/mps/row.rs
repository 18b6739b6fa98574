//! A row's type, right-hand side and range: the bounds that they state, and how to state given bounds.

use std::fmt;

use crate::formats::number::Shortest;
use crate::model::{Number, limits};
use crate::numeric::Decimal;

/// The most digits that a range is written with. CPLEX reads only 25 characters of a number.
const RANGE_DIGITS: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum RowType {
    AtMost,
    AtLeast,
    Equal,
}

impl RowType {
    pub fn letter(self) -> char {
        match self {
            Self::AtMost => 'L',
            Self::AtLeast => 'G',
            Self::Equal => 'E',
        }
    }
}

/// The distance between a row's bounds. It can have more digits than either, so it is kept as a decimal.
pub(super) struct Width(Decimal);

impl Width {
    /// The size of the finite number that `text` spells, of which `value` is the nearest double.
    pub fn read(value: f64, text: &str) -> Self {
        Self(Decimal::parse(text.trim_start_matches('-')).unwrap_or_else(|| Decimal::shortest(value.abs())))
    }

    /// A width that leads from the bound nearer to zero to the other one's double, where the exact one is too long.
    fn rounded(nearer: f64, further: f64) -> Self {
        // A double's shortest decimal can lie next to another double's range, so this aims at the double itself.
        let target = Self::read(further, &format!("{further:.25e}")).0;
        let Decimal { digits, exponent } = target.plus(&Decimal::shortest(-nearer * further.signum()));
        let digits = digits.to_string();
        let kept = digits.len().min(RANGE_DIGITS - 1);
        // A last 5 stands for the digits that are dropped.
        Self::read(further, &format!("{}5e{}", &digits[..kept], exponent + (digits.len() - kept) as i32 - 1))
    }

    /// Whether it is the number that files write for infinity, and no more.
    fn is_threshold(&self) -> bool {
        self.digits() == "1" && self.added_to(0.0) == limits::INFINITE
    }

    /// Its significant digits.
    fn digits(&self) -> String {
        self.0.digits.to_string().trim_end_matches('0').to_owned()
    }

    /// The double nearest to `side` plus the width.
    fn added_to(&self, side: f64) -> f64 {
        let Decimal { digits, exponent } = Decimal::shortest(side).plus(&self.0);
        format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (nearest, digits) = (self.added_to(0.0), self.digits());
        if Self(Decimal::shortest(nearest)).digits() == digits {
            return Shortest(nearest).fmt(f);
        }
        let exponent = self.0.exponent + self.0.digits.to_string().len() as i32 - 1;
        f.pad(&format!("{}.{}e{exponent}", &digits[..1], &digits[1..]))
    }
}

/// A range as a file states it.
pub(super) struct Range {
    pub number: Number,
    /// Its size, unless that is infinite.
    pub width: Option<Width>,
}

/// The bounds of a row.
pub(super) fn bounds(relation: RowType, side: Number, range: Option<&Range>) -> [Number; 2] {
    let Some(Range { number, width }) = range else {
        return match relation {
            RowType::AtMost => [f64::NEG_INFINITY.into(), side],
            RowType::AtLeast => [side, f64::INFINITY.into()],
            RowType::Equal => [side.clone(), side],
        };
    };
    let is_down = relation == RowType::AtMost || (relation == RowType::Equal && number.is_negative());
    let direction = if is_down { -1.0 } else { 1.0 };
    // Two finite bounds can be further apart than a bound can be large, so it is the row's end that may be infinite.
    let finite_end = width
        .as_ref()
        .filter(|width| side.value.is_finite() && (!width.is_threshold() || 2.0 * side.value.abs() >= limits::INFINITE))
        .map(|width| direction * width.added_to(direction * side.value) + 0.0)
        .filter(|end| end.abs() < limits::INFINITE);
    let end = match finite_end {
        Some(value) => {
            let step = number.clone().signed(if number.is_negative() { -direction } else { direction });
            let mut end = side.clone().plus(&step);
            end.value = value;
            end
        }
        None => (side.value + direction * f64::INFINITY).into(),
    };
    if is_down { [end, side] } else { [side, end] }
}

/// How a row is written.
pub(in crate::formats) struct RowForm {
    pub relation: RowType,
    pub side: f64,
    pub(super) range: Option<Width>,
}

impl RowForm {
    /// The form that reads back as these bounds, which do not cross.
    pub fn of(lower: f64, upper: f64) -> Self {
        let from_lower = |range| Self { relation: RowType::AtLeast, side: lower, range };
        let from_upper = |range| Self { relation: RowType::AtMost, side: upper, range };
        if lower == upper {
            return Self { relation: RowType::Equal, side: lower, range: None };
        } else if upper.is_infinite() {
            return from_lower(None);
        } else if lower.is_infinite() {
            return from_upper(None);
        }
        let exact = Width(Decimal::shortest(upper).plus(&Decimal::shortest(-lower)));
        let (width, is_lower_nearer) = (exact.added_to(0.0), lower.abs() <= upper.abs());
        match exact.digits().len() > RANGE_DIGITS {
            true if is_lower_nearer => from_lower(Some(Width::rounded(lower, upper))),
            true => from_upper(Some(Width::rounded(upper, lower))),
            // This width is finite only beside the larger bound.
            false if exact.is_threshold() && is_lower_nearer => from_upper(Some(exact)),
            false if exact.is_threshold() => from_lower(Some(exact)),
            // Other readers add in doubles. Where neither form suits them, they lose least from the nearer bound.
            false if lower + width == upper || (is_lower_nearer && upper - width != lower) => from_lower(Some(exact)),
            false => from_upper(Some(exact)),
        }
    }
}
