//! A decision that takes a column away from its common end.

use std::sync::Arc;

use crate::symmetry::{Generators, Transversal};

pub(in crate::mip) struct Pin {
    pub(super) column: usize,
    /// The least value of the column times its sign.
    pub(super) least: f64,
    /// If the generators move the column: the ways to it under the symmetries that fix the earlier pins' columns, and
    /// those that fix this one too.
    pub(super) link: Option<(Transversal, Arc<Generators>)>,
}
