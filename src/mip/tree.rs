//! The open nodes.

use std::cmp::Ordering;
use std::sync::Arc;

use super::domain::Change;
use super::pseudocosts::Branch;
use super::relaxation::Start;
use super::symmetry::Pin;

/// What a solved node has added to its ancestors' bounds. Its descendants share it.
pub(super) struct Lineage {
    pub pin: Option<Pin>,
    pub changes: Vec<Change>,
    pub before: Option<Arc<Lineage>>,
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
    /// The order in which its lane made nodes.
    pub number: u64,
    /// What sets it apart from its sibling; the root has none.
    pub decision: Option<Change>,
    /// The pseudocost that its optimum tells of.
    pub branch: Option<Branch>,
    pub parent: Option<Arc<Lineage>>,
    pub start: Start,
}

impl Node {
    /// From the root to the parent.
    pub fn ancestors(&self) -> Vec<&Lineage> {
        let mut path: Vec<&Lineage> =
            std::iter::successors(self.parent.as_deref(), |path| path.before.as_deref()).collect();
        path.reverse();
        path
    }
}

/// The greatest node is the one to solve next: that of the least bound, and of several the oldest, which
/// starts a plunge elsewhere.
impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(other.number.cmp(&self.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}
