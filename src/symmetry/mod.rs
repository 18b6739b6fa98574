//! Equitable partitions, orbits, and the LPs that they fold.
//!
//! A partition is *equitable* when the members of a class share cost and bounds, and every block of a row class and a
//! column class has constant row sums and constant column sums.

mod copies;
mod first;
mod fold;
#[cfg(feature = "orbits")]
mod orbits;
mod refine;
mod residue;
mod witness;

pub(crate) use first::{FirstFold, is_worthwhile};
pub(crate) use fold::{ClassUnits, average, fold, unfold};
pub(crate) use refine::Refiner;
