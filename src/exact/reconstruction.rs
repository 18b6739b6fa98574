//! From enough binary digits of a rational to the rational, by its continued fraction.

use dashu_base::{BitTest, DivRem};
use dashu_int::{IBig, UBig};

use super::effort::{Effort, Halt};

/// The leading bits on which Lehmer's steps run, so that their cofactors fit a machine word.
const LEADING: usize = 126;
/// A convergent is believed when the next partial quotient has this many bits. By chance it has once in 2³² steps.
const CONVINCING: usize = 32;

/// The cofactors of as many steps of Euclid's as the leading bits of `a ≥ b` settle, or `None` if they settle none.
fn lehmer(a: &IBig, b: &IBig) -> Option<[i64; 4]> {
    let shift = a.bit_len().saturating_sub(LEADING);
    let (mut x, mut y) = (i128::try_from(a >> shift).ok()?, i128::try_from(b >> shift).ok()?);
    let [mut p, mut q, mut r, mut s] = [1_i128, 0, 0, 1];
    while y >> (LEADING / 2 + 1) > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) || quotient >> (CONVINCING / 2) > 0 {
            break;
        }
        (p, q, r, s, x, y) = (r, s, p - quotient * r, q - quotient * s, y, x - quotient * y);
    }
    let [p, q, r, s] = [p, q, r, s].map(i64::try_from);
    Some([p.ok()?, q.ok()?, r.ok()?, s.ok()?]).filter(|cofactors| cofactors[1] != 0)
}

/// The denominator of the rational that `approximation / 2^bits` is within `2^(error − bits)` of, if the digits show it.
pub(super) fn denominator(
    approximation: &IBig,
    bits: usize,
    error: usize,
    effort: &Effort<'_>,
) -> Result<Option<UBig>, Halt> {
    let mut a = IBig::ONE << bits;
    let mut b = approximation & (&a - IBig::ONE);
    // Throughout, `b ≡ t·approximation` modulo `2^bits`, so `t` is a denominator once `b` is within `t` errors.
    let (mut s, mut t) = (IBig::ZERO, IBig::ONE);
    while 2 * t.bit_len() + error + CONVINCING <= bits {
        if b.bit_len() <= t.bit_len() + error {
            return Ok(Some(t.into_parts().1));
        }
        effort.spend(bits / 16)?;
        if let Some([p, q, r, u]) = lehmer(&a, &b) {
            (a, b, s, t) = (&a * p + &b * q, &a * r + &b * u, &s * p + &t * q, &s * r + &t * u);
        } else {
            let (quotient, rest) = a.div_rem(&b);
            (a, b, s, t) = (b, rest, t.clone(), s - quotient * t);
        }
    }
    Ok(None)
}
