//! The two runs of a contest.
//!
//! Presolve often takes longer than the simplex's whole solve, and cannot be interrupted. So the simplex starts on the LP
//! as it is, and the other lane waits a little before it presolves and runs the barrier. If presolve makes the LP much
//! smaller, the simplex starts again on that.

use std::sync::OnceLock;

use super::build::build;
use super::instance::{Answer, Ending};
use super::presolve::Presolved;
use super::step::{Step, Watch};
use super::work::{BarrierMeter, SimplexMeter, Size};
use crate::lp::Lp;
use crate::model::{HighsMethod, Route};
use crate::runtime::{Control, Lane, Referee};

const SIMPLEX: Lane = Lane::First;
const BARRIER: Lane = Lane::Second;
/// The share of presolve's work that the simplex may do before presolve starts.
const HEAD_START: f64 = 0.5;

/// HiGHS's simplex on the LP as it is. It leaves a basis, also where there is no optimum.
pub(super) fn plain_simplex(lp: &Lp, watch: Watch<'_>, control: &Control) -> Answer {
    let instance = build(lp, control);
    instance.map(|mut highs| highs.choose_simplex().run(watch)).unwrap_or_default()
}

pub(super) struct Contest {
    lp: Lp,
    route: Route,
    referee: Referee,
    /// The work at which presolve counts as done.
    presolved_at: f64,
    presolved: OnceLock<Option<Presolved>>,
}

/// Ends a lane however its thread ends, so that the other never waits for it in vain.
struct Leaving<'a>(&'a Contest, Lane);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        if self.1 == BARRIER {
            self.0.presolved.get_or_init(|| None);
        }
        self.0.referee.leave(self.1);
    }
}

impl Contest {
    pub fn new(lp: Lp, route: Route, takes_turns: bool) -> Self {
        let presolved_at = (HEAD_START + 1.0) * Size::of(&lp).presolve_work();
        let referee = Referee::new(route == Route::Race, takes_turns, presolved_at);
        Self { lp, route, referee, presolved_at, presolved: OnceLock::new() }
    }

    /// The presolved LP, if the simplex should move to it.
    fn smaller<'a>(&self, presolved: &'a Option<Presolved>) -> Option<&'a Presolved> {
        presolved.as_ref().filter(|presolved| presolved.size.is_much_smaller_than(Size::of(&self.lp)))
    }

    /// The simplex's answer if it wins. Otherwise the error is whatever it left.
    pub fn simplex(&self, control: &Control) -> Result<Answer, Answer> {
        let (_leaving, referee) = (Leaving(self, SIMPLEX), &self.referee);
        let (mut answer, mut work, may_move) = self.simplex_as_it_is(control);
        if may_move && let Some(presolved) = self.smaller(self.presolved.wait()) {
            (answer, work) = self.simplex_after(presolved, control);
        }
        let has_result = !matches!(answer.ending, Ending::Undecided | Ending::OutOfMemory);
        let won = has_result && referee.advance(SIMPLEX, work, control) && referee.finish(SIMPLEX, control);
        if won { Ok(answer) } else { Err(answer) }
    }

    /// The simplex before presolve: what it left, its work, and whether it has to give way to a much smaller LP.
    fn simplex_as_it_is(&self, control: &Control) -> (Answer, f64, bool) {
        let (referee, is_race) = (&self.referee, self.route == Route::Race);
        let (mut meter, mut moves, mut stopped) = (SimplexMeter::new(Size::of(&self.lp), 0.0), false, false);
        let mut watch = |step| {
            let work = meter.step(step);
            let is_due = work > self.presolved_at;
            if is_due && self.presolved.get().is_none() {
                referee.advance(SIMPLEX, self.presolved_at, control);
                if referee.give_way(SIMPLEX) {
                    self.presolved.wait();
                }
            }
            let smaller = self.presolved.get().map(|presolved| self.smaller(presolved).is_some());
            moves = smaller == Some(true) && (is_due || is_race);
            // Work past the end of presolve counts only once it is known that the simplex stays with this LP.
            let work = if smaller == Some(false) { work } else { work.min(self.presolved_at) };
            stopped |= !referee.advance(SIMPLEX, work, control);
            !stopped && !moves
        };
        let answer = plain_simplex(&self.lp, &mut watch, control);
        let is_late =
            if is_race { moves && answer.ending == Ending::Undecided } else { meter.work > self.presolved_at };
        (answer, meter.work, is_late && !stopped)
    }

    /// The simplex on the `presolved` LP, or on the LP as it is if that gives no optimum; and the lane's work.
    fn simplex_after(&self, presolved: &Presolved, control: &Control) -> (Answer, f64) {
        let mut meter = SimplexMeter::new(presolved.size, self.presolved_at);
        let goes_on = |meter: &mut SimplexMeter, step| self.referee.advance(SIMPLEX, meter.step(step), control);
        if !goes_on(&mut meter, Step::Inner) {
            return (Answer::default(), meter.work);
        }
        let found = presolved.solve(HighsMethod::Simplex, &mut |step| goes_on(&mut meter, step), control);
        let answer = found.and_then(|found| presolved.undo(found)).or_else(|| {
            meter = SimplexMeter::new(Size::of(&self.lp), meter.work);
            let is_in_time = goes_on(&mut meter, Step::Inner);
            is_in_time.then(|| plain_simplex(&self.lp, &mut |step| goes_on(&mut meter, step), control))
        });
        (answer.unwrap_or_default(), meter.work)
    }

    /// Presolves, and returns the barrier's point if it wins.
    pub fn barrier(&self, control: &Control) -> Option<Answer> {
        let (_leaving, referee) = (Leaving(self, BARRIER), &self.referee);
        let goes_on = |work: f64| referee.advance(BARRIER, self.presolved_at + work, control);
        let start = HEAD_START * Size::of(&self.lp).presolve_work();
        if !(referee.let_other_pass(BARRIER, start, control) && goes_on(0.0)) {
            return None;
        }
        let presolved = self.presolved.get_or_init(|| Presolved::new(build(&self.lp, control)?)).as_ref()?;
        if self.route == Route::Simplex || presolved.size.nonzeros == 0 || !goes_on(presolved.size.least_barrier_work())
        {
            return None;
        }
        let (mut meter, mut stopped) = (BarrierMeter::new(presolved.size), false);
        let mut watch = |step| {
            stopped |= !goes_on(meter.step(step));
            !stopped
        };
        let point = presolved.solve(HighsMethod::Barrier, &mut watch, control).filter(|_| !stopped)?;
        presolved.undo(point).filter(|_| referee.finish(BARRIER, control))
    }
}

#[cfg(test)]
mod tests {
    use super::{Control, Lp, Step, plain_simplex};
    use crate::generate::generate;

    #[test]
    fn the_log_tells_dense_solves_from_sparse_ones() {
        let densest = |name: &str| {
            let mut most = 0.0_f64;
            let mut watch = |step| {
                if let Step::Rebuilt(densities) = step {
                    most = most.max(densities.column);
                }
                true
            };
            plain_simplex(&Lp::new(&generate(name).unwrap()), &mut watch, &Control::default());
            most
        };
        assert!(densest("cov-9-5-3") > 0.3);
        assert!((1e-4..0.1).contains(&densest("binpack-200-80")));
    }
}
