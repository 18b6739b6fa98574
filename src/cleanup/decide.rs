//! The default verdict. The tolerance is a last resort, for an LP that is infeasible by less than it.

use std::sync::Arc;

use super::doubles::{Doubt, Standing, WithinTolerance};
use super::rationals::infeasible;
use super::state::Cleanup;
use super::verdict::Verdict;
use crate::certify::{BasicSolution, Farkas, Proof, judge_farkas};
use crate::exact::{Conclusion, Corrections, Effort, ExactLp, Halt};
use crate::lp::Scaling;
use crate::numeric::max_norm;
use crate::numeric::tolerances::NOISE_SHARE;
use crate::runtime::Limit;

impl Cleanup<'_> {
    /// The verdict on the LP, from the latest basis. It is optimal also if only noise in its data makes it infeasible.
    pub fn decide(&mut self) -> Result<Verdict, Limit> {
        let verdict = self.decide_as_read()?;
        if let (Verdict::Proved(Proof::Infeasible(_)) | Verdict::Failed(_), Some(nearly)) =
            (&verdict, self.nearly.take())
        {
            self.statuses = nearly;
            if let Some(mut judged) = self.judge()?
                && let Some(excesses) = judged.noise(self.tolerance, 1.0, self.control)?
            {
                return Ok(Verdict::Optimal(judged.solution(&excesses)));
            }
        }
        Ok(verdict)
    }

    /// At the edge of the tolerance one basis may pass where another fails. So that the verdict depends on the LP alone,
    /// and not on the route to this basis, such an LP is decided from the slack basis.
    fn decide_as_read(&mut self) -> Result<Verdict, Limit> {
        let from_slack = self.statuses == self.lp.slack_basis() && self.scaling == Scaling::choose(self.lp);
        let mut doubt = match self.pursue()? {
            Standing::Settled(verdict) => return Ok(verdict),
            Standing::InDoubt(doubt) => doubt,
        };
        let is_safe =
            |within: &WithinTolerance| within.used <= NOISE_SHARE || doubt.narrow.is_none() || !self.tolerance.relative;
        if !from_slack && !doubt.within.as_ref().is_some_and(is_safe) {
            log::debug!("clean-up: the LP is at the edge of the tolerance, and is solved again from the slack basis");
            (self.statuses, self.scaling, self.suspect) = (self.lp.slack_basis(), Scaling::choose(self.lp), None);
            doubt = match self.pursue()? {
                Standing::Settled(verdict) => return Ok(verdict),
                Standing::InDoubt(again) => Doubt { narrow: again.narrow.or(doubt.narrow), ..again },
            };
        }
        let failure =
            || Verdict::Failed("rounding errors kept every basis and ray from passing the certificate".into());
        Ok(doubt.within.map(|within| within.verdict).or(doubt.narrow.map(Verdict::Proved)).unwrap_or_else(failure))
    }

    /// Doubles, and then rationals for what those leave unexplained.
    fn pursue(&mut self) -> Result<Standing, Limit> {
        let mut doubt = match self.in_doubles()? {
            Standing::InDoubt(doubt) if !doubt.explained || (doubt.within.is_none() && doubt.narrow.is_none()) => doubt,
            settled => return Ok(settled),
        };
        let effort = Effort::new(self.control, if doubt.within.is_some() { Effort::LITTLE } else { Effort::MUCH });
        let exact = ExactLp::new(self.lp, &Corrections::default(), &effort).map(Arc::new);
        match Halt::unless_spent(exact.and_then(|exact| self.conclude(&exact, &effort)))? {
            Some(Conclusion::Optimal(vertex)) => {
                let solution = BasicSolution::rounded(self.lp, &vertex);
                let fits = (max_norm(&solution.values) + solution.objective.value()).is_finite();
                let too_large =
                    || Verdict::Failed("the optimum is beyond a double's range: ask for an exact one".into());
                return Ok(Standing::Settled(if fits { Verdict::Optimal(solution) } else { too_large() }));
            }
            Some(Conclusion::Unbounded(vertex, direction)) => {
                return Ok(Standing::Settled(Verdict::Proved(self.unbounded(&vertex, &direction))));
            }
            Some(Conclusion::Infeasible(multipliers)) => match judge_farkas(self.lp, &multipliers, self.leeway()) {
                Farkas::Clear(proof) => return Ok(Standing::Settled(Verdict::Proved(proof))),
                _ => doubt.narrow = Some(infeasible(multipliers)),
            },
            _ => {}
        }
        Ok(Standing::InDoubt(doubt))
    }
}
