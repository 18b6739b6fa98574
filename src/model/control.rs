//! Stopping a run, and watching it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// What ended a run early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The time limit.
    Time,
    /// The node limit.
    Nodes,
    /// The memory that is available.
    Memory,
    /// A [`Cancel`].
    Interrupt,
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Time => "time",
            Self::Nodes => "nodes",
            Self::Memory => "memory",
            Self::Interrupt => "interrupt",
        })
    }
}

/// Ends runs from another thread. Give a clone to [`Settings::cancel`](crate::Settings::cancel).
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A token that is not cancelled yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every run that holds this token, now or later, end with [`Limit::Interrupt`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A step of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The search for symmetry.
    Partition,
    /// HiGHS at work.
    Solve,
    /// The ladder. Progress counts classes, up to the number of rows and columns.
    Crossover,
    /// The certificate and the clean-up.
    Certify,
    /// Branch-and-bound. Progress counts solved nodes, out of those made so far.
    Branch,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The step under way.
    pub phase: Phase,
    /// Units of work done in this step.
    pub done: u64,
    /// Units of work in this step, or 0 when that is unknown.
    pub total: u64,
}

pub(crate) type Watcher = Arc<dyn Fn(Progress) + Send + Sync>;

/// A run's deadline, cancel token and watcher.
#[derive(Clone, Default)]
pub(crate) struct Control {
    pub deadline: Option<Instant>,
    pub cancel: Cancel,
    pub watcher: Option<Watcher>,
}

impl Control {
    /// The limit that has been reached, as an error.
    pub fn check(&self) -> Result<(), Limit> {
        if self.cancel.is_cancelled() {
            Err(Limit::Interrupt)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Limit::Time)
        } else {
            Ok(())
        }
    }

    /// Checks on one `step` in 64, for loops whose steps may be as short as a reading of the clock.
    #[inline]
    pub fn check_at(&self, step: usize) -> Result<(), Limit> {
        if step.is_multiple_of(64) { self.check() } else { Ok(()) }
    }

    /// Starts foreign code, which cannot be relied on to look at the clock, on a thread of its own.
    #[cfg(any(feature = "highs", feature = "orbits"))]
    pub fn spawn<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<Job<'_, T>, Limit> {
        let (sender, result) = std::sync::mpsc::channel();
        let thread = std::thread::Builder::new().stack_size(FOREIGN_STACK).spawn(move || drop(sender.send(job())));
        thread.map(|_| Job { result, control: self }).map_err(|_| Limit::Memory)
    }

    pub fn report(&self, phase: Phase, done: usize, total: usize) {
        if let Some(watcher) = &self.watcher {
            watcher(Progress { phase, done: done as u64, total: total as u64 });
        }
    }
}

/// nauty and HiGHS both recurse.
#[cfg(any(feature = "highs", feature = "orbits"))]
const FOREIGN_STACK: usize = 32 << 20;

/// A result that another thread is working on.
#[cfg(any(feature = "highs", feature = "orbits"))]
pub(crate) struct Job<'a, T> {
    result: std::sync::mpsc::Receiver<T>,
    control: &'a Control,
}

#[cfg(any(feature = "highs", feature = "orbits"))]
impl<T> Job<'_, T> {
    /// The result. At a limit the thread is left to wind down on its own.
    pub fn wait(&self) -> Result<T, Limit> {
        loop {
            match self.result.recv_timeout(std::time::Duration::from_millis(20)) {
                Ok(result) => return Ok(result),
                Err(std::sync::mpsc::RecvTimeoutError::Timeout) => self.control.check()?,
                // The wrappers of the foreign code panic only when it cannot allocate.
                Err(std::sync::mpsc::RecvTimeoutError::Disconnected) => return Err(Limit::Memory),
            }
        }
    }
}
