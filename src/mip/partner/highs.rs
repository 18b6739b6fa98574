//! HiGHS's branch-and-bound as the partner of our tree.
//!
//! Our work earns HiGHS work at [a pace](super::pace). After each round we take its news up to the work that it has earned,
//! and wait for that if we must. HiGHS may run ahead of it by a set factor, and gets our incumbent where that lead ends.

use super::contract::Partner;
use super::pace::{Favourite, Standings};
use super::trust::{is_within_range, proved, without_huge_bounds};
use crate::highs::{Assignment, Ending, HighsSearch, News};
use crate::mip::incumbent::Incumbent;
use crate::mip::integrality::rounded;
use crate::mip::setup::Setup;
use crate::mip::tree_search::TreeSearch;
use crate::model::{HighsMethod, Route, Search, Searcher};
use crate::runtime::{Control, Limit, Work, threads};

/// What our tree does alone in any case. Most small programs need no more.
const HEAD_START: Work = 20_000_000;
/// If HiGHS's opening is more work than this, our first node alone may be long, so there is no head start.
const LONG_OPENING: Work = 400_000_000;
/// Our head start on a design. HiGHS can go for seconds without a callback there, and we would have to wait for it.
const LONG_HEAD_START: Work = 15_000_000_000;
/// HiGHS may do this many times the work that has been heard of, and this much more.
const LEAD: f64 = 1.5;
const LEAST_LEAD: Work = 50_000_000;
/// HiGHS stops a little inside our gap, since our judge may correct its incumbent's objective.
const GAP_SHARE: f64 = 0.99;

pub(super) struct Highs<'a> {
    setup: &'a Setup<'a>,
    search: Option<HighsSearch>,
    /// Its latest news that has been taken, without the point.
    heard: News,
    /// Whether its bound counts, as far as the model's numbers and our incumbents have shown.
    is_trusted: bool,
    is_design: bool,
    /// Our tree's work at the last exchange, the work that this has earned HiGHS, and the work that it has been allowed.
    ours: Work,
    earned: Work,
    allowed: Work,
    /// The objective of the best point that it has been given, or has found itself.
    known: f64,
}

impl<'a> Highs<'a> {
    pub fn new(setup: &'a Setup<'a>) -> Self {
        let lp = without_huge_bounds(&setup.problem.lp, &setup.root.values);
        let (work, is_trusted) = (HighsSearch::opening_work(&lp), is_within_range(&lp));
        if !is_trusted {
            let level = if setup.call.settings.search == Search::Highs { log::Level::Warn } else { log::Level::Info };
            log::log!(level, "the model's numbers are too far apart for HiGHS's proof to count, so ours is needed");
        }
        Self {
            setup,
            search: None,
            heard: News { work, nodes: 0, bound: f64::NEG_INFINITY, point: None, ending: None },
            is_trusted,
            is_design: setup.symmetries.has_large_orbits(lp.columns()),
            ours: 0,
            earned: 0,
            allowed: 0,
            known: f64::INFINITY,
        }
    }

    fn favourite(&self, tree: &TreeSearch<'_>) -> Favourite {
        Favourite::by(Standings {
            is_design: self.is_design,
            incumbent: tree.incumbent.objective(),
            root: tree.incumbent.rounded_up(self.setup.root.bound),
            ours: tree.best_bound(),
            highs: self.is_trusted.then(|| tree.incumbent.bound_from(self.bound(&tree.incumbent))),
            has_left_root: self.heard.nodes > 0,
            finder: tree.incumbent.best.as_ref().map(|_| tree.incumbent.finder),
        })
    }

    fn start(&mut self, incumbent: &Incumbent<'_>) -> Result<(), Limit> {
        let Setup { program, root, problem, call, .. } = self.setup;
        let assignment = Assignment {
            lp: without_huge_bounds(&problem.lp, &root.values),
            integer: problem.integer.clone(),
            gap: GAP_SHARE * call.settings.gap,
            constant: program.constant,
            by_barrier: root.method.is_some_and(|method| method != HighsMethod::Simplex),
            incumbent: incumbent.best.as_ref().map(|(_, values)| values.clone()),
        };
        log::debug!("HiGHS's search starts, after {} of our work", self.ours);
        self.known = incumbent.objective().unwrap_or(f64::INFINITY);
        self.search = Some(HighsSearch::start(assignment, call.control)?);
        Ok(())
    }

    /// Takes the `news`, as far as it tells of at most this many more `nodes`. Returns its best point.
    fn hear(&mut self, news: Vec<News>, nodes: u64) -> Option<Vec<f64>> {
        let (most, mut best) = (self.heard.nodes.saturating_add(nodes), None);
        for News { work, nodes, bound, point, ending } in news {
            if nodes > most {
                (self.heard.nodes, self.heard.ending) = (most, Some(Ending::Undecided));
                break;
            }
            let nodes = nodes.max(self.heard.nodes);
            let bound = if bound > f64::NEG_INFINITY { bound } else { self.heard.bound };
            (self.heard, best) = (News { work, nodes, bound, point: None, ending }, point.or(best));
        }
        if let Some(ending) = self.heard.ending {
            log::debug!("HiGHS's search ends as {ending:?} with the bound {}", self.heard.bound);
            self.search = None;
        }
        best.map(|point| rounded(&point, &self.setup.problem.integer))
    }

    /// Offers HiGHS's `point` to the tree, and holds its bound against the incumbent.
    fn judge(&mut self, point: Option<Vec<f64>>, tree: &mut TreeSearch<'_>, control: &Control) -> Result<(), Limit> {
        let result = point.map_or(Ok(()), |point| tree.take(&point, Searcher::Highs, control));
        if self.is_trusted && tree.incumbent.refutes(self.heard.bound) {
            log::info!("a solution refutes HiGHS's bound, which no longer counts");
            self.is_trusted = false;
        }
        result
    }
}

impl Partner for Highs<'_> {
    fn exchange(&mut self, tree: &mut TreeSearch<'_>, nodes: u64, rests: bool) -> Result<(), Limit> {
        let (control, favourite) = (self.setup.call.control, self.favourite(tree));
        let work = tree.work_beside_another();
        let is_due = match favourite {
            Favourite::OursByFar => work >= LONG_HEAD_START,
            _ => work >= HEAD_START || self.heard.work > LONG_OPENING,
        };
        let done = if self.search.is_some() { work - self.ours } else { 0 };
        self.earned = if rests { self.heard.work } else { self.earned + (favourite.pace() * done as f64) as Work };
        self.ours = work;
        if self.search.is_none() && !self.has_ended() && (is_due || rests) {
            self.start(&tree.incumbent)?;
        }
        let Some(HighsSearch { mailbox, .. }) = &self.search else { return Ok(()) };
        let takes_turns = threads::count() == 1;
        let goes_by_clock = self.setup.call.settings.route == Route::Race && !takes_turns && !rests;
        let incumbent = &tree.incumbent;
        if let Some((objective, values)) = incumbent.best.as_ref().filter(|best| best.0 < self.known) {
            self.known = *objective;
            if incumbent.finder == Searcher::Ours {
                mailbox.offer(if goes_by_clock { 0 } else { self.allowed }, values.clone());
            }
        }
        self.allowed = self.allowed.max((LEAD * self.earned.max(self.heard.work) as f64) as Work + LEAST_LEAD);
        mailbox.allow(match () {
            () if takes_turns => self.earned,
            () if goes_by_clock && favourite != Favourite::OursByFar => Work::MAX,
            () => self.allowed,
        });
        let news = match () {
            () if goes_by_clock => mailbox.all_news(),
            () if self.earned >= self.heard.work => mailbox.news_past(self.earned, control)?,
            () => Vec::new(),
        };
        let point = self.hear(news, nodes);
        self.judge(point, tree, control)
    }

    fn salvage(&mut self, tree: &mut TreeSearch<'_>, nodes: u64, grace: &Control) {
        let news = self.search.as_ref().map(|search| search.mailbox.all_news()).unwrap_or_default();
        let point = self.hear(news, nodes);
        _ = self.judge(point, tree, grace);
    }

    fn bound(&self, incumbent: &Incumbent<'_>) -> f64 {
        let is_final = self.heard.ending == Some(Ending::Optimal);
        proved(self.heard.bound, is_final, incumbent).filter(|_| self.is_trusted).unwrap_or(f64::NEG_INFINITY)
    }

    fn nodes(&self) -> u64 {
        self.heard.nodes
    }

    fn work(&self) -> Work {
        self.earned
    }

    fn has_ended(&self) -> bool {
        self.heard.ending.is_some()
    }

    fn stands_in(&self) -> bool {
        self.setup.call.settings.search == Search::Highs && !self.has_ended()
    }

    fn is_busy(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.mailbox.is_busy())
    }
}
