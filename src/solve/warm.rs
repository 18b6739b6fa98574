//! A solve from an earlier basis. Some starts are worse than none, and nothing tells them in advance. So once the simplex
//! has had a head start, it races against a solve from nothing.

use super::finish::{finish, is_proof};
use super::task::Task;
use crate::cleanup::{Noise, Verdict};
use crate::crossover::Run;
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Report};
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE, NEARLY_ON_FACE};
use crate::reduce::Finding;
use crate::runtime::{Activity, Contender, Control, Limit, LinearWork, Phase, race};
use crate::simplex::{Outcome, Simplex};

/// What the simplex may do alone: about a pass of presolve, and the start of a race's threads and of HiGHS.
const HEAD_START: LinearWork = LinearWork { fixed: 5_000_000, per_size: 300 };
/// What a solve from nothing spends on the search for symmetry and on its LPs, which no step of it charges.
const SET_UP: LinearWork = LinearWork { fixed: 0, per_size: 300 };

/// A start. It is left at the last basis.
#[derive(Clone)]
pub(crate) struct Warm {
    pub statuses: Vec<BasisStatus>,
    /// A simplex at that basis of an earlier form of the LP, with the same rows and basic columns.
    pub kept: Option<Kept>,
}

#[derive(Clone)]
pub(crate) struct Kept {
    simplex: Simplex,
    scaling: Scaling,
    /// The number that each of its variables has now, or `NONE`.
    pub numbers: Vec<u32>,
}

impl Warm {
    fn simplex(&mut self, lp: &Lp, control: &Control) -> Result<(Simplex, Scaling), Limit> {
        let statuses = lp.admitted(&self.statuses);
        let Some(Kept { simplex, scaling, numbers }) = self.kept.take() else {
            let scaling = Scaling::choose(lp);
            return Ok((Simplex::new(scaling.apply(lp.clone()), &statuses, CERTIFICATE, control)?, scaling));
        };
        let scaling = scaling.carried_over(lp, &numbers);
        Ok((simplex.carried_over(scaling.apply(lp.clone()), &statuses, &numbers), scaling))
    }

    /// The verdict on a `task` with no crossed bounds. `afresh` solves it from nothing.
    pub(super) fn solve(
        &mut self,
        task: Task<'_>,
        run: &mut Run<'_>,
        afresh: impl Fn(&mut Run<'_>) -> Result<Verdict, Limit> + Sync,
    ) -> Result<Verdict, Limit> {
        run.control.report(Phase::Crossover, 0, 0);
        run.control.switch_to(Activity::Factor);
        let (mut simplex, scaling) = self.simplex(task.lp, run.control)?;
        run.control.switch_to(Activity::Cleanup);
        // The certificate decides whether errors this small need any pivot.
        let needs_pivots = simplex.largest_error() > NEARLY_ON_FACE;
        let winner =
            if needs_pivots { warm_or_cold(&mut simplex, run, &afresh)? } else { Winner::Warm(Outcome::Optimal) };
        let outcome = match winner {
            Winner::Warm(outcome) => outcome,
            Winner::Cold(cold) => {
                run.report = cold.report;
                return Ok(self.give_way(cold.verdict, run));
            }
        };
        run.report.start_used = Some(true);
        run.report.pivots.cleanup += std::mem::take(&mut simplex.pivots);
        let ray = simplex.ray(&outcome).map(|ray| scaling.unscaled_ray(ray.without_noise(DATA_NOISE)));
        let proof = ray.filter(|ray| task.corrections.is_none() && is_proof(task.lp, ray, run.settings));
        let finding = proof.map_or_else(|| Finding::Basis(simplex.statuses().to_vec().into()), Finding::Ray);
        let verdict = finish(task, scaling.clone(), finding, Noise::Absent, run)?;
        if matches!(verdict, Verdict::Failed(_)) {
            return afresh(run).map(|verdict| self.give_way(verdict, run));
        }
        self.statuses = match &verdict {
            Verdict::Optimal(solution) => solution.basis.statuses.clone(),
            _ => simplex.statuses().to_vec(),
        };
        let is_basic = |status: &BasisStatus| *status == BasisStatus::Basic;
        if simplex.statuses().iter().map(is_basic).eq(self.statuses.iter().map(is_basic)) {
            self.kept = Some(Kept { simplex, scaling, numbers: (0..task.lp.variables() as u32).collect() });
        }
        Ok(verdict)
    }

    /// Takes the `verdict` of the solve from nothing. Where a simplex that has lost was stopped differs from run to run, so
    /// that is not kept.
    fn give_way(&mut self, verdict: Verdict, run: &mut Run<'_>) -> Verdict {
        run.report.start_used = Some(false);
        if let Verdict::Optimal(solution) = &verdict {
            self.statuses.clone_from(&solution.basis.statuses);
        }
        verdict
    }
}

enum Winner {
    Warm(Outcome),
    Cold(Box<ColdSolve>),
}

struct ColdSolve {
    verdict: Verdict,
    report: Report,
}

/// Runs `simplex` to its end, unless the solve from nothing wins.
fn warm_or_cold(
    simplex: &mut Simplex,
    run: &Run<'_>,
    afresh: impl FnOnce(&mut Run<'_>) -> Result<Verdict, Limit> + Send,
) -> Result<Winner, Limit> {
    let (settings, schedule, report, size) = (run.settings, run.schedule, run.report.clone(), simplex.lp().size());
    match simplex.optimize_for(simplex.work() + HEAD_START.of(size), run.control)? {
        Outcome::Failed => {}
        outcome => return Ok(Winner::Warm(outcome)),
    }
    let warm = Contender::new("the simplex from the start", |own| {
        let outcome = simplex.optimize(own)?;
        Ok((outcome != Outcome::Failed).then_some(Winner::Warm(outcome)))
    });
    let cold = Contender::new("the solve from nothing", |own| {
        own.charge(SET_UP.of(size));
        own.check()?;
        let mut run = Run { settings, control: own, schedule, observer: &mut (), report };
        let verdict = afresh(&mut run)?;
        let is_decided = matches!(verdict, Verdict::Optimal(_) | Verdict::Proved(_));
        Ok(is_decided.then(|| Winner::Cold(Box::new(ColdSolve { verdict, report: run.report }))))
    });
    let winner = race(settings.route.rule(), vec![warm, cold], run.control);
    // The clean-up can still go on from the start's basis if only the solve from nothing has run out of memory.
    run.control.check()?;
    Ok(winner.ok().flatten().unwrap_or(Winner::Warm(Outcome::Failed)))
}
