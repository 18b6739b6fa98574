//! The counted program.

use crate::lp::Lp;
use crate::mip::family::{Family, families};
use crate::mip::program::Program;
use crate::numeric::{NONE, Packed, positions};
use crate::symmetry::Orbitope;

/// Counting is worth a try if it leaves at most one integer column in this many.
const GAIN: usize = 2;

pub(super) struct Counted<'a> {
    pub program: Program,
    pub families: Vec<Family<'a>>,
    /// The counted column that each column is a part of.
    pub sum_of: Vec<u32>,
}

impl<'a> Counted<'a> {
    /// `None` if counting gains too little without the `excluded` orbitopes.
    pub fn of(named: &Program, orbitopes: &'a [Orbitope], excluded: &[usize]) -> Option<Self> {
        let (lp, n) = (&named.lp, named.lp.columns());
        let families = families(lp, orbitopes, excluded);
        // How many variables each stands for, which is none for those of the later blocks.
        let (mut copies, mut first) = (vec![1.0; lp.variables()], (0..n as u32).collect::<Vec<u32>>());
        for family @ Family { blocks, rows, .. } in &families {
            for block in &blocks[1..] {
                for (&j, &like) in block.iter().zip(&blocks[0]) {
                    (copies[j as usize], first[j as usize]) = (0.0, like);
                }
            }
            family.later_rows(lp).for_each(|i| copies[n + i] = 0.0);
            let own = blocks[0].iter().map(|&j| j as usize).chain(rows.iter().map(|i| n + i));
            own.for_each(|v| copies[v] = blocks.len() as f64);
        }
        let kept: Vec<u32> = (0..lp.variables() as u32).filter(|&v| copies[v as usize] > 0.0).collect();
        let (columns, rows) = kept.split_at(kept.partition_point(|&v| (v as usize) < n));
        let integer: Vec<bool> = columns.iter().map(|&j| named.integer[j as usize]).collect();
        let integers = |integer: &[bool]| integer.iter().filter(|&&is_integer| is_integer).count();
        if GAIN * integers(&integer) > integers(&named.integer) {
            return None;
        }
        let (place, mut lines) = (positions(columns, n), Packed::default());
        for &v in rows {
            // In the sum of a block's rows, a column of no family stands once for each block.
            let factor = |j: usize| if copies[j] == 1.0 { copies[v as usize] } else { 1.0 };
            let entries = lp.by_row.column(v as usize - n).filter(|&(j, _)| place[j] != NONE);
            lines.push_line(entries.map(|(j, a)| (place[j] as usize, a * factor(j))));
        }
        let summed = |ends: &[f64]| kept.iter().map(|&v| copies[v as usize] * ends[v as usize]).collect();
        let cost = kept.iter().map(|&v| lp.cost[v as usize]).collect();
        let lp = Lp::from_rows(lines.into_matrix(columns.len()), cost, summed(&lp.lower), summed(&lp.upper));
        let sum_of = first.iter().map(|&j| place[j as usize]).collect();
        Some(Self { program: Program { lp, integer, constant: named.constant }, families, sum_of })
    }

    /// A point of the named program as one of this.
    pub fn sums(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.program.lp.columns()];
        self.sum_of.iter().zip(values).for_each(|(&k, value)| sums[k as usize] += value);
        sums
    }
}
