//! Pushes: moving an optimal solution, within its face, until so many variables are at bounds that the rest are a basis.
//!
//! The primal and the dual push are one routine on two [`Side`]s. The dual side is the dual LP's: its nonbasic
//! variables are the reduced costs of the primal's basic ones. On each side more variables are free to move than a
//! basis has room for. Those outside the basis are *superbasic*, and each push makes one variable nonbasic.
//! [`invariants`] states why the two sides can run apart.

mod both;
mod dense;
mod invariants;
mod screen;
mod side;
mod sparse;
mod step;

pub(super) use both::push_both;
pub(super) use dense::{Directions, Fill, push_dense};
pub(super) use side::Side;
pub(crate) use sparse::SparsePush;
pub(crate) use step::Step;
