//! The handle, and the guard around every call on it.

use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, Once, PoisonError, TryLockError};

use orbital_crossover::{Cancel, Error, Limit, Model, Settings, Solution, wait_for_threads};

use crate::codes::{ORBX_ERROR, ORBX_MODEL_NOTSET, ORBX_OK, ORBX_WARNING};

/// Why a call has failed.
pub type Fault = Box<dyn std::error::Error>;

/// Runs are numbered, so that a cancel holds for its own run, whose workers may outlast it, and for no later one.
#[derive(Default)]
struct Runs {
    ended: AtomicU64,
    cancelled: AtomicU64,
}

#[derive(Default)]
pub struct State {
    pub model: Option<Model>,
    pub settings: Settings,
    pub status: c_int,
    pub solution: Option<Solution>,
    /// What a call that has not failed has to say.
    pub remark: String,
    runs: Arc<Runs>,
}

impl State {
    pub fn model(&self) -> Result<&Model, Fault> {
        self.model.as_ref().ok_or_else(|| "there is no model: call orbx_pass_lp first".into())
    }

    /// Notes that a limit has ended a run, and returns the code for that.
    pub fn warn_of(&mut self, limit: Limit) -> c_int {
        self.remark = format!("the run was ended by a limit: {limit}");
        ORBX_WARNING
    }

    pub fn forget_result(&mut self) {
        (self.status, self.solution) = (ORBX_MODEL_NOTSET, None);
    }

    /// Runs `job` under the settings, so that `orbx_cancel` ends it. One that refuses its input is no run.
    pub fn run<T>(&self, job: impl FnOnce(&Settings) -> Result<T, Error>) -> Result<T, Error> {
        let (runs, number) = (self.runs.clone(), self.runs.ended.load(SeqCst));
        let result = job(&self.settings.clone().cancel(Cancel::when(move || runs.cancelled.load(SeqCst) > number)))?;
        self.runs.ended.fetch_add(1, SeqCst);
        Ok(result)
    }
}

/// A model with its options and its last result.
pub struct Orbx {
    state: Mutex<State>,
    message: Mutex<CString>,
    runs: Arc<Runs>,
}

/// Runs `work` on the handle's state, and keeps its message. No panic gets past this.
pub unsafe fn call(orbx: *const Orbx, work: impl FnOnce(&mut State) -> Result<c_int, Fault>) -> c_int {
    // SAFETY: a handle that is not null is from `orbx_create`, and has not been destroyed.
    let Some(orbx) = (unsafe { orbx.as_ref() }) else { return ORBX_ERROR };
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let mut state = match orbx.state.try_lock() {
            Ok(state) => state,
            Err(TryLockError::Poisoned(state)) => state.into_inner(),
            Err(TryLockError::WouldBlock) => return Err("another thread is in a call on this handle".into()),
        };
        work(&mut state).map(|code| (code, std::mem::take(&mut state.remark)))
    }));
    let (code, message) = match outcome {
        Ok(Ok(done)) => done,
        Ok(Err(fault)) => (ORBX_ERROR, fault.to_string()),
        Err(_) => (ORBX_ERROR, "internal error: a panic ended the call".into()),
    };
    *orbx.message.lock().unwrap_or_else(PoisonError::into_inner) = CString::new(message).unwrap_or_default();
    code
}

/// Reads the handle's state, and leaves its message. Nothing if the handle is null or busy.
pub unsafe fn peek<T>(orbx: *const Orbx, read: impl FnOnce(&State) -> T) -> Option<T> {
    // SAFETY: as in `call`.
    unsafe { orbx.as_ref() }?.state.try_lock().ok().map(|state| read(&state))
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn orbx_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// 1 if HiGHS is built in. Otherwise 0, and `orbx_solve` uses our own simplex.
#[unsafe(no_mangle)]
pub extern "C" fn orbx_has_highs() -> c_int {
    cfg!(feature = "highs").into()
}

/// A handle with no model, and the default options.
#[unsafe(no_mangle)]
pub extern "C" fn orbx_create() -> *mut Orbx {
    // A panic is told by the call's message. The library has a Rust runtime of its own, so no host's hook is replaced.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| std::panic::set_hook(Box::new(|_| ())));
    let state = State::default();
    Box::into_raw(Box::new(Orbx { runs: state.runs.clone(), state: Mutex::new(state), message: Mutex::default() }))
}

/// Frees a handle, which may be null. It waits for any HiGHS that a limit has left winding down, of this handle or
/// another, so destroy every handle before the program exits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_destroy(orbx: *mut Orbx) {
    if !orbx.is_null() {
        // SAFETY: the handle is from `orbx_create`, and no other call has it.
        drop(unsafe { Box::from_raw(orbx) });
        wait_for_threads();
    }
}

/// Why the last call has failed or warned, or why `orbx_check` has rejected a basis; otherwise "". The text lasts
/// until the next call on the handle that returns a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_message(orbx: *const Orbx) -> *const c_char {
    // SAFETY: as in `call`.
    match unsafe { orbx.as_ref() } {
        Some(orbx) => CStr::as_ptr(&orbx.message.lock().unwrap_or_else(PoisonError::into_inner)),
        None => c"the handle is null".as_ptr(),
    }
}

/// Ends the run that is under way on this handle, or else the next one, with `ORBX_MODEL_INTERRUPT`. It may be called
/// from any thread, and from a signal handler. It leaves the message as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orbx_cancel(orbx: *mut Orbx) -> c_int {
    // SAFETY: as in `call`.
    let Some(Orbx { runs, .. }) = (unsafe { orbx.as_ref() }) else { return ORBX_ERROR };
    runs.cancelled.fetch_max(runs.ended.load(SeqCst) + 1, SeqCst);
    ORBX_OK
}
