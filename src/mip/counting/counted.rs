//! The counted program.

use rustc_hash::FxHashMap;

use crate::lp::Lp;
use crate::mip::program::Program;
use crate::numeric::{NONE, Packed, positions};
use crate::symmetry::Orbitope;

/// Counting is worth a try if it leaves at most one integer column in this many.
const GAIN: usize = 2;

/// Identical blocks.
pub(super) struct Family<'a> {
    /// Its place in the list of orbitopes.
    pub index: usize,
    pub blocks: &'a [Vec<u32>],
    /// The place of each column of the first block.
    pub places: FxHashMap<u32, usize>,
    /// The rows that belong to the first block. They may also hold columns of no family.
    pub rows: Vec<usize>,
}

pub(super) struct Counted<'a> {
    pub program: Program,
    pub families: Vec<Family<'a>>,
    /// The counted column that each column is a part of.
    pub sum_of: Vec<u32>,
}

/// The rows of a block: those that hold none of the `other` block's columns. The rest link all blocks.
fn rows_of(lp: &Lp, block: &[u32], other: &[u32]) -> Vec<usize> {
    let touched = |block: &[u32]| {
        let mut rows: Vec<usize> =
            block.iter().flat_map(|&j| lp.by_column.column(j as usize).map(|(i, _)| i)).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    };
    let others = touched(other);
    touched(block).into_iter().filter(|row| others.binary_search(row).is_err()).collect()
}

/// Those of the `orbitopes`, in their order, that can be split independently of all before them.
fn families<'a>(lp: &Lp, orbitopes: &'a [Orbitope], excluded: &[usize]) -> Vec<Family<'a>> {
    let (mut is_counted, mut is_read, mut found) = (vec![false; lp.columns()], vec![false; lp.columns()], Vec::new());
    for (index, Orbitope { blocks }) in orbitopes.iter().enumerate().filter(|(index, _)| !excluded.contains(index)) {
        let rows = rows_of(lp, &blocks[0], &blocks[1]);
        let own = || blocks.iter().flatten().map(|&j| j as usize);
        let read = || rows.iter().flat_map(|&i| lp.by_row.column(i)).map(|(j, _)| j).chain(own());
        let mut later: Vec<u32> = blocks[1..].concat();
        later.sort_unstable();
        let joins_blocks = |&i: &usize| lp.by_row.column(i).any(|(j, _)| later.binary_search(&(j as u32)).is_ok());
        if !own().any(|j| is_read[j]) && !read().any(|j| is_counted[j]) && !rows.iter().any(joins_blocks) {
            own().for_each(|j| is_counted[j] = true);
            read().for_each(|j| is_read[j] = true);
            found.push(Family { index, blocks, places: blocks[0].iter().copied().zip(0..).collect(), rows });
        }
    }
    found
}

impl<'a> Counted<'a> {
    /// `None` if counting gains too little without the `excluded` orbitopes.
    pub fn of(named: &Program, orbitopes: &'a [Orbitope], excluded: &[usize]) -> Option<Self> {
        let (lp, n) = (&named.lp, named.lp.columns());
        let families = families(lp, orbitopes, excluded);
        // How many variables each stands for, which is none for those of the later blocks.
        let (mut copies, mut first) = (vec![1.0; lp.variables()], (0..n as u32).collect::<Vec<u32>>());
        for Family { blocks, rows, .. } in &families {
            for block in &blocks[1..] {
                for (&j, &like) in block.iter().zip(&blocks[0]) {
                    (copies[j as usize], first[j as usize]) = (0.0, like);
                }
                rows_of(lp, block, &blocks[0]).into_iter().for_each(|i| copies[n + i] = 0.0);
            }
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
