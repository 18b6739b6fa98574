//! What ends a run early.

use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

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
#[derive(Clone, Default)]
pub struct Cancel {
    is_set: Arc<AtomicBool>,
    condition: Option<Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>>,
}

impl std::fmt::Debug for Cancel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Cancel").field(&self.is_set).finish()
    }
}

impl Cancel {
    /// A token that is not cancelled yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A token that is also cancelled while `condition` holds, for a host with a flag of its own. A run asks it often,
    /// from any of its threads. Once it holds, it has to go on holding for that run.
    ///
    /// ```
    /// use orbital_crossover::{Cancel, Limit, Settings, Status, generate, solve};
    ///
    /// let settings = Settings::default().cancel(Cancel::when(|| true));
    /// assert_eq!(solve(&generate("cov-7-3-2")?, &settings)?.status(), Status::Limit(Limit::Interrupt));
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    pub fn when(condition: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Self {
        Self { condition: Some(Arc::new(condition)), ..Self::default() }
    }

    /// Makes every run that holds this token, now or later, end with [`Limit::Interrupt`].
    pub fn cancel(&self) {
        self.is_set.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called, or its condition holds.
    pub fn is_cancelled(&self) -> bool {
        self.is_set.load(Ordering::Relaxed) || self.condition.as_ref().is_some_and(|holds| holds())
    }
}
