//! The primal and the dual pushes, side by side.

use super::invariants::assert_push_invariants;
use super::side::Side;
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::runtime::{CHECKS_INVARIANTS, Limit, threads};

/// Runs `primal` and `dual` on their sides of `vertex`, and puts the results together unless one gave up.
pub(crate) fn push_both<T: Send>(
    lp: &Lp,
    vertex: &mut Vertex,
    pivots: &mut Pivots,
    primal: impl FnOnce(&mut Side) -> Result<Option<T>, Limit> + Send,
    dual: impl FnOnce(&mut Side) -> Result<Option<T>, Limit> + Send,
) -> Result<Option<[T; 2]>, Limit> {
    let (primal, dual) =
        threads::join(|| pushed(Side::primal(lp, vertex), primal), || pushed(Side::dual(lp, vertex), dual));
    Ok(primal?.zip(dual?).map(|((first, primal), (second, dual))| {
        Side::combine(primal, &dual, vertex, pivots);
        [first, second]
    }))
}

fn pushed<T>(
    mut side: Side,
    push: impl FnOnce(&mut Side) -> Result<Option<T>, Limit>,
) -> Result<Option<(T, Side)>, Limit> {
    let before = CHECKS_INVARIANTS.then(|| side.clone());
    let measured = push(&mut side)?;
    if let Some(before) = before.filter(|_| measured.is_some()) {
        assert_push_invariants(&before, &side);
    }
    Ok(measured.map(|measured| (measured, side)))
}
