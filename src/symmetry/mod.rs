//! Equitable partitions, also behind rounding errors and reflections; orbits; and the LPs that they fold.
//!
//! A partition is *equitable* when the members of a class share cost and bounds, and every block of a row class and a
//! column class has constant row sums and constant column sums.

mod causes;
mod clusters;
mod copies;
mod first;
mod fold;
mod hidden;
mod orbitopes;
#[cfg(feature = "orbits")]
mod orbits;
mod permutations;
mod refine;
mod reflection;
mod residue;
mod rounding;
mod signed;
mod witness;

pub(crate) use causes::causes;
pub(crate) use first::{FirstFold, is_worthwhile};
pub(crate) use fold::{ClassUnits, average, fold, unfold};
pub(crate) use hidden::{Search, Uncovered};
pub(crate) use orbitopes::{Orbitope, orbitopes};
#[cfg(feature = "orbits")]
pub(crate) use orbits::automorphisms;
pub(crate) use permutations::{Generators, Moves, Permutation, Shaker, Transversal};
pub(crate) use refine::Refiner;
pub(crate) use reflection::Reflection;
