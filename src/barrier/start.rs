//! The first iterate.

use super::newton::Newton;
use super::state::State;
use crate::lp::{Iterate, Units};
use crate::numeric::tolerances::{LEAST_SQUARES, SMALLEST_PRODUCT, SMALLEST_UNIT};
use crate::runtime::{Control, Limit};

/// A warm start's products are this many times its point's own errors. Smaller ones make the first steps short.
const ROOM: f64 = 10.0;

#[derive(Clone, Copy)]
pub(crate) enum Start<'a> {
    #[cfg_attr(not(any(test, feature = "highs")), expect(dead_code, reason = "only a solve starts from nothing"))]
    Cold,
    /// A point near the optimum, and the typical sizes of its numbers.
    Near(&'a Iterate, Units),
}

/// Mehrotra's start: the least values and reduced costs that satisfy the equations, all shifted well inside their bounds.
pub(super) fn cold(newton: &mut Newton<'_>, control: &Control) -> Result<(State, Units), Limit> {
    let (lp, n) = (newton.lp, newton.lp.columns());
    newton.factor(vec![1.0; lp.variables()], LEAST_SQUARES, control)?;
    let nearest: Vec<f64> = (0..lp.variables()).map(|v| 0.0_f64.clamp(lp.lower[v], lp.upper[v])).collect();
    let missing = |v: usize| v.checked_sub(n).map_or(0.0, |i| nearest[v] - lp.by_row.dot(i, &nearest));
    let moves = newton.solve((0..lp.variables()).map(missing).collect(), control);
    let values: Vec<f64> = nearest.iter().zip(&moves[..n]).map(|(x, step)| x + step).collect();
    let Iterate { values, reduced } = lp.iterate(&values, Some(&newton.solve(lp.cost.clone(), control)[n..]));
    let reduced = reduced.unwrap_or_default();
    let size =
        |numbers: &[f64]| (numbers.iter().map(|x| x * x).sum::<f64>() / numbers.len() as f64).sqrt().max(SMALLEST_UNIT);
    let units = Units { distance: size(&values), reduced: size(&reduced) };
    let mut state = bare_state(newton, values, &reduced);
    for (numbers, unit) in [(&mut state.slacks, units.distance), (&mut state.prices, units.reduced)] {
        let shift = numbers.iter().fold(0.1 * unit, |shift, x| shift.max(-1.5 * x));
        numbers.iter_mut().for_each(|x| *x += shift);
    }
    let gap: f64 = state.slacks.iter().zip(&state.prices).map(|(s, z)| s * z).sum();
    let shifts = [&state.prices, &state.slacks].map(|others| 0.5 * gap / others.iter().sum::<f64>());
    state.slacks.iter_mut().for_each(|s| *s += shifts[0]);
    state.prices.iter_mut().for_each(|z| *z += shifts[1]);
    Ok((state, units))
}

/// The nearest iterate whose products are all the same. Of each slack and its price, the larger one hardly moves.
pub(super) fn warm(newton: &Newton<'_>, values: Vec<f64>, reduced: &[f64], units: Units) -> State {
    let lp = newton.lp;
    let rate = units.rate();
    let error = |v: usize| {
        let (moved, distance) = (lp.projected_move(v, values[v], rate * reduced[v]), lp.distance(v, values[v]));
        moved * (moved / rate + reduced[v].abs().max(distance.min(values[v].abs()) / rate))
    };
    let mean = (0..lp.variables()).map(error).sum::<f64>() / newton.bounds.len().max(1) as f64;
    let product = (ROOM * mean).max(ROOM * SMALLEST_PRODUCT * units.product());
    let mut state = bare_state(newton, values, reduced);
    for (slack, price) in state.slacks.iter_mut().zip(&mut state.prices) {
        let lead = *slack - rate * price.max(0.0);
        let larger = (lead.abs() + (lead * lead + 4.0 * rate * product).sqrt()) / 2.0;
        *slack = if lead > 0.0 { larger } else { rate * product / larger };
        *price = product / *slack;
    }
    state
}

/// The iterate with the slacks and prices that a point has, which need not be positive.
fn bare_state(newton: &Newton<'_>, mut values: Vec<f64>, reduced: &[f64]) -> State {
    let lp = newton.lp;
    (0..lp.variables()).filter(|&v| lp.lower[v] == lp.upper[v]).for_each(|v| values[v] = lp.lower[v]);
    let price = |v: usize, price: f64| if (lp.upper[v] - lp.lower[v]).is_finite() { price.max(0.0) } else { price };
    State {
        slacks: newton.bounds.iter().map(|bound| bound.slack_at(&values)).collect(),
        prices: newton.bounds.iter().map(|bound| price(bound.variable, bound.sign * reduced[bound.variable])).collect(),
        duals: reduced[lp.columns()..].to_vec(),
        values,
    }
}
