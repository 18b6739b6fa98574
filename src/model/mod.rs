//! The data that every other room speaks in: models, bases, points, settings and errors.

mod basis;
mod builder;
mod control;
mod error;
pub(crate) mod limits;
mod lp;
mod matrix;
pub(crate) mod memory;
mod names;
mod partition;
mod point;
mod problem;
mod scaling;
mod settings;
pub(crate) mod tolerances;

pub use basis::{Basis, BasisStatus};
pub use builder::ModelBuilder;
pub(crate) use builder::ends;
pub(crate) use control::Control;
#[cfg(feature = "highs")]
pub(crate) use control::Job;
pub use control::{Cancel, Limit, Phase, Progress};
pub use error::Error;
pub(crate) use lp::{Lp, Place, Vertex};
pub(crate) use matrix::{Matrix, Packed};
pub(crate) use names::Names;
pub use partition::Partition;
pub use point::Point;
pub(crate) use problem::Parts;
pub use problem::{Model, Sense};
pub(crate) use scaling::{Scaling, power_of_two};
pub use settings::{Regime, Settings, Symmetry};

/// Marks "no such index" in tables of `u32`.
pub(crate) const NONE: u32 = u32::MAX;

/// The table that takes each of `members` to its position, and every other index below `size` to [`NONE`].
pub(crate) fn positions(members: &[u32], size: usize) -> Vec<u32> {
    let mut table = vec![NONE; size];
    for (position, &member) in members.iter().enumerate() {
        table[member as usize] = position as u32;
    }
    table
}

/// The largest magnitude among `values`.
pub(crate) fn max_norm(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, v| if v.abs() > largest { v.abs() } else { largest })
}
