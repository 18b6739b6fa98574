//! The methods that end at a point, and the choice among them.

use super::build::build;
use super::instance::Answer;
use super::own::Scaled;
use super::presolve::Presolved;
use super::work::{BarrierEstimate, Metered, Size};
use crate::lp::Lp;
use crate::model::HighsMethod;
use crate::numeric::tolerances::FIRST_ORDER;
use crate::runtime::{Control, Work};

/// Our barrier is the default if an iteration takes at most this work for each nonzero and variable. IPX is as fast there.
const CHEAP_ITERATION: Work = 240;
/// Otherwise PDLP goes first. It goes on past its first stage only if it is within a digit of its goal, and then for about half
/// of a typical run of IPX. It gets longer where the factors are too large to be held, as IPX is then slow too.
const TRIAL: &[(usize, f64)] = &[(512, 10.0 * FIRST_ORDER), (3000, FIRST_ORDER)];
const LONG_TRIAL: &[(usize, f64)] = &[(10_000, FIRST_ORDER)];
/// On some LPs it never converges, so it also has a limit where it is asked for. Its point is then taken as it is.
const ASKED_FOR: &[(usize, f64)] = &[(200_000, f64::INFINITY)];

/// A basis or a point, or neither, and the method that it is from.
pub(crate) struct Solved {
    pub answer: Answer,
    pub method: HighsMethod,
}

/// An LP, and what presolve has left of it if that is to be solved in its place.
pub(super) struct ForPoints<'a> {
    whole: &'a Lp,
    presolved: Option<&'a Presolved>,
}

impl<'a> ForPoints<'a> {
    pub fn new(whole: &'a Lp, presolved: Option<&'a Presolved>) -> Self {
        Self { whole, presolved }
    }

    pub fn by(&self, method: HighsMethod, control: &Control) -> Option<Solved> {
        let own = match method {
            HighsMethod::Pdlp => self.scaled().by_first_order(ASKED_FOR, control).ok()?,
            HighsMethod::OwnBarrier => {
                let scaled = self.scaled();
                let barrier = scaled.plan_barrier(control).ok()?;
                barrier.map_or(Ok(None), |barrier| scaled.by_barrier(barrier, control)).ok()?
            }
            _ => return self.by_highs(method, control),
        };
        self.or_ipx(own, method, control)
    }

    /// The point of the method that is likely to be the fastest.
    pub fn by_default(&self, control: &Control) -> Option<Solved> {
        let scaled = self.scaled();
        let (own, method) = match scaled.plan_barrier(control).ok()? {
            Some(barrier) if barrier.iteration_work() <= CHEAP_ITERATION * scaled.size() => {
                (scaled.by_barrier(barrier, control).ok()?, HighsMethod::OwnBarrier)
            }
            barrier => {
                let stages = barrier.map_or(LONG_TRIAL, |_| TRIAL);
                (scaled.by_first_order(stages, control).ok()?, HighsMethod::Pdlp)
            }
        };
        drop(scaled);
        self.or_ipx(own, method, control)
    }

    /// The point of one of our own methods, or IPX's if that has found none.
    fn or_ipx(&self, own: Option<Answer>, method: HighsMethod, control: &Control) -> Option<Solved> {
        match own {
            Some(answer) => self.undo(answer, method, control),
            None => self.by_highs(HighsMethod::Barrier, control),
        }
    }

    fn by_highs(&self, method: HighsMethod, control: &Control) -> Option<Solved> {
        let size = self.presolved.map_or_else(|| Size::of(self.whole), |presolved| presolved.size);
        let mut run = Metered::<BarrierEstimate>::start(size, control);
        control.check().ok()?;
        let watch = &mut |callback| run.goes_on(callback);
        let answer = match self.presolved {
            Some(presolved) => presolved.solve(method, watch, control),
            None => build(self.whole, control)?.point(method, watch),
        };
        drop(run);
        self.undo(answer?, method, control)
    }

    fn scaled(&self) -> Scaled {
        Scaled::new(self.presolved.map_or_else(|| self.whole.clone(), Presolved::lp))
    }

    fn undo(&self, answer: Answer, method: HighsMethod, control: &Control) -> Option<Solved> {
        control.check().ok()?;
        let answer = match self.presolved {
            Some(presolved) => presolved.undo(answer)?,
            None => answer,
        };
        Some(Solved { answer, method })
    }
}
