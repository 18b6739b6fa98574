//! Harris's ratio test, for the primal and the dual simplex and for the pushes.

use crate::numeric::tolerances::FEW_ULPS;

/// A basic variable as a step sees it.
#[derive(Clone, Copy)]
pub(crate) struct Mover {
    pub position: usize,
    /// Its change for a unit step.
    pub rate: f64,
    /// Its distances to its lower and upper bounds, negative when it is past one.
    pub below: f64,
    pub above: f64,
}

impl Mover {
    /// The distance to the bound that it moves towards when the step has the sign of `direction`.
    #[inline]
    pub fn room(&self, direction: f64) -> f64 {
        if self.rate * direction > 0.0 { self.above } else { self.below }
    }

    /// The length of the step that takes it there.
    #[inline]
    pub fn step(&self, direction: f64) -> f64 {
        self.room(direction).max(0.0) / self.rate.abs()
    }
}

/// Each quantity `i` has a `room` `r_i`, the distance to the bound that it moves towards, and a `rate` `a_i > 0`. Those with
/// `a_i ≤ smallest` do not count. With `δ` the `slack`:
///
/// 1. The first pass finds `T = min (max(r_i, 0) + δ) / a_i`, the longest step that takes none more than `δ` further past its bound.
/// 2. The second admits each `i` with `r_i / a_i ≤ T`. There is one whenever `T` is finite, and stepping to the bound of any of
///    them keeps the promise of the first pass. So the caller may choose the largest pivot among them.
///
/// `T` only ever shortens, so what is not admitted halfway through the first pass never will be.
#[derive(Clone, Copy)]
pub(crate) struct Harris {
    slack: f64,
    /// Rates of this size or less do not count.
    smallest: f64,
    pub longest: f64,
    /// That step, finite and with room for rounding.
    reach: f64,
}

impl Harris {
    #[inline(always)]
    pub fn new(slack: f64, smallest: f64) -> Self {
        Self { slack, smallest, longest: f64::INFINITY, reach: f64::MAX.sqrt() }
    }

    /// The first pass, on one quantity.
    #[inline(always)]
    pub fn limit_by(&mut self, room: f64, rate: f64) {
        let room = if room > 0.0 { room + self.slack } else { self.slack };
        if room < self.longest * rate && rate > self.smallest {
            self.longest = room / rate;
            self.reach = self.reach.min(self.longest * (1.0 + FEW_ULPS));
        }
    }

    /// The second pass, on one quantity.
    #[inline(always)]
    pub fn admits(&self, room: f64, rate: f64) -> bool {
        (room <= self.reach * rate) & (rate > self.smallest)
    }

    /// The first pass on `movers`, for a step with the sign of `direction`.
    #[inline]
    pub fn limited_by(mut self, movers: impl Iterator<Item = Mover>, direction: f64) -> Self {
        movers.for_each(|mover| self.limit_by(mover.room(direction), mover.rate.abs()));
        self
    }

    /// The second pass on them.
    #[inline]
    pub fn blockers(self, movers: impl Iterator<Item = Mover>, direction: f64) -> impl Iterator<Item = Mover> {
        movers.filter(move |mover| self.admits(mover.room(direction), mover.rate.abs()))
    }
}

/// The one of `blockers` that makes the largest pivot, and the first of several.
#[inline]
pub(crate) fn steadiest(blockers: impl Iterator<Item = Mover>) -> Option<Mover> {
    blockers.reduce(|best, mover| if mover.rate.abs() > best.rate.abs() { mover } else { best })
}
