//! What branching on each column has cost so far.

use crate::numeric::tolerances::{LEAST_DISTANCE, LEAST_LOSS};

/// One child of a branching.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub column: usize,
    pub up: bool,
    /// How far the column's value has to move.
    pub distance: f64,
}

impl Branch {
    /// The down and the up branch on a column with this value.
    pub fn both(column: usize, value: f64) -> [Self; 2] {
        let fraction = value - value.floor();
        [Self { column, up: false, distance: fraction }, Self { column, up: true, distance: 1.0 - fraction }]
    }
}

/// A sum of losses for each unit of distance, and their number.
type Tally = (f64, f64);

pub(super) struct Pseudocosts {
    columns: Vec<[Tally; 2]>,
    overall: [Tally; 2],
    /// What the other lanes have not yet been told.
    pub news: Vec<(Branch, f64)>,
}

impl Pseudocosts {
    pub fn new(columns: usize) -> Self {
        Self { columns: vec![[(0.0, 0.0); 2]; columns], overall: [(1.0, 1.0); 2], news: Vec::new() }
    }

    /// Records that a branch raised the objective by `loss`.
    pub fn record(&mut self, branch: Branch, loss: f64) {
        self.news.push((branch, loss));
        self.learn(branch, loss);
    }

    /// The same for another lane's news.
    pub fn learn(&mut self, branch: Branch, loss: f64) {
        let direction = usize::from(branch.up);
        for tally in [&mut self.columns[branch.column][direction], &mut self.overall[direction]] {
            *tally = (tally.0 + loss.max(0.0) / branch.distance.max(LEAST_DISTANCE), tally.1 + 1.0);
        }
    }

    /// The loss to expect: from the column's own history, or from that of all columns while it has none.
    pub fn estimate(&self, branch: Branch) -> f64 {
        let direction = usize::from(branch.up);
        let (sum, count) =
            Some(self.columns[branch.column][direction]).filter(|own| own.1 > 0.0).unwrap_or(self.overall[direction]);
        branch.distance * sum / count
    }

    /// How often both directions of a column have been seen.
    pub fn history(&self, column: usize) -> f64 {
        self.columns[column][0].1.min(self.columns[column][1].1)
    }
}

/// The best column to branch on is the one whose two children both lose much.
pub(super) fn score(losses: [f64; 2]) -> f64 {
    losses.iter().map(|loss| loss.max(LEAST_LOSS)).product()
}
