//! The primal simplex at the cost of what it touches.
//!
//! It keeps no factors, only a [matching](matching) of the basic columns with the nonbasic rows. A [solve](solve) follows
//! the matching from its nonzeros, and factors only the circles that it meets. So a new row costs nothing, and there is
//! nothing to rebuild after a rollback. Where that would take longer than the whole simplex, or doubles leave any doubt,
//! it gives up.

mod budget;
mod descent;
mod matching;
mod order;
mod settle;
mod solve;

pub(super) use budget::Budget;
pub(super) use descent::{Aim, Descent, Ending};
pub(super) use matching::complete_matching;
pub(super) use solve::substitute;
