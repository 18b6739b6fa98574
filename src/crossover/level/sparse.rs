//! A level in the sparse regime: one sparse LU of the lifted basis's basic columns and nonbasic rows serves both sides.

use crate::crossover::cost_model::Measured;
use crate::crossover::face::jump_to_vertex;
use crate::crossover::push::{Side, SparsePush, push_both};
use crate::linalg::{KernelLu, Purpose};
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::numeric::{NONE, positions};
use crate::runtime::{Control, Limit};

/// Pushes whose count is this many times the kernel's size, and that would visit each entry of the LP this many times,
/// are worth a try of the simplex on the face.
const MANY: usize = 6;
const COSTLY: usize = 10;
/// A try may cost half as much as the pushes, and is repeated when those prove this many times dearer.
const DEARER: usize = 4;

/// Makes `vertex` a basis. `inherited` is the size of the kernel that came from the level before. Gives up, and
/// changes nothing, once a side has visited more entries than the `budget`.
pub(in crate::crossover) fn push_sparse_level(
    lp: &Lp,
    vertex: &mut Vertex,
    (inherited, budget): (usize, usize),
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    push_all(lp, vertex, (inherited, budget), true, pivots, control)
}

fn push_all(
    lp: &Lp,
    vertex: &mut Vertex,
    (inherited, budget): (usize, usize),
    may_jump: bool,
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    let (columns, rows) = lp.kernel(&vertex.statuses);
    let Some(kernel) = KernelLu::within(&lp.by_column, (&rows, &columns), Purpose::Rank, budget, control)? else {
        return Ok(None);
    };
    let start = (may_jump && columns.len() > MANY * kernel.rank()).then(|| vertex.clone());
    let mut jumped = None;
    let primal = |side: &mut Side| {
        let mut threshold = COSTLY * lp.size();
        let goes_on = |visited, expected: usize| {
            if let Some(start) = start.as_ref().filter(|_| expected > threshold && visited <= budget) {
                threshold = DEARER.saturating_mul(expected);
                jumped = jump_to_vertex(lp, start, kernel.rank(), expected.min(budget) / 2, control).transpose();
            }
            visited <= budget && jumped.is_none()
        };
        let superbasic = superbasic(side, &columns, &kernel.columns);
        if superbasic.is_empty() {
            return Ok(Some(0));
        }
        SparsePush::new(side, &kernel).push_all(&superbasic, goes_on, control)
    };
    let dual = |side: &mut Side| {
        let superbasic = superbasic(side, &rows, &kernel.rows);
        if superbasic.is_empty() {
            return Ok(Some(0));
        }
        SparsePush::new(side, &kernel.transposed()).push_all(&superbasic, |visited, _| visited <= budget, control)
    };
    let visited = push_both(lp, vertex, pivots, primal, dual)?;
    if let Some((nearer, steps)) = jumped.transpose()? {
        (*vertex, pivots.primal) = (nearer, pivots.primal + steps);
        return Ok(push_all(lp, vertex, (inherited, usize::MAX), false, pivots, control)?.map(|_| Measured::Jumped));
    }
    Ok(visited.map(|[primal, dual]| {
        pivots.degenerate += kernel.rank().saturating_sub(inherited) as u64;
        Measured::Sparse { factoring: kernel.work(), pushing: primal + dual }
    }))
}

/// The `candidates` outside the `kernel` that need a push. Short ones come first, as they keep the factors sparse.
fn superbasic(side: &mut Side, candidates: &[u32], kernel: &[u32]) -> Vec<u32> {
    let in_kernel = positions(kernel, side.matrix.columns());
    let left_over = candidates.iter().copied().filter(|&v| in_kernel[v as usize] == NONE);
    let mut superbasic: Vec<u32> = left_over.filter(|&v| side.needs_push(v as usize)).collect();
    superbasic.sort_by_key(|&v| side.matrix.column(v as usize).len());
    superbasic
}
