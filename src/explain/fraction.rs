//! Numbers as fractions.

use crate::numeric::tolerances::FRACTION;

const LARGEST_DENOMINATOR: f64 = 100_000.0;

/// `value` as the fraction that it is but for rounding, or else as a decimal.
pub(super) fn fraction(value: f64) -> String {
    let (mut rest, mut numerators, mut denominators) = (value.abs(), (0.0, 1.0), (1.0, 0.0));
    while rest.is_finite() {
        let whole = rest.floor();
        numerators = (numerators.1, whole * numerators.1 + numerators.0);
        denominators = (denominators.1, whole * denominators.1 + denominators.0);
        let (top, bottom) = (numerators.1, denominators.1);
        if bottom > LARGEST_DENOMINATOR {
            break;
        }
        if (top / bottom - value.abs()).abs() <= FRACTION * value.abs().max(1.0) {
            let top = top.copysign(value) + 0.0;
            return if bottom == 1.0 { format!("{top}") } else { format!("{top}/{bottom}") };
        }
        rest = 1.0 / (rest - whole);
    }
    if value.abs() < 1e-3 { format!("{value:.6e}") } else { format!("{value:.6}") }
}

#[cfg(test)]
mod tests {
    use super::fraction;

    #[test]
    fn finds_small_fractions_and_invents_none() {
        let found = [-20.0 / 9.0, 0.1 + 0.2, 3.0 - 1e-15, -1e-17, std::f64::consts::PI, f64::INFINITY].map(fraction);
        assert_eq!(found, ["-20/9", "3/10", "3", "0", "3.141593", "inf"]);
    }
}
