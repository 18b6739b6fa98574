//! One level's pivots: from an optimal solution with too many basic columns and nonbasic rows to an optimal basis.
//!
//! A rank-revealing LU makes all the degenerate pivots of links against nonbasic rows at once. The columns that it
//! leaves over need a primal push and the rows a dual push, and the two run side by side.

mod dense;
mod sparse;

pub(super) use dense::push_dense_level;
pub(super) use sparse::push_sparse_level;

use super::Pivots;
use crate::model::{Limit, Lp, Vertex};
use crate::simplex::push::Side;

/// The pushes of one side. They return what they measured, or `None` if they gave up.
type Push<'a, T> = &'a (dyn Fn(&mut Side) -> Result<Option<T>, Limit> + Sync);

/// Runs `primal` and `dual` on their sides of `vertex`, and puts the results together unless one gave up.
fn push_both<T: Send>(
    lp: &Lp,
    vertex: &mut Vertex,
    pivots: &mut Pivots,
    primal: Push<'_, T>,
    dual: Push<'_, T>,
) -> Result<Option<[T; 2]>, Limit> {
    let pushed = |mut side: Side, push: Push<'_, T>| Ok(push(&mut side)?.map(|measured| (measured, side)));
    let (primal, dual) =
        rayon::join(|| pushed(Side::primal(lp, vertex), primal), || pushed(Side::dual(lp, vertex), dual));
    Ok(primal?.zip(dual?).map(|((first, primal), (second, dual))| {
        combine(primal, &dual, vertex, pivots);
        [first, second]
    }))
}

/// Writes both sides' results into `vertex`, and counts their pivots.
pub(super) fn combine(primal: Side, dual: &Side, vertex: &mut Vertex, pivots: &mut Pivots) {
    pivots.degenerate += primal.degenerate + dual.degenerate;
    pivots.primal += primal.pushes;
    pivots.dual += dual.pushes;
    Side::combine(primal, dual, vertex);
}
