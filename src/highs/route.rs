//! Which methods run on an LP.
//!
//! Presolve often takes longer than the simplex's whole solve, and cannot be interrupted. So the simplex starts on the
//! LP as it is, and has a head start. Then presolve runs, and a method that ends at a point joins the race. If presolve makes the LP much
//! smaller, the simplex starts again on that.

use std::sync::Arc;

use super::hipo;
use super::instance::Answer;
use super::methods::Methods;
use super::points::Solved;
use super::worker::Running;
use crate::lp::Lp;
use crate::model::{HighsMethod, Route};
use crate::runtime::{Contender, Control, Limit, Rule, race};

/// With fewer nonzeros, presolve and the barrier's set-up take longer than the simplex's whole solve.
const SMALL: usize = 4096;
/// The share of presolve's work that the simplex may do before presolve starts.
const HEAD_START: f64 = 0.5;

/// Solves an LP to a basis or to a point. HiGHS's crossover makes no step.
pub(crate) fn solve(lp: &Lp, route: Route, control: &Control) -> Result<Solved, Limit> {
    let methods = Arc::new(Methods::new(lp.clone()));
    let alone = |method: HighsMethod| {
        let solved = on_worker(&methods, control, move |methods, own| match method {
            HighsMethod::Simplex => Some(Solved { answer: methods.simplex(own), method }),
            _ => methods.for_points(own)?.by(method, own),
        })?;
        let Solved { answer, method } = solved.unwrap_or(Solved { answer: Answer::default(), method });
        Ok(Solved { answer: answer.within_memory()?, method })
    };
    match route {
        Route::Barrier => alone(HighsMethod::Barrier),
        Route::Hipo => alone(if hipo::is_loaded() { HighsMethod::Hipo } else { HighsMethod::Barrier }),
        Route::OwnBarrier => alone(HighsMethod::OwnBarrier),
        Route::Pdlp => alone(HighsMethod::Pdlp),
        _ if lp.by_column.nonzeros() < SMALL => alone(HighsMethod::Simplex),
        _ => by_race(&methods, route, control),
    }
}

fn on_worker<T: Send + 'static>(
    methods: &Arc<Methods>,
    control: &Control,
    job: impl FnOnce(&Methods, &Control) -> Option<T> + Send + 'static,
) -> Result<Option<T>, Limit> {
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
    let barrier = Contender::new("the method for a point", |own| {
        own.charge(presolve);
        own.check()?;
        on_worker(methods, own, move |methods, own| {
            let is_wanted = methods.presolve_leaves_entries(own) && route != Route::Simplex;
            methods.for_points(own).filter(|_| is_wanted)?.by_default(own)
        })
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
