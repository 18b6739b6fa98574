//! A HiGHS instance, with the calls that the `highs` crate lacks.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::rc::Rc;
use std::time::Instant;

use highs_sys::{self as sys, HighsInt};

use super::callback::{Callback, Watch};
use crate::model::{BasisStatus, HighsMethod};
use crate::numeric::tolerances::USABLE_POINT;
use crate::runtime::{Control, Limit};

/// HiGHS's `kHighsAnalysisLevelSolverRuntimeData`, which adds the densities to the log.
const RUNTIME_DATA: i32 = 4;
/// The rules of presolve that can take far longer than the solve: the search for dependent equations, which also looks
/// at the clock, and sparsifying.
const RULES_OFF: i32 = 1 << 10 | 1 << 14;
/// The search for parallel rows and columns.
const PARALLEL_RULE: i32 = 1 << 13;

const LOG_CALLBACK: HighsInt = 0;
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

impl Answer {
    /// Whether the run has come to an end of its own.
    pub fn is_decided(&self) -> bool {
        !matches!(self.ending, Ending::Undecided | Ending::OutOfMemory)
    }

    pub fn within_memory(self) -> Result<Self, Limit> {
        if self.ending == Ending::OutOfMemory { Err(Limit::Memory) } else { Ok(self) }
    }
}

unsafe extern "C" fn poll(
    kind: c_int,
    message: *const c_char,
    progress: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: `watch` is the instance's own cell. Callbacks are on only while `Instance::run` has its watch in it. The
    // other pointers are HiGHS's own, and a line of the log ends in a zero.
    unsafe {
        let watch = &mut *(*watch.cast::<Cell<*mut c_void>>()).get().cast::<Watch<'_>>();
        if kind == LOG_CALLBACK {
            // The log cannot interrupt. The watch will refuse the next iteration too.
            CStr::from_ptr(message).to_str().ok().and_then(Callback::from_log).map(watch);
        } else if let Some((progress, reply)) = progress.as_ref().zip(reply.as_mut()) {
            let count =
                if kind == SIMPLEX_CALLBACK { progress.simplex_iteration_count } else { progress.ipm_iteration_count };
            reply.user_interrupt =
                c_int::from(!watch(u32::try_from(count).map_or(Callback::Inner, Callback::Iterated)));
        }
    }
}

pub(super) struct Instance {
    model: highs::Model,
    /// Points to the [`Watch`] of the run under way.
    watch: Rc<Cell<*mut c_void>>,
}

// SAFETY: between two calls an instance holds nothing that belongs to a thread, and its `Rc` has no other owner.
unsafe impl Send for Instance {}

impl Instance {
    pub fn new(mut model: highs::Model) -> Self {
        let watch = Rc::new(Cell::new(std::ptr::null_mut()));
        // SAFETY: the cell lives as long as the model, and no callback is switched on yet.
        unsafe { sys::Highs_setCallback(model.as_mut_ptr(), Some(poll), Rc::as_ptr(&watch).cast_mut().cast()) };
        Self { model, watch }
    }

    /// An instance that is still to be given its LP. At each callback HiGHS copies a vector with an entry for each column
    /// that it had when the callback was set. That makes a wide LP's solve quadratic, unless it had none.
    pub fn empty() -> Option<Self> {
        highs::Model::try_new(highs::ColProblem::default()).ok().map(Self::new)
    }

    pub fn as_mut_ptr(&mut self) -> *mut c_void {
        self.model.as_mut_ptr()
    }

    /// Sets what all our runs share. Presolve knows no callback, but looks at a time limit.
    pub fn obey(&mut self, control: &Control) {
        if let Some(deadline) = control.deadline {
            self.set("time_limit", deadline.saturating_duration_since(Instant::now()).as_secs_f64() + 0.1);
        }
        self.set("threads", 1).set("allow_unbounded_or_infeasible", true);
    }

    /// Has the next run end at IPX's interior point.
    pub fn choose_barrier(&mut self) -> &mut Self {
        self.set("solver", "ipx").set("run_crossover", "off").set("simplex_iteration_limit", 0);
        self.set("presolve_rule_off", RULES_OFF)
    }

    /// Has its presolve look for no parallel rows and columns either.
    pub fn skip_parallel_lines(&mut self) -> &mut Self {
        self.set("presolve_rule_off", RULES_OFF | PARALLEL_RULE)
    }

    /// Has the next run use the simplex, and tell its watch of each rebuild.
    pub fn choose_simplex(&mut self) -> &mut Self {
        self.set("solver", "simplex").set("presolve", "off").set("log_to_console", false);
        self.set("log_dev_level", 1).set("highs_analysis_level", RUNTIME_DATA).set("output_flag", true)
    }

    /// Sets an option. One that HiGHS does not know costs speed at most, so it is only logged.
    pub fn set(&mut self, option: &str, value: impl highs::HighsOptionValue) -> &mut Self {
        if !self.takes(option, value) {
            log::debug!("HiGHS refused the option {option}");
        }
        self
    }

    /// Sets an option, and says whether HiGHS has accepted it.
    pub fn takes(&mut self, option: &str, value: impl highs::HighsOptionValue) -> bool {
        self.model.try_set_option(option, value).is_ok()
    }

    pub fn set_row_bounds(&mut self, lower: &[f64], upper: &[f64]) -> bool {
        let rows = self.model.num_rows();
        assert!(lower.len() == rows && upper.len() == rows);
        let (highs, last) = (self.model.as_mut_ptr(), rows as HighsInt - 1);
        // SAFETY: both slices have an entry for each row.
        rows == 0 || unsafe { sys::Highs_changeRowsBoundsByRange(highs, 0, last, lower.as_ptr(), upper.as_ptr()) } >= 0
    }

    /// Solves, for as long as `watch` allows.
    pub fn run(&mut self, watch: Watch<'_>) -> Answer {
        self.run_with(&[LOG_CALLBACK, SIMPLEX_CALLBACK, BARRIER_CALLBACK], watch)
    }

    /// Solves to the end, and tells `watch` only what the log says.
    pub fn run_logged(&mut self, watch: Watch<'_>) -> Answer {
        self.set("log_to_console", false).set("output_flag", true).run_with(&[LOG_CALLBACK], watch)
    }

    /// Solves with no callback, for the benchmark.
    pub fn run_unwatched(&mut self) -> Answer {
        self.run_with(&[], &mut |_| true)
    }

    fn run_with(&mut self, callbacks: &[HighsInt], mut watch: Watch<'_>) -> Answer {
        let highs = self.as_mut_ptr();
        self.watch.set((&raw mut watch).cast());
        // SAFETY: `watch` outlives the run, and the callbacks are switched off again before it goes.
        unsafe {
            callbacks.iter().for_each(|&kind| _ = sys::Highs_startCallback(highs, kind));
            sys::Highs_run(highs);
            callbacks.iter().for_each(|&kind| _ = sys::Highs_stopCallback(highs, kind));
        }
        self.answer()
    }

    /// Forgets the last run's solution.
    pub fn clear(&mut self) -> &mut Self {
        // SAFETY: the pointer is to a live instance.
        unsafe { sys::Highs_clearSolver(self.as_mut_ptr()) };
        self
    }

    /// Solves by one of HiGHS's methods, without presolve, to a point that is optimal or near it.
    pub fn point(&mut self, method: HighsMethod, watch: Watch<'_>) -> Option<Answer> {
        let answer = match method {
            HighsMethod::Simplex => self.choose_simplex(),
            HighsMethod::Hipo => self.choose_barrier().set("solver", "hipo"),
            _ => self.choose_barrier(),
        }
        .set("presolve", "off")
        .run(watch);
        let is_usable = match answer.ending {
            Ending::Optimal => true,
            Ending::Undecided | Ending::OutOfIterations => self.error() <= USABLE_POINT,
            _ => false,
        };
        is_usable.then_some(Answer { statuses: None, ..answer })
    }

    /// HiGHS's own crossover, without its clean-up. Only the benchmark calls it.
    pub fn native_crossover(&mut self, values: &[f64], reduced: &[f64]) -> Answer {
        let (m, n) = (self.model.num_rows(), self.model.num_cols());
        assert!(values.len() >= n && reduced.len() == n + m);
        let (highs, duals) = (self.model.as_mut_ptr(), reduced[n..].as_ptr());
        // SAFETY: the slices have the lengths that are passed, and the matrix is stored by columns, as HiGHS assumes.
        unsafe { sys::Highs_crossover(highs, n as HighsInt, m as HighsInt, values.as_ptr(), reduced.as_ptr(), duals) };
        self.answer()
    }

    /// An integer of HiGHS's information on the last run, or 0 if there is none.
    fn info(&self, name: &CStr) -> HighsInt {
        let mut value = 0;
        // SAFETY: the name ends in a zero, and `value` is the one integer that is written.
        unsafe { sys::Highs_getIntInfoValue(self.model.as_ptr(), name.as_ptr(), &mut value) };
        value
    }

    /// The largest relative error of the last run's point: in its bounds, its rows, its duals or its gap.
    pub fn error(&self) -> f64 {
        let read = |name: &CStr| {
            let mut value = f64::INFINITY;
            // SAFETY: the name ends in a zero, and `value` is the one number that is written.
            unsafe { sys::Highs_getDoubleInfoValue(self.model.as_ptr(), name.as_ptr(), &mut value) };
            value
        };
        let names = [
            c"max_relative_primal_infeasibility",
            c"max_relative_dual_infeasibility",
            c"max_relative_dual_residual_error",
            c"primal_dual_objective_error",
        ];
        names.map(read).into_iter().fold(0.0, f64::max)
    }

    /// The nodes and the bound of the last run's branch-and-bound.
    pub fn nodes_and_bound(&self) -> (u64, f64) {
        let (highs, mut nodes, mut bound) = (self.model.as_ptr(), 0, f64::NEG_INFINITY);
        // SAFETY: the names end in a zero, and each call writes one number.
        unsafe {
            sys::Highs_getInt64InfoValue(highs, c"mip_node_count".as_ptr(), &mut nodes);
            sys::Highs_getDoubleInfoValue(highs, c"mip_dual_bound".as_ptr(), &mut bound);
        }
        (nodes.max(0) as u64, bound)
    }

    pub fn ending(&self) -> Ending {
        // SAFETY: the pointer is to a live instance.
        match unsafe { sys::Highs_getModelStatus(self.model.as_ptr()) } {
            sys::MODEL_STATUS_OPTIMAL => Ending::Optimal,
            sys::MODEL_STATUS_INFEASIBLE => Ending::Infeasible,
            sys::MODEL_STATUS_UNBOUNDED => Ending::Unbounded,
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Ending::OutOfIterations,
            OUT_OF_MEMORY => Ending::OutOfMemory,
            _ => Ending::Undecided,
        }
    }

    /// The `vector`, if this `status` of the last run says that it has one.
    fn usable(&self, vector: Vec<f64>, status: &CStr) -> Option<Vec<f64>> {
        (self.info(status) != 0 && vector.iter().all(|v| v.is_finite())).then_some(vector)
    }

    /// The columns' values after the last run.
    pub fn values(&self) -> Option<Vec<f64>> {
        let (mut values, none) = (vec![0.0; self.model.num_cols()], std::ptr::null_mut());
        // SAFETY: the buffer has an entry for each column, and HiGHS skips null pointers.
        unsafe { sys::Highs_getSolution(self.model.as_ptr(), values.as_mut_ptr(), none, none, none) };
        self.usable(values, c"primal_solution_status")
    }

    pub fn answer(&self) -> Answer {
        let (highs, m, n) = (self.model.as_ptr(), self.model.num_rows(), self.model.num_cols());
        let (ending, mut reduced, mut codes) = (self.ending(), vec![0.0; n + m], vec![-1; n + m]);
        // SAFETY: each buffer has an entry for each column or row, and HiGHS skips null pointers.
        unsafe {
            let (reduced, none) = (reduced.as_mut_ptr(), std::ptr::null_mut());
            sys::Highs_getSolution(highs, none, reduced, none, reduced.add(n));
            // HiGHS's crossover alone leaves a basis without saying so.
            if ending == Ending::Optimal || self.info(c"basis_validity") != 0 {
                sys::Highs_getBasis(highs, codes.as_mut_ptr(), codes.as_mut_ptr().add(n));
            }
        }
        Answer {
            ending,
            statuses: codes.iter().map(|&code| BasisStatus::from_code(code, 0.0, 0.0)).collect(),
            values: self.values(),
            reduced: self.usable(reduced, c"dual_solution_status"),
        }
    }
}

/// HiGHS's `kMemoryLimit`, which its C header does not name.
const OUT_OF_MEMORY: HighsInt = 18;

// HiGHS refers weakly to an initialiser that its thread-local does not have. Unless that is hidden, a shared library
// lists the name, and would call any other copy's.
#[cfg(target_os = "linux")]
std::arch::global_asm!(
    ".weak _ZTHN17HighsTaskExecutor25threadLocalWorkerDequePtrE",
    ".hidden _ZTHN17HighsTaskExecutor25threadLocalWorkerDequePtrE",
);
