//! The sparse `L·D·Lᵀ` of a *quasi-definite* matrix `[−P, Aᵀ; A, Q]`, in which `P` and `Q` are positive diagonals that change.
//!
//! Such a matrix can be factored in any order (Vanderbei), so the order is chosen once, for sparsity alone. A dense row or
//! column of `A` then comes last, and fills nothing in.
//!
//! The order and the supernodes are `faer`'s. The arithmetic is ours, since most supernodes of an LP have a few entries, and
//! `faer` takes several times as long over those. It could not be interrupted either.

mod factors;
mod pattern;
#[cfg(test)]
mod tests;

pub(crate) use factors::Ldlt;
pub(crate) use pattern::{FillOrder, Pattern};
