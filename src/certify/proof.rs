//! Proofs that a model has no optimum.

/// Why a model is infeasible or unbounded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Proof {
    /// This column's lower bound is above its upper bound.
    CrossedColumn(usize),
    /// This row's lower bound is above its upper bound.
    CrossedRow(usize),
    /// A Farkas ray: a multiplier `y` for each row, such that the largest value of `yᵀAx` within the columns' bounds
    /// is below the smallest that the rows' bounds allow.
    Infeasible(Vec<f64>),
    /// A feasible point, and a direction in which it stays feasible while the objective improves.
    #[non_exhaustive]
    Unbounded {
        /// A value for each column.
        point: Vec<f64>,
        /// A change for each column.
        direction: Vec<f64>,
    },
    /// This integer column has no integer between its bounds.
    NoInteger(usize),
    /// The integer columns of this row have coefficients with a common divisor, and no multiple of it fits the row.
    Indivisible(usize),
    /// Branching has divided the integer points among parts of the relaxation, and each part was proved empty by a ray,
    /// a row or a divisor, or to be an image of another. Those proofs were checked one by one, and are not kept.
    #[non_exhaustive]
    Exhausted {
        /// The number of parts.
        leaves: u64,
    },
    /// HiGHS's branch-and-bound has found no integer point, on a model whose numbers suit its tolerances. This is the one
    /// proof that this crate has not checked; [`Search::Ours`](crate::Search::Ours) never gives it.
    ByHighs,
}

impl Proof {
    /// The proof that a variable's bounds are crossed.
    pub(crate) fn crossed(variable: usize, columns: usize) -> Self {
        variable.checked_sub(columns).map_or(Self::CrossedColumn(variable), Self::CrossedRow)
    }
}
