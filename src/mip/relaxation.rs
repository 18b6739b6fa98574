//! The LP of the current node. Nothing that the simplex claims is used before a judge has accepted it, and a claim in
//! doubt goes to the clean-up. Objectives are minimised, without the constant, and in the model's units.

use super::tree::Change;
use crate::certify::{BasicSolution, BoundJudge, Leeway, Proof, Tolerance, judge_ray};
use crate::cleanup::{Cleanup, Verdict};
use crate::exact::Corrections;
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Settings};
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE, SAME_COST};
use crate::runtime::{Control, Limit};
use crate::simplex::{Outcome, Simplex};

/// What is known of a node's LP.
pub(super) enum Relaxed {
    Infeasible,
    /// The optimum is at least this, which is above the cutoff.
    Above(f64),
    Open(Estimate),
    /// Not even the clean-up could tell.
    Unsettled,
}

pub(super) struct Estimate {
    /// No point of the node is below this, and none is below it plus the reduced costs' share of its distance from
    /// the bounds.
    pub bound: f64,
    pub reduced: Vec<f64>,
    /// The columns' values, within their bounds.
    pub values: Vec<f64>,
    /// Whether they are a certified optimum.
    pub certified: bool,
}

pub(super) struct Relaxation<'a> {
    /// With the node's bounds.
    pub lp: Lp,
    pub leeway: Leeway,
    pub simplex: Simplex,
    scaling: Scaling,
    bounds: BoundJudge,
    tolerance: Tolerance,
    control: &'a Control,
}

impl<'a> Relaxation<'a> {
    pub fn new(
        lp: Lp,
        leeway: Leeway,
        statuses: &[BasisStatus],
        settings: &Settings,
        control: &'a Control,
    ) -> Result<Self, Limit> {
        let scaling = Scaling::choose(&lp);
        let simplex = Simplex::new(scaling.apply(lp.clone()), statuses, settings.tolerance.min(CERTIFICATE), control)?;
        Ok(Self {
            bounds: BoundJudge::new(&lp),
            lp,
            leeway,
            simplex,
            scaling,
            tolerance: Tolerance::strict(settings),
            control,
        })
    }

    pub fn set_bounds(&mut self, Change { column, lower, upper }: Change) {
        if (self.lp.lower[column], self.lp.upper[column]) != (lower, upper) {
            (self.lp.lower[column], self.lp.upper[column]) = (lower, upper);
            self.simplex.set_bounds(column, lower / self.scaling.units[column], upper / self.scaling.units[column]);
        }
    }

    /// Runs the simplex, and returns `None` if the judges do not bear it out.
    pub fn solve_quickly(&mut self, cutoff: f64) -> Result<Option<Relaxed>, Limit> {
        let outcome = self.simplex.optimize_below(cutoff / self.scaling.objective, self.control)?;
        if let Some(ray) = self.simplex.ray(&outcome) {
            let proof = judge_ray(&self.lp, &self.scaling.unscaled_ray(ray.without_noise(DATA_NOISE)), &self.leeway);
            return Ok(matches!(proof, Some(Proof::Infeasible(_))).then_some(Relaxed::Infeasible));
        }
        let (n, claimed) = (self.lp.columns(), self.simplex.objective() * self.scaling.objective);
        let (mut values, reduced) = self.scaling.unscaled_point(self.simplex.values(), self.simplex.reduced());
        let (bound, reduced) = self.bounds.bound(&self.lp, &reduced[n..], &values);
        if bound > cutoff {
            return Ok(Some(Relaxed::Above(bound)));
        }
        let agrees = claimed <= cutoff && (claimed - bound).abs() <= SAME_COST * (1.0 + claimed.abs());
        values.truncate(n);
        values.iter_mut().enumerate().for_each(|(j, value)| *value = value.clamp(self.lp.lower[j], self.lp.upper[j]));
        Ok((outcome == Outcome::Optimal && agrees).then_some(Relaxed::Open(Estimate {
            bound,
            reduced,
            values,
            certified: false,
        })))
    }

    /// Decides the LP as a root is decided, or `exactly`, from the simplex's basis, and leaves the simplex at the last.
    pub fn solve_carefully(&mut self, cutoff: f64, exactly: bool) -> Result<Relaxed, Limit> {
        log::trace!("a node is in doubt, and is solved again with more care");
        let mut cleanup =
            Cleanup::new(&self.lp, self.scaling.clone(), self.simplex.statuses(), self.tolerance, self.control);
        let verdict = if exactly { cleanup.decide_exactly(&Corrections::default()) } else { cleanup.decide() };
        self.simplex.pivots += cleanup.pivots;
        Ok(match verdict? {
            Verdict::Optimal(solution) if solution.objective.value() > cutoff => {
                Relaxed::Above(solution.objective.value())
            }
            Verdict::Optimal(BasicSolution { basis, mut values, reduced, objective, .. }) => {
                self.simplex.load(&basis.statuses, self.control)?;
                values.truncate(self.lp.columns());
                values
                    .iter_mut()
                    .enumerate()
                    .for_each(|(j, value)| *value = value.clamp(self.lp.lower[j], self.lp.upper[j]));
                Relaxed::Open(Estimate { bound: objective.value(), reduced, values, certified: true })
            }
            Verdict::Proved(Proof::Infeasible(_)) => Relaxed::Infeasible,
            _ => Relaxed::Unsettled,
        })
    }
}
