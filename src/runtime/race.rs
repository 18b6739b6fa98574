//! Running several ways to one result side by side, where nothing tells in advance which is the fastest.
//!
//! Each contender gets a [`Control`] of its own, whose [`charge`](Control::charge) feeds its meter, and whose
//! [`check`](Control::check) fails once it has lost. A contender may hold a race itself, and is then charged the work of
//! that race's winner.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;
use std::time::Instant;

use super::control::Control;
use super::limit::Limit;
use super::meter::{Meter, Rule, Scoreboard};
use super::threads;
use super::work::Work;

type Attempt<'a, T> = Box<dyn FnOnce(&Control) -> Result<Option<T>, Limit> + Send + 'a>;

/// One way to a result.
pub(crate) struct Contender<'a, T> {
    name: &'static str,
    start: Work,
    attempt: Attempt<'a, T>,
}

impl<'a, T> Contender<'a, T> {
    /// An `attempt` that returns `None` withdraws from the race.
    pub fn new(name: &'static str, attempt: impl FnOnce(&Control) -> Result<Option<T>, Limit> + Send + 'a) -> Self {
        Self { name, start: 0, attempt: Box::new(attempt) }
    }

    /// Gives the first contender this head start. It counts as work of this one, which never runs if it has lost by then.
    pub fn after(self, start: Work) -> Self {
        Self { start, ..self }
    }

    fn run(self, meter: &Meter, control: &Control) -> thread::Result<Result<Option<T>, Limit>> {
        meter.wait_until_allowed(&|| control.check());
        let clock = Instant::now();
        let result = catch_unwind(AssertUnwindSafe(|| control.check().and_then(|()| (self.attempt)(control))));
        // A panic competes as a result does, so that whether it reaches the caller does not depend on the clock.
        let has_result = matches!(result, Ok(Ok(Some(_))) | Err(_));
        let work = meter.end(has_result, &|| control.check());
        let (result_word, seconds) = (if has_result { "a" } else { "no" }, clock.elapsed().as_secs_f64());
        log::debug!("{} ends with {result_word} result, at the work {work} after {seconds} s", self.name);
        result
    }
}

/// The winner's result, or `None` if all withdraw. The last contender runs on the calling thread, and only it can use the
/// call's pool. If the call has one thread, the contenders take turns.
pub(crate) fn race<T: Send>(
    rule: Rule,
    contenders: Vec<Contender<'_, T>>,
    control: &Control,
) -> Result<Option<T>, Limit> {
    let starts = contenders.iter().map(|contender| contender.start);
    let board = Scoreboard::new(rule, starts, threads::count() == 1, control.meter().cloned());
    let meters: Vec<Meter> = (0..contenders.len()).map(|index| board.meter(index)).collect();
    let controls: Vec<Control> = meters.iter().map(|meter| control.for_contender(meter.clone())).collect();
    let mut has_threads = true;
    // On a thread of the pool, one contender might be left waiting for another that has not started.
    let mut results: Vec<_> = thread::scope(|scope| {
        let mut entrants = contenders.into_iter().zip(&meters).zip(&controls);
        let last = entrants.next_back();
        let mut others = Vec::new();
        for ((contender, meter), own) in entrants {
            let thread = thread::Builder::new().name("orbx-race".into());
            let spawned = thread.spawn_scoped(scope, move || contender.run(meter, own)).ok();
            if spawned.is_none() {
                has_threads = false;
                meters.iter().for_each(|meter| meter.lost().cancel());
            }
            others.extend(spawned);
        }
        let last = last.map(|((contender, meter), own)| contender.run(meter, own));
        others.into_iter().map(|thread| thread.join()?).chain(last).collect()
    });
    control.check()?;
    // Without one of its threads the race might have another winner.
    if !has_threads {
        return Err(Limit::Memory);
    }
    match board.winner() {
        Some(winner) => {
            control.set_stopwatch(controls[winner].stopwatch());
            results.swap_remove(winner).unwrap_or_else(|panic| resume_unwind(panic))
        }
        None if results.iter().any(|result| matches!(result, Ok(Err(Limit::Memory)))) => Err(Limit::Memory),
        None => Ok(None),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::time::Duration;

    use super::{Contender, Control, Rule, race, threads};
    use crate::runtime::catch_panic;

    const STEP: usize = 10_000_000;

    /// Makes this many `steps`, counts them in `made`, and gives its name.
    fn stepper<'a>(name: &'static str, steps: usize, pause: u64, made: &'a AtomicUsize) -> Contender<'a, &'static str> {
        Contender::new(name, move |own| {
            for _ in 0..steps {
                std::thread::sleep(Duration::from_millis(pause));
                made.fetch_add(1, Ordering::Relaxed);
                own.charge(STEP);
                own.check()?;
            }
            Ok(Some(name))
        })
    }

    fn winner(rule: Rule, threads: usize, contenders: Vec<Contender<'_, &'static str>>) -> Option<&'static str> {
        threads::with_pool(threads, |_| race(rule, contenders, &Control::default()).unwrap())
    }

    #[test]
    fn less_work_wins_however_slowly_and_the_loser_stops() {
        for threads in [1, 2] {
            for (slow, quick, expected) in [(5, 6, "slow"), (5, 5, "slow"), (1000, 4, "quick")] {
                let made = AtomicUsize::new(0);
                let contenders = vec![stepper("slow", slow, 10, &made), stepper("quick", quick, 0, &made)];
                assert_eq!(winner(Rule::LeastWork, threads, contenders), Some(expected));
                assert!(made.into_inner() < 1000);
            }
        }
    }

    #[test]
    fn by_the_other_rule_the_first_to_end_wins() {
        let made = AtomicUsize::new(0);
        let contenders = vec![stepper("slow", 500, 20, &made), stepper("quick", 600, 0, &made)];
        assert_eq!(winner(Rule::FirstToEnd, 2, contenders), Some("quick"));
    }

    #[test]
    fn a_contender_that_loses_within_the_head_start_never_runs() {
        for threads in [1, 2] {
            for (steps, expected, late_steps) in [(3, "early", 0), (9, "late", 1)] {
                let [early, late] = [0, 0].map(AtomicUsize::new);
                let contenders = vec![stepper("early", steps, 0, &early), stepper("late", 1, 0, &late).after(4 * STEP)];
                assert_eq!(
                    (winner(Rule::LeastWork, threads, contenders), late.into_inner()),
                    (Some(expected), late_steps)
                );
            }
        }
    }

    #[test]
    fn a_race_within_a_race_costs_its_winners_work_on_top_of_the_rest() {
        for threads in [1, 2] {
            for (steps, expected) in [(6, "plain"), (8, "nested")] {
                let made = AtomicUsize::new(0);
                let nested = Contender::new("nested", |own| {
                    own.charge(2 * STEP);
                    race(Rule::LeastWork, vec![stepper("long", 50, 0, &made), stepper("short", 3, 5, &made)], own)?;
                    own.charge(2 * STEP);
                    Ok(Some("nested"))
                });
                assert_eq!(
                    winner(Rule::LeastWork, threads, vec![stepper("plain", steps, 0, &made), nested]),
                    Some(expected)
                );
            }
        }
    }

    #[test]
    fn a_withdrawal_leaves_the_race_to_the_others_and_a_panic_reaches_the_caller() {
        let (made, withdraws) = (AtomicUsize::new(0), || Contender::new("none", |_| Ok(None)));
        assert_eq!(
            winner(Rule::LeastWork, 1, vec![withdraws(), stepper("last", 9, 0, &made).after(STEP)]),
            Some("last")
        );
        assert_eq!(winner(Rule::LeastWork, 2, vec![withdraws(), withdraws()]), None);
        let contenders = vec![Contender::new("broken", |_| panic!("in a contender")), stepper("last", 9, 0, &made)];
        assert!(
            catch_panic(|| winner(Rule::LeastWork, 1, contenders)).is_err_and(|why| why.contains("in a contender"))
        );
    }
}
