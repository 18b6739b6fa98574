//! The clock, cancelling, progress, threads and memory.

mod control;
mod limit;
pub(crate) mod memory;
mod panics;
mod progress;
pub(crate) mod threads;
mod workers;

pub(crate) use control::Control;
pub use limit::{Cancel, Limit};
pub(crate) use panics::{CHECKS_INVARIANTS, catch_panic};
pub(crate) use progress::Watcher;
pub use progress::{Phase, Progress};
#[cfg(feature = "highs")]
pub(crate) use workers::Job;
#[cfg(any(feature = "highs", feature = "orbits"))]
pub(crate) use workers::lock;
pub use workers::wait_for_threads;
