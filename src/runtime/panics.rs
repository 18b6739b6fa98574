//! Keeping a fault of ours, or of a callback, from unwinding into the host.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Whether this build asserts the invariants of the simplex and of the pushes, as the tests' build does.
pub(crate) const CHECKS_INVARIANTS: bool = cfg!(any(test, feature = "invariants"));

/// The result of `job`, or what to tell the user if it panics. Nothing that it was changing may be trusted after that.
pub(crate) fn catch_panic<T>(job: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(job)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("internal error: {}", message.unwrap_or("a panic with no message"))
    })
}
