//! Numbers, vectors and sparse matrices, and every tolerance.

mod components;
mod decimal;
mod indices;
mod magnitude;
mod matrix;
mod packed;
mod quotient;
mod simd;
mod submatrix;
pub(crate) mod tolerances;
mod wide;

pub(crate) use components::Components;
pub(crate) use decimal::{Decimal, decimal_sum, spelled_sum};
pub(crate) use indices::{NONE, positions};
pub(crate) use magnitude::{is_whole, key, max_norm, of_key, power_of_two, smallest_nonzero, typical_size};
pub(crate) use matrix::Matrix;
pub(crate) use packed::Packed;
pub(crate) use quotient::{quotient, times_power_of_two};
pub(crate) use simd::vectorised;
pub(crate) use submatrix::Submatrix;
pub(crate) use wide::Wide;
