//! The end of a run: certify, clean up what fails, and certify again.

use std::time::Instant;

use super::certificate::certify;
use super::pipeline::{Run, Scaled};
use super::solution::Verdict;
use super::{Certificate, Proof};
use crate::linalg::Entries;
use crate::model::{Basis, Limit, Lp, Partition, Phase, Place, Scaling};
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

    /// The verdict on the model, from a basis that should be optimal or near it.
    ///
    /// A basis that passes only in relative terms is cleaned up too, since other solvers would iterate from it. The
    /// simplex tries the scaled LP first, and then the LP as read, whose tolerances are the certificate's. If that
    /// fails too it does both again from the slack basis.
    pub(super) fn finish(&mut self, original: &Lp, scaled: &Scaled, mut places: Vec<Place>) -> Result<Verdict, Limit> {
        self.control.report(Phase::Certify, 0, 0);
        let mut best = self.certify(&places)?;
        for (attempt, rescaled) in [true, false, true, false].into_iter().enumerate() {
            if best.is_optimal() && (best.absolute_error <= self.settings.tolerance || attempt > 1) {
                break;
            }
            if attempt == 2 {
                places = original.slack_basis();
            }
            let plain = Scaling { units: vec![1.0; original.variables()], objective: 1.0 };
            let (lp, scaling) = if rescaled { (&scaled.lp, &scaled.scaling) } else { (original, &plain) };
            let (simplex, outcome) = self.clean_up(lp, &places)?;
            let proof = self.prove(&simplex, &outcome, &Partition::discrete(lp.variables(), lp.columns()), scaling);
            if let Some(proof) = proof.filter(|_| !best.is_optimal()) {
                return Ok(Verdict::Proved(proof));
            }
            if simplex.places() != places || attempt == 2 {
                places = simplex.places().to_vec();
                let next = self.certify(&places)?;
                if !best.is_optimal() || (next.is_optimal() && next.absolute_error < best.absolute_error) {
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
