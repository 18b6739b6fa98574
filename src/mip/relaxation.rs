//! The LP of the current node. Nothing that a simplex claims is used before a judge has accepted it, and a claim in
//! doubt goes to the clean-up.

use std::sync::Arc;

use super::folded::solve_folded;
use super::node_simplex::{Claim, LpCounts, NodeSimplex};
use super::problem::Problem;
use crate::certify::{BasicSolution, Proof, judge_ray};
use crate::cleanup::{Cleanup, Verdict};
use crate::exact::Corrections;
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE, SAME_COST};
use crate::runtime::{Control, Limit, Work};

/// Work for each nonzero and variable: the judge of a bound, and the clean-up.
const JUDGING_WORK: Work = 2;
const CLEANING_WORK: Work = 300;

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

/// What a node's LP is solved from, and what that leaves for its children.
#[derive(Clone)]
pub(super) struct Start {
    /// The optimal basis of the last ancestor that has one.
    pub basis: Arc<[BasisStatus]>,
    /// Its tableau or factors, while there is room for them.
    pub simplex: Option<Arc<NodeSimplex>>,
    /// Whether all ancestors were folded, so that a fold is worth a try.
    pub folds: bool,
}

impl Start {
    /// With all rows of `lp` basic.
    pub fn of_rows(lp: &Lp) -> Self {
        Self { basis: lp.slack_basis().into(), simplex: None, folds: false }
    }
}

pub(super) struct Relaxation<'a> {
    problem: &'a Problem,
    scaled: Lp,
    control: &'a Control,
    pub counts: LpCounts,
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem, control: &'a Control) -> Self {
        Self { problem, scaled: problem.scaled.clone(), control, counts: LpCounts::default() }
    }

    /// Takes the bounds of `lp`, and returns the scaled objective at which a simplex is clearly past the `cutoff`.
    fn scale(&mut self, lp: &Lp, cutoff: f64) -> f64 {
        for (j, unit) in self.problem.scaling.units[..lp.columns()].iter().enumerate() {
            (self.scaled.lower[j], self.scaled.upper[j]) = (lp.lower[j] / unit, lp.upper[j] / unit);
        }
        let cutoff = cutoff / self.problem.scaling.objective;
        cutoff + CERTIFICATE * (1.0 + cutoff.abs())
    }

    /// Solves `lp` from `start`, and leaves that where it ends. Returns `None` if the judges bear out no simplex.
    pub fn solve_quickly(&mut self, lp: &Lp, start: &mut Start, cutoff: f64) -> Result<Option<Relaxed>, Limit> {
        let (stop, was_folded) = (self.scale(lp, cutoff), start.folds);
        if start.folds {
            let claim = solve_folded(&self.scaled, stop, &mut self.counts, self.control)?;
            if let Some(relaxed) = claim.and_then(|claim| self.judge(lp, claim, cutoff)) {
                return Ok(Some(relaxed));
            }
            start.folds = false;
        }
        // Far below its last basis, a small LP is sooner solved from none.
        let is_far =
            was_folded && lp.lower.iter().zip(&lp.upper).ne(self.problem.lp.lower.iter().zip(&self.problem.lp.upper));
        let mut simplex = match start.simplex.take() {
            Some(old) if matches!(*old, NodeSimplex::Dense(_)) || !NodeSimplex::suits_tableau(&self.scaled) => {
                match Arc::try_unwrap(old) {
                    Ok(own) => own.into_tightened(&self.scaled),
                    Err(shared) => shared.tightened(&self.scaled),
                }
            }
            _ => is_far
                .then(|| NodeSimplex::dense(&self.scaled, &self.scaled.slack_basis()))
                .flatten()
                .or_else(|| NodeSimplex::dense(&self.scaled, &start.basis)),
        };
        loop {
            let tolerance = self.problem.tolerance.nominal.min(CERTIFICATE);
            let mut own = simplex
                .take()
                .map_or_else(|| NodeSimplex::sparse(&self.scaled, &start.basis, tolerance, self.control), Ok)?;
            let claim = own.solve(&self.scaled, stop, &mut self.counts, self.control)?;
            let (relaxed, is_last) = (self.judge(lp, claim, cutoff), matches!(own, NodeSimplex::Sparse(_)));
            if matches!(relaxed, None | Some(Relaxed::Open(_))) {
                start.basis = own.statuses(&self.scaled).into();
            }
            if relaxed.is_some() || is_last {
                start.simplex = relaxed.is_some().then(|| Arc::new(own));
                return Ok(relaxed);
            }
            log::trace!("a tableau's result is in doubt");
        }
    }

    fn judge(&mut self, lp: &Lp, claim: Claim, cutoff: f64) -> Option<Relaxed> {
        let Problem { scaling, leeway, judge, .. } = self.problem;
        self.counts.work += JUDGING_WORK * self.problem.lp.size() + 20 * lp.variables();
        let (is_optimal, claimed, mut values, mut duals) = match claim {
            Claim::Solved { is_optimal, objective, values, duals } => {
                (is_optimal, objective * scaling.objective, values, duals)
            }
            Claim::Infeasible(ray) => {
                let proof = judge_ray(lp, &scaling.unscaled_ray(ray.without_noise(DATA_NOISE)), leeway);
                return matches!(proof, Some(Proof::Infeasible(_))).then_some(Relaxed::Infeasible);
            }
            Claim::Failed => return None,
        };
        values.iter_mut().zip(&scaling.units).for_each(|(value, unit)| *value *= unit);
        duals.iter_mut().zip(&scaling.units[lp.columns()..]).for_each(|(dual, unit)| *dual *= scaling.objective / unit);
        let (bound, reduced) = judge.bound(lp, &duals, &values);
        if bound > cutoff {
            return Some(Relaxed::Above(bound));
        }
        let agrees = claimed <= cutoff && (claimed - bound).abs() <= SAME_COST * (1.0 + claimed.abs());
        (is_optimal && agrees)
            .then(|| Relaxed::Open(Estimate { bound, reduced, values: clamped(values, lp), certified: false }))
    }

    /// Decides `lp` as a root is decided, or `exactly`, from the basis of `start`, and leaves that at the last.
    pub fn solve_carefully(
        &mut self,
        lp: &Lp,
        start: &mut Start,
        cutoff: f64,
        exactly: bool,
    ) -> Result<Relaxed, Limit> {
        log::trace!("a node is in doubt, and is solved again with more care");
        let Problem { scaling, tolerance, .. } = self.problem;
        let mut cleanup = Cleanup::new(lp, scaling.clone(), &start.basis, *tolerance, self.control);
        let verdict = if exactly { cleanup.decide_exactly(&Corrections::default()) } else { cleanup.decide() };
        self.counts.pivots += cleanup.pivots;
        self.counts.work += (CLEANING_WORK + cleanup.pivots as usize) * self.problem.lp.size();
        Ok(match verdict? {
            Verdict::Optimal(solution) if solution.objective.value() > cutoff => {
                Relaxed::Above(solution.objective.value())
            }
            Verdict::Optimal(BasicSolution { basis, values, reduced, objective, .. }) => {
                *start = Start { basis: basis.statuses.into(), simplex: None, folds: false };
                Relaxed::Open(Estimate {
                    bound: objective.value(),
                    reduced,
                    values: clamped(values, lp),
                    certified: true,
                })
            }
            Verdict::Proved(Proof::Infeasible(_)) => Relaxed::Infeasible,
            _ => Relaxed::Unsettled,
        })
    }

    /// A guess at the optimum of `lp`, a child of the node that left `start`, after some `pivots`. It is not judged.
    pub fn probe(&mut self, lp: &Lp, start: &Start, cutoff: f64, pivots: usize) -> Result<Option<f64>, Limit> {
        let stop = self.scale(lp, cutoff);
        let guess = match &start.simplex {
            Some(simplex) => {
                let probe =
                    |child: NodeSimplex| child.probe(&self.scaled, stop, pivots, &mut self.counts, self.control);
                simplex.tightened(&self.scaled).map(probe).transpose()?
            }
            None if start.folds => {
                solve_folded(&self.scaled, stop, &mut self.counts, self.control)?.map(|claim| match claim {
                    Claim::Solved { objective, .. } => objective,
                    _ => f64::INFINITY,
                })
            }
            None => None,
        };
        Ok(guess.map(|objective| objective * self.problem.scaling.objective))
    }
}

fn clamped(mut values: Vec<f64>, lp: &Lp) -> Vec<f64> {
    values.truncate(lp.columns());
    values.iter_mut().enumerate().for_each(|(j, value)| *value = value.clamp(lp.lower[j], lp.upper[j]));
    values
}
