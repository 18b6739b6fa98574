//! The clock, cancelling, progress, threads and memory.

mod control;
mod limit;
pub(crate) mod memory;
mod panics;
mod process;
mod progress;
mod referee;
pub(crate) mod threads;
mod workers;

pub(crate) use control::Control;
pub use limit::{Cancel, Limit};
pub(crate) use panics::{CHECKS_INVARIANTS, catch_panic};
#[cfg(feature = "orbits")]
pub(crate) use process::PerProcess;
pub(crate) use progress::Watcher;
pub use progress::{Phase, Progress};
pub(crate) use referee::{Lane, Referee};
#[cfg(feature = "highs")]
pub(crate) use workers::Job;
#[cfg(feature = "orbits")]
pub(crate) use workers::lock;
pub use workers::{has_threads_left, wait_for_threads};
