//! Checking what the form's simplex claims, in the user's units. A claim in doubt is decided by the clean-up.

use crate::certify::{BoundJudge, Leeway, Proof, Tolerance, judge_ray, objective_at, satisfies};
use crate::cleanup::{Cleanup, Verdict};
use crate::lp::{Lp, Scaling};
use crate::model::BasisStatus;
use crate::numeric::tolerances::DATA_NOISE;
use crate::runtime::{Control, Limit};
use crate::simplex::{Outcome, Simplex};

/// The form's closed constraints as an LP, with an objective that is minimised.
pub(super) struct Audit {
    lp: Lp,
    leeway: Leeway,
    tolerance: Tolerance,
    /// The units of the simplex.
    scaling: Scaling,
}

impl Audit {
    pub fn new(lp: Lp, scaling: Scaling, nominal: f64) -> Self {
        let leeway = Leeway::primal(&lp, Tolerance { nominal, relative: false });
        Self { lp, leeway, tolerance: Tolerance { nominal, relative: true }, scaling }
    }

    /// Takes an objective, by columns, and gives it to the simplex. Returns the unit that it has there.
    pub fn set_objective(&mut self, terms: impl Iterator<Item = (usize, f64)>, simplex: &mut Simplex) -> f64 {
        terms.for_each(|(j, a)| self.lp.cost[j] = a);
        let costs: Vec<f64> = self.lp.cost.iter().zip(&self.scaling.units).map(|(cost, unit)| cost * unit).collect();
        self.scaling.objective = Scaling::objective_unit(&costs);
        simplex.set_costs(costs.iter().map(|cost| cost / self.scaling.objective).enumerate());
        self.scaling.objective
    }

    /// Whether the columns' values satisfy the constraints, beyond doubt.
    pub fn accepts(&self, values: &[f64]) -> bool {
        satisfies(&self.lp, values, &self.leeway)
    }

    /// The columns' values in a simplex.
    pub fn values(&self, simplex: &Simplex) -> Vec<f64> {
        simplex.values()[..self.lp.columns()].iter().zip(&self.scaling.units).map(|(x, unit)| x * unit).collect()
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        objective_at(&self.lp, values)
    }

    /// A value that the duals of a simplex prove the objective not to fall below.
    pub fn bound(&self, simplex: &mut Simplex) -> f64 {
        simplex.refresh();
        let (values, reduced) = self.scaling.unscaled_point(simplex.values(), simplex.reduced());
        BoundJudge::new(&self.lp).bound(&self.lp, &reduced[self.lp.columns()..], &values).0
    }

    /// What the ray of a simplex's `outcome` proves, beyond doubt.
    pub fn proof(&self, simplex: &mut Simplex, outcome: &Outcome) -> Option<Proof> {
        let ray = self.scaling.unscaled_ray(simplex.ray(outcome)?.without_noise(DATA_NOISE));
        judge_ray(&self.lp, &ray, &Leeway::primal(&self.lp, self.tolerance))
    }

    /// The clean-up's verdict from this basis, with the basis that it ends at.
    pub fn decide(&self, statuses: &[BasisStatus], control: &Control) -> Result<(Verdict, Vec<BasisStatus>), Limit> {
        let mut cleanup = Cleanup::new(&self.lp, Scaling::choose(&self.lp), statuses, self.tolerance, control);
        Ok((cleanup.decide()?, cleanup.statuses))
    }
}
