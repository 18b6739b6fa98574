//! A level in the dense regime, which works in the links alone.
//!
//! In orthonormal units a level's matrix has two independent blocks. One acts on the vectors that are constant on each
//! group of siblings: it is the parent's matrix, whose structural block is nonsingular. The other acts on the vectors
//! whose groups sum to zero, which the links span. So every push moves within the second block, and only that is
//! factored. It is as large as the number of new classes, not of all classes.

use crate::crossover::cost_model::Measured;
use crate::crossover::lift::Level;
use crate::crossover::links::Links;
use crate::crossover::push::{FacePoint, Fill, push_both, push_dense};
use crate::crossover::stage::{Exchanges, Stage};
use crate::linalg::{Block, DenseLu};
use crate::model::Pivots;
use crate::numeric::Matrix;
use crate::numeric::tolerances::RANK_FLOORS;
use crate::runtime::{Activity, Control, Limit};

/// Pushes the links that `lu` has left over in the primal or the dual. `by_row` is the transpose of the point's matrix.
fn push_links_of(
    point: &mut FacePoint,
    by_row: &Matrix,
    links: &Links,
    lu: &DenseLu,
    control: &Control,
) -> Result<(Fill, Option<Exchanges>), Limit> {
    let dual = point.is_dual;
    let order = if dual { &lu.rows } else { &lu.columns };
    let child = |link: u32| links.children[link as usize] as usize;
    let left: Vec<usize> = (lu.rank..order.len()).filter(|&k| point.needs_push(child(order[k]))).collect();
    let weights = if dual { lu.cancel_rows(&left) } else { lu.cancel_columns(&left) }?;
    let directions = |chosen: &[usize]| {
        let moving: Vec<u32> = chosen.iter().map(|&k| order[left[k]]).collect();
        links.directions(&order[..lu.rank], &moving, |k| weights.column(chosen[k]))
    };
    let mut chosen: Vec<usize> = (0..left.len()).collect();
    let fill = if left.is_empty() { Fill::default() } else { push_dense(point, directions(&chosen)?, control)? };
    chosen.retain(|&k| !point.nonbasic[child(order[left[k]])]);
    Ok((fill, Exchanges::new(directions(&chosen)?, point, by_row, control)?))
}

/// Makes the level's lifted vertex a basis, and leaves its factors in `stage`. Gives up, and changes nothing, if a block
/// does not fit in memory.
pub(in crate::crossover) fn push_dense_level(
    level: &mut Level,
    stage: &mut Option<Stage>,
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    match push_links(level, stage, pivots, control) {
        Err(Limit::Memory) => {
            log::warn!("a level does not fit in memory as a dense block, so it runs sparse, and the basis may differ");
            Ok(None)
        }
        other => other,
    }
}

fn push_links(
    level: &mut Level,
    stage: &mut Option<Stage>,
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    control.switch_to(Activity::Factor);
    let (columns, rows) = (Links::new(level, false), Links::new(level, true));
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
    control.switch_to(Activity::Push);
    let lp = &level.lp;
    let primal = |point: &mut FacePoint| push_links_of(point, &lp.by_row, &columns, &lu, control).map(Some);
    let dual = |point: &mut FacePoint| push_links_of(point, &lp.by_column, &rows, &lu, control).map(Some);
    let Some([(primal, first), (dual, second)]) = push_both(lp, &mut level.vertex, pivots, primal, dual)? else {
        return Ok(None);
    };
    pivots.degenerate += lu.rank as u64;
    let (factor_density, area) = (lu.factors.density(lu.rank, lu.rank), primal.area + dual.area);
    let measured = Measured::Dense {
        pushes: primal.pushes + dual.pushes,
        tableau_density: if area > 0.0 { (primal.nonzeros + dual.nonzeros) / area } else { factor_density },
        factor_nonzeros: factor_density * (lu.rank as f64).powi(2),
        rank: lu.rank,
    };
    *stage = first.zip(second).map(|exchanges| Stage::new(lu, [columns, rows], exchanges.into()));
    Ok(Some(measured))
}
