//! After a step in doubles: removing the drift of the values, and judging them by the rows as the user gave them.

use super::budget::Budget;
use super::solve::Reach;
use crate::numeric::tolerances::{FEW_ULPS, NEARLY_FEASIBLE, NOTICEABLE, RAY_ROUNDING};
use crate::solved_form::number::{Number, Sum};
use crate::solved_form::state::State;

/// `None` unless these `rows`, whose columns have moved, hold but for rounding. The columns that move again join `moved`.
pub(super) fn settle<N: Number>(
    state: &mut State<N>,
    mut rows: Vec<usize>,
    moved: &mut Vec<usize>,
    budget: &mut Budget,
) -> Option<()> {
    let mut drift = Vec::new();
    if judge(state, &rows, &mut drift, budget).is_some() && drift.is_empty() {
        return Some(());
    }
    let mut reach = Reach::new(state, drift.iter().map(|(row, error)| (*row, error)), usize::MAX, budget)?;
    if !reach.is_whole {
        return None;
    }
    reach.solve(budget)?;
    rows.extend(reach.nodes.iter().map(|node| node.slot));
    let changes: Vec<(usize, N)> = reach
        .rates()
        .filter(|&(slot, _)| state.row(slot).is_none())
        .map(|(slot, change)| (slot, change.clone()))
        .collect();
    for (column, change) in changes {
        shift(state, column, &change);
        moved.push(column);
    }
    judge(state, &rows, &mut drift, budget)
}

/// Moves a basic slot. Rounding does not take it past a bound.
pub(super) fn shift<N: Number>(state: &mut State<N>, slot: usize, change: &N) {
    let value = Sum::of(state.value(slot)).plus(change).tidy();
    let passed = if N::IS_EXACT { None } else { state.bounds(slot).passed_by(&value).cloned() };
    state.standings[slot].value = passed.unwrap_or(value);
}

/// Gives the basic rows their activities, and notes how far the nonbasic ones have drifted from theirs.
fn judge<N: Number>(
    state: &mut State<N>,
    rows: &[usize],
    drift: &mut Vec<(usize, N)>,
    budget: &mut Budget,
) -> Option<()> {
    let mut all_hold = true;
    for &row in rows {
        let terms = state.row(row)?;
        budget.spend(terms.len())?;
        let (minus_one, activity) = (N::from(-1), state.evaluate(terms));
        let nearest =
            if state.is_basic(row) { state.bounds(row).passed_by(&activity.value) } else { Some(state.value(row)) };
        if let Some(nearest) = nearest {
            let error =
                N::dot(terms.iter().map(|(slot, a)| (a, state.value(*slot))).chain([(nearest, &minus_one)])).value;
            // Far from the origin no doubles do better than a few ulps, which is enough while the side is far above them.
            let unavoidable = (FEW_ULPS * activity.size).min(NEARLY_FEASIBLE * nearest.size());
            all_hold &= error.size()
                <= (RAY_ROUNDING * activity.size).min(NOTICEABLE * (1.0 + nearest.size())).max(unavoidable);
            drift.extend((!state.is_basic(row) && error.size() > FEW_ULPS * activity.size).then_some((row, error)));
        }
        all_hold &= activity.size.is_finite();
        if state.is_basic(row) {
            state.standings[row].value = activity.value;
        }
    }
    all_hold.then_some(())
}
