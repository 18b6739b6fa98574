//! Pushes: moving an optimal solution, within its face, until so many variables are at bounds that the rest are a basis.
//!
//! The primal and the dual push are one routine on two [`Side`]s. On each, some variables are *loose* (basic in the
//! primal, nonbasic in the dual) and the others are held. Moving loose variables keeps both solutions optimal. There
//! are more loose variables than a basis has room for, and each push *stops* one at a bound. Held variables never
//! move, so the two sides are independent, and any result of the one combines with any of the other into a basis.

mod dense;
mod screen;
mod side;
mod sparse;
mod step;

pub(crate) use dense::{Directions, Fill, push_dense};
pub(crate) use side::Side;
pub(crate) use sparse::SparsePush;
pub(crate) use step::Step;
