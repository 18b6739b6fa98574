//! How much work HiGHS gets for each unit of ours.
//!
//! Whichever search is ahead of this pace waits for the other, which then has its core. So the pace shares out the threads,
//! and it also decides which of two proofs came first.

use crate::model::Searcher;

/// A bound is clearly better if it leaves at most this share of the other's gap.
const CLEARLY: f64 = 0.8;

/// Which search is expected to end first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Favourite {
    /// Ours, because of a group that HiGHS can make little use of.
    OursByFar,
    Ours,
    /// Nothing tells. Most models are HiGHS's then.
    Open,
    Highs,
}

/// What the choice of a favourite goes by.
pub(super) struct Standings {
    pub is_design: bool,
    pub incumbent: Option<f64>,
    /// The root's bound, rounded up to a step.
    pub root: f64,
    pub ours: f64,
    /// HiGHS's bound, unless that does not count.
    pub highs: Option<f64>,
    /// Whether HiGHS has all of its root's cuts.
    pub has_left_root: bool,
    pub finder: Option<Searcher>,
}

impl Favourite {
    pub fn by(Standings { is_design, incumbent, root, ours, highs, has_left_root, finder }: Standings) -> Self {
        let own = if is_design { Self::OursByFar } else { Self::Ours };
        let Some(told) = highs else { return if is_design { own } else { Self::Open } };
        let highs = told.max(root);
        // With no incumbent, the gap is taken to be twice what the better search has gained on the root.
        let best = incumbent.unwrap_or(2.0 * ours.max(highs) - root);
        let has_better_bound = told >= root && best - ours < CLEARLY * (best - highs);
        let has_better_point = has_left_root && finder == Some(Searcher::Ours) && ours >= highs;
        if best - highs < CLEARLY * (best - ours) {
            Self::Highs
        } else if is_design || has_better_bound || has_better_point {
            own
        } else {
            Self::Open
        }
    }

    /// The work on neighbourhoods for each unit of our tree's.
    pub fn neighbourhoods(self) -> f64 {
        match self {
            Self::OursByFar => 0.0,
            Self::Ours => 0.15,
            Self::Open => 0.5,
            Self::Highs => 2.0,
        }
    }

    /// HiGHS may do this many times the work that it has earned. It gets our incumbents only where that lead ends.
    pub fn lead(self) -> f64 {
        if self == Self::OursByFar { 1.5 } else { 2.5 }
    }

    pub fn pace(self) -> f64 {
        match self {
            Self::OursByFar => 0.2,
            Self::Ours => 0.5,
            Self::Open => 1.25,
            Self::Highs => 2.5,
        }
    }
}
