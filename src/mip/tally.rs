//! The counts of a search.

/// What a search did, beyond its [`Report`](crate::Report).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The nodes that symmetry closed before their LP was solved.
    pub pruned: u64,
    /// The bounds that symmetry tightened, over all nodes.
    pub fixed: u64,
    /// The nodes whose LP was solved by folding it.
    pub folded: u64,
    /// The rows that were added at the root.
    pub cuts: u64,
    /// The pivots of strong branching and of heuristics.
    pub probing_pivots: u64,
    /// The nodes that HiGHS's search has solved.
    pub highs_nodes: u64,
    pub(super) nodes: u64,
    pub(super) splits: u64,
    pub(super) pivots: u64,
}

impl Tally {
    pub(super) fn all_nodes(self) -> u64 {
        self.nodes + self.highs_nodes
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            pruned: self.pruned + other.pruned,
            fixed: self.fixed + other.fixed,
            folded: self.folded + other.folded,
            cuts: self.cuts + other.cuts,
            probing_pivots: self.probing_pivots + other.probing_pivots,
            highs_nodes: self.highs_nodes + other.highs_nodes,
            nodes: self.nodes + other.nodes,
            splits: self.splits + other.splits,
            pivots: self.pivots + other.pivots,
        }
    }
}
