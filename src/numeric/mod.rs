//! Numbers, vectors and sparse matrices, and every tolerance.

mod indices;
mod magnitude;
mod matrix;
mod packed;
mod simd;
pub(crate) mod tolerances;

pub(crate) use indices::{NONE, positions};
pub(crate) use magnitude::{max_norm, power_of_two};
pub(crate) use matrix::Matrix;
pub(crate) use packed::Packed;
pub(crate) use simd::vectorised;
