//! What the solver gives back to good_lp.

use good_lp::constraint::ConstraintReference;
use good_lp::solvers::SolutionStatus;
use good_lp::{DualValues, SolutionWithDual, Variable};
use rustc_hash::FxHashMap;

use crate::model::{Basis, BasisStatus};
use crate::solve::Solution;

/// Values, with the duals and the basis of the LP, which for a MIP is its relaxation. A variable or a constraint of
/// another problem has the value NaN and no status.
#[derive(Clone, Debug)]
pub struct OrbxSolution {
    pub(super) status: SolutionStatus,
    pub(super) values: Vec<f64>,
    pub(super) columns: FxHashMap<Variable, usize>,
    pub(super) relaxation: Solution,
}

/// A constraint's index, which good_lp shows only in its `Debug` text.
fn row_of(constraint: &ConstraintReference) -> Option<usize> {
    format!("{constraint:?}").trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()
}

impl OrbxSolution {
    /// The certified optimal basis, in the order in which variables and constraints were added.
    pub fn basis(&self) -> Option<&Basis> {
        self.relaxation.basis()
    }

    /// A variable's status in that basis.
    pub fn variable_status(&self, variable: Variable) -> Option<BasisStatus> {
        self.basis()?.columns().get(*self.columns.get(&variable)?).copied()
    }

    /// A constraint's status in that basis.
    pub fn constraint_status(&self, constraint: &ConstraintReference) -> Option<BasisStatus> {
        self.basis()?.rows().get(row_of(constraint)?).copied()
    }

    /// The LP's whole solution, with its report. Its objective lacks the constant, which good_lp keeps to itself.
    pub fn relaxation(&self) -> &Solution {
        &self.relaxation
    }
}

impl good_lp::Solution for OrbxSolution {
    fn status(&self) -> SolutionStatus {
        self.status
    }

    fn value(&self, variable: Variable) -> f64 {
        self.columns.get(&variable).map_or(f64::NAN, |&j| self.values[j])
    }
}

impl DualValues for &OrbxSolution {
    fn dual(&self, constraint: ConstraintReference) -> f64 {
        self.relaxation
            .duals()
            .zip(row_of(&constraint))
            .and_then(|(duals, i)| duals.get(i).copied())
            .unwrap_or(f64::NAN)
    }
}

impl<'a> SolutionWithDual<'a> for OrbxSolution {
    type Dual = &'a OrbxSolution;

    fn compute_dual(&'a mut self) -> Self::Dual {
        self
    }
}
