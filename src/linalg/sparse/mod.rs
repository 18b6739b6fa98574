//! Sparse LU: singletons, then Markowitz pivoting, then a dense tail; and factors of a basis that take updates.

mod buckets;
mod factor;
mod kernel;
mod lines;
mod markowitz;
mod singletons;
mod sweep;

pub(crate) use factor::Factor;
pub(crate) use kernel::{KernelLu, Purpose};

/// A sparse vector, as `(index, value)` in any order.
pub(crate) type Entries = Vec<(u32, f64)>;
