//! Isolating a variable in each of an LP's blocks at once, so that identical blocks stay folded onto each other.
//!
//! Nothing here needs the blocks to be identical: the refinement that follows tells apart those that are not.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::Partition;

/// The blocks of an LP in which some class has members in several.
pub(super) struct Copies {
    block_of: Vec<u32>,
    /// The cells that have been picked from: their members by block, and what is left of each block's.
    queues: FxHashMap<u32, (Vec<u32>, Vec<Range<usize>>)>,
    /// The classes that are left when each has one member in each of its blocks, if the blocks are identical.
    pub last_classes: usize,
}

impl Copies {
    pub fn find(block_of: Vec<u32>, partition: &Partition) -> Option<Self> {
        let is_with_first =
            |&v: &usize| block_of[v] == block_of[partition.first[partition.class_of[v] as usize] as usize];
        let last_classes = (0..block_of.len()).filter(is_with_first).count();
        (last_classes < block_of.len()).then(|| Self { block_of, queues: FxHashMap::default(), last_classes })
    }

    /// One of a cell's `members` from each block. A cell only ever loses members, and `is_member` knows which are left.
    pub fn pick(&mut self, cell: u32, members: &[u32], is_member: impl Fn(u32) -> bool) -> Vec<u32> {
        let (sorted, ranges) = self.queues.entry(cell).or_insert_with(|| {
            let (mut sorted, block, mut end) = (members.to_vec(), |v: &u32| self.block_of[*v as usize], 0);
            sorted.sort_unstable_by_key(|v| (block(v), *v));
            let range = |run: &[u32]| {
                end += run.len();
                end - run.len()..end
            };
            let ranges = sorted.chunk_by(|a, b| block(a) == block(b)).map(range).collect();
            (sorted, ranges)
        });
        let mut picked = Vec::new();
        ranges.retain_mut(|range| {
            range.start = range.clone().find(|&k| is_member(sorted[k])).unwrap_or(range.end);
            picked.extend(sorted[range.clone()].first());
            range.start < range.end
        });
        picked
    }
}
