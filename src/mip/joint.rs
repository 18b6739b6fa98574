//! Our tree and its partner as one search: one incumbent, the better bound, and one count of nodes.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::incumbent::Incumbent;
use super::partner::{Partner, partner};
use super::setup::Setup;
use super::solution::relative_gap;
use super::tally::Tally;
use super::tree_search::TreeSearch;
use crate::model::Searcher;
use crate::runtime::{Cancel, Control, Limit, Phase, Progress, Work};

/// The work between two reports of progress, unless there is a new incumbent.
const REPORT_WORK: Work = 100_000_000;
/// What the tree does before anything is done on the side. Most small programs need no more.
const HEAD_START: Work = 50_000_000;
/// The tree's work for each unit on the side, and the same while its own bound is the better one.
const TREE_SHARE: f64 = 0.2;
const GAINING_TREE_SHARE: f64 = 3.0;
/// The partner keeps pace with one part in this many of the side's work, as programs of identical blocks are seldom its own.
const SIDE_DISCOUNT: Work = 2;
/// After a time limit or an interrupt, points that are still on their way may be judged for this long.
const GRACE: Duration = Duration::from_millis(300);

/// The control of what is still done after such an `ending`.
pub(super) fn after_limit<T>(ending: &Result<T, Limit>) -> Option<Control> {
    let is_by_clock = matches!(ending, Err(Limit::Time | Limit::Interrupt));
    is_by_clock.then(|| Control::new(Some(Instant::now() + GRACE), Cancel::new(), None))
}

/// One step of a search that runs on our tree's thread. That may be ahead, and the step counts where its work puts it.
pub(super) struct SideResult {
    pub work: Work,
    /// The tree gets its share of the work this many more times.
    pub doubt: usize,
    pub bound: f64,
    pub point: Option<Vec<f64>>,
}

pub(super) struct Joint<'a> {
    pub setup: &'a Setup<'a>,
    pub tree: TreeSearch<'a>,
    partner: Option<Box<dyn Partner<'a> + 'a>>,
    /// The best bound from the search of a relaxation, and who has proved it.
    floor: (f64, Searcher),
    /// The counts and the work of such searches.
    earlier: (Tally, Work),
    /// Results that have not been taken yet, and the work that the tree has to reach before the next one is.
    side: VecDeque<SideResult>,
    owed: Work,
    reported: Option<(Option<f64>, Work)>,
}

impl<'a> Joint<'a> {
    pub fn new(setup: &'a Setup<'a>, incumbent: Incumbent<'a>) -> Self {
        let Setup { problem, symmetries, root, call, .. } = setup;
        let (start, is_cold) = (setup.start(), call.settings.cold);
        let tree = TreeSearch::new(problem, symmetries, start, root.bound, incumbent, is_cold, call.control);
        let floor = (f64::NEG_INFINITY, Searcher::Ours);
        Self {
            setup,
            tree,
            partner: partner(setup),
            floor,
            earlier: Default::default(),
            side: VecDeque::new(),
            owed: HEAD_START,
            reported: None,
        }
    }

    /// Makes this a search that goes on from the counts of the `named` program's earlier ones.
    pub fn on_behalf_of(self, named: &Joint<'_>) -> Self {
        Self { earlier: (named.earlier.0, 0), ..self }
    }

    pub fn tally(&self) -> Tally {
        let highs_nodes = self.partner.as_ref().map_or(0, |partner| partner.nodes());
        let own = Tally { highs_nodes, cuts: self.setup.cuts() as u64, ..self.tree.tally() };
        self.earlier.0.plus(own)
    }

    pub fn work(&self) -> Work {
        self.earlier.1
            + self.tree.work()
            + self.tree.side_work
            + self.partner.as_ref().map_or(0, |partner| partner.work())
    }

    /// No point has an objective below this. Of equal bounds, ours counts.
    pub fn bound(&self) -> (f64, Searcher) {
        let incumbent = &self.tree.incumbent;
        let is_unrefuted = |&(floor, _): &(f64, Searcher)| !incumbent.refutes(floor);
        let theirs = self.partner.as_ref().map(|partner| (partner.bound(incumbent), Searcher::Highs));
        let others = Some(self.floor).filter(is_unrefuted).into_iter().chain(theirs);
        others
            .map(|(bound, prover)| (incumbent.bound_from(bound), prover))
            .fold((self.tree.best_bound(), Searcher::Ours), |best, next| if next.0 > best.0 { next } else { best })
    }

    /// Whether nothing is left that could beat the incumbent by more than the gap.
    pub fn is_closed(&self) -> bool {
        let (bound, constant, settings) = (self.bound().0, self.setup.program.constant, self.setup.call.settings);
        self.tree.incumbent.objective().map_or(bound == f64::INFINITY, |best| {
            let is_near = settings.gap > 0.0 && relative_gap(best + constant, bound + constant) <= settings.gap;
            best - bound <= settings.absolute_gap || is_near
        })
    }

    /// Takes the bound and the counts of a search of a `relaxation`.
    pub fn learn_from(&mut self, relaxation: &Joint<'_>) {
        let bound = relaxation.bound();
        if bound.0 > self.floor.0 || self.floor.1 == Searcher::Highs {
            self.floor = bound;
        }
        self.earlier = (Tally { cuts: 0, ..relaxation.tally() }, relaxation.work());
    }

    /// Takes a `result` from the side, and searches up to it as far as that needs no wait. Says whether anything is left to do.
    pub fn post(&mut self, result: SideResult) -> Result<bool, Limit> {
        self.side.push_back(result);
        self.follow_side(false)
    }

    /// The same for all results so far and for the tree's head start, with any wait.
    pub fn catch_up(&mut self) -> Result<bool, Limit> {
        self.follow_side(true)
    }

    fn follow_side(&mut self, waits: bool) -> Result<bool, Limit> {
        while !self.side.is_empty() || self.tree.total_work() < HEAD_START {
            let rests = self.rests();
            if let Some(partner) = self.partner.as_mut().filter(|_| !waits)
                && !partner.is_ready(&self.tree, rests)?
            {
                break;
            }
            if !self.step()? {
                return Ok(false);
            }
            self.report();
        }
        Ok(!self.is_closed())
    }

    /// Takes the oldest result from the side, and says whether there was any.
    fn take_from_side(&mut self, control: &Control) -> Result<bool, Limit> {
        let Some(SideResult { work, doubt, bound, point }) = self.side.pop_front() else { return Ok(false) };
        let is_gaining =
            self.tree.best_bound() > self.tree.incumbent.rounded_up(self.floor.0.max(self.setup.root.bound));
        let share = if is_gaining { GAINING_TREE_SHARE } else { TREE_SHARE } * (1 + doubt) as f64;
        (self.tree.side_work, self.owed) =
            (self.tree.side_work + work / SIDE_DISCOUNT, self.owed + (share * work as f64) as Work);
        if bound > self.floor.0 {
            self.floor = (bound, Searcher::Ours);
        }
        point.map_or(Ok(()), |point| self.tree.take(&point, Searcher::Ours, control)).map(|()| true)
    }

    /// Whether our tree has nothing to do, or is to leave the search to its partner.
    fn rests(&self) -> bool {
        self.tree.open_nodes() == 0 || self.partner.as_ref().is_some_and(|partner| partner.stands_in())
    }

    /// Searches for one round, and says whether there was anything left to do.
    pub fn step(&mut self) -> Result<bool, Limit> {
        let (rests, control) = (self.rests(), self.setup.call.control);
        if self.is_closed() || (rests && self.partner.as_ref().is_none_or(|partner| partner.has_ended())) {
            return Ok(false);
        }
        control.check()?;
        let nodes = Some(self.nodes_left()).filter(|&nodes| nodes > 0).ok_or(Limit::Nodes)?;
        if let Some(partner) = &mut self.partner {
            partner.exchange(&mut self.tree, nodes, rests)?;
        }
        let is_sides_turn = rests || self.tree.total_work() >= self.owed;
        if self.is_closed() || (is_sides_turn && self.take_from_side(control)?) || rests || self.nodes_left() == 0 {
            return Ok(true);
        }
        let improver = self.partner.as_mut().filter(|_| self.side.is_empty());
        if !improver.map_or(Ok(false), |partner| partner.improve(&mut self.tree))? {
            let shares = self.partner.as_ref().is_some_and(|partner| partner.is_busy());
            self.tree.round(self.nodes_left(), shares)?;
        }
        Ok(true)
    }

    fn nodes_left(&self) -> u64 {
        self.setup.call.settings.node_limit.saturating_sub(self.tally().all_nodes())
    }

    /// After a limit, takes what has been found meanwhile.
    pub fn salvage(&mut self, grace: &Control) {
        while self.take_from_side(grace) == Ok(true) {}
        let nodes = self.nodes_left();
        if let Some(partner) = &mut self.partner {
            partner.salvage(&mut self.tree, nodes, grace);
        }
    }

    /// Tells the watcher of a new incumbent, or of much work.
    pub fn report(&mut self) {
        let (objective, Setup { program, call, .. }) = (self.tree.incumbent.objective(), self.setup);
        let news = Some((objective, self.work() / REPORT_WORK));
        if std::mem::replace(&mut self.reported, news) != news {
            let (done, bound) = (self.tally().all_nodes(), Some(self.bound().0).filter(|bound| bound.is_finite()));
            let [objective, bound] =
                [objective, bound].map(|value| value.map(|value| call.sense.sign() * (value + program.constant) + 0.0));
            let total = done + self.tree.open_nodes() as u64;
            call.control.tell(Progress { phase: Phase::Branch, done, total, objective, bound });
        }
    }
}
