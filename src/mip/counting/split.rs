//! Splitting a counted solution among the blocks, one block at a time.
//!
//! A block gets a solution of its own rows, such that the rest is a counted solution of the blocks that are left. Where
//! counting is exact, there always is one (Baum and Trotter).

use super::counted::Counted;
use crate::certify::{Leeway, Tolerance, satisfies};
use crate::lp::Lp;
use crate::mip::family::Family;
use crate::mip::integrality::rounded;
use crate::mip::part::any_solution;
use crate::mip::program::Program;
use crate::runtime::{Control, Limit};

pub(super) enum Split {
    /// Values for the named program's integer columns. Its continuous ones still need their LP.
    Done(Vec<f64>),
    /// The orbitope whose blocks could not be given values.
    Stuck(usize),
}

pub(super) fn split(
    counted: &Counted<'_>,
    named: &Program,
    sums: &[f64],
    tolerance: Tolerance,
    control: &Control,
) -> Result<Split, Limit> {
    let mut values: Vec<f64> = counted.sum_of.iter().map(|&k| sums[k as usize]).collect();
    for family in &counted.families {
        let (block, mut left) = Block::of(family, named, &values);
        let (leeway, mut share) = (Leeway::primal(&block.lp, tolerance), None::<Vec<f64>>);
        let mut splits_all = block.integer.contains(&false);
        for (done, columns) in family.blocks.iter().enumerate() {
            control.check_at(done)?;
            let others = (family.blocks.len() - done - 1) as f64;
            let next = |splits_all: bool| {
                let lp = block.leaving(&left, others, splits_all);
                if share.as_ref().is_some_and(|last| satisfies(&lp, last, &leeway)) {
                    return Ok(share.clone());
                }
                let mean: Vec<f64> = left.iter().map(|sum| sum / (others + 1.0)).collect();
                any_solution(lp, &block.integer, rounded(&mean, &block.integer), tolerance, control)
            };
            let mut found = if others == 0.0 { Some(left.clone()) } else { next(splits_all)? };
            // The continuous columns may have to move. Their LP will show what that costs.
            if found.is_none() && std::mem::take(&mut splits_all) {
                found = next(false)?;
            }
            share = found;
            let Some(share) = &share else { return Ok(Split::Stuck(family.index)) };
            for ((&j, value), left) in columns.iter().zip(share).zip(&mut left) {
                (values[j as usize], *left) = (*value, *left - value);
            }
        }
    }
    Ok(Split::Done(values))
}

/// One block's own rows and columns, with no costs.
struct Block {
    lp: Lp,
    integer: Vec<bool>,
    /// For each variable, whether it is an integer column or a row of such columns alone.
    is_discrete: Vec<bool>,
}

impl Block {
    /// The first block of a `family`, with the other columns at their `values`; and its own columns' values.
    fn of(family: &Family<'_>, named: &Program, values: &[f64]) -> (Self, Vec<f64>) {
        let (lp, columns) = (family.first_block(&named.lp, values), &family.blocks[0]);
        let integer: Vec<bool> = columns.iter().map(|&j| named.integer[j as usize]).collect();
        let rows = (0..lp.rows()).map(|row| lp.by_row.column(row).all(|(j, _)| integer[j]));
        let is_discrete = integer.iter().copied().chain(rows).collect();
        (Self { lp, integer, is_discrete }, columns.iter().map(|&j| values[j as usize]).collect())
    }

    /// Its LP within the bounds that leave enough, and not too much, of the `sums` to this many `others`. Unless it
    /// `splits_all`, only the discrete variables have such bounds.
    fn leaving(&self, sums: &[f64], others: f64, splits_all: bool) -> Lp {
        let mut lp = self.lp.clone();
        for (v, sum) in lp.iterate(sums, None).values.into_iter().enumerate() {
            if splits_all || self.is_discrete[v] {
                let (lower, upper) = (lp.lower[v], lp.upper[v]);
                [lp.lower[v], lp.upper[v]] = [upper, lower].map(|end| (sum - others * end).clamp(lower, upper));
            }
        }
        lp
    }
}
