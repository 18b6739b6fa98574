//! The two runs of a contest.
//!
//! Presolve often takes longer than the simplex's whole solve, and cannot be interrupted. So the simplex starts on the LP
//! as it is, and the other lane waits a little before it presolves and runs the barrier. If presolve makes the LP much
//! smaller, the simplex starts again on that.

use std::sync::OnceLock;

use super::build::build;
use super::instance::{Answer, Ending, Watch};
use super::presolve::Presolved;
use super::referee::{Lane, Referee};
use super::work::{Meter, ON_SHRUNK_LP, Size};
use crate::lp::Lp;
use crate::model::{HighsMethod, Route};
use crate::runtime::Control;

/// The share of presolve's work that the simplex may do before presolve starts.
const HEAD_START: f64 = 0.5;

/// HiGHS's simplex on the LP as it is. It leaves a basis, also where there is no optimum.
pub(super) fn plain_simplex(lp: &Lp, watch: Watch<'_>, control: &Control) -> Answer {
    let instance = build(lp, control);
    instance.map(|mut highs| highs.set("solver", "simplex").set("presolve", "off").run(watch)).unwrap_or_default()
}

pub(super) struct Contest {
    lp: Lp,
    route: Route,
    referee: Referee,
    /// The work at which presolve starts, and at which it counts as done.
    start: f64,
    presolved_at: f64,
    presolved: OnceLock<Option<Presolved>>,
}

/// Ends a lane however its thread ends, so that the other never waits for it in vain.
struct Leaving<'a>(&'a Contest, Lane);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        if self.1 == Lane::Barrier {
            self.0.presolved.get_or_init(|| None);
        }
        self.0.referee.leave(self.1);
    }
}

impl Contest {
    pub fn new(lp: Lp, route: Route, takes_turns: bool) -> Self {
        let presolve = Size::of(&lp).presolve_work();
        let (start, presolved_at) = (HEAD_START * presolve, (HEAD_START + 1.0) * presolve);
        let referee = Referee::new(route == Route::Race, takes_turns, presolved_at);
        Self { lp, route, referee, start, presolved_at, presolved: OnceLock::new() }
    }

    /// The presolved LP, if the simplex should move to it.
    fn smaller<'a>(&self, presolved: &'a Option<Presolved>) -> Option<&'a Presolved> {
        presolved.as_ref().filter(|presolved| presolved.size.is_much_smaller_than(Size::of(&self.lp)))
    }

    /// The simplex's answer if it wins. Otherwise the error is whatever it left.
    pub fn simplex(&self, control: &Control) -> Result<Answer, Answer> {
        let (_leaving, referee) = (Leaving(self, Lane::Simplex), &self.referee);
        let is_race = self.route == Route::Race;
        let (mut meter, mut moves, mut stopped) = (Meter::new(Size::of(&self.lp)), false, false);
        let mut watch = |iterations| {
            let work = meter.simplex_step(iterations);
            let is_due = work > self.presolved_at;
            if is_due && self.presolved.get().is_none() {
                referee.advance(Lane::Simplex, self.presolved_at, control);
                if referee.give_way(Lane::Simplex) {
                    self.presolved.wait();
                }
            }
            let smaller = self.presolved.get().map(|presolved| self.smaller(presolved).is_some());
            moves = smaller == Some(true) && (is_due || is_race);
            // Work past the end of presolve counts only once it is known that the simplex stays with this LP.
            let work = if smaller == Some(false) { work } else { work.min(self.presolved_at) };
            stopped |= !referee.advance(Lane::Simplex, work, control);
            !stopped && !moves
        };
        let mut answer = plain_simplex(&self.lp, &mut watch, control);
        let mut work = meter.work;
        let may_move = !stopped && (moves || (work > self.presolved_at && !is_race));
        if may_move && let Some(presolved) = self.smaller(self.presolved.wait()) {
            let mut meter = Meter::new(presolved.size);
            let mut watch = |iterations| {
                work = self.presolved_at + ON_SHRUNK_LP * meter.simplex_step(iterations);
                stopped |= !referee.advance(Lane::Simplex, work, control);
                !stopped
            };
            watch(None);
            let found = presolved.solve(HighsMethod::Simplex, &mut watch, control);
            answer = match found.and_then(|found| presolved.undo(found)) {
                Some(found) => found,
                None if control.check().is_err() || !watch(None) => Answer::default(),
                None => plain_simplex(&self.lp, &mut watch, control),
            };
        }
        let has_result = !stopped && !matches!(answer.ending, Ending::Undecided | Ending::OutOfMemory);
        let won = has_result && referee.advance(Lane::Simplex, work, control) && referee.finish(Lane::Simplex, control);
        if won { Ok(answer) } else { Err(answer) }
    }

    /// Presolves, and returns the barrier's point if it wins.
    pub fn barrier(&self, control: &Control) -> Option<Answer> {
        let (_leaving, referee) = (Leaving(self, Lane::Barrier), &self.referee);
        let goes_on = |work: f64| referee.advance(Lane::Barrier, self.presolved_at + work, control);
        if !(referee.let_other_pass(Lane::Barrier, self.start, control) && goes_on(0.0)) {
            return None;
        }
        let presolved = self.presolved.get_or_init(|| Presolved::new(build(&self.lp, control)?)).as_ref()?;
        if self.route == Route::Simplex || presolved.size.nonzeros == 0 || !goes_on(presolved.size.least_barrier_work())
        {
            return None;
        }
        let (mut meter, mut stopped) = (Meter::new(presolved.size), false);
        let mut watch = |iterations| {
            stopped |= !goes_on(meter.barrier_step(iterations));
            !stopped
        };
        let point = presolved.solve(HighsMethod::Barrier, &mut watch, control).filter(|_| !stopped)?;
        presolved.undo(point).filter(|_| referee.finish(Lane::Barrier, control))
    }
}
