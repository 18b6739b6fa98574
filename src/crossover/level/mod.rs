//! One level's pivots: from an optimal solution with too many basic columns and nonbasic rows to an optimal basis.
//!
//! A rank-revealing LU makes all the degenerate pivots of links against nonbasic rows at once. The columns that it
//! leaves over need a primal push and the rows a dual push, and the two run side by side.

mod dense;
mod sparse;

pub(super) use dense::{dense_cost, push_dense_level};
pub(super) use sparse::push_sparse_level;

use super::Pivots;
use crate::model::{Limit, Lp, Vertex};
use crate::simplex::push::Side;

/// Runs `primal` and `dual` on their sides of `vertex`, and puts the results together.
fn push_both<T: Send>(
    lp: &Lp,
    vertex: &mut Vertex,
    pivots: &mut Pivots,
    primal: impl FnOnce(&mut Side) -> Result<T, Limit> + Send,
    dual: impl FnOnce(&mut Side) -> Result<T, Limit> + Send,
) -> Result<[T; 2], Limit> {
    let finish =
        |mut side: Side, push: Box<dyn FnOnce(&mut Side) -> Result<T, Limit> + '_>| Ok((push(&mut side)?, side));
    let (primal, dual) = rayon::join(
        || finish(Side::primal(lp, vertex), Box::new(primal)),
        || finish(Side::dual(lp, vertex), Box::new(dual)),
    );
    let ((first, primal), (second, dual)) = (primal?, dual?);
    combine(primal, &dual, vertex, pivots);
    Ok([first, second])
}

/// Writes both sides' results into `vertex`, and counts their pivots.
pub(super) fn combine(primal: Side, dual: &Side, vertex: &mut Vertex, pivots: &mut Pivots) {
    pivots.degenerate += primal.degenerate + dual.degenerate;
    pivots.primal += primal.pushes;
    pivots.dual += dual.pushes;
    Side::combine(primal, dual, vertex);
}
