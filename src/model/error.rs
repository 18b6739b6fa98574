//! The library's one error type.

use std::io;

/// Bad input, or a file that cannot be read or written.
///
/// An infeasible model or a time limit is not an error: it is a [`Status`](crate::Status).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error("{file}: {source}")]
    #[non_exhaustive]
    Io {
        /// The file that was being read or written.
        file: String,
        /// The system's reason.
        source: io::Error,
    },
    /// A file is malformed, ambiguous or past a limit.
    #[error("{}", located(file, *line, cause, text))]
    #[non_exhaustive]
    Format {
        /// The file.
        file: String,
        /// The line, counted from 1, or 0 when the fault is the whole file's.
        line: usize,
        /// What is wrong, and what to do about it.
        cause: String,
        /// The offending text, shortened.
        text: String,
    },
    /// An argument, or data given in memory, is invalid.
    #[error("{0}")]
    Invalid(String),
    /// A fault of this crate's, or a panic in a callback, ended a call whose result has no [`Status`](crate::Status).
    #[error("{0}")]
    Failed(String),
}

fn located(file: &str, line: usize, cause: &str, text: &str) -> String {
    let place = if line == 0 { file.to_owned() } else { format!("{file}:{line}") };
    if text.is_empty() { format!("{place}: {cause}") } else { format!("{place}: {cause}\n    | {text}") }
}

impl Error {
    pub(crate) fn io(file: impl ToString, source: io::Error) -> Self {
        Self::Io { file: file.to_string(), source }
    }

    /// Checks that the model has a row or a column of this `index`.
    pub(crate) fn expect_index(kind: &str, index: usize, count: usize) -> Result<usize, Self> {
        let fault = || Self::Invalid(format!("there is no {kind} {index}: the model has {count}"));
        (index < count).then_some(index).ok_or_else(fault)
    }

    /// Checks that the slice `what` has the length that the model asks for.
    pub(crate) fn expect_length(what: &str, found: usize, expected: usize) -> Result<(), Self> {
        if found == expected {
            return Ok(());
        }
        Err(Self::Invalid(format!("wrong length: {found} {what}, where the model needs {expected}")))
    }
}
