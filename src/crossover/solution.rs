//! What a solve returns.

use std::path::Path;

use super::Proof;
use super::certificate::Certified;
use crate::formats;
use crate::model::{Basis, Error, Limit, Model};
use crate::partition::Group;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The result passed the certificate.
    Optimal,
    /// No point satisfies the constraints.
    Infeasible,
    /// The objective improves without end.
    Unbounded,
    /// A limit ended the run.
    Limit(Limit),
    /// Rounding errors kept the result from passing the certificate.
    Failed,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Limit(_) => "limit",
            Self::Failed => "failed",
        })
    }
}

/// Pivots, over all levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pivots {
    /// Pivots of length zero, most of them made as an LU.
    pub degenerate: u64,
    /// Primal pushes.
    pub primal: u64,
    /// Dual pushes.
    pub dual: u64,
    /// Simplex iterations of ours.
    pub cleanup: u64,
    /// Simplex iterations of branch-and-bound after its root.
    pub nodes: u64,
}

/// Wall-clock time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Seconds {
    /// Finding the first partition.
    pub partition: f64,
    /// Inside HiGHS.
    pub solve: f64,
    /// The ladder and the clean-up.
    pub crossover: f64,
    /// The certificate.
    pub certificate: f64,
    /// The whole call.
    pub total: f64,
}

/// The figures of a run.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The row classes of the first fold.
    pub row_classes: usize,
    /// The column classes of the first fold.
    pub column_classes: usize,
    /// The levels on which pushes were made.
    pub levels: usize,
    /// Those of them that ran in the dense regime.
    pub dense_levels: usize,
    /// The symmetry group, when orbits were asked for.
    pub group: Option<Group>,
    /// The pivots.
    pub pivots: Pivots,
    /// Where the time went.
    pub seconds: Seconds,
    /// The last certificate's largest relative violation of a bound.
    pub primal_error: Option<f64>,
    /// Its largest relative violation of a reduced cost's sign.
    pub dual_error: Option<f64>,
}

/// What a run established.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Optimal(Certified),
    Proved(Proof),
    Stopped(Limit),
    Failed,
}

/// The result of [`solve`](crate::solve) or [`crossover`](crate::crossover). The basis and its values are there
/// exactly when the status is [`Status::Optimal`].
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) verdict: Verdict,
    pub(crate) report: Report,
}

impl Solution {
    /// How the run ended.
    pub fn status(&self) -> Status {
        match &self.verdict {
            Verdict::Optimal(_) => Status::Optimal,
            Verdict::Proved(Proof::Unbounded { .. }) => Status::Unbounded,
            Verdict::Proved(_) => Status::Infeasible,
            Verdict::Stopped(limit) => Status::Limit(*limit),
            Verdict::Failed => Status::Failed,
        }
    }

    fn optimum(&self) -> Option<&Certified> {
        if let Verdict::Optimal(optimum) = &self.verdict { Some(optimum) } else { None }
    }

    /// The optimum, in the model's own sense and with its constant.
    pub fn objective(&self) -> Option<f64> {
        self.optimum().map(|optimum| optimum.objective)
    }

    /// The optimal basis.
    pub fn basis(&self) -> Option<&Basis> {
        self.optimum().map(|optimum| &optimum.basis)
    }

    /// The columns' values.
    pub fn values(&self) -> Option<&[f64]> {
        self.optimum().map(|optimum| &optimum.values[..optimum.basis.columns().len()])
    }

    /// The rows' activities.
    pub fn activities(&self) -> Option<&[f64]> {
        self.optimum().map(|optimum| &optimum.values[optimum.basis.columns().len()..])
    }

    /// The columns' reduced costs, `c − Aᵀy` in the model's own sense.
    pub fn reduced_costs(&self) -> Option<&[f64]> {
        self.optimum().map(|optimum| &optimum.reduced[..optimum.basis.columns().len()])
    }

    /// The rows' duals `y`.
    pub fn duals(&self) -> Option<&[f64]> {
        self.optimum().map(|optimum| &optimum.reduced[optimum.basis.columns().len()..])
    }

    /// Why the model is infeasible or unbounded, checked against the model as given.
    pub fn proof(&self) -> Option<&Proof> {
        if let Verdict::Proved(proof) = &self.verdict { Some(proof) } else { None }
    }

    /// Sizes, pivots, times and errors.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Writes values, duals and basis as a HiGHS solution file, whole or not at all.
    ///
    /// # Errors
    /// A solution that is not optimal, another model's, or a file that cannot be written.
    pub fn write(&self, model: &Model, path: impl AsRef<Path>) -> Result<(), Error> {
        let missing = || Error::Invalid(format!("there is no solution to write: the status is {}", self.status()));
        let optimum = self.optimum().ok_or_else(missing)?;
        optimum.basis.expect_fit(model)?;
        formats::write_solution(
            model,
            "Optimal",
            &optimum.values,
            Some((&optimum.reduced, &optimum.basis)),
            path.as_ref(),
        )
    }
}
