//! Column generation over identical blocks (Dantzig and Wolfe), for those whose counts do not split.
//!
//! A *pattern* is a solution of one block's own rows, such as one nurse's month or one bin's items. The *master* LP says
//! how many blocks take each pattern, so it has no symmetry left, and its optimum is far above the relaxation's.

mod dive;
mod generation;
mod master;
mod pricing;

pub(super) use dive::generate_patterns;
pub(super) use generation::Generator;
