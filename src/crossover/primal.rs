//! The primal pushes after a rank-revealing LU, with the short cut past very many of them.

use super::jump::{Jump, jump_to_vertex};
use super::push::{FacePoint, SparsePush};
use crate::linalg::SparseLu;
use crate::lp::{Lp, Vertex};
use crate::runtime::{Control, ENTRY, Limit, Work};

/// Pushes whose count is this many times the rank of the LU, and that would visit each entry of the LP this many times,
/// are worth a try of the simplex on the face.
const MANY: usize = 5;
const COSTLY: usize = 10;
/// A try may cost half as much as the pushes, and is repeated when those prove this many times dearer.
const DEARER: usize = 4;

pub(super) enum Ending {
    /// With the work that the pushes took.
    Done(Work),
    /// The point is still on its face, with some of the pushes made.
    OutOfBudget,
    /// The simplex has found a vertex in place of the pushes, which are to be forgotten.
    Jumped(Jump),
}

/// Pushes the columns of `point` that `lu` has left over. It jumps only if it is given the `start`, which `point` was made from.
pub(super) fn push_primal(
    lp: &Lp,
    start: Option<&Vertex>,
    point: &mut FacePoint,
    lu: &SparseLu,
    budget: Work,
    control: &Control,
) -> Result<Ending, Limit> {
    let superbasic = point.superbasic(&lu.columns);
    if superbasic.is_empty() {
        return Ok(Ending::Done(0));
    }
    let start = start.filter(|_| superbasic.len() > MANY * lu.rank());
    let (mut threshold, mut jumped) = (COSTLY * ENTRY * lp.size(), None);
    let goes_on = |done: Work, expected: Work| {
        if let Some(start) = start.filter(|_| expected > threshold && done <= budget) {
            threshold = DEARER.saturating_mul(expected);
            jumped = jump_to_vertex(lp, start, lu.rank(), expected.min(budget) / 2, control).transpose();
        }
        done <= budget && jumped.is_none()
    };
    let work = SparsePush::new(point, lu).push_all(&superbasic, goes_on, control)?;
    Ok(match jumped.transpose()? {
        Some(jump) => Ending::Jumped(jump),
        None => work.map_or(Ending::OutOfBudget, Ending::Done),
    })
}
