//! One call's hold on its limits, its watcher, its threads, and the meters of its work and time.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::limit::{Cancel, Limit};
use super::meter::Meter;
use super::progress::{Phase, Progress, Watcher};
use super::stopwatch::{Activity, Stopwatch};
use super::work::Work;
use super::workers::{Job, Workers, is_worker, lock};

/// The control of a call, or of a part of one. Dropping a call's waits for its workers, until a limit is reached.
pub(crate) struct Control {
    pub deadline: Option<Instant>,
    /// That counts as a lack of memory, as it nearly always is.
    pub lacks_threads: bool,
    cancel: Cancel,
    /// These end parts of the call, and not the call. There are none in the call's own control.
    abandoned: Vec<Cancel>,
    /// That of the contender that this is a part of, if it is in a race.
    meter: Option<Meter>,
    stopwatch: Mutex<Stopwatch>,
    watcher: Option<Watcher>,
    workers: Arc<Workers>,
}

impl Default for Control {
    fn default() -> Self {
        Self::new(None, Cancel::new(), None)
    }
}

impl Control {
    pub fn new(deadline: Option<Instant>, cancel: Cancel, watcher: Option<Watcher>) -> Self {
        Self {
            deadline,
            lacks_threads: false,
            cancel,
            abandoned: Vec::new(),
            meter: None,
            stopwatch: Mutex::new(Stopwatch::start()),
            watcher,
            workers: Arc::default(),
        }
    }

    /// The control of a part of the call, which `abandoned` interrupts. It has no watcher, as it may outlive the call.
    pub fn part(&self, abandoned: Cancel) -> Self {
        Self {
            deadline: self.deadline,
            lacks_threads: self.lacks_threads,
            cancel: self.cancel.clone(),
            abandoned: [&self.abandoned[..], &[abandoned]].concat(),
            meter: self.meter.clone(),
            stopwatch: Mutex::new(self.stopwatch()),
            watcher: None,
            workers: self.workers.clone(),
        }
    }

    pub(super) fn for_contender(&self, meter: Meter) -> Self {
        let mut part = self.part(meter.lost());
        (part.meter, part.watcher) = (Some(meter), self.watcher.clone());
        part
    }

    pub(super) fn meter(&self) -> Option<&Meter> {
        self.meter.as_ref()
    }

    /// Adds to the work of a contender in a race, and otherwise does nothing. Work may be charged before it is done. On
    /// one thread this may wait for the contender's next turn.
    #[inline]
    pub fn charge(&self, work: Work) {
        if let Some(meter) = &self.meter {
            meter.add(work, &|| self.check());
        }
    }

    /// Counts the time from now on towards `activity`, and returns the one that it counted towards before.
    pub fn switch_to(&self, activity: Activity) -> Activity {
        lock(&self.stopwatch).switch_to(activity)
    }

    /// Counts the time of `job` towards `activity`.
    pub fn timing<T>(&self, activity: Activity, job: impl FnOnce() -> T) -> T {
        let before = self.switch_to(activity);
        let result = job();
        self.switch_to(before);
        result
    }

    pub fn stopwatch(&self) -> Stopwatch {
        lock(&self.stopwatch).clone()
    }

    pub fn set_stopwatch(&self, stopwatch: Stopwatch) {
        *lock(&self.stopwatch) = stopwatch;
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

    /// The result of such work, unless a limit comes first. On a worker, which the call can leave behind, it is simply done.
    pub fn aside<T: Send + 'static>(&self, job: impl FnOnce() -> T + Send + 'static) -> Result<T, Limit> {
        if is_worker() { Ok(job()) } else { self.wait(&self.spawn(job)?) }
    }

    /// The result of a job, unless a limit comes first. Its panic goes on in this thread.
    pub fn wait<T>(&self, job: &Job<T>) -> Result<T, Limit> {
        job.wait(&|| self.check())
    }

    pub fn report(&self, phase: Phase, done: usize, total: usize) {
        self.tell(Progress { phase, done: done as u64, total: total as u64, objective: None, bound: None });
    }

    pub fn tell(&self, progress: Progress) {
        if let Some(watcher) = &self.watcher {
            watcher(progress);
        }
    }
}

impl Drop for Control {
    fn drop(&mut self) {
        if self.abandoned.is_empty() {
            self.workers.join(&|| self.check());
        }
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
