//! The two simplexes behind one interface. All here is in scaled units, and nothing has been judged.

use crate::lp::{Lp, Ray};
use crate::model::BasisStatus;
use crate::runtime::{Control, ENTRY, Limit, Work};
use crate::simplex::{Outcome, Simplex, Tableau, Tabled};

/// A tableau is faster than sparse factors up to a size: this many entries, this many for each nonzero and variable, and,
/// if the columns are long enough for the factors to fill in, this many times the square of the basic columns.
const DENSE_ENTRIES: usize = 32_768;
const DENSE_ENTRIES_PER_SIZE: usize = 8;
const DENSE_ENTRIES_PER_FILL: usize = 4;
const FILLING_LENGTH: usize = 4;
const LARGEST_TABLEAU: usize = 1 << 21;
/// A run on a tableau that takes this many pivots for each variable has stalled.
const STALLED: usize = 10;
/// What each run of the sparse simplex spends on each variable, beside the work that it counts.
const RUN_PER_VARIABLE: Work = 60;

/// What a simplex says of an LP.
pub(super) enum Claim {
    Infeasible(Ray),
    /// A dual feasible solution: a value for each variable, and a dual for each row.
    Solved {
        is_optimal: bool,
        objective: f64,
        values: Vec<f64>,
        duals: Vec<f64>,
    },
    Failed,
}

/// The pivots of some runs, and their work.
#[derive(Clone, Copy, Default)]
pub(super) struct LpCounts {
    pub pivots: u64,
    pub work: Work,
}

/// A basis with its tableau or its factors.
pub(super) enum NodeSimplex {
    Dense(Box<Tableau>),
    Sparse(Box<Simplex>),
}

impl NodeSimplex {
    /// At these `statuses`, if a tableau is the faster way and can start there.
    pub fn dense(lp: &Lp, statuses: &[BasisStatus]) -> Option<Self> {
        Self::suits_tableau(lp).then(|| Tableau::new(lp, statuses))?.map(|tableau| Self::Dense(Box::new(tableau)))
    }

    pub fn suits_tableau(lp: &Lp) -> bool {
        let free = (0..lp.columns()).filter(|&j| lp.lower[j] < lp.upper[j]).count();
        let (nonzeros, basic) = (lp.by_column.nonzeros(), free.min(lp.rows()));
        let fill = if nonzeros >= FILLING_LENGTH * lp.columns() { DENSE_ENTRIES_PER_FILL * basic * basic } else { 0 };
        let most = DENSE_ENTRIES + DENSE_ENTRIES_PER_SIZE * (nonzeros + lp.variables()) + fill;
        free * lp.rows().min(2 * free) <= most.min(LARGEST_TABLEAU)
    }

    pub fn sparse(lp: &Lp, statuses: &[BasisStatus], tolerance: f64, control: &Control) -> Result<Self, Limit> {
        Ok(Self::Sparse(Box::new(Simplex::new(lp.clone(), statuses, tolerance, control)?)))
    }

    /// A copy under the bounds of `lp`, which are within its own.
    pub fn tightened(&self, lp: &Lp) -> Option<Self> {
        match self {
            Self::Dense(tableau) => tableau.tightened(lp).map(|tableau| Self::Dense(Box::new(tableau))),
            Self::Sparse(simplex) => Self::Sparse(simplex.clone()).into_tightened(lp),
        }
    }

    /// The same with no copy of the factors.
    pub fn into_tightened(self, lp: &Lp) -> Option<Self> {
        let Self::Sparse(mut simplex) = self else { return self.tightened(lp) };
        for j in 0..lp.columns() {
            if (simplex.lp().lower[j], simplex.lp().upper[j]) != (lp.lower[j], lp.upper[j]) {
                simplex.set_bounds(j, lp.lower[j], lp.upper[j]);
            }
        }
        Some(Self::Sparse(simplex))
    }

    pub fn statuses(&self, lp: &Lp) -> Vec<BasisStatus> {
        match self {
            Self::Dense(tableau) => tableau.statuses(lp),
            Self::Sparse(simplex) => simplex.statuses().to_vec(),
        }
    }

    /// About the memory that it holds.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Dense(tableau) => tableau.bytes(),
            Self::Sparse(simplex) => 300 * simplex.statuses().len(),
        }
    }

    /// Optimises `lp`, its own, until the objective is past the `cutoff`.
    pub fn solve(&mut self, lp: &Lp, cutoff: f64, counts: &mut LpCounts, control: &Control) -> Result<Claim, Limit> {
        match self {
            Self::Dense(tableau) => {
                let ending = tableau.optimize(lp, cutoff, STALLED * lp.variables() + STALLED, control)?;
                counts.count(&mut tableau.pivots, std::mem::take(&mut tableau.work));
                let is_optimal = match ending {
                    Tabled::Infeasible(multipliers) => return Ok(Claim::Infeasible(Ray::Dual(multipliers))),
                    Tabled::Unfinished => return Ok(Claim::Failed),
                    ending => matches!(ending, Tabled::Optimal),
                };
                let (objective, values, duals) = (tableau.objective(), tableau.values(lp), tableau.duals(lp));
                Ok(Claim::Solved { is_optimal, objective, values, duals })
            }
            Self::Sparse(simplex) => {
                let (before, outcome) = (simplex.work(), simplex.optimize_below(cutoff, control)?);
                let work = simplex.work() - before + RUN_PER_VARIABLE * lp.variables();
                counts.count(&mut simplex.pivots, work);
                Ok(match simplex.ray(&outcome) {
                    Some(ray @ Ray::Dual(_)) => Claim::Infeasible(ray),
                    Some(_) => Claim::Failed,
                    None => Claim::Solved {
                        is_optimal: outcome == Outcome::Optimal,
                        objective: simplex.objective(),
                        values: simplex.values().to_vec(),
                        duals: simplex.reduced()[lp.columns()..].to_vec(),
                    },
                })
            }
        }
    }

    /// The objective after about this many `pivots`, which is infinite if there seems to be no point.
    pub fn probe(
        self,
        lp: &Lp,
        cutoff: f64,
        pivots: usize,
        counts: &mut LpCounts,
        control: &Control,
    ) -> Result<f64, Limit> {
        match self {
            Self::Dense(mut tableau) => {
                let ending = tableau.optimize(lp, cutoff, pivots, control)?;
                counts.count(&mut tableau.pivots, tableau.work);
                Ok(if let Tabled::Infeasible(_) = ending { f64::INFINITY } else { tableau.objective() })
            }
            Self::Sparse(mut simplex) => {
                let (before, size) = (simplex.work(), lp.size());
                let outcome = simplex.optimize_for(before + ENTRY * (pivots * size / 2), control)?;
                let work = simplex.work() - before + RUN_PER_VARIABLE * lp.variables();
                counts.count(&mut simplex.pivots, work);
                Ok(if let Outcome::Infeasible { .. } = outcome { f64::INFINITY } else { simplex.objective() })
            }
        }
    }
}

impl LpCounts {
    fn count(&mut self, pivots: &mut u64, work: Work) {
        (self.pivots, self.work) = (self.pivots + std::mem::take(pivots), self.work + work);
    }
}
