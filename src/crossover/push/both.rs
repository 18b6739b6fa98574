//! The primal and the dual pushes, side by side.

use super::face_point::FacePoint;
use super::invariants::assert_push_invariants;
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::runtime::{CHECKS_INVARIANTS, Limit, threads};

/// Runs `primal` and `dual` on the two solutions of `vertex`, and puts the results together unless one gave up.
pub(crate) fn push_both<T: Send>(
    lp: &Lp,
    vertex: &mut Vertex,
    pivots: &mut Pivots,
    primal: impl FnOnce(&mut FacePoint) -> Result<Option<T>, Limit> + Send,
    dual: impl FnOnce(&mut FacePoint) -> Result<Option<T>, Limit> + Send,
) -> Result<Option<[T; 2]>, Limit> {
    let (primal, dual) =
        threads::join(|| pushed(FacePoint::primal(lp, vertex), primal), || pushed(FacePoint::dual(lp, vertex), dual));
    Ok(primal?.zip(dual?).map(|((first, primal), (second, dual))| {
        FacePoint::combine(primal, &dual, vertex, pivots);
        [first, second]
    }))
}

fn pushed<T>(
    mut point: FacePoint,
    push: impl FnOnce(&mut FacePoint) -> Result<Option<T>, Limit>,
) -> Result<Option<(T, FacePoint)>, Limit> {
    let before = CHECKS_INVARIANTS.then(|| point.clone());
    let measured = push(&mut point)?;
    if let Some(before) = before.filter(|_| measured.is_some()) {
        assert_push_invariants(&before, &point);
    }
    Ok(measured.map(|measured| (measured, point)))
}
