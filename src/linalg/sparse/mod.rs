//! Sparse LU: singletons, then Markowitz pivoting, then a dense tail; and factors of a basis that take updates.

mod blocks;
mod buckets;
mod factor;
mod lines;
mod lu;
mod markowitz;
mod purpose;
mod sequence;
mod singletons;
mod sweep;

pub(crate) use factor::Factor;
pub(crate) use lines::Entries;
pub(crate) use lu::SparseLu;
pub(crate) use purpose::Purpose;
