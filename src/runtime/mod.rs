//! Limits, progress, threads and memory; work and time; and the race between ways to one result.

mod control;
mod limit;
#[cfg(target_os = "linux")]
mod linux;
pub(crate) mod memory;
mod meter;
mod panics;
mod process;
mod progress;
mod race;
mod stopwatch;
pub(crate) mod threads;
mod work;
mod workers;

pub(crate) use control::Control;
pub use limit::{Cancel, Limit};
pub(crate) use meter::Rule;
pub(crate) use panics::{CHECKS_INVARIANTS, catch_panic};
#[cfg(feature = "orbits")]
pub(crate) use process::PerProcess;
pub(crate) use progress::Watcher;
pub use progress::{Phase, Progress};
pub(crate) use race::{Contender, race};
pub(crate) use stopwatch::{Activity, Stopwatch};
pub(crate) use work::{ENTRY, LinearWork, Work};
#[cfg(any(feature = "highs", feature = "orbits"))]
pub(crate) use workers::lock;
#[cfg(feature = "highs")]
pub(crate) use workers::{Job, POLL};
pub use workers::{has_threads_left, wait_for_threads};
