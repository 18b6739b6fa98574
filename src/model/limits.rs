//! Limits on input, each far above any real model. `docs/formats.md` states them.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::fraction::Fraction;

/// The unit tests reach the largest limits at this fraction of them.
const SHRUNK: usize = if cfg!(test) { 500 } else { 1 };

/// Bytes in one line. The LP format may put a whole objective on a line.
pub const LINE_BYTES: usize = 64 << 20;
/// Bytes in one name.
pub const NAME_BYTES: usize = 4096;
/// Bytes of text in one file, after decompression.
pub const TEXT_BYTES: u64 = (16 << 30) / SHRUNK as u64;
/// How many times its own size a compressed file may grow to. Models compress 5 to 50 times.
pub const EXPANSION: u64 = 500;
/// Text up to this size is exempt from [`EXPANSION`].
pub const EXPANSION_EXEMPT_BYTES: u64 = 96 << 20;
/// Rows, and likewise columns. Rows, columns and updates together must fit a `u32`.
pub const DIMENSION: usize = 100_000_000 / SHRUNK;
/// Nonzeros. HiGHS counts them in an `i32`.
pub const NONZEROS: usize = 1_000_000_000 / SHRUNK;
/// Nonzeros of a generated model.
pub const GENERATED_NONZEROS: usize = 50_000_000;
/// Threads.
pub const THREADS: usize = 1024;
/// A bound of this magnitude or more is infinite, as in HiGHS and CPLEX.
pub const INFINITE: f64 = 1e20;
/// A coefficient or a value may be larger, as it is no bound, but not so large as what files write for infinity.
pub const LARGEST_NUMBER: f64 = 1e30;

/// A bound as the model has it.
pub fn as_bound(value: f64) -> f64 {
    if value.abs() >= INFINITE { value * f64::INFINITY } else { value }
}

/// The same for a fraction. One that is only just below [`INFINITE`] stays finite.
pub fn nearest_bound(bound: &Fraction) -> f64 {
    let value = bound.to_f64();
    let is_rounded_up = value.abs() == INFINITE && bound.0.clone().abs() < RBig::from(INFINITE as u128);
    if is_rounded_up { INFINITE.next_down().copysign(value) } else { as_bound(value) }
}

/// Checks the larger of a model's dimensions, and its nonzeros.
pub fn check_size(dimension: usize, nonzeros: usize) -> Result<(), String> {
    if dimension > DIMENSION || nonzeros > NONZEROS {
        return Err(format!("the model is past the limit of {DIMENSION} rows or columns, or {NONZEROS} nonzeros"));
    }
    Ok(())
}
