//! One level's pivots: from an optimal solution with too many basic columns and nonbasic rows to an optimal basis.
//!
//! A rank-revealing LU makes all the degenerate pivots of links against nonbasic rows at once. The columns that it
//! leaves over need a primal push and the rows a dual push, and the two run side by side. The paper
//! makes every pivot on its own.

mod dense;
mod sparse;
mod stepwise;

pub(super) use dense::push_dense_level;
pub(super) use sparse::SparseLevel;
pub(super) use stepwise::push_stepwise_level;
