//! Numbers, vectors and sparse matrices, and every tolerance.

mod components;
mod decimal;
mod indices;
mod magnitude;
mod matrix;
mod packed;
mod quotient;
mod simd;
pub(crate) mod tolerances;
mod wide;

pub(crate) use components::Components;
pub(crate) use decimal::{Decimal, decimal_sum};
pub(crate) use indices::{NONE, positions};
pub(crate) use magnitude::is_whole;
pub(crate) use magnitude::smallest_nonzero;
pub(crate) use magnitude::typical_size;
pub(crate) use magnitude::{max_norm, power_of_two};
pub(crate) use matrix::Matrix;
pub(crate) use packed::Packed;
pub(crate) use quotient::quotient;
pub(crate) use quotient::times_power_of_two;
pub(crate) use simd::vectorised;
pub(crate) use wide::Wide;
