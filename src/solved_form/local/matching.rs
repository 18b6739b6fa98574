//! The matching of the basic columns with the nonbasic rows, which a regular basis always has.

use rustc_hash::FxHashMap;

use super::budget::Budget;
use crate::solved_form::number::Number;
use crate::solved_form::state::State;

pub(super) fn pair<N: Number>(state: &mut State<N>, row: usize, column: usize) {
    state.standings[row].partner = Some(column as u32);
    state.standings[column].partner = Some(row as u32);
}

/// Finds partners for the basic columns that have none, as far as the budget goes.
pub(in crate::solved_form) fn complete_matching<N: Number>(state: &mut State<N>, budget: &mut Budget) -> Option<()> {
    if state.is_unmatched {
        for index in 0..state.columns.len() {
            let column = state.columns[index].0;
            if state.is_basic(column) && state.standings[column].partner.is_none() {
                augment(state, column, budget)?;
            }
        }
        state.is_unmatched = false;
    }
    Some(())
}

/// Shifts the partners along the shortest alternating path from a column to a row that has none.
fn augment<N: Number>(state: &mut State<N>, start: usize, budget: &mut Budget) -> Option<()> {
    let (mut reached_from, mut queue, mut next) = (FxHashMap::default(), vec![start], 0);
    let end = 'search: loop {
        let column = *queue.get(next)?;
        for (row, _) in state.line(column) {
            budget.spend(1)?;
            if !state.is_basic(row) && !reached_from.contains_key(&row) {
                reached_from.insert(row, column);
                let Some(partner) = state.standings[row].partner else { break 'search row };
                queue.push(partner as usize);
            }
        }
        next += 1;
    };
    let mut row = Some(end);
    while let Some((free, column)) = row.map(|row| (row, reached_from[&row])) {
        row = state.standings[column].partner.map(|row| row as usize);
        pair(state, free, column);
    }
    Some(())
}
