//! Numbers as files spell them.

use std::fmt;

use super::source::shown;
use crate::model::{Fraction, Number, limits};
use crate::numeric::quotient;
use dashu_int::UBig;

/// A bound, which is infinite from 1e20 on.
#[inline]
pub(super) fn parse(text: &str) -> Result<f64, String> {
    parse_any(text).map(limits::as_bound)
}

/// Fortran's `1.4D+01` and `1.4E 01` are understood.
#[inline]
pub(super) fn parse_any(text: &str) -> Result<f64, String> {
    match text.parse::<f64>().or_else(|_| text.replacen(['d', 'D', 'E'], "e", 1).replacen("e ", "e+", 1).parse()) {
        Ok(value) if !value.is_nan() => Ok(value),
        Ok(_) => Err(format!("'{text}' is not a number (NaN): correct the program that wrote it")),
        Err(_) if text.replace([',', '.'], "").parse::<f64>().is_ok() && text.contains(',') => {
            Err(format!("'{}' is not a number: write decimals with a point, and no thousands separator", shown(text)))
        }
        Err(_) => Err(format!("'{}' is not a number: write one such as 14, -0.5 or 1.2e3", shown(text))),
    }
}

/// A number that has to be finite.
#[inline]
pub(super) fn parse_finite(text: &str) -> Result<f64, String> {
    let value = parse_any(text)?;
    if value.abs() < limits::LARGEST_NUMBER {
        Ok(value)
    } else {
        Err(format!("'{}' is infinite: only a bound may reach 1e30", shown(text)))
    }
}

/// A model's number, by `parse` or `parse_finite`, with its spelling.
#[inline]
pub(super) fn spelled(text: &str, parse: fn(&str) -> Result<f64, String>) -> Result<Number, String> {
    parse(text).map(|value| Number::spelled(value, text))
}

/// A finite number, or a fraction `p/q` as an exact solution has them.
pub(super) fn parse_value(text: &str) -> Result<f64, String> {
    let fraction =
        |(p, q): (&str, &str)| Some(quotient(&p.parse().ok()?, &q.parse().ok().filter(|q: &UBig| !q.is_zero())?));
    match text.split_once('/').and_then(fraction) {
        Some(value) if value.abs() < limits::LARGEST_NUMBER => Ok(value),
        _ => parse_finite(text),
    }
}

/// Displays the shortest text that reads back as the same number, and infinity as 1e30.
pub(super) struct Shortest(pub f64);

impl fmt::Display for Shortest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = if self.0.is_infinite() { 1e30_f64.copysign(self.0) } else { self.0 + 0.0 };
        if value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
            fmt::Display::fmt(&value, f)
        } else {
            fmt::LowerExp::fmt(&value, f)
        }
    }
}

/// A number that a solution file can hold.
pub(crate) trait Spelled {
    fn text(&self) -> impl fmt::Display;
}

impl Spelled for f64 {
    fn text(&self) -> impl fmt::Display {
        Shortest(*self)
    }
}

impl Spelled for Fraction {
    fn text(&self) -> impl fmt::Display {
        &self.0
    }
}
