//! Which of HiGHS's methods run on an LP.

use std::sync::Arc;

use super::build::build;
use super::instance::Answer;
use super::lanes::{Contest, plain_simplex};
use super::presolve::Presolved;
use super::work::{BarrierMeter, SimplexMeter, Size};
use super::worker::Running;
use crate::lp::Lp;
use crate::model::{HighsMethod, Route};
use crate::runtime::{Control, Limit, threads};

/// With fewer nonzeros, presolve and the barrier's set-up take longer than the simplex's whole solve.
const SMALL: usize = 4096;

/// Solves an LP to a basis or to a point, and says by which method. HiGHS's crossover makes no step.
pub(crate) fn solve(lp: &Lp, route: Route, control: &Control) -> Result<(Answer, HighsMethod), Limit> {
    let lp = lp.clone();
    let (answer, method) = match route {
        Route::Barrier => alone(lp, HighsMethod::Barrier, control)?,
        Route::Pdlp => alone(lp, HighsMethod::Pdlp, control)?,
        _ if lp.by_column.nonzeros() < SMALL => alone(lp, HighsMethod::Simplex, control)?,
        _ => {
            let contest = Arc::new(Contest::new(lp, route, threads::count() == 1));
            let shared = contest.clone();
            let barrier = Running::start(control, move |own| shared.barrier(own))?;
            match Running::start(control, move |own| contest.simplex(own))?.wait(control)? {
                Ok(answer) => (answer, HighsMethod::Simplex),
                Err(left) => {
                    barrier.wait(control)?.map_or((left, HighsMethod::Simplex), |point| (point, HighsMethod::Barrier))
                }
            }
        }
    };
    Ok((answer.within_memory()?, method))
}

fn alone(lp: Lp, method: HighsMethod, control: &Control) -> Result<(Answer, HighsMethod), Limit> {
    let job = move |own: &Control| {
        let goes_on = |work: f64| {
            own.pace(work);
            own.check().is_ok()
        };
        if method == HighsMethod::Simplex {
            let mut meter = SimplexMeter::new(Size::of(&lp), 0.0);
            return Some(plain_simplex(&lp, &mut |step| goes_on(meter.step(step)), own));
        }
        let presolved = Presolved::new(build(&lp, own)?)?;
        let mut meter = BarrierMeter::new(presolved.size);
        presolved.undo(presolved.solve(method, &mut |step| goes_on(meter.step(step)), own)?)
    };
    Ok((Running::start(control, job)?.wait(control)?.unwrap_or_default(), method))
}
