//! A level in the dense regime, which works in the links alone.
//!
//! In orthonormal units a level's matrix has two independent blocks. One acts on the vectors that are constant on each
//! group of siblings: it is the parent's matrix, whose kernel is nonsingular. The other acts on the vectors whose groups sum to
//! zero, which the links span. So every push moves within the second block, and only that is factored. It is as large
//! as the number of new classes, not of all classes.

use crate::crossover::cost_model::Measured;
use crate::crossover::lift::{Level, Siblings};
use crate::crossover::push::{Directions, Fill, Side, push_both, push_dense};
use crate::linalg::{Block, DenseLu};
use crate::model::Pivots;
use crate::numeric::tolerances::RANK_FLOORS;
use crate::runtime::{Control, Limit};

/// The links of one side's columns that are not nonbasic. Link `k` moves `children[k]` by 1, and its anchor by `−ratios[k]`.
#[derive(Default)]
struct SideLinks {
    children: Vec<u32>,
    ratios: Vec<f64>,
    /// The index in `anchors` of each link's.
    anchor_of: Vec<usize>,
    anchors: Vec<u32>,
    /// The side's basic rows that have siblings. No other row's activity can change.
    rows: Vec<u32>,
}

impl SideLinks {
    /// The primal side's links, or the dual side's.
    fn new(level: &Level, dual: bool) -> Self {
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

    fn len(&self) -> usize {
        self.children.len()
    }

    fn members(&self) -> Vec<u32> {
        [&self.children[..], &self.anchors].concat()
    }

    /// Pushes the links past the `rank` in `order`. `cancel` gives, for their positions, the pivot links' weights.
    fn push(
        &self,
        side: &mut Side,
        (order, rank): (&[u32], usize),
        cancel: impl FnOnce(&[usize]) -> Result<Block, Limit>,
        control: &Control,
    ) -> Result<Fill, Limit> {
        let link = |position: usize| order[position] as usize;
        let left: Vec<usize> =
            (rank..self.len()).filter(|&k| side.needs_push(self.children[link(k)] as usize)).collect();
        if left.is_empty() {
            return Ok(Fill::default());
        }
        let weights = cancel(&left)?;
        let mut rates = Block::zeros(rank + self.anchors.len(), left.len())?;
        rates.fill(|k, column| {
            let (children, anchors) = column.split_at_mut(rank);
            children.copy_from_slice(weights.column(k));
            for (position, weight) in weights.column(k).iter().copied().enumerate().chain([(left[k], 1.0)]) {
                anchors[self.anchor_of[link(position)]] -= self.ratios[link(position)] * weight;
            }
        });
        drop(weights);
        let basic = (0..rank).map(|k| self.children[link(k)]).chain(self.anchors.iter().copied()).collect();
        let superbasic = left.iter().map(|&k| self.children[link(k)]).collect();
        push_dense(side, Directions { superbasic, basic, rates, rows: self.rows.clone() }, control)
    }
}

/// Makes the level's lifted vertex a basis. Gives up, and changes nothing, if a block does not fit in memory.
pub(in crate::crossover) fn push_dense_level(
    level: &mut Level,
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    match push_links(level, pivots, control) {
        Err(Limit::Memory) => {
            log::warn!("a level does not fit in memory as a dense block, so it runs sparse, and the basis may differ");
            Ok(None)
        }
        other => other,
    }
}

fn push_links(level: &mut Level, pivots: &mut Pivots, control: &Control) -> Result<Option<Measured>, Limit> {
    let (columns, rows) = (SideLinks::new(level, false), SideLinks::new(level, true));
    let entries = level.lp.by_column.select(&rows.members(), &columns.members());
    let mut block = Block::zeros(rows.len(), columns.len())?;
    block.fill(|k, column| {
        let mut at_anchors = vec![0.0; rows.anchors.len()];
        for (line, weight) in [(k, 1.0), (columns.len() + columns.anchor_of[k], -columns.ratios[k])] {
            for (i, a) in entries.line(line) {
                *column.get_mut(i).unwrap_or_else(|| &mut at_anchors[i - rows.len()]) += weight * a;
            }
        }
        let links = rows.ratios.iter().zip(&rows.anchor_of);
        column.iter_mut().zip(links).for_each(|(entry, (ratio, &anchor))| *entry -= ratio * at_anchors[anchor]);
    });
    let lu = DenseLu::new(block, RANK_FLOORS, control)?;
    let primal =
        |side: &mut Side| columns.push(side, (&lu.columns, lu.rank), |left| lu.cancel_columns(left), control).map(Some);
    let dual = |side: &mut Side| rows.push(side, (&lu.rows, lu.rank), |left| lu.cancel_rows(left), control).map(Some);
    let Some([primal, dual]) = push_both(&level.lp, &mut level.vertex, pivots, &primal, &dual)? else {
        return Ok(None);
    };
    pivots.degenerate += lu.rank as u64;
    let (factor_density, area) = (lu.factors.density(lu.rank, lu.rank), primal.area + dual.area);
    Ok(Some(Measured::Dense {
        pushes: primal.pushes + dual.pushes,
        tableau_density: if area > 0.0 { (primal.nonzeros + dual.nonzeros) / area } else { factor_density },
        factor_nonzeros: factor_density * (lu.rank as f64).powi(2),
        rank: lu.rank,
    }))
}
