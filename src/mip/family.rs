//! Families of identical blocks, each block with rows of its own.

use rustc_hash::FxHashMap;

use crate::lp::Lp;
use crate::numeric::Packed;
use crate::symmetry::Orbitope;

pub(super) struct Family<'a> {
    /// Its place in the list of orbitopes.
    pub index: usize,
    pub blocks: &'a [Vec<u32>],
    /// The rows that belong to the first block. They may also hold columns of no family.
    pub rows: Vec<usize>,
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
pub(super) fn families<'a>(lp: &Lp, orbitopes: &'a [Orbitope], excluded: &[usize]) -> Vec<Family<'a>> {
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
            found.push(Family { index, blocks, rows });
        }
    }
    found
}

impl Family<'_> {
    /// The rows of the blocks after the first.
    pub fn later_rows(&self, lp: &Lp) -> impl Iterator<Item = usize> {
        self.blocks[1..].iter().flat_map(|block| rows_of(lp, block, &self.blocks[0]))
    }

    /// The first block's columns and rows, with no costs, and with the other columns at these `values`.
    pub fn first_block(&self, lp: &Lp, values: &[f64]) -> Lp {
        let columns = &self.blocks[0];
        let places: FxHashMap<u32, usize> = columns.iter().copied().zip(0..).collect();
        let place = |j: usize| places.get(&(j as u32)).copied();
        let of_columns = |numbers: &[f64]| columns.iter().map(|&j| numbers[j as usize]).collect::<Vec<f64>>();
        let (mut lower, mut upper) = (of_columns(&lp.lower), of_columns(&lp.upper));
        let mut lines = Packed::default();
        for &i in &self.rows {
            let taken: f64 = lp.by_row.column(i).filter(|&(j, _)| place(j).is_none()).map(|(j, a)| a * values[j]).sum();
            lines.push_line(lp.by_row.column(i).filter_map(|(j, a)| Some((place(j)?, a))));
            lower.push(lp.lower[lp.columns() + i] - taken);
            upper.push(lp.upper[lp.columns() + i] - taken);
        }
        Lp::from_rows(lines.into_matrix(columns.len()), vec![0.0; lower.len()], lower, upper)
    }
}
