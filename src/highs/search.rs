//! HiGHS's branch-and-bound on a worker, which tells a [`Mailbox`] of its progress.

use std::ffi::{c_char, c_int, c_void};
use std::sync::Arc;

use highs_sys::{self as sys, HighsInt};

use super::arrays::Arrays;
use super::instance::{Ending, Instance};
use super::mailbox::{Mailbox, News};
use super::work::{SearchEstimate, Size};
use super::worker::Running;
use crate::lp::Lp;
use crate::runtime::{Control, Limit, Work};

const IMPROVING_CALLBACK: HighsInt = 4;
const INTERRUPT_CALLBACK: HighsInt = 6;
const USER_SOLUTION_CALLBACK: HighsInt = 9;
/// HiGHS's `kExternalMipSolutionQueryOriginBeforeDive`, which its C header does not name.
const BEFORE_DIVE: HighsInt = 1;

/// An integer program for HiGHS.
pub(crate) struct Assignment {
    pub lp: Lp,
    pub integer: Vec<bool>,
    /// The relative gap at which it stops, and the constant of the objective that this is relative to.
    pub gap: f64,
    pub constant: f64,
    pub scope: Scope,
    pub incumbent: Option<Vec<f64>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// A whole program, and whether its root is to be solved by the barrier.
    Whole { by_barrier: bool },
    /// A part of one, for a short search. The heuristics that search parts of their own are left out.
    Neighbourhood,
}

/// A search that is under way. Dropping it tells HiGHS to stop at its next callback.
pub(crate) struct HighsSearch {
    pub mailbox: Arc<Mailbox>,
    _running: Running<()>,
}

impl HighsSearch {
    /// The work at which a search of `lp` starts. It is that of presolve and the root's LP, which have no callback.
    pub fn opening_work(lp: &Lp) -> Work {
        SearchEstimate::new(Size::of(lp)).work()
    }

    /// HiGHS starts once it is allowed its opening work.
    pub fn start(assignment: Assignment, control: &Control) -> Result<Self, Limit> {
        let mailbox = Arc::new(Mailbox::default());
        let own = mailbox.clone();
        let running = Running::start(control, move |control| {
            let estimate = SearchEstimate::new(Size::of(&assignment.lp));
            // The constant could only cost the bound digits, unless a gap depends on it.
            let constant = if assignment.gap > 0.0 { assignment.constant } else { 0.0 };
            let mut reporter = Reporter { mailbox: &own, estimate, constant, last_query: None, control };
            let last = reporter.run(&assignment).unwrap_or(News {
                work: reporter.estimate.work(),
                nodes: 0,
                bound: f64::NEG_INFINITY,
                point: None,
                ending: Some(Ending::Undecided),
            });
            own.post(last);
        })?;
        Ok(Self { mailbox, _running: running })
    }

    /// Searches for this much `work` after the opening. Returns the last news, with the best point.
    pub fn run_for(assignment: Assignment, work: Work, control: &Control) -> Result<News, Limit> {
        let most = Self::opening_work(&assignment.lp) + work;
        let search = Self::start(assignment, control)?;
        search.mailbox.allow(most);
        let news = search.mailbox.news_past(most, control)?.into_iter();
        Ok(news.reduce(|last, next| News { point: next.point.or(last.point), ..next }).expect("news was waited for"))
    }
}

/// What HiGHS's callbacks work with.
struct Reporter<'a> {
    mailbox: &'a Mailbox,
    estimate: SearchEstimate,
    constant: f64,
    /// Where HiGHS last asked for an incumbent.
    last_query: Option<HighsInt>,
    control: &'a Control,
}

impl Reporter<'_> {
    /// The last news, unless the search never starts.
    fn run(&mut self, assignment: &Assignment) -> Option<News> {
        self.mailbox.wait_for_leave(self.estimate.work(), self.control).ok()?;
        let mut instance = self.instance(assignment)?;
        let highs = instance.as_mut_ptr();
        // SAFETY: `self` outlives the run and is not touched during it, and the instance is dropped before `self` is.
        unsafe {
            sys::Highs_setCallback(highs, Some(hear), (&raw mut *self).cast());
            for kind in [IMPROVING_CALLBACK, INTERRUPT_CALLBACK, USER_SOLUTION_CALLBACK] {
                sys::Highs_startCallback(highs, kind);
            }
            sys::Highs_run(highs);
        }
        self.estimate.log();
        let (ending, (nodes, bound)) = (instance.ending(), instance.nodes_and_bound());
        let bound = match ending {
            Ending::Infeasible => f64::INFINITY,
            Ending::Optimal => bound - self.constant,
            _ => f64::NEG_INFINITY,
        };
        Some(News { work: self.estimate.work(), nodes, bound, point: instance.values(), ending: Some(ending) })
    }

    fn instance(&self, assignment: &Assignment) -> Option<Instance> {
        let mut instance = Arrays::of(&assignment.lp).instance(self.control)?;
        instance.set("mip_rel_gap", assignment.gap).set("mip_abs_gap", 0.0).set("parallel", "off");
        let by_barrier = assignment.scope == Scope::Whole { by_barrier: true };
        instance.set("mip_lp_solver", if by_barrier { "ipx" } else { "simplex" });
        if assignment.scope == Scope::Neighbourhood {
            for heuristic in ["rins", "rens", "root_reduced_cost", "feasibility_jump"] {
                instance.set(&format!("mip_heuristic_run_{heuristic}"), false);
            }
            instance.set("mip_allow_restart", false).set("mip_detect_symmetry", false).set("mip_pscost_minreliable", 0);
        }
        let kinds: Vec<HighsInt> = assignment.integer.iter().map(|&is_integer| is_integer.into()).collect();
        let (highs, none) = (instance.as_mut_ptr(), std::ptr::null());
        // SAFETY: `kinds` and the incumbent have an entry for each column, and HiGHS skips null pointers.
        unsafe {
            sys::Highs_changeObjectiveOffset(highs, self.constant);
            let status = sys::Highs_changeColsIntegralityByRange(highs, 0, kinds.len() as HighsInt - 1, kinds.as_ptr());
            if let Some(incumbent) = assignment.incumbent.as_ref().filter(|point| point.len() == kinds.len()) {
                sys::Highs_setSolution(highs, incumbent.as_ptr(), none, none, none);
            }
            (status != sys::STATUS_ERROR).then_some(instance)
        }
    }

    /// Passes on what a callback tells, and waits until HiGHS may go on.
    fn tell(&mut self, progress: &sys::HighsCallbackDataOut, point: Option<Vec<f64>>) -> Result<(), Limit> {
        let [nodes, iterations] =
            [progress.mip_node_count, progress.mip_total_lp_iterations].map(|count| count.max(0) as u64);
        self.estimate.count(nodes, iterations);
        let work = self.estimate.work();
        // A new incumbent can be told in the middle of a restart, whose bound is not to be relied on.
        let bound = if point.is_some() { f64::NEG_INFINITY } else { progress.mip_dual_bound - self.constant };
        self.mailbox.post(News { work, nodes, bound, point, ending: None });
        self.mailbox.wait_for_leave(work, self.control)
    }

    /// Our incumbent, for HiGHS's query from this `origin`. Before its first dive it gets none, as it would then take the
    /// root from its queue even if that incumbent had pruned it.
    fn offer(&mut self, origin: HighsInt) -> Option<Vec<f64>> {
        let is_first_dive = self.last_query.replace(origin) != Some(BEFORE_DIVE) && origin == BEFORE_DIVE;
        if is_first_dive { None } else { self.mailbox.take_offer(self.estimate.work()) }
    }
}

unsafe extern "C" fn hear(
    kind: c_int,
    _: *const c_char,
    progress: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    reporter: *mut c_void,
) {
    // SAFETY: `reporter` is that of the run under way, which calls back on its own thread. The other pointers are HiGHS's,
    // and its arrays have the lengths that stand beside them.
    unsafe {
        let (reporter, Some(progress), Some(reply)) =
            (&mut *reporter.cast::<Reporter<'_>>(), progress.as_ref(), reply.as_mut())
        else {
            return;
        };
        let point = (kind == IMPROVING_CALLBACK && !progress.mip_solution.is_null())
            .then(|| std::slice::from_raw_parts(progress.mip_solution, progress.mip_solution_size as usize).to_vec());
        let goes_on = reporter.tell(progress, point).is_ok();
        reply.user_interrupt = c_int::from(kind == INTERRUPT_CALLBACK && !goes_on);
        if kind == USER_SOLUTION_CALLBACK
            && let Some(point) = reporter.offer(progress.external_solution_query_origin)
            && point.len() == reply.user_solution_size as usize
        {
            std::ptr::copy_nonoverlapping(point.as_ptr(), reply.user_solution, point.len());
            reply.user_has_solution = 1;
        }
    }
}
