//! Equitable partitions, orbits, and the LPs that they fold.
//!
//! A partition is *equitable* when the members of a class share cost and bounds, and every block of a row class and a
//! column class has constant row sums and constant column sums.

mod exact;
mod fold;
mod group;
#[cfg(feature = "orbits")]
mod orbits;
mod refine;
mod witness;

pub(crate) use fold::{Units, average, fold, unfold};
pub use group::Group;
#[cfg(feature = "orbits")]
pub(crate) use orbits::orbits;
pub(crate) use refine::Refiner;
pub(crate) use witness::why_not_equitable;
