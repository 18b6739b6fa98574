//! Symmetry in the tree: orbital branching and fixing, and isomorphism pruning.
//!
//! Each column has a *common* end of its range, usually 0. Of a branching's two children, one *pins* the column away from
//! that end, and counts as the left one. Among a solution's symmetric images, the search only has to keep the leftmost.
//!
//! Let a symmetry take a solution in this node to an image that satisfies the node's first `k` pins. The image either
//! leaves the node's path to the left, or follows it as far as the next pin. So the solution need only be kept if its image
//! is within the bounds that the path has up to there. Using only some of the symmetries prunes less, and is never wrong.

mod detect;
mod images;
mod pin;
mod reduce;
#[cfg(test)]
mod tests;

pub(super) use detect::Symmetries;
pub(super) use pin::Pin;
pub(super) use reduce::{History, Orbits, Pruner};
