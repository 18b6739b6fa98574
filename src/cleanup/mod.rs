//! From a basis to a certified verdict, with as many digits as that takes: the simplex, then the simplex on magnified
//! errors, then rationals.

mod decide;
mod doubles;
mod magnify;
mod rationals;
mod state;
mod verdict;

pub(crate) use rationals::conclude_exactly;
pub(crate) use state::{Cleanup, Noise};
pub(crate) use verdict::Verdict;
