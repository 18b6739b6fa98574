//! A level in the sparse regime: one sparse LU of the lifted basis's basic columns and nonbasic rows serves both sides.

use crate::crossover::cost_model::Measured;
use crate::crossover::push::{Side, SparsePush, push_both};
use crate::linalg::{KernelLu, Purpose};
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::numeric::{NONE, positions};
use crate::runtime::{Control, Limit};

/// Makes `vertex` a basis. `inherited` is the size of the kernel that came from the level before. Gives up, and
/// changes nothing, once a side has visited more entries than the `budget`.
pub(in crate::crossover) fn push_sparse_level(
    lp: &Lp,
    vertex: &mut Vertex,
    (inherited, budget): (usize, usize),
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    let (columns, rows) = lp.kernel(&vertex.statuses);
    let kernel = KernelLu::of(&lp.by_column, &rows, &columns, Purpose::Rank, control)?;

    let push = |side: &mut Side, candidates: &[u32], transposed: bool| {
        let in_kernel = positions(if transposed { &kernel.rows } else { &kernel.columns }, side.matrix.columns());
        let left_over = candidates.iter().copied().filter(|&v| in_kernel[v as usize] == NONE);
        let superbasic: Vec<u32> = left_over.filter(|&v| side.needs_push(v as usize)).collect();
        if superbasic.is_empty() {
            return Ok(Some(0));
        }
        let mut pusher =
            if transposed { SparsePush::new(side, &kernel.transposed()) } else { SparsePush::new(side, &kernel) };
        pusher.push_all(&superbasic, budget, control)
    };
    let visited = push_both(lp, vertex, pivots, &|side| push(side, &columns, false), &|side| push(side, &rows, true))?;
    Ok(visited.map(|[primal, dual]| {
        pivots.degenerate += kernel.rank().saturating_sub(inherited) as u64;
        Measured::Sparse { factoring: kernel.work(), pushing: primal + dual }
    }))
}
