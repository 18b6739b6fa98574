//! HiGHS's branch-and-bound as the partner of our tree.
//!
//! Our work earns HiGHS work at [a pace](super::pace). After each round we take its news up to the work that it has earned,
//! and wait for that if we must. HiGHS may run ahead of it by a set factor, and gets our incumbent where that lead ends.

use super::contract::Partner;
use super::improver::Improver;
use super::pace::{Favourite, Standings};
use super::spare::Spare;
use super::trust::{is_within_range, proved, without_huge_bounds};
use crate::highs::{Assignment, Ending, HighsSearch, News, Scope};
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
/// HiGHS may be ahead of its lead by this much, or by this many times its opening, as one round of ours can be that long.
const LEAST_LEAD: Work = 50_000_000;
const OPENING_LEAD: Work = 3;
/// HiGHS stops a little inside our gap, since our judge may correct its incumbent's objective.
const GAP_SHARE: f64 = 0.99;

pub(super) struct Highs<'a> {
    setup: &'a Setup<'a>,
    search: Option<HighsSearch>,
    improver: Improver<'a>,
    spare: Spare<'a>,
    /// The work of its presolve and its root's LP.
    opening: Work,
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
            improver: Improver::new(setup, work),
            spare: Spare::new(setup),
            opening: work,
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

    /// Credits HiGHS with the `tree`'s new work, and starts it if that is due.
    fn earn(&mut self, tree: &TreeSearch<'_>, favourite: Favourite, rests: bool) -> Result<(), Limit> {
        let work = tree.work_beside_another();
        let is_due = match favourite {
            Favourite::OursByFar => work >= LONG_HEAD_START,
            _ => work >= HEAD_START || self.opening > LONG_OPENING,
        };
        let done = if self.search.is_some() { work - self.ours } else { 0 };
        self.earned = if rests { self.heard.work } else { self.earned + (favourite.pace() * done as f64) as Work };
        self.ours = work;
        if self.search.is_none() && !self.has_ended() && (is_due || rests) {
            self.start(&tree.incumbent)
        } else {
            Ok(())
        }
    }

    fn goes_by_clock(&self, rests: bool) -> bool {
        self.setup.call.settings.route == Route::Race && threads::count() > 1 && !rests
    }

    fn start(&mut self, incumbent: &Incumbent<'_>) -> Result<(), Limit> {
        let Setup { program, root, problem, call, .. } = self.setup;
        let assignment = Assignment {
            lp: without_huge_bounds(&problem.lp, &root.values),
            integer: problem.integer.clone(),
            gap: GAP_SHARE * call.settings.gap,
            constant: program.constant,
            scope: Scope::Whole { by_barrier: root.method.is_some_and(|method| method != HighsMethod::Simplex) },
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
        let before = tree.incumbent.objective();
        let result = point.map_or(Ok(()), |point| tree.take(&point, Searcher::Highs, control));
        self.known = tree.incumbent.objective().filter(|&best| Some(best) != before).unwrap_or(self.known);
        if self.is_trusted && tree.incumbent.refutes(self.heard.bound) {
            log::info!("a solution refutes HiGHS's bound, which no longer counts");
            self.is_trusted = false;
        }
        result
    }
}

impl<'a> Partner<'a> for Highs<'a> {
    fn is_ready(&mut self, tree: &TreeSearch<'a>, rests: bool) -> Result<bool, Limit> {
        let favourite = self.favourite(tree);
        self.earn(tree, favourite, rests)?;
        let (goes_by_clock, takes_turns) = (self.goes_by_clock(rests), threads::count() == 1);
        let Some(HighsSearch { mailbox, .. }) = &self.search else { return Ok(true) };
        if let Some((objective, values)) = tree.incumbent.best.as_ref().filter(|best| best.0 < self.known) {
            self.known = *objective;
            mailbox.offer(if goes_by_clock { 0 } else { self.allowed }, values.clone());
        }
        let lead = (favourite.lead() * self.earned.max(self.heard.work) as f64) as Work;
        self.allowed = self.allowed.max(lead + LEAST_LEAD.max(OPENING_LEAD * self.opening));
        mailbox.allow(match () {
            () if takes_turns => self.earned,
            () if goes_by_clock && favourite != Favourite::OursByFar => Work::MAX,
            () => self.allowed,
        });
        Ok(takes_turns || goes_by_clock || self.earned < self.heard.work || mailbox.has_news_past(self.earned))
    }

    fn exchange(&mut self, tree: &mut TreeSearch<'a>, nodes: u64, rests: bool) -> Result<(), Limit> {
        let control = self.setup.call.control;
        if !self.is_ready(tree, rests)?
            && !rests
            && control.deadline.is_some()
            && let Some(search) = &self.search
        {
            self.spare.fill_wait(&search.mailbox, self.earned, &tree.incumbent)?;
        }
        let news = match &self.search {
            Some(search) if self.goes_by_clock(rests) => search.mailbox.all_news(),
            Some(search) if self.earned >= self.heard.work => search.mailbox.news_past(self.earned, control)?,
            _ => return Ok(()),
        };
        let point = self.hear(news, nodes);
        self.judge(point, tree, control)
    }

    fn improve(&mut self, tree: &mut TreeSearch<'a>) -> Result<bool, Limit> {
        self.improver.run(tree, self.favourite(tree).neighbourhoods())
    }

    fn salvage(&mut self, tree: &mut TreeSearch<'a>, nodes: u64, grace: &Control) {
        self.spare.best.iter().for_each(|best| tree.incumbent.merge(best));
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
