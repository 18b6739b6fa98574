//! Ways to a good point that prove nothing. Whatever they find is judged before it becomes the incumbent.

mod dive;
mod improver;
mod subgroup;
mod walk;

pub(super) use dive::dive;
pub(super) use improver::{Improver, first_point};
