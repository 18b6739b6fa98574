//! Certified optimal bases of symmetric linear programs.

#![warn(missing_docs)]

#[cfg(feature = "highs")]
pub mod adapter;
mod branch;
#[cfg(feature = "highs")]
pub mod compare;
mod crossover;
mod families;
mod formats;
#[cfg(feature = "highs")]
mod highs;
mod linalg;
mod model;
mod partition;
mod simplex;
pub mod solved_form;

pub use branch::{MipSolution, branch_and_bound};
pub use crossover::{
    Certificate, Fault, Fold, Pivots, Proof, Report, Seconds, Solution, Status, check, crossover, explain, fold, solve,
};
pub use families::generate;
pub use formats::{BasisFormat, ModelFormat, write_whole};
pub use model::{
    Basis, BasisStatus, Cancel, Error, Limit, Model, ModelBuilder, Partition, Phase, Point, Progress, Regime, Sense,
    Settings, Symmetry,
};
pub use partition::Group;
