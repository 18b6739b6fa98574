//! Checking what the form's simplex claims, in the user's units. A claim in doubt is decided by the clean-up.

use super::state::State;
use crate::certify::{BoundJudge, Leeway, Proof, Tolerance, judge_ray, objective_at, satisfies};
use crate::cleanup::{Cleanup, Verdict};
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Settings};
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
    pub fn new(state: &State, settings: &Settings) -> Self {
        let (lp, tolerance) = (state.lp(), Tolerance::of(settings));
        Self { leeway: Leeway::primal(&lp, Tolerance::strict(settings)), lp, tolerance, scaling: state.scaling() }
    }

    /// Takes the objective that the simplex has as `terms / unit`. It is maximised if the unit is negative.
    pub fn set_objective(&mut self, terms: &[(usize, f64)], unit: f64) {
        self.lp.cost.fill(0.0);
        terms.iter().for_each(|&(j, a)| self.lp.cost[j] = unit.signum() * a);
        self.scaling.objective = unit.abs();
    }

    /// Whether the columns' values satisfy the constraints, beyond doubt.
    pub fn accepts(&self, values: &[f64]) -> bool {
        satisfies(&self.lp, values, &self.leeway)
    }

    /// The columns' values in a simplex.
    pub fn values(&self, engine: &Simplex) -> Vec<f64> {
        engine.values()[..self.lp.columns()].iter().zip(&self.scaling.units).map(|(x, unit)| x * unit).collect()
    }

    pub fn objective(&self, values: &[f64]) -> f64 {
        objective_at(&self.lp, values)
    }

    /// A value that the duals of a simplex prove the objective not to fall below.
    pub fn bound(&self, engine: &mut Simplex) -> f64 {
        engine.refresh();
        let (values, reduced) = self.scaling.unscaled_point(engine.values(), engine.reduced());
        BoundJudge::new(&self.lp).bound(&self.lp, &reduced[self.lp.columns()..], &values).0
    }

    /// What the ray of a simplex's `outcome` proves, beyond doubt.
    pub fn proof(&self, engine: &mut Simplex, outcome: &Outcome) -> Option<Proof> {
        let ray = self.scaling.unscaled_ray(engine.ray(outcome)?.without_noise(DATA_NOISE));
        judge_ray(&self.lp, &ray, &Leeway::primal(&self.lp, self.tolerance))
    }

    /// The clean-up's verdict from this basis, with the basis that it ends at and the units that suit the LP.
    pub fn decide(
        &self,
        statuses: &[BasisStatus],
        control: &Control,
    ) -> Result<(Verdict, Vec<BasisStatus>, Scaling), Limit> {
        let scaling = Scaling::choose(&self.lp);
        let mut cleanup = Cleanup::new(&self.lp, scaling.clone(), statuses, self.tolerance, control);
        Ok((cleanup.decide()?, cleanup.statuses, scaling))
    }
}
