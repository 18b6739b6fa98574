//! HiGHS's presolve as a step of its own, so that one run of it serves both the simplex and the barrier.

use std::sync::Mutex;

use highs_sys as sys;

use super::arrays::Arrays;
use super::build::build;
use super::callback::Watch;
use super::instance::{Answer, Ending, Instance};
use super::quadratic::has_many_parallel_columns;
use super::work::Size;
use crate::lp::Lp;
use crate::model::HighsMethod;
use crate::runtime::{Control, lock};

/// A presolved LP, and the instance that can undo the presolve.
pub(super) struct Presolved {
    pub size: Size,
    lp: Arrays,
    parent: Mutex<Instance>,
}

impl Presolved {
    /// `None` if presolve fails, or finds that there is no optimum.
    pub fn new(lp: &Lp, control: &Control) -> Option<Self> {
        let mut parent = build(lp, control)?;
        // Nothing is solved on this instance. With the crossover off, HiGHS would leave out some strong rules.
        parent.choose_barrier().set("run_crossover", "on");
        if has_many_parallel_columns(lp) {
            parent.skip_parallel_lines();
        }
        // SAFETY: the pointer is to a live instance.
        let status = unsafe { sys::Highs_presolve(parent.as_mut_ptr()) };
        let arrays = Arrays::presolved(&mut parent);
        let lp = Self { size: arrays.size(), lp: arrays, parent: Mutex::new(parent) };
        // An LP with no optimum also leaves nothing, but has no solution to undo.
        let is_sound =
            status == sys::STATUS_OK && (lp.size.rows + lp.size.columns > 0 || lp.undo(Self::nothing()).is_some());
        is_sound.then_some(lp)
    }

    /// The solution of the LP with no variables.
    fn nothing() -> Answer {
        Answer { ending: Ending::Optimal, statuses: None, values: Some(Vec::new()), reduced: Some(Vec::new()) }
    }

    /// A point of the presolved LP that is optimal, or near it.
    pub fn solve(&self, method: HighsMethod, watch: Watch<'_>, control: &Control) -> Option<Answer> {
        if self.size.rows + self.size.columns == 0 {
            return Some(Self::nothing());
        }
        self.lp.instance(control)?.point(method, watch)
    }

    pub fn lp(&self) -> Lp {
        self.lp.to_lp()
    }

    /// The point of the LP before presolve. HiGHS's C interface cannot take a basis back.
    pub fn undo(&self, answer: Answer) -> Option<Answer> {
        let (values, reduced) = answer.values.zip(answer.reduced)?;
        assert!(values.len() == self.size.columns && reduced.len() == self.size.columns + self.size.rows);
        let (mut parent, duals) = (lock(&self.parent), reduced[values.len()..].as_ptr());
        // SAFETY: there is a number for each of the presolved LP's columns and rows.
        let status = unsafe { sys::Highs_postsolve(parent.as_mut_ptr(), values.as_ptr(), reduced.as_ptr(), duals) };
        let undone = Answer { ending: answer.ending, statuses: None, ..parent.answer() };
        (status != sys::STATUS_ERROR && undone.values.is_some()).then_some(undone)
    }
}
