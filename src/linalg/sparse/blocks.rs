//! The independent blocks of an elimination, each of which turns dense in its own time.

use super::lines::{Entry, Lines};
use crate::numeric::{Components, NONE};

/// A smaller rest than this is not worth the change to dense storage.
const SMALLEST_TAIL: usize = 40 * 40;

#[derive(Clone, Copy, Default)]
struct Block {
    /// The rows and columns that have no pivot yet.
    rows: usize,
    columns: usize,
    /// The entries that its last few pivots visited, on average.
    recent_work: usize,
    /// Its number among the dense ones.
    dense: Option<u32>,
}

pub(super) struct Blocks {
    of_row: Vec<u32>,
    blocks: Vec<Block>,
    dense_count: usize,
}

impl Blocks {
    pub fn new(columns: &Lines<Entry>, row_counts: &[u32]) -> Self {
        let (mut rows, mut blocks) = (Components::new(row_counts.len()), Vec::<Block>::new());
        (0..columns.len()).for_each(|j| rows.join(columns.line(j).iter().map(|entry| entry.index as usize)));
        let mut of_row = vec![NONE; row_counts.len()];
        for i in (0..row_counts.len()).filter(|&i| row_counts[i] > 0) {
            let root = rows.root(i) as usize;
            if root == i {
                of_row[i] = blocks.len() as u32;
                blocks.push(Block::default());
            }
            of_row[i] = of_row[root];
            blocks[of_row[i] as usize].rows += 1;
        }
        let firsts = (0..columns.len()).filter_map(|j| columns.line(j).first());
        firsts.for_each(|entry| blocks[of_row[entry.index as usize] as usize].columns += 1);
        Self { of_row, blocks, dense_count: 0 }
    }

    /// Whether the block of `row` is, from now on, left to a dense LU. All blocks together have no more than `area` left.
    pub fn turns_dense(&mut self, row: usize, area: usize, advantage: usize) -> bool {
        let block = &mut self.blocks[self.of_row[row] as usize];
        let area = area.min(block.rows * block.columns);
        if block.dense.is_none() && area >= SMALLEST_TAIL && block.recent_work * advantage > area {
            block.dense = Some(self.dense_count as u32);
            self.dense_count += 1;
        }
        block.dense.is_some()
    }

    pub fn count_pivot(&mut self, row: usize, work: usize) {
        let block = &mut self.blocks[self.of_row[row] as usize];
        (block.rows, block.columns) = (block.rows - 1, block.columns - 1);
        block.recent_work = (7 * block.recent_work + work) / 8;
    }

    pub fn are_all_dense(&self) -> bool {
        self.dense_count == self.blocks.len()
    }

    pub fn dense_count(&self) -> usize {
        self.dense_count
    }

    pub fn dense_index(&self, row: usize) -> Option<usize> {
        self.blocks[self.of_row[row] as usize].dense.map(|index| index as usize)
    }
}
