//! The two-pass (Harris) ratio test on basic values, for primal iterations and for pushes.

/// A basic variable as a step sees it.
#[derive(Clone, Copy)]
pub(super) struct Mover {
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

/// The first pass: the longest step that takes none of `movers` more than `slack` past its bound. Rates of `smallest`
/// or less do not count.
#[inline]
pub(super) fn longest_step(movers: impl Iterator<Item = Mover>, direction: f64, slack: f64, smallest: f64) -> f64 {
    let mut longest = f64::INFINITY;
    for mover in movers {
        let (room, rate) = (mover.room(direction), mover.rate.abs());
        let room = if room > 0.0 { room + slack } else { slack };
        if room < longest * rate && rate > smallest {
            longest = room / rate;
        }
    }
    longest
}

/// The second pass: those of `movers` that reach their bound within a step of `longest`.
#[inline]
pub(super) fn blockers(
    movers: impl Iterator<Item = Mover>,
    direction: f64,
    longest: f64,
    smallest: f64,
) -> impl Iterator<Item = Mover> {
    let reach = longest.min(f64::MAX.sqrt()) * (1.0 + 4.0 * f64::EPSILON);
    movers.filter(move |mover| mover.room(direction) <= reach * mover.rate.abs() && mover.rate.abs() > smallest)
}

/// The one of `blockers` that makes the largest pivot, and the first of several.
#[inline]
pub(super) fn steadiest(blockers: impl Iterator<Item = Mover>) -> Option<Mover> {
    blockers.reduce(|best, mover| if mover.rate.abs() > best.rate.abs() { mover } else { best })
}
