//! good_lp and HiGHS: every foreign call to them.

mod build;
mod exchange;
mod instance;
mod run;

pub(crate) use instance::{Answer, Ending};
pub(crate) use run::{Algorithm, barrier_point, optimal_basis, time_native, version};
