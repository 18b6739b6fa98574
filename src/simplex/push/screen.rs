//! Screening a dense direction, with vector instructions, for the few variables that the ratio test has to see.

use crate::model::tolerances::PUSH_SLACK;
use crate::simplex::ratio::Mover;

/// Positions that are screened together.
const GROUP: usize = 16;

/// The larger of two numbers, in the one instruction that `f64::max` is not.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// How soon a variable is `slack` past a bound, as the inverse of the step, if the step is up and if it is down.
#[inline(always)]
fn urgency(rate: f64, [value, lower, upper]: [f64; 3], slack: f64, smallest: f64) -> [f64; 2] {
    let rate = if rate.abs() > smallest { rate } else { 0.0 };
    let (rising, falling) = (rate / (larger(upper - value, 0.0) + slack), rate / (larger(value - lower, 0.0) + slack));
    [larger(rising, -falling), larger(-rising, falling)]
}

/// Lists every variable that can block a push in either direction, and a few more. `state` is the values, the lower
/// bounds and the upper bounds.
#[inline(always)]
pub(super) fn nearest_blockers(rates: &[f64], state: [&[f64]; 3], smallest: f64, movers: &mut Vec<Mover>) {
    let (rate_groups, _) = rates.as_chunks::<GROUP>();
    let [values, lower, upper] = [state[0].as_chunks::<GROUP>().0, state[1].as_chunks().0, state[2].as_chunks().0];
    let groups = || rate_groups.iter().zip(values).zip(lower.iter().zip(upper));
    let (mut up, mut down) = ([0.0; GROUP], [0.0; GROUP]);
    for ((rates, values), (lower, upper)) in groups() {
        for k in 0..GROUP {
            let [a, b] = urgency(rates[k], [values[k], lower[k], upper[k]], PUSH_SLACK, smallest);
            (up[k], down[k]) = (larger(a, up[k]), larger(b, down[k]));
        }
    }
    // A variable blocks if it reaches its bound by the time that the most urgent one is past its own.
    let margin = 1.0 - 1e-9;
    let (up, down) = (margin * up.into_iter().fold(0.0, larger), margin * down.into_iter().fold(0.0, larger));
    let mover = |position: usize| {
        let (value, rate) = (state[0][position], rates[position]);
        Mover { position, rate, below: value - state[1][position], above: state[2][position] - value }
    };
    let is_near = |rate: f64, value: f64, lower: f64, upper: f64| {
        let (towards_upper, towards_lower) = if rate > 0.0 { (up, down) } else { (down, up) };
        let reaches = (rate.abs() >= towards_upper * (upper - value)) | (rate.abs() >= towards_lower * (value - lower));
        reaches & (rate.abs() > smallest)
    };
    movers.clear();
    for (group, ((rates, values), (lower, upper))) in groups().enumerate() {
        let mut any = false;
        for k in 0..GROUP {
            any |= is_near(rates[k], values[k], lower[k], upper[k]);
        }
        if any {
            movers.extend((GROUP * group..GROUP * (group + 1)).map(mover));
        }
    }
    movers.extend((GROUP * rate_groups.len()..rates.len()).map(mover));
}
