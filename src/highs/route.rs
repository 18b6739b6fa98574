//! Which of HiGHS's methods run on an LP.
//!
//! Presolve often takes longer than the simplex's whole solve, and cannot be interrupted. So the simplex starts on the
//! LP as it is, and has a head start. Then presolve runs, and the barrier joins the race. If presolve makes the LP much
//! smaller, the simplex starts again on that.

use std::sync::Arc;

use super::instance::Answer;
use super::methods::Methods;
use super::worker::Running;
use crate::lp::Lp;
use crate::model::{HighsMethod, Route};
use crate::runtime::{Contender, Control, Limit, Rule, race};

/// With fewer nonzeros, presolve and the barrier's set-up take longer than the simplex's whole solve.
const SMALL: usize = 4096;
/// The share of presolve's work that the simplex may do before presolve starts.
const HEAD_START: f64 = 0.5;

/// A basis or a point, or neither, and the method that it is from.
pub(crate) struct Solved {
    pub answer: Answer,
    pub method: HighsMethod,
}

/// Solves an LP to a basis or to a point. HiGHS's crossover makes no step.
pub(crate) fn solve(lp: &Lp, route: Route, control: &Control) -> Result<Solved, Limit> {
    let methods = Arc::new(Methods::new(lp.clone()));
    let alone = |method: HighsMethod| {
        let answer = on_worker(&methods, control, move |methods, own| match method {
            HighsMethod::Simplex => Some(methods.simplex(own)),
            _ => methods.point(method, own),
        })?;
        Ok(Solved { answer: answer.unwrap_or_default().within_memory()?, method })
    };
    match route {
        Route::Barrier => alone(HighsMethod::Barrier),
        Route::Pdlp => alone(HighsMethod::Pdlp),
        _ if lp.by_column.nonzeros() < SMALL => alone(HighsMethod::Simplex),
        _ => by_race(&methods, route, control),
    }
}

fn on_worker(
    methods: &Arc<Methods>,
    control: &Control,
    job: impl FnOnce(&Methods, &Control) -> Option<Answer> + Send + 'static,
) -> Result<Option<Answer>, Limit> {
    let methods = methods.clone();
    Running::start(control, move |own| job(&methods, own))?.wait(control)
}

fn by_race(methods: &Arc<Methods>, route: Route, control: &Control) -> Result<Solved, Limit> {
    let (rule, presolve) = (route.rule(), methods.presolve_work());
    let head_start = (HEAD_START * presolve as f64) as usize;
    let presolved_at = head_start + presolve;
    // What a simplex leaves that has not come to an end is still a start for ours, if no method does better.
    let (mut left_as_it_is, mut left_after_presolve) = (None, None);
    let decided = |answer: Option<Answer>, left: &mut Option<Answer>| match answer {
        Some(answer) if answer.is_decided() => Some(Solved { answer, method: HighsMethod::Simplex }),
        undecided => {
            *left = undecided;
            None
        }
    };
    let plain = Contender::new("HiGHS's simplex", |own| {
        let answer = on_worker(methods, own, move |methods, own| match rule {
            Rule::LeastWork => methods.simplex_unless_presolve_pays(presolved_at, own),
            Rule::FirstToEnd => Some(methods.simplex_until_presolve_pays(own)),
        })?;
        Ok(decided(answer, &mut left_as_it_is))
    });
    let presolved = Contender::new("HiGHS's simplex after presolve", |own| {
        Ok(decided(on_worker(methods, own, Methods::presolved_simplex)?, &mut left_after_presolve))
    });
    let barrier = Contender::new("HiGHS's barrier", |own| {
        own.charge(presolve);
        own.check()?;
        let point = on_worker(methods, own, move |methods, own| {
            let is_wanted = methods.presolve_leaves_entries(own) && route != Route::Simplex;
            if is_wanted { methods.point(HighsMethod::Barrier, own) } else { None }
        })?;
        Ok(point.map(|answer| Solved { answer, method: HighsMethod::Barrier }))
    });
    let contenders = vec![plain, presolved.after(presolved_at), barrier.after(head_start)];
    match race(rule, contenders, control)? {
        Some(solved) => Ok(solved),
        None => {
            let answer = left_after_presolve.or(left_as_it_is).unwrap_or_default().within_memory()?;
            Ok(Solved { answer, method: HighsMethod::Simplex })
        }
    }
}
