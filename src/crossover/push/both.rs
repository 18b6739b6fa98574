//! The primal and the dual pushes, side by side.

use super::invariants::assert_push_invariants;
use super::side::Side;
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::runtime::{CHECKS_INVARIANTS, Limit, threads};

/// The pushes of one side. They return what they measured, or `None` if they gave up.
type Push<'a, T> = &'a (dyn Fn(&mut Side) -> Result<Option<T>, Limit> + Sync);

/// Runs `primal` and `dual` on their sides of `vertex`, and puts the results together unless one gave up.
pub(crate) fn push_both<T: Send>(
    lp: &Lp,
    vertex: &mut Vertex,
    pivots: &mut Pivots,
    primal: Push<'_, T>,
    dual: Push<'_, T>,
) -> Result<Option<[T; 2]>, Limit> {
    let pushed = |mut side: Side, push: Push<'_, T>| {
        let before = CHECKS_INVARIANTS.then(|| side.clone());
        let measured = push(&mut side)?;
        if let Some(before) = before.filter(|_| measured.is_some()) {
            assert_push_invariants(&before, &side);
        }
        Ok(measured.map(|measured| (measured, side)))
    };
    let (primal, dual) =
        threads::join(|| pushed(Side::primal(lp, vertex), primal), || pushed(Side::dual(lp, vertex), dual));
    Ok(primal?.zip(dual?).map(|((first, primal), (second, dual))| {
        Side::combine(primal, &dual, vertex, pivots);
        [first, second]
    }))
}
