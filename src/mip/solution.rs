//! What branch-and-bound returns.

use std::path::Path;

use super::tally::Tally;
use crate::certify::Proof;
use crate::formats::SolutionFormat;
use crate::model::{Error, Model, Point, Report, Searcher, Status};
use crate::numeric::tolerances::SMALLEST_OBJECTIVE;
use crate::solve::Solution;

/// The result of [`branch_and_bound`](crate::branch_and_bound). At a limit it holds the best point and bound so far.
#[derive(Clone, Debug)]
pub struct MipSolution {
    pub(super) status: Status,
    /// The best point's objective and values.
    pub(super) incumbent: Option<(f64, Vec<f64>)>,
    pub(super) bound: Option<f64>,
    found_by: Option<Searcher>,
    pub(super) proved_by: Option<Searcher>,
    nodes: u64,
    pub(super) tally: Tally,
    pub(super) report: Report,
    pub(super) failure: Option<String>,
    pub(super) proof: Option<Proof>,
    root: Solution,
}

/// The distance between an incumbent's objective and a bound, relative to the former.
pub(super) fn relative_gap(objective: f64, bound: f64) -> f64 {
    (objective - bound).abs() / objective.abs().max(SMALLEST_OBJECTIVE)
}

impl MipSolution {
    pub(super) fn at_root(root: Solution) -> Self {
        let (status, report, bound) = (root.status(), root.report().clone(), root.objective());
        Self {
            status,
            incumbent: None,
            bound,
            found_by: None,
            proved_by: (!matches!(status, Status::Limit(_) | Status::Failed)).then_some(Searcher::Ours),
            nodes: u64::from(!matches!(status, Status::Limit(_))),
            tally: Tally::default(),
            report,
            proof: root.proof().cloned(),
            failure: root.failure().map(String::from),
            root,
        }
    }

    pub(super) fn set_incumbent(&mut self, objective: f64, values: Vec<f64>, finder: Searcher) {
        (self.incumbent, self.found_by) = (Some((objective, values)), Some(finder));
    }

    pub(super) fn set_tally(&mut self, tally: Tally) {
        (self.nodes, self.report.pivots.nodes, self.tally) = (tally.all_nodes().max(1), tally.pivots, tally);
    }

    /// How the search ended. It is optimal once the gap is within the settings'.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why the model is infeasible or unbounded. The point of an unbounded one is integer.
    pub fn proof(&self) -> Option<&Proof> {
        self.proof.as_ref()
    }

    /// Why the status is [`Status::Failed`].
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// The best point's objective, in the model's own sense and with its constant.
    pub fn objective(&self) -> Option<f64> {
        self.incumbent.as_ref().map(|(objective, _)| *objective)
    }

    /// The best point's values.
    pub fn values(&self) -> Option<&[f64]> {
        self.incumbent.as_ref().map(|(_, values)| values.as_slice())
    }

    /// A value that no point's objective is better than.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// Whose search has found the best point. Whoever has, it has passed this crate's judge.
    pub fn found_by(&self) -> Option<Searcher> {
        self.found_by
    }

    /// Whose search has proved the bound, or that there is no optimum. HiGHS's proof is not checked: it counts if the
    /// model's numbers suit its tolerances, and no point refutes it.
    pub fn proved_by(&self) -> Option<Searcher> {
        self.proved_by
    }

    /// `|objective − bound| / |objective|`.
    pub fn gap(&self) -> Option<f64> {
        Some(relative_gap(self.objective()?, self.bound?))
    }

    /// The nodes that were solved in both searches, the root included.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// What symmetry pruned and folded, and other counts.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// The solution of the relaxation, with its certified basis.
    pub fn root(&self) -> &Solution {
        &self.root
    }

    /// The root's figures, with the nodes' pivots, the group that the tree used, and the whole time.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Writes the best point as a HiGHS solution file, whole or not at all.
    ///
    /// # Errors
    /// A search that found no point, another model's, or a file that cannot be written.
    pub fn write(&self, model: &Model, path: impl AsRef<Path>) -> Result<(), Error> {
        self.write_as(model, path, SolutionFormat::Highs)
    }

    /// The same in any `format`, as a start for another solver.
    ///
    /// # Errors
    /// A search that found no point, another model's, or a file that cannot be written.
    pub fn write_as(&self, model: &Model, path: impl AsRef<Path>, format: SolutionFormat) -> Result<(), Error> {
        let values =
            self.values().ok_or_else(|| Error::Invalid("there is no solution to write: no point was found".into()))?;
        Point::new(values).write_as(model, self.status, self.objective().unwrap_or_default(), path, format)
    }
}
