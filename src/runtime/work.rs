//! The one unit of work.
//!
//! Every choice that a clock could make is made by counted work instead, so that runs repeat exactly.

/// Nominal nanoseconds: about the time that the work takes on one core.
pub(crate) type Work = usize;

/// The work of visiting one entry of a sparse matrix or vector, in a solve, a ratio test or an update.
pub(crate) const ENTRY: Work = 3;

/// Work that grows with the size of an LP, which is the number of its nonzeros and variables.
#[derive(Clone, Copy)]
pub(crate) struct LinearWork {
    pub fixed: Work,
    pub per_size: Work,
}

impl LinearWork {
    pub fn of(self, size: usize) -> Work {
        self.fixed + self.per_size * size
    }
}
