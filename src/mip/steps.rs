//! A search from the model to its result: the restatement, a first point beside the root's LP, the symmetry and the cuts,
//! counted blocks, patterns, and the searches.

use super::counting::count_blocks;
use super::heuristics::first_point;
use super::incumbent::Incumbent;
use super::integrality::{rounded, tighten};
use super::joint::{Joint, after_limit};
use super::patterns::{Generator, generate_patterns};
use super::program::{Program, Root};
use super::relaxation::Estimate;
use super::restate::Restated;
use super::setup::{Call, Setup};
use super::solution::MipSolution;
use crate::certify::{
    BoundJudge, Leeway, Proof, Tolerance, Uncrossed, first_violated, objective_at, satisfies, satisfies_roughly,
};
use crate::lp::Lp;
use crate::model::{Error, Model, Searcher, Status};
use crate::numeric::tolerances::INTEGRALITY;
use crate::runtime::{Cancel, Limit, catch_panic, threads};
use crate::solve::{Solution, solve_within};

/// Blocks of so many kinds may turn out not to split, before counting is given up. With patterns to go on to, one may.
const COUNTING_ATTEMPTS: usize = 3;

/// Solves `model` from a user's `start`, if there is one.
pub(super) fn solve_mip(model: &Model, start: Option<&[f64]>, call: Call<'_>) -> Result<MipSolution, Error> {
    let tolerance = Tolerance::strict(call.settings);
    let uncrossed = Uncrossed::of(model, tolerance);
    let model = uncrossed.as_ref().map_or(model, |uncrossed| &uncrossed.model);
    let original = Lp::new(model);
    let (mut lp, leeway) = (original.clone(), Leeway::primal(&original, tolerance));
    let tightened = match uncrossed {
        Ok(_) => tighten(&mut lp, &model.integer, &leeway),
        Err(v) => Err(Proof::crossed(v, model.columns())),
    };
    let steps = Steps { model, original: &original, leeway: &leeway, call };
    let start = start.map(|start| steps.rounded_start(start));
    if let Err(proof) = tightened {
        let mut solution = MipSolution::at_root(solve_within(model, None, call.settings, call.control)?);
        if solution.status == Status::Optimal {
            (solution.status, solution.bound, solution.proof) = (Status::Infeasible, None, Some(proof));
        }
        return Ok(solution);
    }
    let program = Program { lp, integer: model.integer.clone(), constant: model.sense.sign() * model.constant };
    if model.integer.contains(&true) {
        let restated = Restated::of(program.clone(), call.uses_symmetry(), tolerance);
        if let Some(mut solution) = steps.run(&restated, start.as_deref())? {
            start.inspect(|start| steps.prefer(start, &mut solution));
            return Ok(solution);
        }
        log::debug!("the model rejects the restated program's solution, and is searched as it is");
    }
    let solution = steps.run(&Restated::unchanged(program), start.as_deref())?;
    Ok(solution.expect("an unchanged program's solutions have been judged on the model"))
}

struct Steps<'a> {
    model: &'a Model,
    /// The model's LP as read.
    original: &'a Lp,
    leeway: &'a Leeway,
    call: Call<'a>,
}

/// How a search has ended, in the terms of the restated program.
struct Ending<'a> {
    incumbent: Incumbent<'a>,
    bound: (f64, Searcher),
    status: Status,
}

impl Steps<'_> {
    /// An objective of the model's LP in the model's own sense, and with its constant.
    fn own(&self, objective: f64) -> f64 {
        self.model.sense.sign() * objective + self.model.constant
    }

    /// A user's point with whole numbers in its integer columns. One that is no solution is warned of.
    fn rounded_start(&self, start: &[f64]) -> Vec<f64> {
        let values = rounded(start, &self.model.integer);
        if let Some(j) = (0..values.len()).find(|&j| (values[j] - start[j]).abs() > INTEGRALITY) {
            log::warn!("the start has {} for the integer {}, and is rounded", start[j], self.model.describe(j));
        }
        if let Some(v) = first_violated(self.original, &values, self.leeway) {
            log::warn!("the start violates {}, so it is only a point to search from", self.model.describe(v));
        }
        values
    }

    /// Gives a user's `start` back as it came if nothing better has been found. Restating it may have moved its values.
    fn prefer(&self, start: &[f64], solution: &mut MipSolution) {
        let objective = self.own(objective_at(self.original, start));
        if solution.objective() == Some(objective) && satisfies(self.original, start, self.leeway) {
            solution.set_incumbent(objective, start.to_vec(), Searcher::Ours);
        }
    }

    /// `None` if the model rejects the solution of the `restated` program.
    fn run(&self, restated: &Restated, start: Option<&[f64]>) -> Result<Option<MipSolution>, Error> {
        let (Call { settings, control, .. }, Program { lp, integer, .. }) = (self.call, &restated.program);
        let own_leeway = restated.is_changed().then(|| Leeway::primal(lp, Tolerance::strict(settings)));
        let (judged, leeway) = own_leeway.as_ref().map_or((self.original, self.leeway), |leeway| (lp, leeway));
        let (mut incumbent, start) =
            (Incumbent::new(judged, integer, leeway), start.map(|start| restated.point(start)));
        start.iter().for_each(|start| incumbent.offer_point(start));

        let needless = Cancel::new();
        let solve_root = || -> Result<_, Error> {
            let solved = solve_within(self.model, None, settings, control)?;
            let integral = self.integral(&solved);
            if integral.is_some() || !matches!(solved.status(), Status::Optimal | Status::Limit(_)) {
                needless.cancel();
            }
            Ok((solved, integral))
        };
        let walk = || first_point(lp, integer, start.as_deref(), &control.part(needless.clone()));
        let (solved, found) = threads::join(solve_root, || integer.contains(&true).then(walk).flatten());
        let (solved, integral) = solved?;
        let (root, mut solution) = (self.root(&solved), MipSolution::at_root(solved));
        if needless.is_cancelled() {
            if let Some((objective, values)) = integral {
                solution.set_incumbent(self.own(objective), values, Searcher::Ours);
                solution.bound = solution.objective();
            }
            return Ok(Some(solution));
        }

        // Continuous columns still need their LP, unless a limit leaves no time for that.
        let mut fallback = incumbent.clone();
        found.iter().for_each(|found| fallback.offer_point(found));
        let incumbent = if integer.contains(&false) { incumbent } else { fallback.clone() };
        let points: Vec<Vec<f64>> = start.into_iter().chain(found).collect();
        let root = root.map(|root| restated.root(root));
        let bound = (root.as_ref().map_or(f64::NEG_INFINITY, |root| root.bound), Searcher::Ours);
        let mut ending = Ending { incumbent, bound, status: solution.status };
        if let Some(root) = root {
            match catch_panic(|| self.search(&restated.program, root, &points, &mut ending, &mut solution)) {
                Ok(searched) => searched.unwrap_or_else(|limit| ending.status = Status::Limit(limit)),
                Err(why) => (ending.status, solution.failure) = (Status::Failed, Some(why)),
            }
        }
        if matches!(ending.status, Status::Limit(_)) {
            ending.incumbent.merge(&fallback);
        }
        Ok(self.concluded(solution, restated, ending))
    }

    /// The root's optimum, if that has been found. Its objective is no bound if it has used the tolerance on its reduced costs.
    fn root(&self, solved: &Solution) -> Option<Root> {
        let (optimum, sign, lp) = (solved.optimum()?, self.model.sense.sign(), self.original);
        let bound = if solved.report().dual_error == Some(0.0) {
            sign * optimum.objective.minus(self.model.constant)
        } else {
            let duals: Vec<f64> = solved.duals()?.iter().map(|dual| sign * dual).collect();
            BoundJudge::new(lp).bound(lp, &duals, &optimum.values).0
        };
        let (basis, values) = (optimum.basis.statuses.clone(), solved.values()?.to_vec());
        Some(Root { basis, values, bound, method: solved.report().method })
    }

    /// The root's objective and values, if they are an optimal solution.
    fn integral(&self, solved: &Solution) -> Option<(f64, Vec<f64>)> {
        let (integer, values) = (&self.model.integer, solved.values()?);
        let whole = rounded(values, integer);
        let is_near = whole.iter().zip(values).all(|(whole, value)| (whole - value).abs() <= INTEGRALITY);
        let Root { bound, values, .. } =
            (is_near && satisfies(self.original, &whole, self.leeway)).then(|| self.root(solved)).flatten()?;
        let mut incumbent = Incumbent::new(self.original, integer, self.leeway);
        let objective = self.model.sense.sign() * solved.optimum()?.objective.minus(self.model.constant);
        incumbent.offer(&Estimate { bound: objective, reduced: Vec::new(), values, certified: true });
        (bound > incumbent.cutoff()).then_some(incumbent.best).flatten()
    }

    /// Takes the `ending` from the root to the end of the searches, and gives the `solution` their counts.
    fn search(
        &self,
        program: &Program,
        root: Root,
        points: &[Vec<f64>],
        ending: &mut Ending<'_>,
        solution: &mut MipSolution,
    ) -> Result<(), Limit> {
        let setup = Setup::new(program, root, points.last().map(Vec::as_slice), &ending.incumbent, self.call)?;
        solution.report.group = setup.symmetries.group.or(solution.report.group);
        let mut joint = Joint::new(&setup, ending.incumbent.clone());
        let searched = explore(&mut joint, points);
        if let Some(grace) = after_limit(&searched) {
            joint.salvage(&grace);
        }
        ending.incumbent.merge(&joint.tree.incumbent);
        ending.bound = joint.bound();
        solution.set_tally(joint.tally());
        ending.status = match (joint.is_closed(), &ending.incumbent.best) {
            (true, Some(_)) => Status::Optimal,
            (true, None) => Status::Infeasible,
            (false, _) => {
                searched?;
                solution.failure = Some("rounding errors kept a node from being settled".into());
                Status::Failed
            }
        };
        Ok(())
    }

    /// Completes a `solution` that holds the root's results, unless the model rejects the incumbent.
    fn concluded(&self, mut solution: MipSolution, restated: &Restated, ending: Ending<'_>) -> Option<MipSolution> {
        let Ending { incumbent, bound: (bound, prover), status } = ending;
        solution.status = status;
        solution.bound = bound.is_finite().then(|| self.own(bound + restated.offset));
        solution.proved_by = (bound > f64::NEG_INFINITY).then_some(prover);
        solution.proof = (status == Status::Infeasible).then(|| match prover {
            Searcher::Ours => Proof::Exhausted { leaves: solution.tally.splits + 1 },
            Searcher::Highs => Proof::ByHighs,
        });
        let Some((best, values)) = incumbent.best else { return Some(solution) };
        let values = restated.undo(&values);
        let objective = if restated.is_changed() {
            let is_whole = rounded(&values, &self.model.integer) == values;
            (is_whole && satisfies_roughly(self.original, &values, self.leeway)).then_some(())?;
            objective_at(self.original, &values)
        } else {
            best
        };
        solution.set_incumbent(self.own(objective), values, incumbent.finder);
        if bound >= best || bound + restated.offset >= objective {
            solution.bound = solution.objective();
        }
        Some(solution)
    }
}

/// Offers the first `points`, and searches to the end.
fn explore(joint: &mut Joint<'_>, points: &[Vec<f64>]) -> Result<(), Limit> {
    points.iter().try_for_each(|point| joint.tree.offer(point))?;
    joint.report();
    let generator = Generator::new(joint.setup);
    count_blocks(joint, if generator.is_some() { 1 } else { COUNTING_ATTEMPTS })?;
    generator.map_or(Ok(()), |generator| generate_patterns(generator, joint))?;
    while joint.step()? {
        joint.report();
    }
    Ok(())
}
