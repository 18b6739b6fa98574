//! The links of a level, in its primal or its dual LP.

use super::lift::{Level, Siblings};
use super::push::Directions;
use crate::linalg::Block;
use crate::runtime::Limit;

/// The links of that LP's columns that are not nonbasic. Link `k` moves `children[k]` by 1, and its anchor by `−ratios[k]`.
#[derive(Default)]
pub(super) struct Links {
    pub children: Vec<u32>,
    pub ratios: Vec<f64>,
    /// The index in `anchors` of each link's.
    pub anchor_of: Vec<usize>,
    pub anchors: Vec<u32>,
    /// Its basic rows that have siblings. No other row's activity can change.
    pub rows: Vec<u32>,
}

impl Links {
    /// The links of the primal LP, or of the `dual`.
    pub fn new(level: &Level, dual: bool) -> Self {
        let (n, sizes) = (level.lp.columns() as u32, &level.partition.sizes);
        let (column_offset, row_offset) = if dual { (n, 0) } else { (0, n) };
        let mut links = Self::default();
        for Siblings { anchor, others } in level.siblings(dual, !dual) {
            for &child in others {
                links.children.push(child - column_offset);
                links.ratios.push((f64::from(sizes[child as usize]) / f64::from(sizes[*anchor as usize])).sqrt());
                links.anchor_of.push(links.anchors.len());
            }
            links.anchors.push(anchor - column_offset);
        }
        links.rows.extend(level.siblings(!dual, !dual).flat_map(Siblings::members).map(|v| v - row_offset));
        links
    }

    pub fn len(&self) -> usize {
        self.children.len()
    }

    pub fn members(&self) -> Vec<u32> {
        [&self.children[..], &self.anchors].concat()
    }

    /// A link's child, its anchor and its ratio.
    pub fn ends(&self, link: u32) -> (usize, usize, f64) {
        let link = link as usize;
        (self.children[link] as usize, self.anchors[self.anchor_of[link]] as usize, self.ratios[link])
    }

    /// The directions in which the links `moving` move. `weights` gives, for each, those of the `pivots` that cancel it.
    pub fn directions<'a>(
        &self,
        pivots: &[u32],
        moving: &[u32],
        weights: impl Fn(usize) -> &'a [f64] + Sync,
    ) -> Result<Directions, Limit> {
        let mut rates = Block::zeros(pivots.len() + self.anchors.len(), moving.len())?;
        rates.fill(|k, column| {
            let (children, anchors) = column.split_at_mut(pivots.len());
            children.copy_from_slice(weights(k));
            for (&link, weight) in pivots.iter().zip(weights(k)).chain([(&moving[k], &1.0)]) {
                anchors[self.anchor_of[link as usize]] -= self.ratios[link as usize] * weight;
            }
        });
        let child = |&link: &u32| self.children[link as usize];
        let basic = pivots.iter().map(child).chain(self.anchors.iter().copied()).collect();
        Ok(Directions { superbasic: moving.iter().map(child).collect(), basic, rates, rows: self.rows.clone() })
    }
}
