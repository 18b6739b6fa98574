//! Our own simplex as the start, on an LP whose pivots each touch only a few entries.
//!
//! HiGHS's methods take more than linear time on such an LP if it is long: its simplex passes over all rows every few pivots,
//! and sorts the breakpoints of a dense row in quadratic time. Ours does neither, so it goes first, while its pivots are cheap.

use crate::crossover::Run;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::CERTIFICATE;
use crate::runtime::{Activity, Limit, LinearWork, Work};
use crate::simplex::{Budget, Outcome, Simplex};

/// With more entries than this for each column, the pivots seldom stay cheap. With fewer in all, HiGHS takes no time either.
const SHORT_COLUMN: usize = 3;
const LONG: usize = 4096;
/// The work that it may take to start, and the average work up to which pivots count as cheap.
const START: LinearWork = LinearWork { fixed: 0, per_size: 30 };
const CHEAP_PIVOT: Work = 2000;
/// It also gives up after this many pivots for each row. A long way of cheap steps is the barrier's to cut short.
const PIVOTS_PER_ROW: usize = 3;

/// An optimal basis of `lp`, if cheap pivots lead to one.
pub(super) fn by_cheap_pivots(lp: &Lp, run: &mut Run<'_>) -> Result<Option<Vec<BasisStatus>>, Limit> {
    if !(LONG..=SHORT_COLUMN * lp.columns()).contains(&lp.by_column.nonzeros()) {
        return Ok(None);
    }
    run.control.switch_to(Activity::Cleanup);
    let mut statuses = lp.slack_basis();
    for (j, status) in statuses[..lp.columns()].iter_mut().enumerate() {
        if lp.cost[j] < 0.0 && lp.upper[j].is_finite() {
            *status = BasisStatus::Upper;
        }
    }
    let mut simplex = Simplex::new(lp.clone(), &statuses, CERTIFICATE, run.control)?;
    let budget = Budget { work: START.of(lp.size()), per_pivot: CHEAP_PIVOT, paid_pivots: PIVOTS_PER_ROW * lp.rows() };
    let outcome = simplex.optimize_for(budget, run.control)?;
    log::debug!("the simplex from the slack basis made {} cheap pivots", simplex.pivots);
    if outcome != Outcome::Optimal {
        return Ok(None);
    }
    run.report.pivots.cleanup += simplex.pivots;
    Ok(Some(simplex.statuses().to_vec()))
}
