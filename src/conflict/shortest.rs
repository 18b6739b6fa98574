//! Looking for a small conflict. The vertices of the set of all Farkas rays are the irreducible sets (Gleeson and Ryan), and
//! one with a small sum of multipliers tends to have few of them.

use std::cell::LazyCell;

use super::filter::Filter;
use super::members::Members;
use crate::certify::{Farkas, Leeway, Tolerance, judge_farkas};
use crate::lp::{Lp, Scaling};
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE};
use crate::numeric::{Packed, max_norm};
use crate::runtime::{Limit, LinearWork};
use crate::simplex::{Outcome, Simplex};

/// The work that all rounds may take.
const BUDGET: LinearWork = LinearWork { fixed: 20_000_000, per_size: 3000 };
/// Each round doubles the cost of the last one's members, so that it comes to another conflict if there is one.
const ROUNDS: usize = 8;
/// No smaller set is looked for than this, or than one of a single row.
const SMALL: usize = 3;
/// Most rows that seem not to hold miss by no more than rounding. Only this many go to the judge.
const TRIED_ROWS: usize = 50;

/// A row's or a column's bound, for which the LP of the rays has a multiplier.
#[derive(Clone, Copy)]
struct End {
    variable: usize,
    is_upper: bool,
}

/// The ray of the shortest row that its columns' bounds alone keep from holding, if the judge accepts one.
pub(super) fn single_row(lp: &Lp, tolerance: Tolerance) -> Option<Vec<f64>> {
    let multiplier = |row: usize| {
        let (least, most) = lp.activity_range(row);
        let v = lp.columns() + row;
        (most < lp.lower[v]).then_some((row, 1.0)).or((least > lp.upper[v]).then_some((row, -1.0)))
    };
    let mut rows: Vec<(usize, f64)> = (0..lp.rows()).filter_map(multiplier).collect();
    rows.sort_by_key(|&(row, _)| lp.by_row.column(row).len());
    let leeway = LazyCell::new(|| Leeway::primal(lp, tolerance));
    rows.into_iter().take(TRIED_ROWS).find_map(|(row, multiplier)| {
        let ray: Vec<f64> = (0..lp.rows()).map(|i| if i == row { multiplier } else { 0.0 }).collect();
        matches!(judge_farkas(lp, &ray, &leeway), Farkas::Clear(_)).then_some(ray)
    })
}

/// The LP of the rays of `lp`. It has a column for each of the `ends`, a row for each column, in which the multipliers
/// have to cancel, and a last row, in which their bounds add up to a contradiction.
fn rays(lp: &Lp, ends: &[End]) -> Lp {
    let (n, mut columns) = (lp.columns(), Packed::default());
    for &End { variable, is_upper } in ends {
        let (sign, bound) = if is_upper { (-1.0, lp.upper[variable]) } else { (1.0, lp.lower[variable]) };
        match variable.checked_sub(n) {
            Some(row) => lp.by_row.column(row).for_each(|(j, a)| columns.push(j as u32, sign * a)),
            None => columns.push(variable as u32, sign),
        }
        columns.push_line((bound != 0.0).then_some((n, sign * bound)));
    }
    let numbers = |of_ends: f64, last: f64| [vec![of_ends; ends.len()], vec![0.0; n], vec![last]].concat();
    let by_row = columns.into_matrix(n + 1).transposed();
    Lp::from_rows(by_row, numbers(1.0, 0.0), numbers(0.0, 1.0), numbers(f64::INFINITY, f64::INFINITY))
}

pub(super) fn shorten(filter: &mut Filter<'_>) -> Result<(), Limit> {
    let is_small = |members: &Members| members.len() <= SMALL || members.rows.len() == 1;
    if is_small(&filter.members) {
        return Ok(());
    }
    let (lp, n) = (Scaling::choose(filter.lp).apply(filter.lp.clone()), filter.lp.columns());
    let both = (0..lp.variables()).flat_map(|variable| [false, true].map(|is_upper| End { variable, is_upper }));
    let ends: Vec<End> =
        both.filter(|end| (if end.is_upper { &lp.upper } else { &lp.lower })[end.variable].is_finite()).collect();
    let (rays, budget) = (rays(&lp, &ends), BUDGET.of(lp.size()));
    let (mut costs, statuses) = (vec![1.0; ends.len()], rays.slack_basis());
    let mut simplex = Simplex::new(rays, &statuses, CERTIFICATE, filter.control)?;
    for _ in 0..ROUNDS {
        if is_small(&filter.members) || simplex.optimize_for(budget, filter.control)? != Outcome::Optimal {
            break;
        }
        let (multipliers, mut members) = (&simplex.values()[..ends.len()], Members::default());
        let noise = DATA_NOISE * max_norm(multipliers);
        for k in (0..ends.len()).filter(|&k| multipliers[k] > noise) {
            costs[k] *= 2.0;
            match ends[k] {
                End { variable, .. } if variable >= n => members.rows.push(variable - n),
                End { variable, is_upper: true } => members.upper.push(variable),
                End { variable, is_upper: false } => members.lower.push(variable),
            }
        }
        members.rows.dedup();
        log::debug!(
            "a ray of the least sum has {} members, and the smallest set {}",
            members.len(),
            filter.members.len()
        );
        if members.len() < filter.members.len() {
            filter.offer(&members)?;
        }
        simplex.set_costs(costs.iter().copied().enumerate());
    }
    Ok(())
}
