//! HiGHS on a thread of ours: its thread pool belongs to the calling thread.

use crate::runtime::{Cancel, Control, Job, Limit};

/// A run on another thread. Dropping it tells HiGHS to stop, and the call joins the thread as it ends.
pub(super) struct Running<T> {
    job: Job<T>,
    abandoned: Cancel,
}

impl<T: Send + 'static> Running<T> {
    /// Starts `job`, whose own control has the call's limits and is cancelled when the run is dropped.
    pub fn start(control: &Control, job: impl FnOnce(&Control) -> T + Send + 'static) -> Result<Self, Limit> {
        let abandoned = Cancel::new();
        let own = control.part(abandoned.clone());
        let job = control.spawn(move || {
            let result = job(&own);
            // SAFETY: this joins the helpers of this thread's own scheduler, on which nothing runs any more.
            unsafe { highs_sys::Highs_resetGlobalScheduler(1) };
            result
        })?;
        Ok(Self { job, abandoned })
    }

    pub fn wait(self, control: &Control) -> Result<T, Limit> {
        let result = control.wait(&self.job)?;
        control.check().map(|()| result)
    }
}

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        self.abandoned.cancel();
    }
}
