//! Choosing each level's regime from the density measured on the level before.
//!
//! The dense regime's cost follows from a level's shape. The sparse regime's is the number of entries that it visits,
//! which depends on fill. That number, for each entry of the dense tableau, changes slowly from level to level. A sparse
//! level counts it, and a dense one estimates it from the nonzeros in its tableau and its factors. No clock is read, so
//! the choice is the same in every run.

use super::lift::Level;
use crate::runtime::{ENTRY, Work};

/// The work of an entry that a sparse solve visits, and of a dense entry that is filled in and scanned.
const SPARSE_ENTRY: f64 = ENTRY as f64;
const DENSE_ENTRY: f64 = 0.3 * SPARSE_ENTRY;
/// The multiply-adds that a matrix product makes for the work of one dense entry.
const MULTIPLY_ADDS: f64 = 100.0;
/// Work that is not worth a second attempt.
const NEGLIGIBLE: f64 = 6e5;
/// Work that is not risked on a reading from a level that was `LEAP` times cheaper.
const COSTLY: f64 = 3e8;
const LEAP: f64 = 30.0;
/// A folded LP with this share of nonzeros starts the ladder with short steps.
const DENSE_START: f64 = 0.05;
/// The share of the links that are expected to be dependent.
const DEPENDENT: f64 = 0.05;

/// Refining, folding and setting up a level cost as much as visiting each of its entries this many times.
const LEVEL_PASSES: f64 = 20.0;
/// The links' block can be dense in a level whose basis is sparse. So a level that would take this much work for each
/// of its entries first tries the sparse regime, for this share of that cost. After a failure the next try waits for a
/// `LEAP`, in which a sparse level's cost would grow far less, so the share falls by this factor.
const PROBED: f64 = 60.0;
const PROBE_SHARE: f64 = 0.1;
const DISTRUST: f64 = 4.0;
/// One level lowers the estimated entries to this share at most.
const INERTIA: f64 = 0.25;
/// The growth of the classes in a dense level, and the least and greatest share that a sparse level adds.
const DENSE_GROWTH: f64 = 1.3;
const SHORTEST_STRIDE: f64 = 0.3;
const LONGEST_STRIDE: f64 = 3.0;

/// A level's dimensions in the dense regime.
pub(super) struct Shape {
    /// The links of rows and of columns.
    rows: f64,
    columns: f64,
    /// The pushes to expect, and the variables that each may move.
    pushes: f64,
    height: f64,
    /// The basic columns.
    basic_columns: f64,
    /// The nonzeros and the variables.
    size: f64,
}

impl Shape {
    pub fn of(level: &Level) -> Self {
        let links = |rows, basic| level.siblings(rows, basic).map(|group| group.others.len()).sum::<usize>() as f64;
        let members = |rows, basic| links(rows, basic) + level.siblings(rows, basic).count() as f64;
        let (columns, rows) = (links(false, true), links(true, false));
        let (surplus, primal) = ((columns - rows).abs(), columns >= rows);
        let height = members(false, primal) + members(true, primal) - surplus;
        Self {
            rows,
            columns,
            pushes: surplus + DEPENDENT * rows.min(columns) + 1.0,
            height: height + 1.0,
            size: level.lp.size() as f64,
            basic_columns: level.basic_columns() as f64 - columns + rows.min(columns),
        }
    }

    /// The work after which a sparse level has proved to be the wrong choice, and starts again dense.
    pub fn sparse_budget(&self) -> Work {
        self.dense_cost().max(NEGLIGIBLE) as Work
    }

    /// The work of the level in the dense regime.
    pub fn dense_cost(&self) -> f64 {
        let (block, tableau) = (self.rows * self.columns, self.pushes * self.height);
        let products = block * self.rows.min(self.columns) / 3.0 + tableau * self.pushes / 2.0;
        DENSE_ENTRY * (block + tableau + products / MULTIPLY_ADDS)
    }
}

/// What a level measured.
pub(super) enum Measured {
    Nothing,
    /// The simplex on the face has stood in for the pushes. Its cost hardly depends on the length of the step.
    Jumped,
    Sparse {
        factoring: Work,
        pushing: Work,
    },
    Dense {
        pushes: usize,
        tableau_density: f64,
        factor_nonzeros: f64,
        rank: usize,
    },
}

pub(super) struct CostModel {
    /// The entries that the sparse regime visits for each entry of the dense tableau.
    entries: f64,
    /// Whether the last level was better done dense.
    dense: bool,
    /// The share by which a sparse level should add to the classes.
    stride: f64,
    /// The dense cost of the last level.
    last_cost: f64,
    /// The dense cost from which a level is probed.
    next_probe: f64,
    probe_share: f64,
}

impl CostModel {
    pub fn new(coarsest: &Level) -> Self {
        let density =
            coarsest.lp.by_column.nonzeros() as f64 / (coarsest.lp.rows() * coarsest.lp.columns()).max(1) as f64;
        Self {
            entries: density * (1.0 + density * coarsest.basic_columns() as f64),
            dense: density > DENSE_START,
            stride: 1.0,
            last_cost: 0.0,
            next_probe: NEGLIGIBLE,
            probe_share: PROBE_SHARE,
        }
    }

    /// After a leap to a costly level the reading says little, and the sparse regime, which can give up, goes first.
    pub fn prefers_dense(&self, shape: &Shape) -> bool {
        let trusted = COSTLY.max(LEAP * self.last_cost);
        shape.dense_cost() < trusted.min(SPARSE_ENTRY * self.entries * shape.pushes * shape.height)
    }

    /// The work that a sparse try may take, on a level that seems better done dense.
    pub fn probe_budget(&self, shape: &Shape) -> Option<Work> {
        let is_due = self.prefers_dense(shape) && shape.dense_cost() > self.next_probe.max(PROBED * shape.size);
        is_due.then(|| (self.probe_share * shape.dense_cost()) as Work)
    }

    pub fn record(&mut self, shape: &Shape, measured: Measured) {
        let (probed, dense) = (self.probe_budget(shape).is_some(), matches!(measured, Measured::Dense { .. }));
        if probed && dense {
            self.next_probe = LEAP * shape.dense_cost();
            self.probe_share /= DISTRUST;
        }
        let visited = match measured {
            Measured::Nothing => return,
            Measured::Jumped => {
                (self.entries, self.dense, self.stride) = (0.0, false, f64::INFINITY);
                return;
            }
            Measured::Sparse { factoring, pushing } => {
                // The pushes' cost is quadratic in the length of a step, so it is best as large as a level's own.
                let [factoring, pushing] = [factoring, pushing].map(|work| work as f64 / SPARSE_ENTRY);
                let overhead = factoring + LEVEL_PASSES * shape.size;
                self.stride =
                    (self.stride * (overhead / (1.0 + pushing)).sqrt().min(2.0)).clamp(SHORTEST_STRIDE, LONGEST_STRIDE);
                factoring + pushing
            }
            Measured::Dense { pushes, tableau_density, factor_nonzeros, rank } => {
                // A sparse push visits its direction in the solve, the ratio test and the update, and the sparse
                // factors are of the whole structural block.
                shape.pushes.max(pushes as f64) * tableau_density * (3.0 * shape.height + factor_nonzeros)
                    + 20.0 * factor_nonzeros * shape.basic_columns / (rank as f64).max(1.0)
            }
        };
        // A level that happens to need few pushes says little about the next.
        self.entries =
            (visited / (shape.pushes * shape.height)).max(if probed && !dense { 0.0 } else { INERTIA * self.entries });
        self.last_cost = shape.dense_cost();
        self.dense = self.prefers_dense(shape);
    }

    /// The factor by which the next level should have more classes. A dense level's cost is cubic in its new classes,
    /// so short steps pay. A sparse level has to factor all of its structural block, however few classes are new.
    pub fn growth(&self) -> f64 {
        if self.dense { DENSE_GROWTH } else { 1.0 + self.stride }
    }
}
