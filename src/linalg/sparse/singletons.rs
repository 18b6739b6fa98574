//! Pivots that change no other entry: those alone in their column or their row.

use std::collections::VecDeque;

use super::purpose::Purpose;
use super::sequence::PivotSequence;
use crate::numeric::Packed;
use crate::numeric::tolerances::MARKOWITZ;

/// Takes singleton pivots of the matrix with these `columns` for as long as there are any. The oldest go first,
/// which keeps chains of pivots short, and so the inverse sparse and small.
pub(super) fn eliminate(columns: &Packed, row_count: usize, purpose: Purpose, floor: f64, pivots: &mut PivotSequence) {
    let rows = columns.transposed(row_count);

    let counts = |lines: &Packed| -> Vec<u32> { (0..lines.lines()).map(|k| lines.line_len(k) as u32).collect() };
    let singles = |counts: &[u32]| -> VecDeque<usize> { (0..counts.len()).filter(|&k| counts[k] == 1).collect() };
    let (mut in_column, mut in_row) = (counts(columns), counts(&rows));
    let (mut single_columns, mut single_rows) = (singles(&in_column), singles(&in_row));
    loop {
        let (i, j, pivot) = if let Some(j) = single_columns.pop_front() {
            let Some((i, a)) = columns.line(j).find(|&(i, _)| !pivots.row_done[i]) else { continue };
            (i, j, a)
        } else if let Some(i) = single_rows.pop_front() {
            let Some((j, a)) = rows.line(i).find(|&(j, _)| !pivots.column_done[j]) else { continue };
            // A basis has to take this pivot whatever its size. Where rows can be left out, a better one may serve.
            let dwarfs = |(k, other): (usize, f64)| !pivots.row_done[k] && MARKOWITZ * other.abs() > a.abs();
            if matches!(purpose, Purpose::Rank | Purpose::CarefulRank) && columns.line(j).any(dwarfs) {
                continue;
            }
            (i, j, a)
        } else {
            return;
        };
        if pivot.abs() < floor || pivots.row_done[i] || pivots.column_done[j] {
            continue;
        }
        (pivots.row_done[i], pivots.column_done[j]) = (true, true);
        for (k, a) in columns.line(j).filter(|&(k, _)| !pivots.row_done[k]) {
            pivots.lower.push(k as u32, a / pivot);
            in_row[k] -= 1;
            if in_row[k] == 1 {
                single_rows.push_back(k);
            }
        }
        for (k, a) in rows.line(i).filter(|&(k, _)| !pivots.column_done[k]) {
            pivots.upper.push(k as u32, a);
            in_column[k] -= 1;
            if in_column[k] == 1 {
                single_columns.push_back(k);
            }
        }
        pivots.record(i, j, pivot);
    }
}
