//! A solve from an earlier basis. Some starts are worse than none, and nothing tells them in advance. So once the simplex
//! has had a head start, a solve from nothing runs beside it, and the one that needs less work wins.

use std::sync::Arc;

use super::finish::{finish, is_proof};
use crate::cleanup::Verdict;
use crate::crossover::Run;
use crate::exact::Corrections;
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Model, Route};
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE, NEARLY_ON_FACE};
use crate::reduce::Finding;
use crate::runtime::{Cancel, Control, Lane, Limit, Phase, Referee, catch_panic, threads};
use crate::simplex::{Outcome, Simplex};

const WARM: Lane = Lane::First;
const COLD: Lane = Lane::Second;
/// In nanoseconds, at all and for each nonzero and variable: the head start, and what a solve from nothing does unmetered.
const HEAD_START: (f64, f64) = (1e6, 500.0);
const UNMETERED: f64 = 500.0;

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

    /// The verdict on `original`, which is `model`'s LP and has no crossed bounds. `afresh` solves it from nothing.
    pub(super) fn solve(
        &mut self,
        (model, original): (&Model, &Lp),
        corrections: Option<&Corrections>,
        run: &mut Run<'_>,
        afresh: impl FnOnce(&mut Run<'_>) -> Result<Verdict, Limit>,
    ) -> Result<Verdict, Limit> {
        run.control.report(Phase::Crossover, 0, 0);
        let (mut simplex, scaling) = self.simplex(original, run.control)?;
        // The certificate decides whether errors this small need any pivot.
        let needs_pivots = simplex.largest_error() > NEARLY_ON_FACE;
        let winner = if needs_pivots { contest(&mut simplex, run, afresh)? } else { Winner::Warm(Outcome::Optimal) };
        run.report.start_used = Some(matches!(winner, Winner::Warm(_)));
        let verdict = match winner {
            Winner::Cold(verdict) => *verdict,
            Winner::Warm(outcome) => {
                run.report.pivots.cleanup += std::mem::take(&mut simplex.pivots);
                let ray = simplex.ray(&outcome).map(|ray| scaling.unscaled_ray(ray.without_noise(DATA_NOISE)));
                let proof = ray.filter(|ray| corrections.is_none() && is_proof(original, ray, run.settings));
                let finding = proof.map_or_else(|| Finding::Basis(simplex.statuses().to_vec().into()), Finding::Ray);
                finish((model, original), corrections, scaling.clone(), (finding, true), run)?
            }
        };
        // Where a simplex that has lost was stopped differs from run to run.
        let own = (run.report.start_used == Some(true)).then(|| simplex.statuses());
        if let Some(last) =
            if let Verdict::Optimal(solution) = &verdict { Some(&solution.basis.statuses[..]) } else { own }
        {
            self.statuses = last.to_vec();
        }
        let is_basic = |status: &BasisStatus| *status == BasisStatus::Basic;
        let is_same = own.is_some_and(|own| own.iter().map(is_basic).eq(self.statuses.iter().map(is_basic)));
        self.kept = is_same.then(|| Kept { simplex, scaling, numbers: (0..original.variables() as u32).collect() });
        Ok(verdict)
    }
}

enum Winner {
    Warm(Outcome),
    Cold(Box<Verdict>),
}

/// Runs `simplex` to its end, unless the solve from nothing wins: then the `run` gets that one's report.
fn contest(
    simplex: &mut Simplex,
    run: &mut Run<'_>,
    afresh: impl FnOnce(&mut Run<'_>) -> Result<Verdict, Limit>,
) -> Result<Winner, Limit> {
    let (settings, control, size) = (run.settings, run.control, simplex.lp().size() as f64);
    let head_start = simplex.nanoseconds() + HEAD_START.0 + HEAD_START.1 * size;
    let handicap = head_start + UNMETERED * size;
    let referee = Arc::new(Referee::new(settings.route == Route::Race, threads::count() == 1, handicap));
    let lost = [Cancel::new(), Cancel::new()];
    // Runs a lane, whose job says whether it has a result, and returns whether it wins.
    let lane = |lane: Lane, offset: f64, job: &mut dyn FnMut(&Control) -> bool| {
        let (shared, limits) = (referee.clone(), control.part(lost[lane as usize].clone()));
        let goes_on = move |work: f64| shared.advance(lane, offset + work, &limits);
        let has_result = catch_panic(|| control.paced(lost[lane as usize].clone(), goes_on, job));
        let has_won = has_result == Ok(true) && referee.finish(lane, control);
        referee.leave(lane);
        has_result.unwrap_or_else(|why| std::panic::resume_unwind(Box::new(why)));
        has_won.then(|| lost[1 - lane as usize].cancel()).is_some()
    };
    let (mut afresh, mut found, mut outcome) = (Some(afresh), None, Outcome::Failed);
    let mut cold = |own: &Control| {
        if referee.let_other_pass(COLD, head_start, own) && referee.advance(COLD, handicap, control) {
            log::debug!("the start has had its head start, and a solve from nothing joins it");
            let mut run =
                Run { control: own, observer: &mut (), report: run.report.clone(), settings, schedule: run.schedule };
            found = afresh.take().map(|afresh| (afresh(&mut run), run.report));
        }
        matches!(found, Some((Ok(Verdict::Optimal(_) | Verdict::Proved(_)), _)))
    };
    let mut warm = |own: &Control| {
        outcome = simplex.optimize(own).unwrap_or(Outcome::Failed);
        own.pace(simplex.nanoseconds());
        log::debug!(
            "the simplex made {} pivots from the start, in an estimated {:.4} s",
            simplex.pivots,
            simplex.nanoseconds() / 1e9
        );
        outcome != Outcome::Failed
    };
    // On a thread of the pool, either lane might be left waiting for the other to start.
    let is_cold = std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().name("orbx-warm".into()).spawn_scoped(scope, || lane(WARM, 0.0, &mut warm));
        thread.map(|_| lane(COLD, handicap, &mut cold)).map_err(|_| Limit::Memory)
    })?;
    control.check()?;
    let Some((verdict, report)) = found.filter(|_| is_cold) else { return Ok(Winner::Warm(outcome)) };
    run.report = report;
    verdict.map(|verdict| Winner::Cold(Box::new(verdict)))
}
