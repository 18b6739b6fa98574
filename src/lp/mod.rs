//! The computational form of an LP, its solutions, and its units.

mod accuracy;
mod factored;
mod form;
mod ray;
mod scaling;
mod vertex;

pub(crate) use accuracy::Units;
pub(crate) use factored::Factored;
pub(crate) use form::Lp;
pub(crate) use ray::Ray;
pub(crate) use scaling::Scaling;
pub(crate) use vertex::Slacks;
pub(crate) use vertex::{FoundBasis, Inverse, Iterate, Vertex};
