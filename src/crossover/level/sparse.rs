//! A level in the sparse regime: one sparse LU of the lifted basis's basic columns and nonbasic rows serves both sides.

use std::sync::Mutex;

use crate::crossover::cost_model::Measured;
use crate::crossover::face::jump_to_vertex;
use crate::crossover::push::{Side, SparsePush, push_both};
use crate::linalg::KernelLu;
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::numeric::{NONE, positions};
use crate::runtime::{Control, Limit, lock};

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
    let (mut threshold, mut jumped) = (COSTLY * (lp.by_column.nonzeros() + lp.variables()), None);
    let mut keeps_pushing = |start: &Vertex, rank: usize, expected: usize| {
        if expected > threshold {
            threshold = DEARER.saturating_mul(expected);
            jumped = jump_to_vertex(lp, start, rank, expected.min(budget) / 2, control).transpose();
        }
        jumped.is_none()
    };
    let measured = push_all(lp, vertex, (inherited, budget), &mut keeps_pushing, pivots, control)?;
    let Some((nearer, steps)) = jumped.transpose()? else { return Ok(measured) };
    (*vertex, pivots.primal) = (nearer, pivots.primal + steps);
    Ok(push_all(lp, vertex, (inherited, usize::MAX), &mut |_, _, _| true, pivots, control)?.map(|_| Measured::Jumped))
}

/// Where the primal pushes are many, `keeps_pushing` is told their start, its rank, and the entries that those left are expected to visit.
fn push_all(
    lp: &Lp,
    vertex: &mut Vertex,
    (inherited, budget): (usize, usize),
    keeps_pushing: &mut (dyn FnMut(&Vertex, usize, usize) -> bool + Send),
    pivots: &mut Pivots,
    control: &Control,
) -> Result<Option<Measured>, Limit> {
    let (columns, rows) = lp.kernel(&vertex.statuses);
    let Some(kernel) = KernelLu::within(&lp.by_column, &rows, &columns, budget, control)? else { return Ok(None) };
    let start = (columns.len() > MANY * kernel.rank()).then(|| vertex.clone());
    let keeps_pushing = Mutex::new(keeps_pushing);

    let push = |side: &mut Side, candidates: &[u32], transposed: bool| {
        let in_kernel = positions(if transposed { &kernel.rows } else { &kernel.columns }, side.matrix.columns());
        let left_over = candidates.iter().copied().filter(|&v| in_kernel[v as usize] == NONE);
        let mut superbasic: Vec<u32> = left_over.filter(|&v| side.needs_push(v as usize)).collect();
        if superbasic.is_empty() {
            return Ok(Some(0));
        }
        // Short columns first: those that enter keep the factors sparse for the others.
        superbasic.sort_by_key(|&v| side.matrix.column(v as usize).len());
        let mut pusher =
            if transposed { SparsePush::new(side, &kernel.transposed()) } else { SparsePush::new(side, &kernel) };
        let start = start.as_ref().filter(|_| !transposed);
        let goes_on = |visited, expected| {
            visited <= budget && start.is_none_or(|start| lock(&keeps_pushing)(start, kernel.rank(), expected))
        };
        pusher.push_all(&superbasic, goes_on, control)
    };
    let visited = push_both(lp, vertex, pivots, &|side| push(side, &columns, false), &|side| push(side, &rows, true))?;
    Ok(visited.map(|[primal, dual]| {
        pivots.degenerate += kernel.rank().saturating_sub(inherited) as u64;
        Measured::Sparse { factoring: kernel.work(), pushing: primal + dual }
    }))
}
