//! A long call. It runs on a thread of its own, while the calling thread runs the signal handlers and the callback.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use orbital_crossover::{Cancel, Error, Model, Progress, Settings, wait_for_threads};
use pyo3::exceptions::{PyRuntimeError, PySystemExit};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::of_error;
use crate::interrupt::POLL;
use crate::logs;
use crate::settings::Options;

/// That of a main thread.
const STACK: usize = 8 << 20;

/// The calls whose threads are at work.
static RUNNING: AtomicUsize = AtomicUsize::new(0);
/// Whether the interpreter is on its way out.
static IS_CLOSED: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// The thread that ends the interpreter may still solve, in a later exit handler.
    static IS_CLOSER: Cell<bool> = const { Cell::new(false) };
}

/// HiGHS must not be at work as C++ destroys its static objects. On Linux the module `exit` sees to that with no wait.
fn prepare_for_exit() {
    if cfg!(not(target_os = "linux")) {
        wait_for_threads();
    }
}

/// Whether a call is running, or has left a thread behind.
#[cfg(target_os = "linux")]
pub fn is_any_thread_at_work() -> bool {
    RUNNING.load(SeqCst) > 0 || orbital_crossover::has_threads_left()
}

/// Ends the calls of daemon threads.
#[pyfunction]
pub fn close(py: Python<'_>) {
    IS_CLOSED.store(true, SeqCst);
    IS_CLOSER.set(true);
    py.detach(|| {
        while RUNNING.load(SeqCst) > 0 {
            thread::sleep(POLL / 10);
        }
        prepare_for_exit();
    });
}

/// For the child of a `fork`, which has none of the threads.
#[pyfunction]
pub fn forget_parent() {
    RUNNING.store(0, SeqCst);
}

/// Counts a call as running.
struct Running;

impl Running {
    /// The GIL keeps [`close`] from coming between the test and the count.
    fn start(_: Python<'_>) -> PyResult<Self> {
        leave_if_closed()?;
        RUNNING.fetch_add(1, SeqCst);
        Ok(Self)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        RUNNING.fetch_sub(1, SeqCst);
    }
}

/// `SystemExit` ends a thread without a word.
fn leave_if_closed() -> PyResult<()> {
    if IS_CLOSED.load(SeqCst) && !IS_CLOSER.get() { Err(PySystemExit::new_err(())) } else { Ok(()) }
}

/// The latest news of each phase that the callback has not had yet.
#[derive(Clone, Default)]
struct News(Arc<Mutex<Vec<Progress>>>);

impl News {
    fn add(&self, progress: Progress) {
        let mut news = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        news.pop_if(|last| last.phase == progress.phase);
        news.push(progress);
    }

    fn tell(&self, callback: &Bound<'_, PyAny>) -> PyResult<()> {
        let news = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        news.into_iter().try_for_each(|Progress { phase, done, total, objective, bound, .. }| {
            callback.call1((format!("{phase:?}").to_lowercase(), done, total, objective, bound)).map(drop)
        })
    }
}

/// Runs `job` on `model` under the settings that these `keywords` give.
pub fn run<T: Send>(
    model: &Model,
    keywords: &Bound<'_, PyDict>,
    job: impl FnOnce(&Settings) -> Result<T, Error> + Send,
) -> PyResult<T> {
    run_with(keywords.py(), Options::new(Some(model), keywords)?, job)
}

/// An exception in a signal handler or in the callback cancels the job, and is raised once that has ended.
pub fn run_with<T: Send>(
    py: Python<'_>,
    Options { mut settings, cancel, on_progress }: Options<'_>,
    job: impl FnOnce(&Settings) -> Result<T, Error> + Send,
) -> PyResult<T> {
    logs::follow_level(py)?;
    let (news, is_closer) = (News::default(), IS_CLOSER.get());
    let cancel = Cancel::when(move || cancel.is_cancelled() || (IS_CLOSED.load(SeqCst) && !is_closer));
    settings = settings.cancel(cancel.clone());
    if on_progress.is_some() {
        let news = news.clone();
        settings = settings.on_progress(move |progress| news.add(progress));
    }
    let attend = || py.check_signals().and_then(|()| on_progress.iter().try_for_each(|callback| news.tell(callback)));
    let running = Running::start(py)?;
    let result = thread::scope(|scope| {
        let (working, mut ended) = channel::<()>();
        let work = move || {
            let _until_it_ends = (working, running);
            let result = job(&settings);
            if is_closer {
                prepare_for_exit();
            }
            result
        };
        let worker = thread::Builder::new().name("orbx-call".into()).stack_size(STACK).spawn_scoped(scope, work)?;
        let (mut outcome, mut is_working) = (Ok(()), true);
        while is_working && outcome.is_ok() {
            let ended = &mut ended;
            is_working = py.detach(move || ended.recv_timeout(POLL)) == Err(RecvTimeoutError::Timeout);
            outcome = attend();
        }
        if is_working {
            cancel.cancel();
        }
        let result = py.detach(|| worker.join());
        outcome?;
        result.map_err(|_| PyRuntimeError::new_err("internal error: a panic ended the call"))
    });
    leave_if_closed()?;
    result?.map_err(of_error)
}
