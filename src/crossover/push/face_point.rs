//! The primal or the dual solution, in the one form that the pushes work on.

use std::sync::Arc;

use crate::lp::{Lp, Vertex};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::tolerances::AT_BOUND;
use crate::numeric::{Matrix, NONE, positions};

/// Values within bounds for the columns of `matrix`, and then for its rows' activities.
#[derive(Clone)]
pub(crate) struct FacePoint {
    pub matrix: Arc<Matrix>,
    pub values: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// Which variables are held at a bound. The others are basic, or superbasic if the basis has no room for them.
    pub nonbasic: Vec<bool>,
    /// Whether this is the dual LP's solution. There a variable with no bounds, the dual of an equation, stops at zero when
    /// it can, which saves a pivot. A free column of the primal does not, as only a basis that holds it is a vertex.
    pub is_dual: bool,
    /// Pivots of length zero, and pushes of some length.
    pub degenerate: u64,
    pub pushes: u64,
}

impl FacePoint {
    pub fn primal(lp: &Lp, vertex: &Vertex) -> Self {
        Self {
            matrix: lp.by_column.clone(),
            values: vertex.values.clone(),
            lower: lp.lower.clone(),
            upper: lp.upper.clone(),
            nonbasic: vertex.statuses.iter().map(|&status| status != BasisStatus::Basic).collect(),
            is_dual: false,
            degenerate: 0,
            pushes: 0,
        }
    }

    /// The columns are the row duals `y`. The activities are `Aᵀy − c`, the negated reduced costs.
    pub fn dual(lp: &Lp, vertex: &Vertex) -> Self {
        let n = lp.columns();
        let order = (n..lp.variables()).chain(0..n);
        let bounds = order.clone().map(|v| {
            let (lower, upper) = vertex.statuses[v].dual_bounds(lp.lower[v], lp.upper[v]);
            if v < n { (-upper, -lower) } else { (lower, upper) }
        });
        let (lower, upper) = bounds.unzip();
        Self {
            matrix: lp.by_row.clone(),
            values: order.clone().map(|v| if v < n { -vertex.reduced[v] } else { vertex.reduced[v] }).collect(),
            lower,
            upper,
            nonbasic: order.map(|v| vertex.statuses[v] == BasisStatus::Basic).collect(),
            is_dual: true,
            degenerate: 0,
            pushes: 0,
        }
    }

    /// Writes the results of the primal and the dual pushes into `vertex`, and counts their pivots.
    pub fn combine(primal: Self, dual: &Self, vertex: &mut Vertex, pivots: &mut Pivots) {
        pivots.degenerate += primal.degenerate + dual.degenerate;
        pivots.primal += primal.pushes;
        pivots.dual += dual.pushes;
        let (m, n) = (primal.matrix.rows(), primal.matrix.columns());
        for (v, status) in vertex.statuses.iter_mut().enumerate() {
            let (twin, sign) = if v < n { (m + v, -1.0) } else { (v - n, 1.0) };
            vertex.reduced[v] = sign * dual.values[twin];
            if *status != BasisStatus::Basic && dual.nonbasic[twin] {
                *status = BasisStatus::Basic;
            } else if *status == BasisStatus::Basic && primal.nonbasic[v] {
                *status = BasisStatus::nearest(primal.values[v], primal.lower[v], primal.upper[v]);
            }
        }
        vertex.values = primal.values;
    }

    /// The distances from a variable to its lower and upper bounds.
    #[inline]
    pub(super) fn room(&self, v: usize) -> (f64, f64) {
        (self.values[v] - self.lower[v], self.upper[v] - self.values[v])
    }

    pub(super) fn is_at_bound(&self, v: usize) -> bool {
        let (below, above) = self.room(v);
        below.min(above) <= AT_BOUND
    }

    pub(super) fn is_free(&self, v: usize) -> bool {
        self.lower[v] == f64::NEG_INFINITY && self.upper[v] == f64::INFINITY
    }

    /// Whether a variable could stop where it is.
    pub fn is_at_rest(&self, v: usize) -> bool {
        self.is_at_bound(v) || (self.is_dual && self.is_free(v) && self.values[v].abs() <= AT_BOUND)
    }

    /// Makes a variable nonbasic at its nearest bound, or at zero if it has none.
    pub fn make_nonbasic(&mut self, v: usize) {
        let (lower, upper) = (self.lower[v], self.upper[v]);
        self.values[v] = BasisStatus::nearest(self.values[v], lower, upper).value(lower, upper);
        self.nonbasic[v] = true;
    }

    /// Makes a variable nonbasic if it needs no push, and returns whether it needs one.
    pub fn needs_push(&mut self, v: usize) -> bool {
        if self.is_at_rest(v) {
            self.make_nonbasic(v);
        }
        !self.nonbasic[v]
    }

    /// The columns that are not `pivoted` and need a push. Short ones come first, as they keep the factors sparse.
    pub fn superbasic(&mut self, pivoted: &[u32]) -> Vec<u32> {
        let position = positions(pivoted, self.matrix.columns());
        let is_superbasic = |&v: &usize| position[v] == NONE && !self.nonbasic[v] && self.needs_push(v);
        let mut superbasic: Vec<u32> = (0..position.len()).filter(is_superbasic).map(|v| v as u32).collect();
        superbasic.sort_by_key(|&v| self.matrix.column(v as usize).len());
        superbasic
    }
}
