//! A HiGHS instance, with the calls that the `highs` crate lacks.

use std::ffi::{c_char, c_int, c_void};

use highs_sys::{self as sys, HighsInt};

use crate::model::BasisStatus;

const SIMPLEX_CALLBACK: HighsInt = 1;
const BARRIER_CALLBACK: HighsInt = 2;

/// How a run ended, in HiGHS's opinion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    Optimal,
    Infeasible,
    Unbounded,
    OutOfMemory,
    OutOfIterations,
    #[default]
    Undecided,
}

/// What a run left behind.
#[derive(Clone, Debug, Default)]
pub(crate) struct Answer {
    pub ending: Ending,
    pub statuses: Option<Vec<BasisStatus>>,
    /// The columns' values.
    pub values: Option<Vec<f64>>,
    /// The columns' reduced costs, and then the rows' duals.
    pub reduced: Option<Vec<f64>>,
}

/// Says whether a run should stop.
type Stop<'a> = &'a dyn Fn() -> bool;

unsafe extern "C" fn poll(
    _kind: c_int,
    _message: *const c_char,
    _progress: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    stop: *mut c_void,
) {
    // SAFETY: `stop` is the pointer that `Instance::run` registered, and `reply` is HiGHS's own, or null.
    unsafe {
        if let Some(reply) = reply.as_mut() {
            reply.user_interrupt = c_int::from((*stop.cast::<Stop<'_>>())());
        }
    }
}

pub(super) struct Instance(highs::Model);

impl Instance {
    pub fn new(model: highs::Model) -> Self {
        Self(model)
    }

    /// Sets an option. One that HiGHS does not know costs speed at most, so it is only logged.
    pub fn set(&mut self, option: &str, value: impl highs::HighsOptionValue) -> &mut Self {
        if self.0.try_set_option(option, value).is_err() {
            log::debug!("HiGHS refused the option {option}");
        }
        self
    }

    pub fn set_row_bounds(&mut self, lower: &[f64], upper: &[f64]) -> bool {
        let rows = self.0.num_rows();
        assert!(lower.len() == rows && upper.len() == rows);
        let (highs, last) = (self.0.as_mut_ptr(), rows as HighsInt - 1);
        // SAFETY: both slices have an entry for each row.
        rows == 0 || unsafe { sys::Highs_changeRowsBoundsByRange(highs, 0, last, lower.as_ptr(), upper.as_ptr()) } >= 0
    }

    /// Solves, asking `stop` at each iteration.
    pub fn run(&mut self, stop: Stop<'_>) -> Answer {
        let highs = self.0.as_mut_ptr();
        // SAFETY: `stop` outlives the run, and the callbacks are switched off again before it goes.
        unsafe {
            sys::Highs_setCallback(highs, Some(poll), (&raw const stop).cast_mut().cast());
            sys::Highs_startCallback(highs, SIMPLEX_CALLBACK);
            sys::Highs_startCallback(highs, BARRIER_CALLBACK);
            sys::Highs_run(highs);
            sys::Highs_stopCallback(highs, SIMPLEX_CALLBACK);
            sys::Highs_stopCallback(highs, BARRIER_CALLBACK);
        }
        self.answer()
    }

    /// Solves with no callback, for the benchmark: one would slow HiGHS's crossover up to 15 times.
    pub fn run_unwatched(&mut self) -> Answer {
        // SAFETY: the pointer is to a live instance.
        unsafe { sys::Highs_run(self.0.as_mut_ptr()) };
        self.answer()
    }

    /// HiGHS's own crossover, without its clean-up. Only the benchmark calls it.
    pub fn native_crossover(&mut self, values: &[f64], reduced: &[f64]) -> Answer {
        let (m, n) = (self.0.num_rows(), self.0.num_cols());
        assert!(values.len() >= n && reduced.len() == n + m);
        let (highs, duals) = (self.0.as_mut_ptr(), reduced[n..].as_ptr());
        // SAFETY: the slices have the lengths that are passed, and the matrix is stored by columns, as HiGHS assumes.
        unsafe { sys::Highs_crossover(highs, n as HighsInt, m as HighsInt, values.as_ptr(), reduced.as_ptr(), duals) };
        self.answer()
    }

    /// An integer of HiGHS's information on the last run, or 0 if there is none.
    fn info(&self, name: &std::ffi::CStr) -> HighsInt {
        let mut value = 0;
        // SAFETY: the name ends in a zero, and `value` is the one integer that is written.
        unsafe { sys::Highs_getIntInfoValue(self.0.as_ptr(), name.as_ptr(), &mut value) };
        value
    }

    fn answer(&self) -> Answer {
        let (highs, m, n) = (self.0.as_ptr(), self.0.num_rows(), self.0.num_cols());
        let (mut values, mut reduced, mut codes) = (vec![0.0; n], vec![0.0; n + m], vec![-1; n + m]);
        // SAFETY: each buffer has an entry for each column or row, and HiGHS skips null pointers.
        let status = unsafe {
            let reduced = reduced.as_mut_ptr();
            sys::Highs_getSolution(highs, values.as_mut_ptr(), reduced, std::ptr::null_mut(), reduced.add(n));
            let status = sys::Highs_getModelStatus(highs);
            // HiGHS's crossover alone leaves a basis without saying so.
            if status == sys::MODEL_STATUS_OPTIMAL || self.info(c"basis_validity") != 0 {
                sys::Highs_getBasis(highs, codes.as_mut_ptr(), codes.as_mut_ptr().add(n));
            }
            status
        };
        let usable = |vector: Vec<f64>, status: &std::ffi::CStr| {
            (self.info(status) != 0 && vector.iter().all(|v| v.is_finite())).then_some(vector)
        };
        Answer {
            ending: match status {
                sys::MODEL_STATUS_OPTIMAL => Ending::Optimal,
                sys::MODEL_STATUS_INFEASIBLE => Ending::Infeasible,
                sys::MODEL_STATUS_UNBOUNDED => Ending::Unbounded,
                sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Ending::OutOfIterations,
                OUT_OF_MEMORY => Ending::OutOfMemory,
                _ => Ending::Undecided,
            },
            statuses: codes.iter().map(|&code| BasisStatus::from_code(code, 0.0, 0.0)).collect(),
            values: usable(values, c"primal_solution_status"),
            reduced: usable(reduced, c"dual_solution_status"),
        }
    }
}

/// HiGHS's `kMemoryLimit`, which its C header does not name.
const OUT_OF_MEMORY: HighsInt = 18;
