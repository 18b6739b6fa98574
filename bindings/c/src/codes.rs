//! The numbers of HiGHS's C API.

use std::ffi::c_int;

use orbital_crossover::{Limit, Status};

/// The call has failed, and `orbx_message` says why.
pub const ORBX_ERROR: c_int = -1;
/// The call has done its job.
pub const ORBX_OK: c_int = 0;
/// A limit has ended the call.
pub const ORBX_WARNING: c_int = 1;

pub const ORBX_MINIMIZE: c_int = 1;
pub const ORBX_MAXIMIZE: c_int = -1;

pub const ORBX_COLWISE: c_int = 1;
pub const ORBX_ROWWISE: c_int = 2;

/// Nonbasic at its lower bound. A row's status refers to its activity.
pub const ORBX_BASIS_LOWER: c_int = 0;
pub const ORBX_BASIS_BASIC: c_int = 1;
pub const ORBX_BASIS_UPPER: c_int = 2;
/// Free and nonbasic, at zero.
pub const ORBX_BASIS_ZERO: c_int = 3;
/// Taken, and never given: at the lower bound if there is one, else at the upper, else at zero.
pub const ORBX_BASIS_NONBASIC: c_int = 4;

/// There has been no run on this model.
pub const ORBX_MODEL_NOTSET: c_int = 0;
/// No result has passed the certificate.
pub const ORBX_MODEL_SOLVE_ERROR: c_int = 4;
pub const ORBX_MODEL_OPTIMAL: c_int = 7;
pub const ORBX_MODEL_INFEASIBLE: c_int = 8;
pub const ORBX_MODEL_UNBOUNDED: c_int = 10;
pub const ORBX_MODEL_TIME_LIMIT: c_int = 13;
/// `orbx_check` has rejected the basis, which tells nothing of the model.
pub const ORBX_MODEL_UNKNOWN: c_int = 15;
pub const ORBX_MODEL_INTERRUPT: c_int = 17;
pub const ORBX_MODEL_MEMORY_LIMIT: c_int = 18;

pub(crate) fn of_status(status: Status) -> c_int {
    match status {
        Status::Optimal => ORBX_MODEL_OPTIMAL,
        Status::Infeasible => ORBX_MODEL_INFEASIBLE,
        Status::Unbounded => ORBX_MODEL_UNBOUNDED,
        Status::Limit(Limit::Time) => ORBX_MODEL_TIME_LIMIT,
        Status::Limit(Limit::Interrupt) => ORBX_MODEL_INTERRUPT,
        Status::Limit(Limit::Memory) => ORBX_MODEL_MEMORY_LIMIT,
        _ => ORBX_MODEL_SOLVE_ERROR,
    }
}
