//! A row's type, right-hand side and range: the bounds that they state, and how to state given bounds.

use std::fmt;

use crate::formats::number::Shortest;
use crate::model::{Number, limits};
use crate::numeric::Decimal;

/// The most digits that a range is written with. Other readers limit a field's length.
const RANGE_DIGITS: usize = 40;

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

    fn between(lower: f64, upper: f64) -> Self {
        let exact = Self(Decimal::shortest(upper).plus(&Decimal::shortest(-lower)));
        if exact.digits().len() <= RANGE_DIGITS {
            return exact;
        }
        // The smaller bound is far below the larger one's last digit. A large double's shortest decimal can lie halfway
        // to the next double, where even that would tip it, so this takes more digits.
        let larger = upper.max(-lower);
        Self::read(larger, &format!("{larger:.20e}"))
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
    // Two finite bounds can be further apart than a bound can be large.
    let is_finite = number.value.abs() < limits::INFINITE || number.value.abs() <= 2.0 * side.value.abs();
    let end = match width {
        _ if side.value.is_infinite() => (direction * number.value.abs() + side.value).into(),
        Some(width) if is_finite => {
            let step = number.clone().signed(if number.is_negative() { -direction } else { direction });
            let mut end = side.clone().plus(&step);
            end.value = direction * width.added_to(direction * side.value) + 0.0;
            end
        }
        _ => (direction * f64::INFINITY).into(),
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
        let range = (lower.is_finite() && upper.is_finite() && lower < upper).then(|| Width::between(lower, upper));
        let is_from_lower = match &range {
            None => upper.is_infinite(),
            Some(width) => starts_from_lower(lower, upper, width.added_to(0.0)),
        };
        match is_from_lower {
            _ if lower == upper => Self { relation: RowType::Equal, side: lower, range },
            true => Self { relation: RowType::AtLeast, side: lower, range },
            false => Self { relation: RowType::AtMost, side: upper, range },
        }
    }
}

/// Whether a ranged row is best stated by its lower bound. Other readers add in doubles, and so lose least from the
/// bound that is nearer to zero.
fn starts_from_lower(lower: f64, upper: f64, width: f64) -> bool {
    if width >= limits::INFINITE {
        // Only beside the larger bound is such a range finite.
        -lower >= upper
    } else {
        lower + width == upper || (lower.abs() <= upper.abs() && upper - width != lower)
    }
}
