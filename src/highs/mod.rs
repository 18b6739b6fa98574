//! good_lp and HiGHS: every foreign call to them.

mod arrays;
mod build;
mod callback;
mod exchange;
mod instance;
mod methods;
mod native;
mod presolve;
mod quadratic;
mod route;
mod work;
mod worker;

pub(crate) use instance::{Answer, Ending};
pub(crate) use native::{Algorithm, Interior, Timed, barrier_point, time_native, time_own_crossover, version};
pub(crate) use route::{Solved, solve};
