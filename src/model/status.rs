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

impl Status {
    /// As a solution file of HiGHS's spells it.
    pub(crate) fn in_highs(self) -> &'static str {
        match self {
            Self::Optimal => "Optimal",
            Self::Limit(Limit::Time) => "Time limit reached",
            Self::Limit(Limit::Nodes) => "Solution limit reached",
            Self::Limit(Limit::Memory) => "Memory limit reached",
            Self::Limit(Limit::Interrupt) => "Interrupted by user",
            _ => "Unknown",
        }
    }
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
