//! The end of a run: certify, clean up what fails, and certify again.

use std::time::Instant;

use super::certificate::certify;
use super::pipeline::{Run, Scaled};
use super::solution::Verdict;
use super::{Certificate, Proof};
use crate::linalg::Entries;
use crate::model::{Basis, BasisStatus, Limit, Lp, Partition, Phase, Place, Scaling};
use crate::partition::unfold;
use crate::simplex::{Outcome, Simplex};

impl Run<'_> {
    /// Runs the simplex from `places`, and counts its pivots as clean-up.
    pub(super) fn clean_up(&mut self, lp: &Lp, places: &[Place]) -> Result<(Simplex, Outcome), Limit> {
        let mut simplex = Simplex::new(lp.clone(), places, self.settings.tolerance, self.control)?;
        let outcome = simplex.optimize(self.control);
        self.report.pivots.cleanup += simplex.pivots;
        log::debug!("the simplex made {} pivots on {} rows and {} columns", simplex.pivots, lp.rows(), lp.columns());
        outcome.map(|outcome| (simplex, outcome))
    }

    /// The proof in an `outcome` on the LP folded by `partition`, if it holds for the model.
    pub(super) fn prove(
        &self,
        simplex: &Simplex,
        outcome: &Outcome,
        partition: &Partition,
        scaling: &Scaling,
    ) -> Option<Proof> {
        let spread = |entries: &Entries, offset: usize| {
            let mut folded = vec![0.0; partition.classes()];
            entries.iter().for_each(|&(k, value)| folded[offset + k as usize] = value);
            unfold(&folded, partition)
        };
        let unscaled =
            |vector: Vec<f64>| -> Vec<f64> { vector.iter().zip(&scaling.units).map(|(x, unit)| x * unit).collect() };
        match outcome {
            Outcome::Infeasible(ray) => {
                let multipliers = spread(ray, partition.folded_columns()).into_iter().zip(&scaling.units);
                let multipliers: Vec<f64> = multipliers.skip(self.model.columns()).map(|(y, unit)| y / unit).collect();
                Proof::infeasible(self.model, &multipliers)
            }
            Outcome::Unbounded(direction) => {
                let point = unscaled(unfold(simplex.values(), partition));
                Proof::unbounded(self.model, &point, &unscaled(spread(direction, 0)), self.settings.tolerance)
            }
            _ => None,
        }
    }

    fn certify(&mut self, places: &[Place]) -> Result<Certificate, Limit> {
        let (start, basis) = (Instant::now(), Basis::from_places(places, self.model.columns()));
        let certificate = certify(self.model, &basis, self.settings.tolerance, self.control);
        self.report.seconds.certificate += start.elapsed().as_secs_f64();
        if let Ok(Certificate { absolute_error, .. }) = &certificate {
            log::debug!("certificate: absolute error {absolute_error:.1e}, {:.4} s", start.elapsed().as_secs_f64());
        }
        certificate
    }

    /// A passing basis's error as a simplex sees it: in absolute terms, and for the reduced costs in the scaled LP too,
    /// where small costs are not lost.
    fn roughness(&self, certificate: &Certificate, scaling: &Scaling) -> f64 {
        let Some(solution) = certificate.solution.as_ref().filter(|_| certificate.is_optimal()) else {
            return f64::INFINITY;
        };
        let scaled = |(v, &status): (usize, &BasisStatus)| {
            let (least, most) = Place::from(status).dual_bounds(self.model.lower[v], self.model.upper[v]);
            let reduced = self.model.sense.sign() * solution.reduced[v] * scaling.units[v] / scaling.objective;
            (reduced - reduced.clamp(least, most)).abs()
        };
        solution.basis.statuses.iter().enumerate().map(scaled).fold(certificate.absolute_error, f64::max)
    }

    /// The verdict on the model, from a basis that should be optimal or near it.
    ///
    /// A basis that passes but is rough is cleaned up too, since other solvers would iterate from it. The simplex tries
    /// the scaled LP first, and then the LP as read, whose tolerances are the certificate's. If that fails too it does
    /// both again from the slack basis.
    pub(super) fn finish(&mut self, original: &Lp, scaled: &Scaled, mut places: Vec<Place>) -> Result<Verdict, Limit> {
        self.control.report(Phase::Certify, 0, 0);
        let mut best = self.certify(&places)?;
        for (attempt, rescaled) in [true, false, true, false].into_iter().enumerate() {
            let roughness = self.roughness(&best, &scaled.scaling);
            if roughness <= self.settings.tolerance || (best.is_optimal() && attempt > 1) {
                break;
            }
            let start = if attempt == 2 { &original.slack_basis() } else { &places };
            let plain = Scaling { units: vec![1.0; original.variables()], objective: 1.0 };
            let (lp, scaling) = if rescaled { (&scaled.lp, &scaled.scaling) } else { (original, &plain) };
            let (simplex, outcome) = self.clean_up(lp, start)?;
            let proof = self.prove(&simplex, &outcome, &Partition::discrete(lp.variables(), lp.columns()), scaling);
            // Feasible within the tolerance is feasible, but no tolerance makes an unbounded objective optimal.
            if let Some(proof) = proof.filter(|proof| !best.is_optimal() || matches!(proof, Proof::Unbounded { .. })) {
                return Ok(Verdict::Proved(proof));
            }
            if simplex.places() != places {
                places = simplex.places().to_vec();
                let next = self.certify(&places)?;
                if self.roughness(&next, &scaled.scaling) <= roughness {
                    best = next;
                }
            }
        }
        (self.report.primal_error, self.report.dual_error) = (best.primal_error(), best.dual_error());
        if let Some(fault) = best.faults().first() {
            log::warn!("the best basis found fails the certificate: {fault}");
        }
        Ok(best.solution.take().filter(|_| best.fault_count() == 0).map_or(Verdict::Failed, Verdict::Optimal))
    }
}
