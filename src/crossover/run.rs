//! What the steps of one solve share.

use super::observer::Observer;
use super::schedule::Schedule;
use crate::lp::Lp;
use crate::model::{BasisStatus, Report, Settings};
use crate::runtime::{Activity, Control, Limit};
use crate::simplex::{Outcome, Simplex};

/// One solve under way: how it is to be done, who watches, and its figures so far.
pub(crate) struct Run<'a> {
    pub settings: &'a Settings,
    pub control: &'a Control,
    pub schedule: Schedule,
    pub observer: &'a mut dyn Observer,
    pub report: Report,
}

impl<'a> Run<'a> {
    /// On the tuned schedule.
    pub fn plain(settings: &'a Settings, control: &'a Control, observer: &'a mut dyn Observer) -> Self {
        Self { settings, control, schedule: Schedule::Tuned(settings.regime), observer, report: Report::default() }
    }

    /// Runs the simplex from `statuses`, and counts its pivots as clean-up.
    pub fn clean_up(&mut self, lp: &Lp, statuses: &[BasisStatus], tolerance: f64) -> Result<(Simplex, Outcome), Limit> {
        self.control.switch_to(Activity::Cleanup);
        let mut simplex = Simplex::new(lp.clone(), statuses, tolerance, self.control)?;
        let outcome = simplex.optimize(self.control);
        self.control.switch_to(Activity::Reduce);
        self.report.pivots.cleanup += simplex.pivots;
        log::debug!("the simplex made {} pivots on {} rows and {} columns", simplex.pivots, lp.rows(), lp.columns());
        outcome.map(|outcome| (simplex, outcome))
    }
}
