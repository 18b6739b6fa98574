//! The end of a run: certify, clean up what fails, and certify again.

use std::time::Instant;

use super::solution::Verdict;
use crate::certify::{Certificate, Proof, certify};
use crate::crossover::Run;
use crate::lp::{Lp, Ray, Scaling};
use crate::model::{Basis, BasisStatus, Model};
use crate::reduce::{Finding, Reduction, Scaled};
use crate::runtime::{Limit, Phase};

fn prove(model: &Model, ray: &Ray, run: &Run<'_>) -> Option<Proof> {
    match ray {
        Ray::Dual(multipliers) => Proof::infeasible(model, multipliers),
        Ray::Primal { point, direction } => Proof::unbounded(model, point, direction, run.settings.tolerance),
    }
}

fn judge(model: &Model, statuses: &[BasisStatus], run: &mut Run<'_>) -> Result<Certificate, Limit> {
    let (start, basis) = (Instant::now(), Basis::from_statuses(statuses, model.columns()));
    let certificate = certify(model, &basis, run.settings.tolerance, run.control);
    run.report.seconds.certificate += start.elapsed().as_secs_f64();
    if let Ok(Certificate { absolute_error, .. }) = &certificate {
        log::debug!("certificate: absolute error {absolute_error:.1e}, {:.4} s", start.elapsed().as_secs_f64());
    }
    certificate
}

/// A passing basis's error as a simplex sees it: in absolute terms, and for the reduced costs in the scaled LP too,
/// where small costs are not lost.
fn roughness(model: &Model, certificate: &Certificate, scaling: &Scaling) -> f64 {
    let Some(solution) = certificate.solution.as_ref().filter(|_| certificate.is_optimal()) else {
        return f64::INFINITY;
    };
    let scaled = |(v, &status): (usize, &BasisStatus)| {
        let (least, most) = status.dual_bounds(model.lower[v], model.upper[v]);
        let reduced = model.sense.sign() * solution.reduced[v] * scaling.units[v] / scaling.objective;
        (reduced - reduced.clamp(least, most)).abs()
    };
    solution.basis.statuses.iter().enumerate().map(scaled).fold(certificate.absolute_error, f64::max)
}

/// The verdict on the model, from a basis that should be optimal or near it.
///
/// A basis that passes but is rough is cleaned up too, since other solvers would iterate from it. The simplex tries
/// the scaled LP first, and then the LP as read, whose tolerances are the certificate's. If that fails too it does
/// both again from the slack basis.
pub(super) fn finish(
    model: &Model,
    original: &Lp,
    scaling: Scaling,
    finding: Finding,
    run: &mut Run<'_>,
) -> Result<Verdict, Limit> {
    run.control.report(Phase::Certify, 0, 0);
    let mut statuses = match finding {
        Finding::Basis(statuses) => statuses,
        Finding::Ray(ray) => match prove(model, &ray, run) {
            Some(proof) => return Ok(Verdict::Proved(proof)),
            None => original.slack_basis(),
        },
    };
    let mut best = judge(model, &statuses, run)?;
    for (attempt, rescaled) in [true, false, true, false].into_iter().enumerate() {
        let rough = roughness(model, &best, &scaling);
        if rough <= run.settings.tolerance || (best.is_optimal() && attempt > 1) {
            break;
        }
        let start = if attempt == 2 { &original.slack_basis() } else { &statuses };
        let plain = Scaling { units: vec![1.0; original.variables()], objective: 1.0 };
        let scaled = Scaled::new(original, if rescaled { scaling.clone() } else { plain });
        let (simplex, outcome) = run.clean_up(Reduction::lp(&scaled), start)?;
        let proof = simplex.ray(&outcome).and_then(|ray| prove(model, &scaled.undo_ray(ray), run));
        // Feasible within the tolerance is feasible, but no tolerance makes an unbounded objective optimal.
        if let Some(proof) = proof.filter(|proof| !best.is_optimal() || matches!(proof, Proof::Unbounded { .. })) {
            return Ok(Verdict::Proved(proof));
        }
        if simplex.statuses() != statuses {
            statuses = simplex.statuses().to_vec();
            let next = judge(model, &statuses, run)?;
            if roughness(model, &next, &scaling) <= rough {
                best = next;
            }
        }
    }
    (run.report.primal_error, run.report.dual_error) = (best.primal_error(), best.dual_error());
    Ok(match best.solution.take().filter(|_| best.fault_count() == 0) {
        Some(optimum) => Verdict::Optimal(optimum),
        None => Verdict::Failed(format!("the best basis found fails the certificate: {}", best.faults()[0])),
    })
}
