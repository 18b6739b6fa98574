//! The dual simplex on an explicit, dense tableau, for small LPs whose bounds only tighten.
//!
//! The tableau leaves out the fixed columns and the rows that are far from their bounds, so it shrinks as a search goes
//! deeper. A row comes back when a solution violates it. Its errors are never refined away: the caller judges each result.

mod build;
mod dual;
mod state;

pub(crate) use dual::Tabled;
pub(crate) use state::Tableau;
