//! A search from the model to its result: a first point beside the root's LP, the symmetry, cuts, and the tree.

use super::cuts::strengthened;
use super::heuristics::first_point;
use super::incumbent::Incumbent;
use super::integrality::{rounded, tighten};
use super::part::bound_above_relaxation;
use super::problem::Problem;
use super::relaxation::Start;
use super::search::Search;
use super::solution::{MipSolution, relative_gap};
use super::symmetry::Symmetries;
use crate::certify::{BoundJudge, Leeway, Proof, Tolerance, Uncrossed, first_violated};
use crate::lp::Lp;
use crate::model::{BasisStatus, Error, Model, Settings, Status, Symmetry};
use crate::numeric::tolerances::INTEGRALITY;
use crate::runtime::{Control, Limit, Phase, Progress, Work, catch_panic, threads};
use crate::solve::{Solution, solve_within};

/// The work between two reports of progress, unless there is a new incumbent.
const REPORT_WORK: Work = 100_000_000;

pub(super) struct MipSolve<'a> {
    pub model: &'a Model,
    pub settings: &'a Settings,
    pub control: &'a Control,
}

impl MipSolve<'_> {
    /// An objective in the model's own sense, and with its constant.
    fn own(&self, objective: f64) -> f64 {
        self.model.sense.sign() * objective + self.model.constant
    }

    /// `start` is a user's point.
    pub fn run(&self, start: Option<&[f64]>) -> Result<MipSolution, Error> {
        let (settings, control) = (self.settings, self.control);
        let uncrossed = Uncrossed::of(self.model, Tolerance::strict(settings));
        let model = uncrossed.as_ref().map_or(self.model, |uncrossed| &uncrossed.model);
        let original = Lp::new(model);
        let (mut lp, leeway) = (original.clone(), Leeway::primal(&original, Tolerance::strict(settings)));
        let mut incumbent = Incumbent::new(&original, &model.integer, &leeway);
        let tightened = match uncrossed {
            Ok(_) => tighten(&mut lp, &model.integer, &leeway),
            Err(v) => Err(Proof::crossed(v, model.columns())),
        };
        let start = start.map(|start| self.rounded_start(start, &original, &leeway));
        if let Some(start) = &start {
            incumbent.offer_point(start);
        }
        let walks = tightened.is_ok() && model.integer.contains(&true);
        let walk = || walks.then(|| first_point(&lp, &model.integer, start.as_deref(), control)).flatten();
        let (root, found) = threads::join(|| solve_within(model, None, settings, control), walk);
        let mut solution = MipSolution::at_root(root?);
        match (solution.status, tightened) {
            (Status::Optimal, Err(proof)) => {
                (solution.status, solution.bound, solution.proof) = (Status::Infeasible, None, Some(proof))
            }
            (Status::Optimal | Status::Limit(_), _) => {
                // Continuous columns still need their LP, unless a limit leaves no time for that.
                let mut fallback = incumbent.clone();
                if let Some(found) = &found {
                    fallback.offer_point(found);
                }
                let points: Vec<Vec<f64>> = start.into_iter().chain(found).collect();
                let incumbent = if model.integer.contains(&false) { incumbent } else { fallback.clone() };
                match catch_panic(|| self.search(lp, incumbent, &points, &mut solution)) {
                    Ok(ending) => ending.unwrap_or_else(|limit| solution.status = Status::Limit(limit)),
                    Err(why) => (solution.status, solution.failure) = (Status::Failed, Some(why)),
                }
                if let (Status::Limit(_), None, Some((objective, values))) =
                    (solution.status, &solution.incumbent, fallback.best)
                {
                    solution.incumbent = Some((self.own(objective), values));
                }
            }
            _ => {}
        }
        Ok(solution)
    }

    /// A user's point with whole numbers in its integer columns. One that is no solution is warned of.
    fn rounded_start(&self, start: &[f64], lp: &Lp, leeway: &Leeway) -> Vec<f64> {
        let values = rounded(start, &self.model.integer);
        if let Some(j) = (0..values.len()).find(|&j| (values[j] - start[j]).abs() > INTEGRALITY) {
            log::warn!("the start has {} for the integer {}, and is rounded", start[j], self.model.describe(j));
        }
        if let Some(v) = first_violated(lp, &values, leeway) {
            log::warn!("the start violates {}, so it is only a point to search from", self.model.describe(v));
        }
        values
    }

    /// A bound from the optimal `root` of `lp`. Its objective is no bound if it has used the tolerance on its reduced costs.
    fn root_bound(&self, root: &Solution, lp: &Lp) -> f64 {
        let Some(optimum) = root.optimum() else { return f64::NEG_INFINITY };
        let sign = self.model.sense.sign();
        if root.report().dual_error == Some(0.0) {
            return sign * optimum.objective.minus(self.model.constant);
        }
        let duals: Vec<f64> = optimum.reduced[lp.columns()..].iter().map(|dual| sign * dual).collect();
        BoundJudge::new(lp).bound(lp, &duals, &optimum.values).0
    }

    /// Completes `solution`, which holds the root's results. `lp` is the model's, tightened.
    fn search(
        &self,
        lp: Lp,
        incumbent: Incumbent<'_>,
        points: &[Vec<f64>],
        solution: &mut MipSolution,
    ) -> Result<(), Limit> {
        let (Self { model, settings, control }, root) = (self, solution.root().clone());
        let Some((basis, values)) = root.basis().zip(root.values()) else { return Ok(()) };
        let (bound, tolerance) = (self.root_bound(&root, incumbent.lp), Tolerance::strict(settings));
        let is_on = settings.symmetry != Some(Symmetry::None) && model.integer.contains(&true);
        let mut symmetries =
            if is_on { Symmetries::find(&lp, &model.integer, control)? } else { Symmetries::default() };
        symmetries.orient(&lp, points.last().map_or(values, Vec::as_slice));
        solution.report.group = symmetries.group.or(solution.report.group);
        let is_open = bound <= incumbent.cutoff() && settings.node_limit > 1;
        let prove = |part: &Lp| bound_above_relaxation(part, tolerance, control);
        let lp = if is_open && !symmetries.points.is_empty() {
            strengthened(&lp, &symmetries, values, &prove, control)?
        } else {
            lp
        };
        let (cuts, problem) = (lp.rows() - model.rows(), Problem::new(lp, &model.integer, tolerance));
        let basis = basis.statuses.iter().copied().chain(std::iter::repeat_n(BasisStatus::Basic, cuts)).collect();
        let start = Start { basis, simplex: None, folds: settings.folds_nodes && !symmetries.is_trivial() };
        let mut search = Search::new(&problem, &symmetries, start, bound, incumbent, settings.cold, control);
        let ending = points.iter().try_for_each(|point| search.offer(point)).and_then(|()| self.explore(&mut search));
        self.conclude(&search, solution);
        if ending.is_ok() && solution.status == Status::Failed {
            solution.failure = Some("rounding errors kept a node from being settled".into());
        }
        solution.tally.cuts = cuts as u64;
        ending.or_else(|limit| if solution.status == Status::Failed { Err(limit) } else { Ok(()) })
    }

    /// Whether nothing is left that could beat the incumbent by more than the gap.
    fn is_closed(&self, search: &Search<'_>) -> bool {
        let (bound, gap) = (search.best_bound(), self.settings.gap);
        search.incumbent.objective().map_or(bound == f64::INFINITY, |best| {
            bound >= best || (gap > 0.0 && relative_gap(self.own(best), self.own(bound)) <= gap)
        })
    }

    fn explore(&self, search: &mut Search<'_>) -> Result<(), Limit> {
        let mut reported = None;
        loop {
            let (done, bound) = (search.tally().nodes, Some(search.best_bound()).filter(|bound| bound.is_finite()));
            let news = Some((search.incumbent.objective(), search.work() / REPORT_WORK));
            if std::mem::replace(&mut reported, news) != news {
                let [objective, bound] =
                    [search.incumbent.objective(), bound].map(|value| value.map(|value| self.own(value)));
                self.control.tell(Progress {
                    phase: Phase::Branch,
                    done,
                    total: done + search.open_nodes() as u64,
                    objective,
                    bound,
                });
            }
            if self.is_closed(search) || search.open_nodes() == 0 {
                return Ok(());
            }
            self.control.check()?;
            search.round(
                Some(self.settings.node_limit.saturating_sub(done)).filter(|&nodes| nodes > 0).ok_or(Limit::Nodes)?,
            )?;
        }
    }

    fn conclude(&self, search: &Search<'_>, solution: &mut MipSolution) {
        let (tally, bound) = (search.tally(), search.best_bound());
        (solution.status, solution.proof) = match (self.is_closed(search), &search.incumbent.best) {
            (true, Some(_)) => (Status::Optimal, None),
            (true, None) => (Status::Infeasible, Some(Proof::Exhausted { leaves: tally.splits + 1 })),
            (false, _) => (Status::Failed, None),
        };
        solution.bound = bound.is_finite().then(|| self.own(bound));
        solution.incumbent = search.incumbent.best.clone().map(|(objective, values)| (self.own(objective), values));
        (solution.nodes, solution.report.pivots.nodes, solution.tally) = (tally.nodes.max(1), tally.pivots, tally);
    }
}
