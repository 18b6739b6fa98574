//! Threads for work that cannot be stopped at once. A call joins its own, and only a limit leaves any behind.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::limit::Limit;
use super::process::PerProcess;

/// nauty and HiGHS both recurse.
const STACK: usize = 32 << 20;
/// The time between two looks at the limits.
pub(crate) const POLL: Duration = Duration::from_millis(3);

/// The workers that calls have left behind at a limit.
static LEFT_BEHIND: PerProcess<Mutex<Vec<JoinHandle<()>>>> = PerProcess::new();
/// Held while they are being joined.
static JOINING: PerProcess<Mutex<()>> = PerProcess::new();

/// Waits for the threads that earlier calls have left behind.
///
/// A call joins all of its threads before it returns, unless its time limit has passed or it is cancelled: HiGHS and
/// nauty may then still be at work, and HiGHS's presolve and PDLP can take minutes to end.
/// Call this before the process exits, or the library is unloaded.
///
/// ```
/// use orbital_crossover::{Settings, generate, solve, wait_for_threads};
///
/// solve(&generate("cov-9-4-3")?, &Settings::default().time_limit(std::time::Duration::from_millis(1)))?;
/// wait_for_threads();
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
pub fn wait_for_threads() {
    // A second caller must not return while the first is still joining.
    let _turn = lock(JOINING.get());
    let workers = std::mem::take(&mut *lock(LEFT_BEHIND.get()));
    workers.into_iter().for_each(|worker| drop(worker.join()));
}

/// Whether [`wait_for_threads`] would have to wait. A host that will not may end by `_exit`, which destroys none of the
/// static objects that HiGHS is using.
pub fn has_threads_left() -> bool {
    let Ok(_turn) = JOINING.get().try_lock() else { return true };
    let mut left = lock(LEFT_BEHIND.get());
    join_finished(&mut left);
    !left.is_empty()
}

fn join_finished(workers: &mut Vec<JoinHandle<()>>) {
    workers.extract_if(.., |worker| worker.is_finished()).for_each(|worker| drop(worker.join()));
}

/// Locks a mutex whose contents no panic can leave half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Says which limit has been reached.
type Check<'a> = &'a dyn Fn() -> Result<(), Limit>;

/// The next message, or `None` once the sender has gone.
fn receive<T>(receiver: &Receiver<T>, check: Check<'_>) -> Result<Option<T>, Limit> {
    loop {
        match receiver.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => check()?,
            message => return Ok(message.ok()),
        }
    }
}

const NAME: &str = "orbx-worker";

pub(super) fn is_worker() -> bool {
    thread::current().name() == Some(NAME)
}

/// A result that a worker is computing.
pub(crate) struct Job<T>(Receiver<thread::Result<T>>);

impl<T> Job<T> {
    pub(super) fn wait(&self, check: Check<'_>) -> Result<T, Limit> {
        let result = receive(&self.0, check)?.expect("a job is waited for once");
        Ok(result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}

/// One call's workers, each with a channel that closes as it ends.
#[derive(Default)]
pub(super) struct Workers(Mutex<Vec<(JoinHandle<()>, Receiver<()>)>>);

impl Workers {
    pub fn spawn<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<Job<T>, Limit> {
        let ((sender, result), (running, ended)) = (channel(), channel());
        let work = move || {
            drop(sender.send(catch_unwind(AssertUnwindSafe(job))));
            drop(running);
        };
        let worker = thread::Builder::new().name(NAME.into()).stack_size(STACK).spawn(work);
        lock(&self.0).push((worker.map_err(|_| Limit::Memory)?, ended));
        Ok(Job(result))
    }

    /// Joins each worker, or leaves it to [`wait_for_threads`] if a limit comes first.
    pub fn join(&self, check: Check<'_>) {
        for (worker, ended) in lock(&self.0).drain(..) {
            if receive(&ended, check).is_ok() {
                drop(worker.join());
            } else {
                let mut left = lock(LEFT_BEHIND.get());
                join_finished(&mut left);
                left.push(worker);
            }
        }
    }
}
