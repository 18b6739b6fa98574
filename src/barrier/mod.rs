//! A primal-dual barrier method that can start from a rough point.
//!
//! Each finite bound has a positive *slack* and a positive *price*, and their products fall to zero together. The steps are
//! Mehrotra's, with Gondzio's correctors. Small proximal terms make the [Newton system](newton) quasi-definite, whatever free
//! columns and dependent rows the LP has.
//!
//! It gives no verdict. On an LP with no optimum it stalls, and returns nothing.

mod method;
mod newton;
mod plan;
mod start;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use plan::Barrier;
pub(crate) use start::Start;
