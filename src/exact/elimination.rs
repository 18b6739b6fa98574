//! Sparse LU in rationals. It does not scale, but no conditioning defeats it, and it tells a singular matrix for sure.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::effort::{Effort, Halt};
use super::vector::{IntegerLines, Rationals, words};

/// The operations on words that one on small rationals is worth.
const RATIONAL_WORK: usize = 100;

struct RationalPivot {
    row: usize,
    column: usize,
    value: RBig,
    /// The rest of its column, by row, and of its row, by column.
    below: Vec<(usize, RBig)>,
    beside: Vec<(usize, RBig)>,
}

pub(super) struct RationalLu {
    pivots: Vec<RationalPivot>,
}

fn work(number: &RBig) -> usize {
    let length = words(number.numerator()) + words(number.denominator().as_ibig());
    RATIONAL_WORK * length + length * length
}

impl RationalLu {
    /// Factors the square matrix with these rows, as far as its rank goes.
    pub fn new(lines: &IntegerLines, effort: &Effort<'_>) -> Result<Self, Halt> {
        let mut rows: Vec<BTreeMap<usize, RBig>> =
            lines.iter().map(|line| line.iter().map(|(j, a)| (*j as usize, a.clone().into())).collect()).collect();
        let mut columns = vec![BTreeSet::new(); rows.len()];
        rows.iter().enumerate().for_each(|(i, row)| row.keys().for_each(|&j| _ = columns[j].insert(i)));
        let (mut pivots, mut held) = (Vec::new(), 0);
        loop {
            // Markowitz's choice, within the shortest column and the shortest row.
            effort.spend(2 * rows.len())?;
            let column = (0..rows.len()).filter(|&j| !columns[j].is_empty()).min_by_key(|&j| columns[j].len());
            let row = (0..rows.len()).filter(|&i| !rows[i].is_empty()).min_by_key(|&i| rows[i].len());
            let Some((row, column)) = row.zip(column) else { return Ok(Self { pivots }) };
            let choices = columns[column].iter().map(|&i| (i, column)).chain(rows[row].keys().map(|&j| (row, j)));
            let fill = |&(i, j): &(usize, usize)| (rows[i].len() - 1) * (columns[j].len() - 1);
            let (row, column) = choices.min_by_key(fill).unwrap_or((row, column));

            let mut beside = std::mem::take(&mut rows[row]);
            beside.keys().for_each(|&j| _ = columns[j].remove(&row));
            let (value, mut below) = (beside.remove(&column).unwrap_or(RBig::ONE), Vec::new());
            for i in std::mem::take(&mut columns[column]) {
                let entry = rows[i].remove(&column).unwrap_or_default();
                let multiplier = &entry / &value;
                effort.spend(work(&multiplier) * (1 + beside.len()))?;
                for (&j, a) in &beside {
                    let changed = rows[i].remove(&j).unwrap_or_default() - &multiplier * a;
                    held += 8 + words(changed.numerator());
                    if changed.is_zero() {
                        columns[j].remove(&i);
                    } else {
                        columns[j].insert(i);
                        rows[i].insert(j, changed);
                    }
                }
                below.push((i, entry));
                if held >= 1 << 24 {
                    effort.reserve(2 * std::mem::take(&mut held))?;
                }
            }
            pivots.push(RationalPivot { row, column, value, below, beside: beside.into_iter().collect() });
        }
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + '_ {
        self.pivots.iter().map(|pivot| (pivot.row, pivot.column))
    }

    /// Solves with the matrix, which must be nonsingular, or with its transpose.
    pub fn solve(&self, given: &[IBig], transposed: bool, effort: &Effort<'_>) -> Result<Rationals, Halt> {
        let mut rest: Vec<RBig> = given.iter().cloned().map(RBig::from).collect();
        let mut solution = vec![RBig::ZERO; given.len()];
        let oriented = self.pivots.iter().map(|pivot| match transposed {
            false => (pivot.row, pivot.column, &pivot.value, &pivot.below, &pivot.beside),
            true => (pivot.column, pivot.row, &pivot.value, &pivot.beside, &pivot.below),
        });
        for (equation, _, value, later, _) in oriented.clone() {
            let multiple = &rest[equation] / value;
            effort.spend(work(&multiple) * (1 + later.len()))?;
            later.iter().for_each(|(other, a)| rest[*other] -= a * &multiple);
        }
        for (equation, unknown, value, _, known) in oriented.rev() {
            let sum = known.iter().fold(std::mem::take(&mut rest[equation]), |sum, (k, a)| sum - a * &solution[*k]);
            solution[unknown] = sum / value;
            effort.spend(work(&solution[unknown]) * (1 + known.len()))?;
        }
        Ok(Rationals::new(solution.iter()))
    }
}
