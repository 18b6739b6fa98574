//! The end of a run: certify, clean up what fails, and certify again.

use super::task::Task;
use crate::certify::{JudgedBasis, Leeway, Tolerance, judge_ray};
use crate::cleanup::{Cleanup, Noise, Verdict};
use crate::crossover::Run;
use crate::lp::{FoundBasis, Lp, Ray, Scaling};
use crate::model::{BasisStatus, Model, Settings};
use crate::reduce::Finding;
use crate::runtime::{Activity, Limit, Phase};

pub(super) fn is_proof(lp: &Lp, ray: &Ray, settings: &Settings) -> bool {
    judge_ray(lp, ray, &Leeway::primal(lp, Tolerance::of(settings))).is_some()
}

/// The verdict on the `task`, from what has been found out about its LP.
pub(super) fn finish(
    Task { model, lp: original, corrections }: Task<'_>,
    scaling: Scaling,
    finding: Finding,
    noise: Noise<'_>,
    run: &mut Run<'_>,
) -> Result<Verdict, Limit> {
    run.control.report(Phase::Certify, 0, 0);
    run.control.switch_to(Activity::Cleanup);
    let (FoundBasis { statuses, inverse }, ray) = match finding {
        Finding::Basis(basis) => (basis, None),
        Finding::Ray(ray) => (original.slack_basis().into(), Some(ray)),
    };
    let mut cleanup = Cleanup::new(original, scaling, &statuses, Tolerance::of(run.settings), run.control);
    (cleanup.inverse, cleanup.noise) = (inverse, noise);
    let verdict = match corrections {
        Some(corrections) => cleanup.decide_exactly(corrections),
        None => match ray.and_then(|ray| judge_ray(original, &ray, cleanup.leeway())) {
            Some(proof) => Ok(Verdict::Proved(proof)),
            None => cleanup.decide(),
        },
    };
    run.report.pivots.cleanup += cleanup.pivots;
    Ok(reported(verdict?, model, run))
}

/// The verdict on a basis, if it is optimal as it stands.
pub(super) fn certified(task: Task<'_>, statuses: &[BasisStatus], run: &mut Run<'_>) -> Result<Option<Verdict>, Limit> {
    let basic = statuses.iter().filter(|&&status| status == BasisStatus::Basic).count();
    if task.corrections.is_some() || basic != task.lp.rows() {
        return Ok(None);
    }
    run.control.switch_to(Activity::Certificate);
    let judged = JudgedBasis::new(task.lp, &task.lp.admitted(statuses), None, run.control)?.regular();
    let clean = judged.filter(|judged| judged.is_clean() == [true; 2]);
    Ok(clean.map(|judged| reported(Verdict::Optimal(judged.solution(&[])), task.model, run)))
}

/// A verdict on the `model`'s LP, in the model's own terms.
fn reported(verdict: Verdict, model: &Model, run: &mut Run<'_>) -> Verdict {
    let Verdict::Optimal(solution) = verdict else { return verdict };
    (run.report.primal_error, run.report.dual_error) = (Some(solution.errors.0), Some(solution.errors.1));
    Verdict::Optimal(solution.in_terms_of(model))
}
