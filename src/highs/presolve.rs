//! HiGHS's presolve as a step of its own, so that one run of it serves both the simplex and the barrier.

use std::sync::Mutex;

use highs_sys::{self as sys, HighsInt};

use super::callback::Watch;
use super::instance::{Answer, Ending, Instance};
use super::work::Size;
use crate::model::HighsMethod;
use crate::numeric::tolerances::{FIRST_ORDER, USABLE_POINT};
use crate::runtime::{Control, lock};

/// PDLP cannot be interrupted, and on some LPs it never converges.
const PDLP_ITERATIONS: i32 = 200_000;

/// A presolved LP in HiGHS's arrays, and the instance that can undo the presolve.
pub(super) struct Presolved {
    pub size: Size,
    constant: f64,
    costs: Vec<f64>,
    /// Of the columns, and then of the rows.
    lower: Vec<f64>,
    upper: Vec<f64>,
    starts: Vec<HighsInt>,
    rows: Vec<HighsInt>,
    values: Vec<f64>,
    parent: Mutex<Instance>,
}

impl Presolved {
    /// `None` if presolve fails, or finds that there is no optimum.
    pub fn new(mut parent: Instance) -> Option<Self> {
        // Nothing is solved on this instance. With the crossover off, HiGHS would leave out some strong rules.
        parent.choose_barrier().set("run_crossover", "on");
        let highs = parent.0.as_mut_ptr();
        // SAFETY: the pointer is to a live instance.
        let (status, counts) = unsafe {
            let counts = [sys::Highs_getPresolvedNumRow, sys::Highs_getPresolvedNumCol, sys::Highs_getPresolvedNumNz];
            (sys::Highs_presolve(highs), counts.map(|count| count(highs) as usize))
        };
        let [m, n, nonzeros] = counts;
        let mut lp = Self {
            size: Size { rows: m, columns: n, nonzeros },
            constant: 0.0,
            costs: vec![0.0; n],
            lower: vec![0.0; n + m],
            upper: vec![0.0; n + m],
            starts: vec![0; n + 1],
            rows: vec![0; nonzeros],
            values: vec![0.0; nonzeros],
            parent: Mutex::new(parent),
        };
        let [rows, columns, entries, sense] = &mut [0; 4];
        // SAFETY: every buffer has the length that HiGHS has just reported, and it skips the null pointer.
        unsafe {
            sys::Highs_getPresolvedLp(
                highs,
                sys::MATRIX_FORMAT_COLUMN_WISE,
                columns,
                rows,
                entries,
                sense,
                &mut lp.constant,
                lp.costs.as_mut_ptr(),
                lp.lower.as_mut_ptr(),
                lp.upper.as_mut_ptr(),
                lp.lower.as_mut_ptr().add(n),
                lp.upper.as_mut_ptr().add(n),
                lp.starts.as_mut_ptr(),
                lp.rows.as_mut_ptr(),
                lp.values.as_mut_ptr(),
                std::ptr::null_mut(),
            );
        }
        // An LP with no optimum also leaves nothing, but has no solution to undo.
        let is_sound = status == sys::STATUS_OK && (m + n > 0 || lp.undo(Self::nothing()).is_some());
        is_sound.then_some(lp)
    }

    /// The solution of the LP with no variables.
    fn nothing() -> Answer {
        Answer { ending: Ending::Optimal, statuses: None, values: Some(Vec::new()), reduced: Some(Vec::new()) }
    }

    fn instance(&self, control: &Control) -> Option<Instance> {
        let Size { rows, columns, nonzeros } = self.size;
        let mut instance = Instance::new(highs::Model::try_new(highs::ColProblem::default()).ok()?);
        instance.set("presolve", "off").obey(control);
        // SAFETY: the arrays are as HiGHS wrote them, for these counts.
        let status = unsafe {
            sys::Highs_passLp(
                instance.0.as_mut_ptr(),
                columns as HighsInt,
                rows as HighsInt,
                nonzeros as HighsInt,
                sys::MATRIX_FORMAT_COLUMN_WISE,
                sys::OBJECTIVE_SENSE_MINIMIZE,
                self.constant,
                self.costs.as_ptr(),
                self.lower.as_ptr(),
                self.upper.as_ptr(),
                self.lower[columns..].as_ptr(),
                self.upper[columns..].as_ptr(),
                self.starts.as_ptr(),
                self.rows.as_ptr(),
                self.values.as_ptr(),
            )
        };
        (status != sys::STATUS_ERROR).then_some(instance)
    }

    /// A point of the presolved LP that is optimal, or near it.
    pub fn solve(&self, method: HighsMethod, watch: Watch<'_>, control: &Control) -> Option<Answer> {
        if self.size.rows + self.size.columns == 0 {
            return Some(Self::nothing());
        }
        let mut instance = self.instance(control)?;
        let answer = match method {
            HighsMethod::Simplex => instance.choose_simplex(),
            HighsMethod::Barrier => instance.choose_barrier(),
            HighsMethod::Pdlp => instance
                .set("solver", "pdlp")
                .set("kkt_tolerance", FIRST_ORDER)
                .set("pdlp_iteration_limit", PDLP_ITERATIONS),
        }
        .run(watch);
        let is_usable = match answer.ending {
            Ending::Optimal => true,
            Ending::Undecided | Ending::OutOfIterations => {
                method == HighsMethod::Pdlp || instance.error() <= USABLE_POINT
            }
            _ => false,
        };
        is_usable.then_some(answer)
    }

    /// The point of the LP before presolve. HiGHS's C interface cannot take a basis back.
    pub fn undo(&self, answer: Answer) -> Option<Answer> {
        let (values, reduced) = answer.values.zip(answer.reduced)?;
        assert!(values.len() == self.size.columns && reduced.len() == self.lower.len());
        let (mut parent, duals) = (lock(&self.parent), reduced[values.len()..].as_ptr());
        // SAFETY: there is a number for each of the presolved LP's columns and rows.
        let status = unsafe { sys::Highs_postsolve(parent.0.as_mut_ptr(), values.as_ptr(), reduced.as_ptr(), duals) };
        let undone = Answer { ending: answer.ending, statuses: None, ..parent.answer() };
        (status != sys::STATUS_ERROR && undone.values.is_some()).then_some(undone)
    }
}
