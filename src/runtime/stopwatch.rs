//! Measuring where a solve's time goes. Only the report reads it, and no choice depends on it.

use std::time::{Duration, Instant};

/// What a solve is doing. [`Seconds`](crate::Seconds) describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Partition,
    Solve,
    Reduce,
    Factor,
    Push,
    Polish,
    Cleanup,
    Certificate,
}

/// The time of each activity. Exactly one is under way at any moment.
#[derive(Clone)]
pub(crate) struct Stopwatch {
    spent: [Duration; Activity::Certificate as usize + 1],
    current: Activity,
    since: Instant,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { spent: Default::default(), current: Activity::Reduce, since: Instant::now() }
    }

    /// Ends the activity under way, starts another, and returns the one that ended.
    pub fn switch_to(&mut self, activity: Activity) -> Activity {
        let now = Instant::now();
        self.spent[self.current as usize] += now - std::mem::replace(&mut self.since, now);
        std::mem::replace(&mut self.current, activity)
    }

    /// The seconds of an activity so far.
    pub fn seconds(&self, activity: Activity) -> f64 {
        let running = if activity == self.current { self.since.elapsed() } else { Duration::ZERO };
        (self.spent[activity as usize] + running).as_secs_f64()
    }
}
