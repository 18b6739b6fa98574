//! Exit codes, and leaving.

use orbital_crossover::{Error, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Done = 0,
    Rejected = 1,
    BadInput = 2,
    NoOptimum = 3,
    Limit = 4,
}

impl From<Status> for Code {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal => Self::Done,
            Status::Infeasible | Status::Unbounded => Self::NoOptimum,
            Status::Limit(_) => Self::Limit,
            _ => Self::Rejected,
        }
    }
}

impl From<&Error> for Code {
    fn from(error: &Error) -> Self {
        if matches!(error, Error::Failed(_)) { Self::Rejected } else { Self::BadInput }
    }
}

/// Ends the process without running C++'s destructors, which a HiGHS run that is still winding down would trip over.
pub fn now(code: Code) -> ! {
    // SAFETY: `_exit` takes any number and does not return. All output is flushed as it is written.
    unsafe { libc::_exit(code as i32) }
}
