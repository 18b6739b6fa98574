//! Ctrl-C for work that takes no cancel token: the calling thread now and then takes the GIL to run the signal handlers.

use std::cell::RefCell;
use std::io::{self, Read};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// The time between two looks at the signals.
pub const POLL: Duration = Duration::from_millis(50);

enum Watch {
    /// The signals were last looked at then.
    Since(Instant),
    Raised(PyErr),
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// Runs `work` without the GIL. An exception that is raised meanwhile takes the place of its result.
pub fn watched<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let outer = WATCH.replace(Some(Watch::Since(Instant::now())));
    let result = py.detach(work);
    match WATCH.replace(outer) {
        Some(Watch::Raised(error)) => Err(error),
        _ => Ok(result),
    }
}

/// Runs `work` that nothing can stop on a thread of its own, which an exception leaves to end unheard.
pub fn abandonable<T: Send + 'static>(py: Python<'_>, work: impl FnOnce() -> T + Send + 'static) -> PyResult<T> {
    let (sender, mut receiver) = channel();
    thread::Builder::new().spawn(move || drop(sender.send(work())))?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(POLL)) {
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            result => return result.map_err(|_| PyRuntimeError::new_err("internal error: a panic ended the call")),
        }
    }
}

/// Ends this thread's [`watched`] work with `error`. On another thread it can only be reported.
pub fn raise_later(py: Python<'_>, error: PyErr) {
    if WATCH.with_borrow(Option::is_some) {
        WATCH.replace(Some(Watch::Raised(error)));
    } else {
        error.write_unraisable(py, None);
    }
}

fn look_at_signals() {
    WATCH.replace(Some(Watch::Since(Instant::now())));
    Python::try_attach(|py| py.check_signals().unwrap_or_else(|error| raise_later(py, error)));
}

/// Whether this thread's [`watched`] work is to end.
pub fn is_raised() -> bool {
    if WATCH.with_borrow(|watch| matches!(watch, Some(Watch::Since(then)) if then.elapsed() > POLL)) {
        look_at_signals();
    }
    WATCH.with_borrow(|watch| matches!(watch, Some(Watch::Raised(_))))
}

/// A reader that fails once an exception [is raised](is_raised).
pub struct Interruptible<R>(pub R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if is_raised() {
            return Err(io::Error::other("interrupted"));
        }
        self.0.read(buffer).inspect_err(|_| look_at_signals())
    }
}
