//! What the search for a conflict returns.

use super::members::Members;
use crate::model::{Model, Searcher};
use crate::runtime::Limit;

/// Rows and bounds of a model that cannot hold together. Each list is in the model's order.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub(super) members: Members,
    pub(super) model: Model,
    pub(super) is_irreducible: bool,
    pub(super) needs_integrality: bool,
    pub(super) proved_by: Searcher,
    pub(super) limit: Option<Limit>,
}

impl Conflict {
    /// Its rows.
    pub fn rows(&self) -> &[usize] {
        &self.members.rows
    }

    /// The columns whose lower bounds belong to it.
    pub fn lower(&self) -> &[usize] {
        &self.members.lower
    }

    /// The columns whose upper bounds belong to it.
    pub fn upper(&self) -> &[usize] {
        &self.members.upper
    }

    /// These rows and bounds alone, under their names and with no objective.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether the rest has been shown to have a point without any one of its members.
    pub fn is_irreducible(&self) -> bool {
        self.is_irreducible
    }

    /// Whether it is a conflict only in integers. It then has every bound of its rows' columns.
    pub fn needs_integrality(&self) -> bool {
        self.needs_integrality
    }

    /// Whose proof of infeasibility it has. HiGHS's can serve only for a conflict in integers.
    pub fn proved_by(&self) -> Searcher {
        self.proved_by
    }

    /// The limit that has ended the search for a smaller set.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }
}
