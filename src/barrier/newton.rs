//! The Newton system. With `H` for the *curvature* that each variable has from its bounds, price over slack, it comes down to
//!
//! ```text
//! | −H_x   Aᵀ        | | Δx |   | g_x         |
//! |  A     1/H_s + δ | | Δy | = | r − g_s/H_s |        Δs = −(g_s + Δy)/H_s
//! ```
//!
//! where `g` is the dual residual with the bounds' terms, and `r = s − Ax`. An equation's activity has infinite curvature.

use super::state::{Bound, State};
use crate::linalg::{FillOrder, Ldlt};
use crate::lp::{Lp, Units};
use crate::numeric::max_norm;
use crate::numeric::tolerances::{NEWTON_FLOOR, NEWTON_SHARE};
use crate::runtime::{Control, Limit, Work};

/// The work beside a factorisation, and beside a solve: for each nonzero and variable, and for each variable.
const RESIDUALS: Work = 8;
const VECTORS: Work = 20;

pub(super) struct Newton<'a> {
    pub lp: &'a Lp,
    pub bounds: Vec<Bound>,
    ldlt: Ldlt,
    /// That of a factorisation, and that of a solve.
    pub work: [Work; 2],
    curvatures: Vec<f64>,
    diagonal: Vec<f64>,
    /// The residuals of the rows, of the variables' reduced costs, and of the bounds' slacks.
    primal: Vec<f64>,
    dual: Vec<f64>,
    of_bounds: Vec<f64>,
    /// The error of a solve that does no harm, in the columns' equations and in the rows'.
    harmless: [f64; 2],
}

impl<'a> Newton<'a> {
    pub fn work(lp: &Lp, order: &FillOrder) -> [Work; 2] {
        [order.factor_work() + RESIDUALS * lp.size(), order.solve_work() + VECTORS * lp.variables()]
    }

    pub fn new(lp: &'a Lp, ldlt: Ldlt, work: [Work; 2]) -> Self {
        let (bounds, zeros) = (Bound::all_of(lp), vec![0.0; lp.variables()]);
        let (primal, of_bounds) = (vec![0.0; lp.rows()], vec![0.0; bounds.len()]);
        let (curvatures, diagonal) = (zeros.clone(), zeros.clone());
        Self { lp, bounds, ldlt, work, curvatures, diagonal, primal, dual: zeros, of_bounds, harmless: [0.0; 2] }
    }

    /// Factors the system with these curvatures, which need not be infinite for equations, and this `δ`.
    pub fn factor(&mut self, mut curvatures: Vec<f64>, delta: f64, control: &Control) -> Result<(), Limit> {
        control.charge(self.work[0]);
        let lp = self.lp;
        for (v, (curvature, entry)) in curvatures.iter_mut().zip(&mut self.diagonal).enumerate() {
            if lp.lower[v] == lp.upper[v] {
                *curvature = f64::INFINITY;
            }
            *entry = if v < lp.columns() { -*curvature } else { 1.0 / *curvature + delta };
        }
        self.curvatures = curvatures;
        self.ldlt.factor(&self.diagonal, control)
    }

    /// Sets the system up at an iterate, with a `proximal` weight in these `units`.
    pub fn linearise(&mut self, at: &State, proximal: f64, units: Units, control: &Control) -> Result<(), Limit> {
        let (lp, n) = (self.lp, self.lp.columns());
        let mut curvatures = vec![proximal / units.rate(); lp.variables()];
        self.primal.iter_mut().enumerate().for_each(|(i, r)| *r = at.values[n + i] - lp.by_row.dot(i, &at.values));
        (0..n).for_each(|j| self.dual[j] = lp.cost[j] - lp.by_column.dot(j, &at.duals));
        (n..lp.variables()).for_each(|v| self.dual[v] = if lp.lower[v] < lp.upper[v] { at.duals[v - n] } else { 0.0 });
        for (k, bound) in self.bounds.iter().enumerate() {
            self.dual[bound.variable] -= bound.sign * at.prices[k];
            self.of_bounds[k] = bound.slack_at(&at.values) - at.slacks[k];
            curvatures[bound.variable] += at.prices[k] / at.slacks[k];
        }
        let harmless = |residuals: &[f64], unit: f64| NEWTON_SHARE * max_norm(residuals) + NEWTON_FLOOR * unit;
        self.harmless = [harmless(&self.dual, units.reduced), harmless(&self.primal, units.distance)];
        self.factor(curvatures, proximal * units.rate(), control)
    }

    /// The largest residual at the last iterate, in these `units`.
    pub fn infeasibility(&self, units: Units) -> f64 {
        (max_norm(self.primal.iter().chain(&self.of_bounds)) / units.distance).max(max_norm(&self.dual) / units.reduced)
    }

    pub fn solve(&mut self, mut given: Vec<f64>, control: &Control) -> Vec<f64> {
        control.charge(self.work[1]);
        self.ldlt.solve(&mut given);
        given
    }

    /// The direction that removes the residuals, and makes these `changes` to the products of slacks and prices. Its errors are
    /// measured only if there may be `refinements`.
    pub fn direction(&mut self, at: &State, changes: &[f64], refinements: usize, control: &Control) -> (State, Errors) {
        let (n, mut given) = (self.lp.columns(), self.dual.clone());
        for (k, bound) in self.bounds.iter().enumerate() {
            given[bound.variable] -= bound.sign * (changes[k] - at.prices[k] * self.of_bounds[k]) / at.slacks[k];
        }
        let of_rows = given[n..].to_vec();
        (n..given.len()).for_each(|v| given[v] = self.primal[v - n] - given[v] / self.curvatures[v]);
        let (mut values, errors) = self.refined(given, refinements, control);
        let duals = values[n..].to_vec();
        (n..values.len()).for_each(|v| values[v] = -(of_rows[v - n] + values[v]) / self.curvatures[v]);
        let slacks: Vec<f64> =
            self.bounds.iter().zip(&self.of_bounds).map(|(bound, r)| bound.sign * values[bound.variable] + r).collect();
        let prices = (0..slacks.len()).map(|k| (changes[k] - at.prices[k] * slacks[k]) / at.slacks[k]).collect();
        (State { values, duals, slacks, prices }, errors)
    }

    fn refined(&mut self, given: Vec<f64>, refinements: usize, control: &Control) -> (Vec<f64>, Errors) {
        let (lp, n, mut errors) = (self.lp, self.lp.columns(), Errors::default());
        if refinements == 0 {
            return (self.solve(given, control), errors);
        }
        let mut x = self.solve(given.clone(), control);
        for round in 0..=refinements {
            let product = |v: usize| if v < n { lp.by_column.dot(v, &x[n..]) } else { lp.by_row.dot(v - n, &x) };
            let rest: Vec<f64> = (0..x.len()).map(|v| given[v] - self.diagonal[v] * x[v] - product(v)).collect();
            let error = max_norm(&[max_norm(&rest[..n]) / self.harmless[0], max_norm(&rest[n..]) / self.harmless[1]]);
            errors = Errors { first: if round == 0 { error } else { errors.first }, last: error };
            if error <= 1.0 || round == refinements {
                break;
            }
            let correction = self.solve(rest, control);
            x.iter_mut().zip(correction).for_each(|(x, step)| *x += step);
        }
        (x, errors)
    }
}

/// The errors of a solve before and after its refinement, as multiples of a harmless one.
#[derive(Clone, Copy, Default)]
pub(super) struct Errors {
    pub first: f64,
    pub last: f64,
}
