//! The open nodes.

use std::cmp::Ordering;
use std::sync::Arc;

use super::pseudocosts::Branch;
use crate::model::BasisStatus;

/// New bounds for a column, in the model's units.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub column: usize,
    pub lower: f64,
    pub upper: f64,
}

/// The changes from the root to a node, whose older part its relatives share.
#[derive(Default)]
pub(super) struct Lineage {
    pub changes: Vec<Change>,
    pub before: Option<Arc<Lineage>>,
}

impl Lineage {
    pub fn all_changes(&self) -> impl Iterator<Item = &Change> {
        std::iter::successors(Some(self), |path| path.before.as_deref()).flat_map(|path| &path.changes)
    }
}

impl Drop for Lineage {
    /// Without recursion, as a path may be longer than the stack is deep.
    fn drop(&mut self) {
        let mut next = self.before.take();
        while let Some(mut path) = next.and_then(Arc::into_inner) {
            next = path.before.take();
        }
    }
}

pub(super) struct Node {
    /// The parent's optimum.
    pub bound: f64,
    /// The order in which nodes were made.
    pub number: u64,
    pub branch: Option<Branch>,
    pub path: Arc<Lineage>,
    /// The parent's optimal basis.
    pub basis: Arc<[BasisStatus]>,
}

/// The greatest node is the one to solve next: that of the least bound, and of several the newest.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Node {}
