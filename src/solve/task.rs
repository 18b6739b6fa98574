//! What a solve is about.

use crate::exact::Corrections;
use crate::lp::Lp;
use crate::model::Model;

/// A model whose LP is to be decided.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub model: &'a Model,
    /// The model's LP.
    pub lp: &'a Lp,
    /// The model's exact numbers, if the verdict is to be exact.
    pub corrections: Option<&'a Corrections>,
}
