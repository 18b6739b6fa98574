//! Which way one push goes, how far, and who stops.

use super::Side;
use crate::model::tolerances::{AT_BOUND, PUSH_PIVOT, PUSH_SLACK};
use crate::simplex::ratio::{Mover, blockers, longest_step, steadiest};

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
    /// the way, since that needs no pivot, and otherwise in the direction with the larger pivot. `movers` are the
    /// basic variables, and `largest` their largest rate.
    #[inline(always)]
    pub(super) fn choose(side: &Side, v: usize, movers: impl Iterator<Item = Mover> + Clone, largest: f64) -> Self {
        let smallest = Self::smallest_pivot(largest);
        let (value, (mut below, mut above)) = (side.values[v], side.room(v));
        if side.stops_at_zero && side.is_free(v) {
            *if value > 0.0 { &mut below } else { &mut above } = value.abs();
        }
        let mut ways = if below <= above { [(-1.0, below), (1.0, above)] } else { [(1.0, above), (-1.0, below)] };
        for (direction, room) in &mut ways {
            let longest = longest_step(movers.clone(), *direction, PUSH_SLACK, smallest);
            if room.is_finite() && *room <= longest {
                return Self { length: *direction * *room, blocker: None };
            }
            *room = longest;
        }
        let near = Self::blocked(movers.clone(), ways[0].0, ways[0].1, smallest);
        if let Some(step @ Self { blocker: Some((_, rate)), .. }) = near
            && rate.abs() >= GOOD_PIVOT * largest
        {
            return step;
        }
        let far = Self::blocked(movers, ways[1].0, ways[1].1, smallest);
        let pivot = |step: &Option<Self>| step.and_then(|step| step.blocker).map_or(0.0, |(_, rate)| rate.abs());
        if pivot(&far) > pivot(&near) { far } else { near }.unwrap_or(Self { length: -value, blocker: None })
    }

    pub(super) fn smallest_pivot(largest: f64) -> f64 {
        PUSH_PIVOT * largest.max(1.0)
    }

    /// The step in `direction` as far as the basic variables allow, if they end it at all.
    pub(super) fn towards(direction: f64, movers: impl Iterator<Item = Mover> + Clone) -> Option<Self> {
        Self::blocked(movers.clone(), direction, longest_step(movers, direction, PUSH_SLACK, PUSH_PIVOT), PUSH_PIVOT)
    }

    #[inline(always)]
    fn blocked(movers: impl Iterator<Item = Mover>, direction: f64, longest: f64, smallest: f64) -> Option<Self> {
        let mover = steadiest(blockers(movers, direction, longest, smallest))?;
        Some(Self { length: direction * mover.step(direction), blocker: Some((mover.position, mover.rate)) })
    }

    pub(super) fn count(&self, side: &mut Side) {
        *if self.length.abs() > AT_BOUND { &mut side.pushes } else { &mut side.degenerate } += 1;
    }
}
