//! What rationals can do. Doubles still make most of the pivots, on the magnified exact errors.

use std::sync::Arc;

use super::magnify::magnify;
use super::state::Cleanup;
use super::verdict::Verdict;
use crate::certify::{BasicSolution, Proof, Tolerance, normalised};
use crate::exact::{Conclusion, Corrections, Effort, ExactLp, ExactVertex, Halt, pivot_exactly, repaired_basis};
use crate::lp::{Lp, Scaling};
use crate::model::BasisStatus;
use crate::numeric::tolerances::CERTIFICATE;
use crate::runtime::{Activity, Control, Limit};

/// Runs of the simplex in doubles before the one in rationals takes over.
const ROUNDS: usize = 20;

impl Cleanup<'_> {
    /// The verdict with no tolerance, on the LP whose numbers have these `corrections`.
    pub fn decide_exactly(&mut self, corrections: &Corrections) -> Result<Verdict, Limit> {
        let effort = Effort::new(self.control, Effort::ANY);
        let mut decide = || {
            let exact = Arc::new(ExactLp::new(self.lp, corrections, &effort)?);
            if let Some(v) = exact.crossed() {
                return Ok(Verdict::Proved(Proof::crossed(v, self.lp.columns())));
            }
            // Bounds can cross in doubles alone, where one is a sum. Doubles can then do nothing.
            if self.lp.crossed().is_none() {
                self.in_doubles()?;
            }
            Ok(match self.conclude(&exact, &effort)? {
                Conclusion::Optimal(vertex) => Verdict::Optimal(BasicSolution::exact(self.lp, vertex)),
                Conclusion::Infeasible(multipliers) => Verdict::Proved(infeasible(multipliers)),
                Conclusion::Unbounded(vertex, direction) => Verdict::Proved(self.unbounded(&vertex, &direction)),
            })
        };
        Ok(Halt::unless_spent(decide())?.expect("any effort is allowed"))
    }

    pub(super) fn unbounded(&self, vertex: &ExactVertex, direction: &[f64]) -> Proof {
        let n = self.lp.columns();
        Proof::Unbounded {
            point: vertex.rounded_values()[..n].to_vec(),
            direction: normalised(&direction[..n]).unwrap_or_default(),
        }
    }

    /// Takes the latest basis to an exact conclusion.
    pub(super) fn conclude(&mut self, exact: &Arc<ExactLp>, effort: &Effort<'_>) -> Result<Conclusion, Halt> {
        if !self.lp.structural_block(&self.statuses).is_square() {
            self.statuses = self.lp.slack_basis();
        }
        for _ in 0..ROUNDS {
            if self.suspect.is_some() || self.lp.crossed().is_some() {
                break;
            }
            let vertex = self.control.timing(Activity::Certificate, || {
                let basis = repaired_basis(self.lp, exact, &mut self.statuses, effort)?;
                ExactVertex::new(exact, &basis, &self.statuses)
            })?;
            if vertex.is_optimal() {
                return Ok(Conclusion::Optimal(vertex));
            }
            let (dual, before) = (!(0..self.statuses.len()).any(|v| vertex.is_infeasible(v)), self.pivots);
            let mut simplex = self.simplex(magnify(self.lp, &self.scaling, &self.statuses, &vertex.slacks(), dual))?;
            // A basis that only rationals can factor is not for doubles to repair.
            if simplex
                .statuses()
                .iter()
                .zip(&self.statuses)
                .any(|(a, b)| (*a == BasisStatus::Basic) != (*b == BasisStatus::Basic))
            {
                break;
            }
            self.optimize(&mut simplex)?;
            log::debug!(
                "clean-up: {} pivots on exact {} errors",
                self.pivots - before,
                if dual { "dual" } else { "primal" }
            );
            if !self.adopt(simplex.statuses()) {
                break;
            }
        }
        log::debug!("clean-up: the simplex in rationals takes over");
        pivot_exactly(self.lp, exact, &mut self.statuses, self.suspect, &mut self.pivots, effort)
    }
}

/// The conclusion about an LP, given in doubles and exactly, from `statuses`; and the pivots that it took.
pub(crate) fn conclude_exactly(
    lp: &Lp,
    exact: &Arc<ExactLp>,
    statuses: &[BasisStatus],
    control: &Control,
) -> Result<(Conclusion, u64), Halt> {
    let tolerance = Tolerance { nominal: CERTIFICATE, relative: false };
    let mut cleanup = Cleanup::new(lp, Scaling::choose(lp), statuses, tolerance, control);
    let mut simplex = cleanup.simplex(cleanup.scaling.apply(lp.clone()))?;
    cleanup.optimize(&mut simplex)?;
    cleanup.adopt(simplex.statuses());
    Ok((cleanup.conclude(exact, &Effort::new(control, Effort::ANY))?, cleanup.pivots))
}

pub(super) fn infeasible(multipliers: Vec<f64>) -> Proof {
    Proof::Infeasible(normalised(&multipliers).unwrap_or(multipliers))
}
