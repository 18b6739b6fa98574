//! Large neighbourhood search: most integer columns keep a solution's values, and HiGHS searches the rest for a set work.

use fastrand::Rng;

use super::fixing::{Fixing, Kind};
use crate::certify::objective_at;
use crate::highs::{Assignment, HighsSearch, Scope};
use crate::mip::domain::{Change, Domain};
use crate::mip::incumbent::Incumbent;
use crate::mip::integrality::rounded;
use crate::mip::relaxation::Start;
use crate::mip::setup::Setup;
use crate::mip::workbench::take;
use crate::model::{Searcher, picked};
use crate::runtime::{Control, Limit, Work};

/// HiGHS's work in one neighbourhood, after its opening. Each fruitless pass through the kinds adds as much, up to a multiple.
const SEARCH_WORK: Work = 400_000_000;
const LONGEST: usize = 5;
/// Without its costliest heuristics, HiGHS takes one part in this many of its estimated work.
const DISCOUNT: Work = 2;
/// The work of choosing a neighbourhood, for each nonzero and variable, and the most for keeping its rows satisfiable.
const CHOOSING_WORK: Work = 100;
const CAREFUL_WORK: Work = 1000;

pub(super) struct Neighbourhoods<'a> {
    setup: &'a Setup<'a>,
    fixings: [Fixing; 3],
    /// The searches that have not improved on the incumbent, in all and since it was found.
    failures: usize,
    stale: usize,
    /// A solution as good as the incumbent, with that one's objective. It lets the searches cross a plateau.
    centre: Option<(f64, Vec<f64>)>,
    /// Where the LP of the last solution has ended.
    start: Start,
    rng: Rng,
}

impl<'a> Neighbourhoods<'a> {
    pub fn new(setup: &'a Setup<'a>, seed: u64) -> Self {
        let (fixings, rng) = ([Kind::Disputed, Kind::Raised, Kind::Near].map(Fixing::new), Rng::with_seed(seed));
        Self { setup, fixings, failures: 0, stale: 0, centre: None, start: setup.start(), rng }
    }

    /// Searches the next one, and returns the work that it took. A kind that has improved the `incumbent` goes on. With no
    /// incumbent, the neighbourhood is one of the root's rounded values.
    pub fn search(&mut self, incumbent: &mut Incumbent<'_>, control: &Control) -> Result<Work, Limit> {
        let (Setup { problem, root, .. }, before) = (self.setup, incumbent.objective());
        if self.centre.as_ref().map(|centre| centre.0) != before {
            (self.centre, self.stale) = (incumbent.best.clone(), 0);
        }
        let turn = before.map_or(0, |_| self.failures % self.fixings.len());
        let centre =
            self.centre.as_ref().map_or_else(|| rounded(&root.values, &problem.integer), |centre| centre.1.clone());
        let mut domain = Domain::new(problem);
        for column in self.fixings[turn].fixed(problem, &centre, &root.values, &mut self.rng).into_iter().rev() {
            control.check()?;
            // A solution's values cannot conflict, and so are propagated together.
            let (mark, value) = (domain.mark(), centre[column]);
            let is_careful = before.is_none() && domain.work < CAREFUL_WORK * problem.lp.size();
            if !domain.tighten(Change { column, lower: value, upper: value })
                || (is_careful && !domain.propagate_rows())
            {
                domain.undo_to(mark);
            }
        }
        _ = domain.propagate_rows();
        let passes = self.stale / self.fixings.len();
        let allowed = SEARCH_WORK * (1 + passes).min(LONGEST);
        // HiGHS would return the solution that it is given, and no other that is as good. So every other pass gives none.
        let known = before.filter(|_| passes.is_multiple_of(2)).map(|_| &centre[..]);
        let (point, has_ended, work) = search_within(&domain, &problem.integer, known, allowed, control)?;
        self.fixings[turn].adapt(has_ended);
        if let Some(point) = point {
            let objective = objective_at(&problem.lp, &point);
            if objective <= incumbent.cutoff() {
                take(problem, &point, Searcher::Highs, &mut self.start, incumbent, control)?;
            } else if let Some((best, centre)) = &mut self.centre
                && objective <= *best + incumbent.error_of_highs(*best)
            {
                *centre = point;
            }
        }
        log::trace!("a neighbourhood takes the incumbent from {before:?} to {:?}", incumbent.objective());
        if incumbent.objective() == before {
            (self.failures, self.stale) = (self.failures + 1, self.stale + 1);
        }
        Ok(work + domain.work + CHOOSING_WORK * problem.lp.size())
    }
}

/// HiGHS's best point within a `domain`, whether it has searched all of that, and its work.
fn search_within(
    domain: &Domain<'_>,
    integer: &[bool],
    known: Option<&[f64]>,
    work: Work,
    control: &Control,
) -> Result<(Option<Vec<f64>>, bool, Work), Limit> {
    let (lp, kept, mut point) = domain.lp.without_fixed();
    let columns = &kept[..lp.columns()];
    let (scope, incumbent) = (Scope::Neighbourhood, known.map(|known| picked(known, columns)));
    let assignment = Assignment { lp, integer: picked(integer, columns), gap: 0.0, constant: 0.0, scope, incumbent };
    if !assignment.integer.contains(&true) {
        return Ok((None, true, 0));
    }
    let news = HighsSearch::run_for(assignment, work, control)?;
    let point = news.point.map(|values| {
        columns.iter().zip(values).for_each(|(&j, value)| point[j as usize] = value);
        rounded(&point, integer)
    });
    Ok((point, news.ending.is_some(), news.work / DISCOUNT))
}
