//! Splitting a counted solution among the blocks, one block at a time.
//!
//! A block gets a solution of its own rows, such that the rest is a counted solution of the blocks that are left. Where
//! counting is exact, there always is one (Baum and Trotter).

use super::counted::{Counted, Family};
use crate::certify::{Leeway, Tolerance, satisfies};
use crate::lp::Lp;
use crate::mip::integrality::rounded;
use crate::mip::part::any_solution;
use crate::mip::program::Program;
use crate::numeric::Packed;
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
                any_solution(&lp, &block.integer, &rounded(&mean, &block.integer), tolerance, control)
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
}

impl Block {
    /// The first block of a `family`, with the other columns at their `values`; and its own columns' values.
    fn of(family: &Family<'_>, named: &Program, values: &[f64]) -> (Self, Vec<f64>) {
        let (lp, columns) = (&named.lp, &family.blocks[0]);
        let place = |j: usize| family.places.get(&(j as u32)).copied();
        let of_columns = |numbers: &[f64]| columns.iter().map(|&j| numbers[j as usize]).collect::<Vec<f64>>();
        let (mut lower, mut upper, mut lines) = (of_columns(&lp.lower), of_columns(&lp.upper), Packed::default());
        for &i in &family.rows {
            let taken: f64 = lp.by_row.column(i).filter(|&(j, _)| place(j).is_none()).map(|(j, a)| a * values[j]).sum();
            lines.push_line(lp.by_row.column(i).filter_map(|(j, a)| Some((place(j)?, a))));
            lower.push(lp.lower[lp.columns() + i] - taken);
            upper.push(lp.upper[lp.columns() + i] - taken);
        }
        let lp = Lp::from_rows(lines.into_matrix(columns.len()), vec![0.0; lower.len()], lower, upper);
        (Self { lp, integer: columns.iter().map(|&j| named.integer[j as usize]).collect() }, of_columns(values))
    }

    /// Its LP within the bounds that leave enough, and not too much, of the `sums` to this many `others`. Unless it
    /// `splits_all`, only integer columns and the rows of those alone have such bounds.
    fn leaving(&self, sums: &[f64], others: f64, splits_all: bool) -> Lp {
        let (mut lp, n) = (self.lp.clone(), sums.len());
        let is_integer = |v: usize| match v.checked_sub(n) {
            Some(row) => self.lp.by_row.column(row).all(|(j, _)| self.integer[j]),
            None => self.integer[v],
        };
        for (v, sum) in lp.iterate(sums, None).values.into_iter().enumerate() {
            if splits_all || is_integer(v) {
                let (lower, upper) = (lp.lower[v], lp.upper[v]);
                [lp.lower[v], lp.upper[v]] = [upper, lower].map(|end| (sum - others * end).clamp(lower, upper));
            }
        }
        lp
    }
}
