//! What passes between HiGHS's branch-and-bound and our thread.
//!
//! Every message bears a reading of HiGHS's work, and takes effect at that reading however early it has arrived. So the
//! clock has no say in what either side knows at any step.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::instance::Ending;
use crate::runtime::{Control, Limit, POLL, Work, lock};

/// What HiGHS tells at one callback, or at its end.
#[derive(Clone)]
pub(crate) struct News {
    pub work: Work,
    pub nodes: u64,
    /// Minus infinity if it tells of none.
    pub bound: f64,
    /// A new incumbent.
    pub point: Option<Vec<f64>>,
    pub ending: Option<Ending>,
}

#[derive(Default)]
struct State {
    news: VecDeque<News>,
    /// Our incumbents, each with the work after which HiGHS takes it.
    offers: VecDeque<(Work, Vec<f64>)>,
    /// HiGHS pauses once its work is above this.
    allowed: Work,
    /// Its work at its latest news.
    work: Work,
    /// Our thread is woken by news of more work than this.
    awaited: Work,
    has_ended: bool,
}

#[derive(Default)]
pub(crate) struct Mailbox {
    state: Mutex<State>,
    changed: Condvar,
}

impl Mailbox {
    fn wait_until<'a>(
        &'a self,
        mut state: MutexGuard<'a, State>,
        holds: impl Fn(&State) -> bool,
        control: &Control,
    ) -> Result<MutexGuard<'a, State>, Limit> {
        while !holds(&state) {
            control.check()?;
            state = self.changed.wait_timeout(state, POLL).unwrap_or_else(PoisonError::into_inner).0;
        }
        Ok(state)
    }

    /// For HiGHS: leaves its `news`.
    pub(super) fn post(&self, news: News) {
        let mut state = lock(&self.state);
        (state.work, state.has_ended) = (news.work, news.ending.is_some());
        state.news.push_back(news);
        if state.work > state.awaited || state.has_ended {
            self.changed.notify_all();
        }
    }

    /// For HiGHS: waits until it may go on from this much `work`.
    pub(super) fn wait_for_leave(&self, work: Work, control: &Control) -> Result<(), Limit> {
        self.wait_until(lock(&self.state), |state| work <= state.allowed, control).and_then(|_| control.check())
    }

    /// For HiGHS: the best of our incumbents that are due at this much `work`.
    pub(super) fn take_offer(&self, work: Work) -> Option<Vec<f64>> {
        let offers = &mut lock(&self.state).offers;
        let due = offers.partition_point(|&(after, _)| after < work);
        offers.drain(..due).next_back().map(|(_, point)| point)
    }

    /// Leaves an incumbent for HiGHS to take `after` that much work. To repeat, that is no less than it has been allowed.
    pub fn offer(&self, after: Work, point: Vec<f64>) {
        lock(&self.state).offers.push_back((after, point));
    }

    /// Lets HiGHS go on until its work is above this.
    pub fn allow(&self, work: Work) {
        let mut state = lock(&self.state);
        let was_paused = state.work > state.allowed;
        state.allowed = state.allowed.max(work);
        if was_paused {
            self.changed.notify_all();
        }
    }

    /// Whether HiGHS is taking a core just now. That depends on the clock.
    pub fn is_busy(&self) -> bool {
        let state = lock(&self.state);
        !state.has_ended && state.work <= state.allowed
    }

    /// Whether [`news_past`](Self::news_past) would not wait. That depends on the clock.
    pub fn has_news_past(&self, work: Work) -> bool {
        let state = lock(&self.state);
        state.work > work || state.has_ended
    }

    /// Waits until that is so, for at most this `time`.
    pub fn wait_for_news_past(&self, work: Work, time: Duration) {
        let mut state = lock(&self.state);
        state.awaited = work;
        drop(self.changed.wait_timeout_while(state, time, |state| state.work <= work && !state.has_ended));
    }

    /// The news up to and with the first of more than this `work`, which is waited for.
    pub fn news_past(&self, work: Work, control: &Control) -> Result<Vec<News>, Limit> {
        let mut state = lock(&self.state);
        state.awaited = work;
        let mut state = self.wait_until(state, |state| state.work > work || state.has_ended, control)?;
        state.awaited = Work::MAX;
        let count = state.news.len().min(state.news.partition_point(|news| news.work <= work) + 1);
        Ok(state.news.drain(..count).collect())
    }

    /// The news so far. That depends on the clock.
    pub fn all_news(&self) -> Vec<News> {
        lock(&self.state).news.drain(..).collect()
    }
}
