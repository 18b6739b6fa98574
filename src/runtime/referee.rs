//! Deciding between two runs side by side. The winner is the one that ends with a result after less work, whichever ends
//! first, so the other may have to catch up before that is known. In a race the first to end wins.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::control::Control;
use super::workers::lock;

/// The time between two looks at the limits.
const POLL: Duration = Duration::from_millis(20);
/// On one thread, the lead in work at which a lane gives up its turn.
const TURN: f64 = 2e7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(crate) enum Lane {
    First,
    Second,
}

impl Lane {
    fn other(self) -> Self {
        if self == Self::First { Self::Second } else { Self::First }
    }
}

#[derive(Clone, Copy, Default)]
struct Standing {
    /// No more than the work after which the lane will end.
    work: f64,
    ended: bool,
    has_result: bool,
    /// The other lane's work at which this one wants to be woken.
    alarm: Option<f64>,
}

struct State {
    lanes: [Standing; 2],
    /// Who may run, if there is one thread for both.
    turn: Option<Lane>,
    first: Option<Lane>,
}

pub(crate) struct Referee {
    is_race: bool,
    state: Mutex<State>,
    changed: Condvar,
}

impl Referee {
    /// The second lane is known to need at least `handicap`.
    pub fn new(is_race: bool, takes_turns: bool, handicap: f64) -> Self {
        let lanes = [0.0, handicap].map(|work| Standing { work, ..Standing::default() });
        let state = State { lanes, turn: takes_turns.then_some(Lane::First), first: None };
        Self { is_race, state: Mutex::new(state), changed: Condvar::new() }
    }

    fn has_lost(&self, state: &State, lane: Lane) -> bool {
        let (own, other) = (state.lanes[lane as usize], state.lanes[lane.other() as usize]);
        if self.is_race {
            state.first == Some(lane.other())
        } else {
            other.has_result && (other.work, lane.other()) < (own.work, lane)
        }
    }

    /// Waits until `is_over`, or until the other lane has ended. Returns whether `lane` is still in the running.
    fn wait(
        &self,
        mut state: MutexGuard<'_, State>,
        lane: Lane,
        control: &Control,
        is_over: impl Fn(&State) -> bool,
    ) -> bool {
        while !is_over(&state) && !state.lanes[lane.other() as usize].ended && control.check().is_ok() {
            state = self.changed.wait_timeout(state, POLL).unwrap_or_else(PoisonError::into_inner).0;
        }
        !self.has_lost(&state, lane) && control.check().is_ok()
    }

    /// Notes a lane's work, and returns whether it should go on. On one thread that waits for its turn.
    pub fn advance(&self, lane: Lane, work: f64, control: &Control) -> bool {
        // This contest may itself be a lane of another, whose work is the winner's.
        let other = lock(&self.state).lanes[lane.other() as usize];
        control.pace(if other.ended && !other.has_result { work } else { work.min(other.work) });
        let mut state = lock(&self.state);
        state.lanes[lane as usize].work = state.lanes[lane as usize].work.max(work);
        let other = &mut state.lanes[lane.other() as usize];
        let (is_due, is_ahead) = (other.alarm.take_if(|alarm| work > *alarm).is_some(), work > other.work + TURN);
        let yields = is_ahead && !other.ended && state.turn == Some(lane);
        if yields {
            state.turn = Some(lane.other());
        }
        if yields || is_due {
            self.changed.notify_all();
        }
        self.wait(state, lane, control, |state| state.turn != Some(lane.other()))
    }

    /// Waits until the other lane has done more than this `work`. Returns whether `lane` is still in the running.
    pub fn let_other_pass(&self, lane: Lane, work: f64, control: &Control) -> bool {
        let mut state = lock(&self.state);
        state.lanes[lane as usize].alarm = Some(work);
        self.wait(state, lane, control, |state| state.lanes[lane.other() as usize].work > work)
    }

    /// On one thread, lets the other lane run, and returns `true`.
    #[cfg(feature = "highs")]
    pub fn give_way(&self, lane: Lane) -> bool {
        let turn = lock(&self.state).turn.as_mut().map(|turn| *turn = lane.other());
        turn.inspect(|()| self.changed.notify_all()).is_some()
    }

    /// Ends a lane that has a result after the work last noted, and returns whether it has won.
    pub fn finish(&self, lane: Lane, control: &Control) -> bool {
        let mut state = lock(&self.state);
        let own = &mut state.lanes[lane as usize];
        let work = own.work;
        log::debug!("the {lane:?} lane has a result after an estimated {:.3} s", work / 1e9);
        (own.ended, own.has_result) = (true, true);
        state.first = state.first.or(Some(lane));
        drop(state);
        self.changed.notify_all();
        let has_won = self.let_other_pass(lane, if self.is_race { -1.0 } else { work }, control);
        control.pace(if has_won { work } else { 0.0 });
        has_won
    }

    /// Ends a lane, with or without a result.
    pub fn leave(&self, lane: Lane) {
        lock(&self.state).lanes[lane as usize].ended = true;
        self.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::{Control, Duration, Lane, Referee};

    /// Whether each lane wins, and the steps that it makes. The first one's steps are slow, and the second's are not.
    fn contest(is_race: bool, takes_turns: bool, steps: [u32; 2]) -> [(bool, u32); 2] {
        let referee = Referee::new(is_race, takes_turns, 0.0);
        let run = |lane: Lane| {
            let (control, all) = (Control::default(), steps[lane as usize]);
            let goes_on = |&step: &u32| {
                std::thread::sleep(Duration::from_millis(if lane == Lane::First { 20 } else { 0 }));
                referee.advance(lane, 1e7 * f64::from(step), &control)
            };
            let made = (1..=all).take_while(goes_on).count() as u32;
            let won = made == all && referee.finish(lane, &control);
            referee.leave(lane);
            (won, made)
        };
        std::thread::scope(|scope| {
            [Lane::First, Lane::Second].map(|lane| scope.spawn(move || run(lane))).map(|lane| lane.join().unwrap())
        })
    }

    #[test]
    fn less_work_wins_however_slowly_and_the_loser_stops() {
        for takes_turns in [false, true] {
            assert_eq!(contest(false, takes_turns, [5, 6]).map(|lane| lane.0), [true, false]);
            assert_eq!(contest(false, takes_turns, [5, 5]).map(|lane| lane.0), [true, false]);
            let [first, second] = contest(false, takes_turns, [1000, 4]);
            assert!(second.0 && !first.0 && first.1 < 1000);
        }
    }

    #[test]
    fn the_first_to_end_wins_a_race() {
        assert_eq!(contest(true, false, [500, 600]).map(|lane| lane.0), [false, true]);
    }
}
