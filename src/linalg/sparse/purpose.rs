//! How the purpose of a factorisation decides its pivots.

use crate::numeric::Packed;
use crate::numeric::tolerances::{BASIS_FLOORS, CAREFUL_STEP, RANK_FLOORS};

/// What a factorisation is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To choose a well-conditioned submatrix among dependent rows and columns.
    Rank,
    /// The same with little regard for fill: the pivots come nearly in the order of their size.
    CarefulRank,
    /// Many solves and updates with a basis, so sparse factors matter most.
    Updates,
    /// A few solves with a basis, so the time to factor matters most.
    FewSolves,
}

impl Purpose {
    /// The floors under the pivots of `matrix`, in the order in which they are tried.
    pub(super) fn floors(self, matrix: &Packed) -> Vec<f64> {
        match self {
            Self::Rank => RANK_FLOORS.to_vec(),
            Self::CarefulRank => {
                let largest = matrix.triplets().map(|(_, _, a)| a.abs()).fold(0.0, f64::max);
                let falling = std::iter::successors(Some(CAREFUL_STEP * largest), |floor| Some(CAREFUL_STEP * floor));
                falling.take_while(|&floor| floor > RANK_FLOORS[0]).chain(RANK_FLOORS.iter().copied()).collect()
            }
            Self::Updates | Self::FewSolves => BASIS_FLOORS.to_vec(),
        }
    }

    /// The elimination turns dense once a sparse pivot visits more than one entry for this many that the rest could
    /// hold. A dense multiply-add is some hundred times cheaper than a sparse one, and shares out over threads; but
    /// dense factors slow every solve.
    pub(super) fn dense_advantage(self) -> usize {
        if self == Self::FewSolves { 1000 } else { 16 }
    }
}
