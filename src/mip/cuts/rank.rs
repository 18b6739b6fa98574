//! Rank cuts: a set of columns costs at least the optimum of the rows that lie within it.
//!
//! The sets come from growing one row, each time by the row that brings the fewest new columns. Those in which every column
//! has as many rows are smaller designs of the same kind, such as the blocks through a point, or a subspace.

use super::orbit::Cuts;
use crate::lp::Lp;
use crate::numeric::NONE;
use crate::runtime::{Control, Limit};

/// A set has at most this many columns, and this share of all.
const MOST_COLUMNS: usize = 200;
const LARGEST_SHARE: f64 = 0.8;

/// Gives a bound on a pure integer program, if it finds one above the LP's.
pub(in crate::mip) type Prover<'a> = &'a dyn Fn(&Lp) -> Result<Option<f64>, Limit>;

pub(super) fn add_rank_cuts(cuts: &mut Cuts<'_>, prove: Prover<'_>, control: &Control) -> Result<(), Limit> {
    let (lp, point_of) = (cuts.original, &cuts.symmetries.point_of);
    let is_usable = |j: usize| point_of[j] != NONE && lp.cost[j] != 0.0 && (lp.upper[j] - lp.lower[j]).is_finite();
    let mut rows: Vec<usize> = (0..lp.rows())
        .filter(|&i| lp.by_row.column(i).len() > 1 && lp.by_row.column(i).all(|(j, _)| is_usable(j)))
        .collect();
    let mut missing: Vec<usize> = (0..lp.rows()).map(|i| lp.by_row.column(i).len()).collect();
    let (mut columns, mut counts, mut is_in) = (Vec::new(), vec![0; lp.columns()], vec![false; lp.columns()]);
    while let Some(&row) = rows.iter().min_by_key(|&&i| (missing[i] == lp.by_row.column(i).len(), missing[i])) {
        control.check()?;
        for (j, _) in lp.by_row.column(row).filter(|&(j, _)| !std::mem::replace(&mut is_in[j], true)) {
            columns.push(j);
            lp.by_column.column(j).for_each(|(i, _)| missing[i] -= 1);
        }
        if columns.len() > MOST_COLUMNS.min((LARGEST_SHARE * lp.columns() as f64) as usize) {
            break;
        }
        rows.extract_if(.., |&mut i| missing[i] == 0)
            .for_each(|i| lp.by_row.column(i).for_each(|(j, _)| counts[j] += 1));
        if counts[columns[0]] > 1
            && columns.iter().all(|&j| counts[j] == counts[columns[0]])
            && let Some(images) = cuts.images(columns.iter().map(|&j| (j, lp.cost[j])))
        {
            let (all, n) = (&cuts.lp, lp.columns());
            let is_within =
                |v: usize| v.checked_sub(n).map_or_else(|| is_in[v], |i| all.by_row.column(i).all(|(j, _)| is_in[j]));
            let within: Vec<u32> = (0..all.variables() as u32).filter(|&v| is_within(v as usize)).collect();
            if let Some(least) = prove(&all.restricted(&within))? {
                cuts.add(&images, least);
            }
        }
    }
    Ok(())
}
