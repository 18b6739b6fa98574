//! How far a point is from being optimal.

use super::form::Lp;
use super::vertex::Iterate;
use crate::numeric::max_norm;

/// The typical distance to a bound of the variables that are clearly off theirs, and the typical reduced cost of those that
/// are clearly at one. Only in these units can the two be compared: one large penalty makes all other scaled costs tiny.
#[derive(Clone, Copy)]
pub(crate) struct Units {
    pub distance: f64,
    pub reduced: f64,
}

impl Units {
    pub const ONE: Self = Self { distance: 1.0, reduced: 1.0 };

    /// The distance that a unit of reduced cost is worth.
    #[inline]
    pub fn rate(self) -> f64 {
        self.distance / self.reduced
    }

    pub fn product(self) -> f64 {
        self.distance * self.reduced
    }
}

impl Iterate {
    /// Each variable's violation of a bound, of its reduced cost's sign or of complementarity, in these `units`. Without
    /// duals there are none to tell.
    pub fn errors(&self, lp: &Lp, units: Units) -> Vec<f64> {
        let moved = |(v, d): (usize, &f64)| lp.projected_move(v, self.values[v], units.rate() * d) / units.distance;
        self.reduced.iter().flatten().enumerate().map(moved).collect()
    }

    /// The error as first-order solvers measure it: the largest of the primal and the dual violations' Euclidean norms and of
    /// the objectives' gap, each relative to its data.
    pub fn relative_error(&self, lp: &Lp) -> f64 {
        let Some(reduced) = &self.reduced else { return f64::INFINITY };
        let (mut primal, mut dual, mut objective, mut bound) = (0.0, 0.0, 0.0, 0.0);
        for (v, (&x, &d)) in self.values.iter().zip(reduced).enumerate() {
            primal += (x - x.clamp(lp.lower[v], lp.upper[v])).powi(2);
            objective += lp.cost[v] * x;
            match if d > 0.0 { lp.lower[v] } else { lp.upper[v] } {
                side if side.is_finite() => bound += d * side,
                _ => dual += d * d,
            }
        }
        let gap = (objective - bound) / (1.0 + objective.abs() + bound.abs());
        max_norm(&[primal.sqrt() / (1.0 + lp.side_norm()), dual.sqrt() / (1.0 + lp.cost_norm()), gap])
    }
}

impl Lp {
    pub fn cost_norm(&self) -> f64 {
        self.cost.iter().map(|cost| cost * cost).sum::<f64>().sqrt()
    }

    /// The Euclidean norm of the rows' finite bounds, each row's larger one.
    pub fn side_norm(&self) -> f64 {
        let square = |side: f64| if side.is_finite() { side * side } else { 0.0 };
        (self.columns()..self.variables()).map(|v| square(self.lower[v]).max(square(self.upper[v]))).sum::<f64>().sqrt()
    }
}
