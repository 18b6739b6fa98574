//! The end of a run: certify, clean up what fails, and certify again.

use crate::certify::{Leeway, Tolerance, judge_ray};
use crate::cleanup::{Cleanup, Verdict};
use crate::crossover::Run;
use crate::exact::Corrections;
use crate::lp::{FoundBasis, Lp, Ray, Scaling};
use crate::model::{Model, Settings};
use crate::reduce::Finding;
use crate::runtime::{Limit, Phase};

pub(super) fn is_proof(lp: &Lp, ray: &Ray, settings: &Settings) -> bool {
    judge_ray(lp, ray, &Leeway::primal(lp, Tolerance::of(settings))).is_some()
}

/// The verdict on `original`, which is `model`'s LP. With `corrections` it is exact. `is_exact` says that the finding is
/// not a rounded LP's.
pub(super) fn finish(
    (model, original): (&Model, &Lp),
    corrections: Option<&Corrections>,
    scaling: Scaling,
    (finding, is_exact): (Finding, bool),
    run: &mut Run<'_>,
) -> Result<Verdict, Limit> {
    run.control.report(Phase::Certify, 0, 0);
    let (FoundBasis { statuses, inverse }, ray) = match finding {
        Finding::Basis(basis) => (basis, None),
        Finding::Ray(ray) => (original.slack_basis().into(), Some(ray)),
    };
    let mut cleanup = Cleanup::new(original, scaling, &statuses, Tolerance::of(run.settings), run.control);
    (cleanup.inverse, cleanup.is_noisy) = (inverse, !is_exact);
    let verdict = match corrections {
        Some(corrections) => cleanup.decide_exactly(corrections),
        None => match ray.and_then(|ray| judge_ray(original, &ray, cleanup.leeway())) {
            Some(proof) => Ok(Verdict::Proved(proof)),
            None => cleanup.decide(),
        },
    };
    run.report.pivots.cleanup += cleanup.pivots;
    run.report.seconds.certificate += cleanup.judging.as_secs_f64();
    Ok(match verdict? {
        Verdict::Optimal(solution) => {
            (run.report.primal_error, run.report.dual_error) = (Some(solution.errors.0), Some(solution.errors.1));
            Verdict::Optimal(solution.in_terms_of(model))
        }
        other => other,
    })
}
