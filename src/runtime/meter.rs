//! The meters of a race: how much work each contender has done, who has lost, and whose turn it is.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::limit::{Cancel, Limit};
use super::work::Work;
use super::workers::{POLL, lock};

/// On one thread, the lead at which a contender gives up its turn.
const TURN: Work = 20_000_000;

/// Who wins a race.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The contender that has a result after the least work, and of several the first in the list. The others run until they
    /// have done more than that, so the winner does not depend on the clock or on the number of threads.
    LeastWork,
    /// The contender that has a result first.
    FirstToEnd,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Course {
    /// It starts once the first contender has done more work than its meter shows, or has ended.
    Waiting,
    Running,
    Finished,
    /// It has ended with no result.
    Withdrawn,
}

struct Standing {
    work: Work,
    course: Course,
    lost: Cancel,
}

impl Standing {
    fn has_ended(&self) -> bool {
        matches!(self.course, Course::Finished | Course::Withdrawn)
    }
}

struct Standings {
    all: Vec<Standing>,
    /// Who may run, if there is one thread for all.
    turn: Option<usize>,
    /// The best of those that have finished.
    leader: Option<usize>,
    /// The work that has been passed on to the enclosing race.
    passed_on: Work,
}

/// What the contenders of one race share.
pub(super) struct Scoreboard {
    rule: Rule,
    standings: Mutex<Standings>,
    changed: Condvar,
    /// The meter of the contender that holds this race, if it is itself in one.
    enclosing: Option<Meter>,
}

/// One contender's meter. Work only adds up, from any of the contender's threads.
#[derive(Clone)]
pub(super) struct Meter {
    board: Arc<Scoreboard>,
    index: usize,
}

/// Says which limit a contender has reached. Having lost is one.
type Check<'a> = &'a dyn Fn() -> Result<(), Limit>;

impl Scoreboard {
    /// Each contender's meter shows its entry of `starts` at first.
    pub fn new(
        rule: Rule,
        starts: impl Iterator<Item = Work>,
        takes_turns: bool,
        enclosing: Option<Meter>,
    ) -> Arc<Self> {
        let mut all: Vec<Standing> =
            starts.map(|work| Standing { work, course: Course::Waiting, lost: Cancel::new() }).collect();
        all[0].course = Course::Running;
        let standings = Standings { all, turn: takes_turns.then_some(0), leader: None, passed_on: 0 };
        Arc::new(Self { rule, standings: Mutex::new(standings), changed: Condvar::new(), enclosing })
    }

    pub fn meter(self: &Arc<Self>, index: usize) -> Meter {
        Meter { board: self.clone(), index }
    }

    /// Once all have ended: the contender that has won.
    pub fn winner(&self) -> Option<usize> {
        lock(&self.standings).leader
    }

    /// Draws the consequences of a change in the standings, and lets go of them.
    fn settle(&self, mut standings: MutexGuard<'_, Standings>, check: Check<'_>) {
        let has_changed = standings.stop_losers(self.rule) | standings.start_those_due() | standings.pass_turn();
        let work = standings.least_final_work().saturating_sub(standings.passed_on);
        standings.passed_on += work;
        drop(standings);
        if has_changed {
            self.changed.notify_all();
        }
        if let Some(enclosing) = self.enclosing.as_ref().filter(|_| work > 0) {
            enclosing.add(work, check);
        }
    }
}

/// Each method that returns a `bool` says whether it has changed anything that a contender may be waiting for.
impl Standings {
    fn rank(&self, index: usize) -> (Work, usize) {
        (self.all[index].work, index)
    }

    fn stop_losers(&self, rule: Rule) -> bool {
        let Some(leader) = self.leader else { return false };
        let mut has_stopped = false;
        for (index, standing) in self.all.iter().enumerate().filter(|(_, standing)| !standing.has_ended()) {
            if rule == Rule::FirstToEnd || self.rank(leader) < self.rank(index) {
                standing.lost.cancel();
                has_stopped = true;
            }
        }
        has_stopped
    }

    fn start_those_due(&mut self) -> bool {
        let passed = if self.all[0].has_ended() { Work::MAX } else { self.all[0].work };
        let mut has_started = false;
        for standing in self.all.iter_mut().filter(|own| own.course == Course::Waiting && own.work < passed) {
            (standing.course, has_started) = (Course::Running, true);
        }
        has_started
    }

    fn pass_turn(&mut self) -> bool {
        let running = (0..self.all.len()).filter(|&index| self.all[index].course == Course::Running);
        let Some((current, last)) = self.turn.zip(running.min_by_key(|&index| self.rank(index))) else { return false };
        let passes = self.all[current].has_ended() || self.all[current].work > self.all[last].work.saturating_add(TURN);
        if passes {
            self.turn = Some(last);
        }
        passes
    }

    /// No more than the work of the race as a whole, which is the winner's, or with no winner the most that any did.
    fn least_final_work(&self) -> Work {
        let hopeful = self.all.iter().filter(|standing| standing.course != Course::Withdrawn);
        let least = hopeful.map(|standing| standing.work).min();
        least.or_else(|| self.all.iter().map(|standing| standing.work).max()).unwrap_or(0)
    }
}

impl Meter {
    /// The token that is cancelled once this contender has lost.
    pub fn lost(&self) -> Cancel {
        lock(&self.board.standings).all[self.index].lost.clone()
    }

    /// Adds `work`. On one thread that may wait for the contender's next turn.
    pub fn add(&self, work: Work, check: Check<'_>) {
        let mut standings = lock(&self.board.standings);
        let (takes_turns, own) = (standings.turn.is_some(), &mut standings.all[self.index]);
        if own.has_ended() {
            return;
        }
        own.work = own.work.saturating_add(work);
        self.board.settle(standings, check);
        if takes_turns {
            self.wait_until_allowed(check);
        }
    }

    /// Waits until the contender may run, or has reached a limit.
    pub fn wait_until_allowed(&self, check: Check<'_>) {
        let is_allowed = |standings: &Standings| {
            standings.all[self.index].course != Course::Waiting && standings.turn.is_none_or(|turn| turn == self.index)
        };
        let mut standings = lock(&self.board.standings);
        while !is_allowed(&standings) && check().is_ok() {
            standings = self.board.changed.wait_timeout(standings, POLL).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    /// Ends the contender's run, and returns its work.
    pub fn end(&self, has_result: bool, check: Check<'_>) -> Work {
        let mut standings = lock(&self.board.standings);
        standings.all[self.index].course = if has_result { Course::Finished } else { Course::Withdrawn };
        let beats =
            |leader: usize| self.board.rule == Rule::LeastWork && standings.rank(self.index) < standings.rank(leader);
        if has_result && standings.leader.is_none_or(beats) {
            standings.leader = Some(self.index);
        }
        let work = standings.all[self.index].work;
        self.board.settle(standings, check);
        work
    }
}
