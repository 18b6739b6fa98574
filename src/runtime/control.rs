//! One call's hold on the clock, on its watcher and on its threads.

use std::sync::Arc;
use std::time::Instant;

use super::limit::{Cancel, Limit};
use super::progress::{Phase, Progress, Watcher};
use super::workers::{Job, Workers};

/// A call's deadline, cancel token, watcher and workers. Dropping it waits for the workers, until a limit is reached.
#[derive(Default)]
pub(crate) struct Control {
    pub deadline: Option<Instant>,
    /// That counts as a lack of memory, as it nearly always is.
    pub lacks_threads: bool,
    cancel: Cancel,
    /// These end parts of the call, and not the call.
    abandoned: Vec<Cancel>,
    /// Hears of the work of a part that has a rival.
    pacer: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    watcher: Option<Watcher>,
    workers: Workers,
}

impl Control {
    pub fn new(deadline: Option<Instant>, cancel: Cancel, watcher: Option<Watcher>) -> Self {
        Self {
            deadline,
            lacks_threads: false,
            cancel,
            abandoned: Vec::new(),
            pacer: None,
            watcher,
            workers: Workers::default(),
        }
    }

    /// The control of a part of the call, which `abandoned` interrupts.
    pub fn part(&self, abandoned: Cancel) -> Self {
        let mut part = Self::new(self.deadline, self.cancel.clone(), None);
        (part.abandoned, part.pacer) = ([&self.abandoned[..], &[abandoned]].concat(), self.pacer.clone());
        part
    }

    /// Runs a part of the call that has a rival. It is interrupted once `goes_on` says no to its work so far. Its workers
    /// become the call's.
    pub fn paced<T>(
        &self,
        abandoned: Cancel,
        goes_on: impl Fn(f64) -> bool + Send + Sync + 'static,
        job: impl FnOnce(&Self) -> T,
    ) -> T {
        let mut part = self.part(abandoned.clone());
        part.watcher.clone_from(&self.watcher);
        part.pacer = Some(Arc::new(move |work| _ = (!goes_on(work)).then(|| abandoned.cancel())));
        let result = job(&part);
        self.workers.take_over(&part.workers);
        result
    }

    /// Tells any rival that this part's work is at least these nanoseconds. On one thread that may wait for its turn.
    pub fn pace(&self, work: f64) {
        self.pacer.iter().for_each(|pacer| pacer(work));
    }

    /// The limit that has been reached, as an error.
    pub fn check(&self) -> Result<(), Limit> {
        if self.cancel.is_cancelled() || self.abandoned.iter().any(Cancel::is_cancelled) {
            Err(Limit::Interrupt)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Limit::Time)
        } else if self.lacks_threads {
            Err(Limit::Memory)
        } else {
            Ok(())
        }
    }

    /// Checks on one `step` in 64, for loops whose steps may be as short as a reading of the clock.
    #[inline]
    pub fn check_at(&self, step: usize) -> Result<(), Limit> {
        if step.is_multiple_of(64) { self.check() } else { Ok(()) }
    }

    /// Starts work that cannot be relied on to look at the clock, such as foreign code, on a thread of its own.
    pub fn spawn<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<Job<T>, Limit> {
        self.workers.spawn(job)
    }

    /// The result of a job, unless a limit comes first. Its panic goes on in this thread.
    #[cfg(any(test, feature = "highs", feature = "orbits"))]
    pub fn wait<T>(&self, job: &Job<T>) -> Result<T, Limit> {
        job.wait(&|| self.check())
    }

    pub fn report(&self, phase: Phase, done: usize, total: usize) {
        self.tell(Progress { phase, done: done as u64, total: total as u64, objective: None, bound: None });
    }

    pub fn tell(&self, progress: Progress) {
        self.watcher.iter().for_each(|watcher| watcher(progress));
    }
}

impl Drop for Control {
    fn drop(&mut self) {
        self.workers.join(&|| self.check());
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, mpsc};
    use std::time::Duration;

    use super::Control;
    use crate::runtime::{Cancel, Limit, catch_panic, wait_for_threads};

    #[test]
    fn a_workers_panic_is_a_failure_with_its_message() {
        let control = Control::default();
        let job = control.spawn(|| assert_eq!(1 + 1, 3, "in the worker")).unwrap();
        assert!(catch_panic(|| control.wait(&job)).is_err_and(|message| message.contains("in the worker")));
    }

    #[test]
    fn a_worker_ends_with_its_call_or_can_be_waited_for_after_a_limit() {
        let (held, cancel) = (Arc::new(()), Cancel::new());
        let start = |control: &Control, gate: mpsc::Receiver<()>| {
            let held = held.clone();
            control.spawn(move || (_ = gate.recv(), std::thread::sleep(Duration::from_millis(50)), drop(held))).unwrap()
        };
        start(&Control::default(), mpsc::channel().1);
        assert_eq!(Arc::strong_count(&held), 1);

        let (control, (release, gate)) = (Control::new(None, cancel.clone(), None), mpsc::channel());
        let job = start(&control, gate);
        cancel.cancel();
        assert_eq!(control.wait(&job).err(), Some(Limit::Interrupt));
        drop(control);
        assert_eq!(Arc::strong_count(&held), 2);
        drop(release);
        wait_for_threads();
        assert_eq!(Arc::strong_count(&held), 1);
    }
}
