//! How a run ended.

use crate::runtime::Limit;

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
    /// No result passed the certificate, or an internal error ended the run. `failure` on the solution says why.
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
