//! good_lp and HiGHS: every foreign call to them, and the race of their methods with ours.

mod arrays;
mod build;
mod callback;
mod exchange;
mod hipo;
mod instance;
mod mailbox;
mod methods;
mod native;
mod own;
mod points;
mod presolve;
mod quadratic;
mod route;
mod search;
mod work;
mod worker;

pub(crate) use hipo::is_loaded as has_hipo;
pub use hipo::load_hipo;
pub(crate) use instance::{Answer, Ending};
pub(crate) use mailbox::{Mailbox, News};
pub(crate) use native::{
    Algorithm, Interior, Timed, barrier_point, pdlp_point, time_native, time_own_crossover, version,
};
pub(crate) use points::Solved;
pub(crate) use route::solve;
pub(crate) use search::{Assignment, HighsSearch, Scope};
