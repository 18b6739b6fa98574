//! Implied integers: continuous columns that are whole in some optimal solution.
//!
//! Let a row's other columns be integer, and its sides and their entries be multiples of this column's entry. If the row
//! is an equation, the column is whole in every solution. If all of its rows are like that and its bounds are whole, the
//! other columns leave it an interval with whole ends, and one of those is optimal. A makespan is such a column.

use std::sync::Arc;

use super::step::Step;
use crate::certify::common_divisor;
use crate::lp::Lp;
use crate::mip::program::Program;
use crate::model::BasisStatus;

/// The objective's only column may be counted in smaller units, of which this many make 1 at most.
const MOST_UNITS: f64 = 1000.0;

/// The column that is counted in smaller units, and how many of them make 1.
struct Rescaling(Option<(usize, f64)>);

/// The least whole number that makes a multiple of `entry` out of each of the `numbers`.
fn denominator(entry: f64, numbers: impl Iterator<Item = f64>) -> f64 {
    (entry.abs() / common_divisor(numbers.filter(|number| number.is_finite()).chain([entry]))).round()
}

/// The same for a row's entries and sides.
fn rows_denominator(lp: &Lp, row: usize, entry: f64) -> f64 {
    let sides = [lp.lower[lp.columns() + row], lp.upper[lp.columns() + row]];
    denominator(entry, lp.by_row.column(row).map(|(_, a)| a).chain(sides))
}

/// How many units of a column make 1, if the ends of its interval are whole in at `most` that many.
fn units(lp: &Lp, column: usize, most: f64) -> Option<f64> {
    let of_bounds = denominator(1.0, [lp.lower[column], lp.upper[column]].into_iter());
    let mut all = lp.by_column.column(column).map(|(i, a)| rows_denominator(lp, i, a)).chain([of_bounds]);
    all.try_fold(1.0, |units: f64, next| {
        let multiple = (next <= most).then(|| units * next / common_divisor([units, next].into_iter()))?;
        (multiple <= most).then_some(multiple)
    })
}

pub(super) fn declare(Program { lp, integer, .. }: &mut Program) -> Option<Box<dyn Step>> {
    let (n, before) = (lp.columns(), integer.clone());
    let mut continuous: Vec<usize> =
        (0..lp.rows()).map(|i| lp.by_row.column(i).filter(|&(j, _)| !integer[j]).count()).collect();
    let is_equation = |i: usize| lp.lower[n + i] == lp.upper[n + i];
    let mut equations: Vec<usize> = (0..lp.rows()).filter(|&i| continuous[i] == 1 && is_equation(i)).collect();
    while let Some(row) = equations.pop() {
        let last = lp.by_row.column(row).find(|&(j, _)| !integer[j]);
        let Some((column, _)) = last.filter(|&(_, entry)| rows_denominator(lp, row, entry) == 1.0) else { continue };
        integer[column] = true;
        for (i, _) in lp.by_column.column(column) {
            continuous[i] -= 1;
            equations.extend((continuous[i] == 1 && is_equation(i)).then_some(i));
        }
    }
    let (priced, mut rescaled) = (lp.cost.iter().filter(|&&cost| cost != 0.0).count(), None);
    for (j, is_integer) in integer.iter_mut().enumerate() {
        let is_alone = !*is_integer && lp.by_column.column(j).all(|(i, _)| continuous[i] == 1);
        let most = if priced == 1 && lp.cost[j] != 0.0 { MOST_UNITS } else { 1.0 };
        if let Some(units) = is_alone.then(|| units(lp, j, most)).flatten() {
            *is_integer = true;
            rescaled = rescaled.or((units > 1.0).then_some((j, units)));
        }
    }
    if let Some((column, units)) = rescaled {
        lp.by_column = Arc::new(lp.by_column.mapped(|_, j, a| if j == column { a / units } else { a }));
        lp.by_row = Arc::new(lp.by_column.transposed());
        lp.cost[column] /= units;
        [lp.lower[column], lp.upper[column]] = [lp.lower[column], lp.upper[column]].map(|end| (end * units).round());
    }
    let count = integer.iter().zip(before).filter(|&(&now, before)| now != before).count();
    log::debug!("{count} continuous columns are implied integers");
    (count > 0).then(|| Box::new(Rescaling(rescaled)) as Box<dyn Step>)
}

impl Step for Rescaling {
    fn forward(&self, values: &[f64]) -> Vec<f64> {
        let mut values = values.to_vec();
        self.0.inspect(|&(column, units)| values[column] *= units);
        values
    }

    fn back(&self, values: &[f64]) -> Vec<f64> {
        let mut values = values.to_vec();
        self.0.inspect(|&(column, units)| values[column] /= units);
        values
    }

    fn basis(&self, statuses: &[BasisStatus]) -> Option<Vec<BasisStatus>> {
        Some(statuses.to_vec())
    }
}
