//! Standard output and standard error, either of which may be a pipe that its reader has closed.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use orbital_crossover::printable;

use crate::exit::{self, Code};

static IS_STDOUT_LEFT: AtomicBool = AtomicBool::new(false);

/// Leaves standard output to a file's contents, unless it has been already. Results then go to standard error.
pub fn leave_stdout() -> bool {
    !IS_STDOUT_LEFT.swap(true, Ordering::Relaxed)
}

/// Prints a line of results, and returns whether anybody is still reading.
pub fn to_stdout(text: &str) -> bool {
    if IS_STDOUT_LEFT.load(Ordering::Relaxed) {
        to_stderr(text);
        return true;
    }
    let mut out = io::stdout().lock();
    match writeln!(out, "{}", printable(text)).and_then(|()| out.flush()) {
        Ok(()) => true,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => false,
        Err(error) => {
            to_stderr(&format!("error: standard output: {error}"));
            exit::now(Code::BadInput)
        }
    }
}

pub fn to_stderr(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

/// A number to twelve significant digits, which hides rounding noise.
pub fn number(value: f64) -> String {
    let rounded = format!("{value:.11e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}
