//! A bound on exact work, whose cost cannot be told in advance.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::runtime::{Control, Limit, Work, memory};

/// Why exact work was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Limit(Limit),
    /// The effort that it was worth has been spent.
    Spent,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Halt {
    /// `None` for work that was not worth finishing, and a limit as the error that it is.
    pub fn unless_spent<T>(result: Result<T, Self>) -> Result<Option<T>, Limit> {
        match result {
            Ok(done) => Ok(Some(done)),
            Err(Self::Spent) => Ok(None),
            Err(Self::Limit(limit)) => Err(limit),
        }
    }
}

/// A budget of work, in which an operation on a machine word is one unit. No clock decides, so runs repeat.
pub(crate) struct Effort<'a> {
    pub control: &'a Control,
    left: AtomicUsize,
}

impl<'a> Effort<'a> {
    /// Some milliseconds' worth, some seconds' worth, and all that it takes.
    pub const LITTLE: Work = 20_000_000;
    pub const MUCH: Work = 5_000_000_000_u64 as usize;
    pub const ANY: Work = Work::MAX;

    pub fn new(control: &'a Control, budget: Work) -> Self {
        Self { control, left: AtomicUsize::new(budget) }
    }

    pub fn spend(&self, work: Work) -> Result<(), Halt> {
        self.control.check()?;
        let less = |left: usize| if left == Self::ANY { Some(left) } else { left.checked_sub(work) };
        self.left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, less).map(drop).map_err(|_| Halt::Spent)
    }

    /// Asks for the memory of this many more machine words.
    pub fn reserve(&self, words: usize) -> Result<(), Halt> {
        if memory::fits(words) { Ok(()) } else { Err(Limit::Memory.into()) }
    }
}
