//! What doubles can do: pivots until only the rounding of the data is left of a basis's errors.

use super::magnify::magnify;
use super::state::Cleanup;
use super::verdict::Verdict;
use crate::certify::{BasicSolution, Farkas, JudgedBasis, Proof, judge_direction, judge_farkas};
use crate::lp::{Ray, Slacks};
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE, NOISE_SHARE, NOISY_SHARE, RAY_NOISE};
use crate::runtime::Limit;
use crate::simplex::{Outcome, Simplex};

/// Runs of the simplex. Each gains some seven digits of the values or of the duals, and two or three are usual.
const ROUNDS: usize = 12;
/// Conflicts within the tolerance that one run gives way to, before it leaves the rest to the next.
const MOST_CONFLICTS: usize = 1000;
/// Fewer wrong reduced costs than this are pivoted away even if they are noise.
const MANY: usize = 10;
/// A run on magnified errors has little precision to spare, so it keeps exact steepest edges until they take solves this long.
const COSTLY_SOLVE: usize = 1000;

/// Where doubles have left an LP that is not plainly optimal, infeasible or unbounded.
#[derive(Default)]
pub(super) struct Doubt {
    pub within: Option<WithinTolerance>,
    /// A proof that the LP is infeasible, though perhaps by less than the tolerance.
    pub narrow: Option<Proof>,
    /// Whether all that is left is conflicts of the data, which more digits would not remove.
    pub explained: bool,
}

/// The verdict if the tolerance is used.
pub(super) struct WithinTolerance {
    pub verdict: Verdict,
    /// The share of the tolerance that it takes.
    pub used: f64,
}

/// How far a clean-up has come.
pub(super) enum Standing {
    Settled(Verdict),
    InDoubt(Doubt),
}

/// How a run of the simplex ends, once a judge has seen its ray.
enum RunEnd {
    NoRay,
    /// With a direction that is proved unbounded.
    Unbounded(Vec<f64>),
    /// With a proof of a conflict beyond the tolerance.
    Infeasible(Proof),
}

/// Indices of what is known of the primal and of the dual solution.
const PRIMAL: usize = 0;
const DUAL: usize = 1;

impl Cleanup<'_> {
    /// Judges the basis and runs the simplex on its errors, in turn, until none are left or none can be removed.
    pub(super) fn in_doubles(&mut self) -> Result<Standing, Limit> {
        let (mut doubt, mut stuck, mut direction) = (Doubt::default(), [false; 2], None);
        let mut judged = self.judge()?;
        for round in 0..=ROUNDS {
            let clean = judged.as_ref().map_or([false; 2], JudgedBasis::is_clean);
            if let Some(judged) = judged.as_ref().filter(|_| clean[PRIMAL] && (clean[DUAL] || direction.is_some())) {
                return Ok(Standing::Settled(
                    self.verdict_of(judged.solution(&[]), direction.filter(|_| !clean[DUAL])),
                ));
            }
            // Data of twelve digits leave thousands of such errors in a degenerate basis, and as many pivots gain nothing.
            let gain = judged
                .as_ref()
                .filter(|_| clean[PRIMAL] && self.tolerance.relative)
                .and_then(JudgedBasis::possible_gain);
            if let Some((judged, gain)) =
                judged.as_ref().zip(gain.filter(|&gain| gain <= NOISE_SHARE * self.tolerance.nominal.min(CERTIFICATE)))
            {
                return Ok(Standing::Settled(Verdict::Optimal(BasicSolution {
                    errors: (0.0, gain),
                    ..judged.solution(&[])
                })));
            }
            // Noise gives half of a degenerate basis's ties the wrong sign, and can make copies of an equation conflict.
            let is_hopeless = |judged: &&mut JudgedBasis<'_>| !clean[PRIMAL] || judged.dual_errors() >= MANY;
            if let Some(judged) = judged.as_mut().filter(|_| direction.is_none()).filter(is_hopeless)
                && self.has_noise(judged)?
                && let Some(excesses) = judged.noise(self.tolerance, NOISY_SHARE, self.control)?
            {
                return Ok(Standing::Settled(Verdict::Optimal(judged.solution(&excesses))));
            }
            let Some(part) = [PRIMAL, DUAL].into_iter().find(|&part| !clean[part] && !stuck[part] && round < ROUNDS)
            else {
                break;
            };
            let slacks =
                judged.as_ref().map(JudgedBasis::slacks).filter(|slacks| round > 0 || !self.sees_errors(slacks));
            if slacks.is_some() && part == PRIMAL && direction.is_none() {
                self.nearly.get_or_insert_with(|| self.statuses.clone());
            }
            let mut simplex = self.simplex(match &slacks {
                Some(slacks) => magnify(self.lp, &self.scaling, &self.statuses, slacks, part == DUAL),
                None => self.scaling.apply(self.lp.clone()),
            })?;
            if slacks.is_some() {
                simplex.estimates_from = COSTLY_SOLVE;
            }
            let (before, outcome) = (self.pivots, self.run_past_conflicts(&mut simplex, &mut doubt)?);
            log::debug!("clean-up: {} pivots, clean {clean:?}, magnified {}", self.pivots - before, slacks.is_some());
            let moved = self.adopt(simplex.statuses());
            match outcome {
                RunEnd::NoRay => {}
                RunEnd::Unbounded(found) => (direction, stuck[DUAL]) = (Some(found), true),
                RunEnd::Infeasible(proof) => return Ok(Standing::Settled(Verdict::Proved(proof))),
            }
            if moved {
                drop(judged);
                judged = self.judge()?;
                stuck[PRIMAL] &= part == PRIMAL;
            } else if slacks.is_some() || judged.is_none() {
                stuck = if judged.is_none() {
                    [true; 2]
                } else {
                    [stuck[PRIMAL] || part == PRIMAL, stuck[DUAL] || part == DUAL]
                };
            }
        }
        let Some(mut judged) = judged else { return Ok(Standing::InDoubt(Doubt { explained: false, ..doubt })) };
        let mut excesses = judged.excesses(self.tolerance, self.control)?;
        excesses.retain(|excess| !(excess.dual && direction.is_some()));
        doubt.explained &= judged.is_clean()[DUAL] || direction.is_some();
        let solution = judged.solution(&excesses);
        let used = solution.errors.0.max(solution.errors.1) / self.tolerance.nominal;
        doubt.within = (used <= 1.0).then(|| WithinTolerance { verdict: self.verdict_of(solution, direction), used });
        Ok(Standing::InDoubt(doubt))
    }

    /// The verdict on a feasible solution that is optimal, or from which a `direction` leads.
    fn verdict_of(&self, solution: BasicSolution, direction: Option<Vec<f64>>) -> Verdict {
        match direction {
            Some(direction) => {
                Verdict::Proved(Proof::Unbounded { point: solution.values[..self.lp.columns()].to_vec(), direction })
            }
            None => Verdict::Optimal(solution),
        }
    }

    /// Whether the simplex would notice any of a basis's errors without their being magnified.
    fn sees_errors(&self, slacks: &Slacks) -> bool {
        self.scaling.units.iter().enumerate().any(|(v, unit)| {
            let (least, most) = self.statuses[v].dual_bounds(self.lp.lower[v], self.lp.upper[v]);
            let wrong =
                (slacks.reduced[v] - slacks.reduced[v].clamp(least, most)).abs() * unit / self.scaling.objective;
            wrong.max(-slacks.below[v].min(slacks.above[v]) / unit) > CERTIFICATE
        })
    }

    /// Runs `simplex` to its end. Where rows conflict by less than the tolerance, the bound gives way and the run goes on.
    fn run_past_conflicts(&mut self, simplex: &mut Simplex, doubt: &mut Doubt) -> Result<RunEnd, Limit> {
        for _ in 0..MOST_CONFLICTS {
            let outcome = self.optimize(simplex)?;
            let Some(ray) = simplex.ray(&outcome) else { break };
            let mut conflict = Farkas::Invalid;
            for noise in [DATA_NOISE, RAY_NOISE] {
                match self.scaling.unscaled_ray(ray.clone().without_noise(noise)) {
                    Ray::Primal { direction, .. } => match judge_direction(self.lp, &direction) {
                        Some(direction) => return Ok(RunEnd::Unbounded(direction)),
                        None => continue,
                    },
                    Ray::Dual(multipliers) if matches!(conflict, Farkas::Invalid | Farkas::Rounding) => {
                        conflict = match judge_farkas(self.lp, &multipliers, self.leeway()) {
                            Farkas::Invalid => conflict,
                            judged => judged,
                        };
                    }
                    Ray::Dual(_) => {}
                }
            }
            let Outcome::Infeasible { variable: v, excess } = outcome else { break };
            match conflict {
                Farkas::Clear(proof) => return Ok(RunEnd::Infeasible(proof)),
                Farkas::Narrow(proof) => doubt.narrow = Some(proof),
                Farkas::Rounding => {}
                Farkas::Invalid => {
                    doubt.explained = false;
                    break;
                }
            }
            doubt.explained = true;
            simplex.set_bounds(v, simplex.lp().lower[v] + excess.min(0.0), simplex.lp().upper[v] + excess.max(0.0));
        }
        Ok(RunEnd::NoRay)
    }
}
