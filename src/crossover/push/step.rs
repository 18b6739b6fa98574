//! Which way one push goes, how far, and who stops.

use super::face_point::FacePoint;
use crate::numeric::tolerances::{AT_BOUND, LONGEST_PUSH, PUSH_PIVOT, PUSH_SLACK};
use crate::simplex::{Harris, Mover, steadiest};

/// A pivot of this share of the largest rate is taken without a look at the other direction.
const GOOD_PIVOT: f64 = 0.5;

/// One push.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// The change in the pushed variable.
    pub length: f64,
    /// The position of the basic variable that stops, and its rate; or `None` if the pushed variable stops.
    pub blocker: Option<(usize, f64)>,
}

impl Step {
    /// The objective stays put, so the push of `v` may go either way. It goes to its own nearer bound if nothing is in
    /// the way, since that needs no pivot, and otherwise in the direction with the larger pivot. Only a very long step is avoided before all that. `movers` are the
    /// basic variables, and `largest` their largest rate.
    ///
    /// After the step, no basic variable whose rate is above `PUSH_PIVOT · max(1, largest)` is more than `PUSH_SLACK` further
    /// past a bound than it was, and the variable that stops is at its bound, within that slack.
    #[inline(always)]
    pub(super) fn choose(
        point: &FacePoint,
        v: usize,
        movers: impl Iterator<Item = Mover> + Clone,
        largest: f64,
    ) -> Self {
        let (value, (mut below, mut above)) = (point.values[v], point.room(v));
        if point.is_dual && point.is_free(v) {
            *if value > 0.0 { &mut below } else { &mut above } = value.abs();
        }
        let ways = if below <= above { [(-1.0, below), (1.0, above)] } else { [(1.0, above), (-1.0, below)] };
        let mut tests = [Self::ratio_test(largest); 2];
        for ((direction, room), test) in ways.into_iter().zip(&mut tests) {
            *test = test.limited_by(movers.clone(), direction);
            if room <= test.longest.min(LONGEST_PUSH) {
                return Self { length: direction * room, blocker: None };
            }
        }
        let step = |way: usize| match ways[way] {
            (direction, room) if room <= tests[way].longest => {
                room.is_finite().then_some(Self { length: direction * room, blocker: None })
            }
            (direction, _) => Self::blocked(movers.clone(), direction, tests[way]),
        };
        let pivot = |step: Self| step.blocker.map_or(f64::INFINITY, |(_, rate)| rate.abs());
        let excess = |step: Self| step.length.abs().max(LONGEST_PUSH);
        match step(0) {
            Some(near) if pivot(near) >= GOOD_PIVOT * largest && excess(near) == LONGEST_PUSH => near,
            Some(near) => {
                let is_better = |&far: &Self| (excess(far), -pivot(far)) < (excess(near), -pivot(near));
                step(1).filter(is_better).unwrap_or(near)
            }
            None => step(1).unwrap_or(Self { length: -value, blocker: None }),
        }
    }

    /// The ratio test for a direction with this `largest` rate.
    #[inline(always)]
    pub(super) fn ratio_test(largest: f64) -> Harris {
        Harris::new(PUSH_SLACK, PUSH_PIVOT * largest.max(1.0))
    }

    /// The step in `direction` as far as the basic variables allow, if they end it at all.
    pub(super) fn towards(direction: f64, movers: impl Iterator<Item = Mover> + Clone) -> Option<Self> {
        Self::blocked(movers.clone(), direction, Self::ratio_test(1.0).limited_by(movers, direction))
    }

    #[inline(always)]
    fn blocked(movers: impl Iterator<Item = Mover>, direction: f64, test: Harris) -> Option<Self> {
        let mover = steadiest(test.blockers(movers, direction))?;
        Some(Self { length: direction * mover.step(direction), blocker: Some((mover.position, mover.rate)) })
    }

    pub(super) fn count(&self, point: &mut FacePoint) {
        *if self.length.abs() > AT_BOUND { &mut point.pushes } else { &mut point.degenerate } += 1;
    }
}
