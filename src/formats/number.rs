//! Numbers as files spell them.

use std::fmt;

use super::source::shown;
use crate::model::limits;

/// A number, which is infinite from 1e20 on. Fortran's `1.4D+01` and `1.4E 01` are understood.
#[inline]
pub(super) fn parse(text: &str) -> Result<f64, String> {
    match text.parse::<f64>().or_else(|_| text.replacen(['d', 'D', 'E'], "e", 1).replacen("e ", "e+", 1).parse()) {
        Ok(value) if value.abs() < limits::INFINITE => Ok(value),
        Ok(value) if !value.is_nan() => Ok(value * f64::INFINITY),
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
    let value = parse(text)?;
    if value.is_finite() {
        Ok(value)
    } else {
        Err(format!("'{}' is infinite: only a bound may reach 1e20", shown(text)))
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
