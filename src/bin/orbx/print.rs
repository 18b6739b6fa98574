//! Standard output and standard error, either of which may be a pipe that its reader has closed.

use std::io::{self, Write};

use crate::exit::{self, Code};

/// Prints a line of results, and returns whether anybody is still reading.
pub fn to_stdout(text: &str) -> bool {
    let mut out = io::stdout().lock();
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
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
    let _ = writeln!(io::stderr(), "{text}");
}

/// `text` with its control characters spelled out, but for its line ends.
pub fn printable(text: &str) -> String {
    let is_control =
        |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let mut shown = String::with_capacity(text.len());
    text.chars().for_each(|c| if is_control(c) { shown.extend(c.escape_default()) } else { shown.push(c) });
    shown
}

/// A number to twelve significant digits, which hides rounding noise.
pub fn number(value: f64) -> String {
    let rounded = format!("{value:.11e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}
