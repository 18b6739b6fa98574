//! Searching neighbourhoods while our tree waits for HiGHS. That depends on the clock, so it counts only at a limit.

use std::sync::Arc;
use std::time::Duration;

use super::neighbourhoods::Neighbourhoods;
use crate::highs::Mailbox;
use crate::mip::incumbent::Incumbent;
use crate::mip::setup::Setup;
use crate::runtime::{Cancel, Limit, Work};

/// A shorter wait is not worth filling.
const SHORT_WAIT: Duration = Duration::from_millis(50);

pub(super) struct Spare<'a> {
    setup: &'a Setup<'a>,
    neighbourhoods: Neighbourhoods<'a>,
    pub best: Option<Incumbent<'a>>,
}

impl<'a> Spare<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Self {
        Self { setup, neighbourhoods: Neighbourhoods::new(setup, 1), best: None }
    }

    /// Improves on the `incumbent`, until the `mailbox` has news past this much `work`.
    pub fn fill_wait(&mut self, mailbox: &Arc<Mailbox>, work: Work, incumbent: &Incumbent<'a>) -> Result<(), Limit> {
        mailbox.wait_for_news_past(work, SHORT_WAIT);
        let (watched, control) = (mailbox.clone(), self.setup.call.control);
        let until_news = control.part(Cancel::when(move || watched.has_news_past(work)));
        let best = self.best.get_or_insert_with(|| incumbent.clone());
        best.merge(incumbent);
        while until_news.check().and_then(|()| self.neighbourhoods.search(best, &until_news)).is_ok() {}
        control.check()
    }
}
