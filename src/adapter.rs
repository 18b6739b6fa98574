//! A solver for [`good_lp`]: change the argument of `.using(...)` to [`orbx`].
//!
//! ```
//! use good_lp::{DualValues, Solution, SolutionWithDual, SolverModel, constraint, variables};
//!
//! variables! { shop: 0 <= chairs <= 8; tables >= 0; }
//! let mut problem = shop.maximise(3 * chairs + 5 * tables).using(orbital_crossover::adapter::orbx);
//! let wood = problem.add_constraint(constraint!(chairs + 2 * tables <= 14));
//! let mut solution = problem.solve()?;
//! assert_eq!((solution.value(chairs), solution.value(tables)), (8.0, 3.0));
//! assert_eq!(solution.compute_dual().dual(wood), 2.5);
//! # Ok::<(), good_lp::ResolutionError>(())
//! ```

use std::time::Duration;

use good_lp::constraint::ConstraintReference;
use good_lp::solvers::highs::HighsProblem;
use good_lp::solvers::{MipGapError, SolutionStatus, WithMipGap, WithTimeLimit};
use good_lp::variable::UnsolvedProblem;
use good_lp::{Constraint, DualValues, ProblemVariables, ResolutionError, SolutionWithDual, SolverModel, Variable};
use rustc_hash::FxHashMap;

use crate::branch::branch_and_bound;
use crate::crossover::{Solution, Status, solve};
use crate::model::{Basis, BasisStatus, Error, Model, Settings};

/// The solver. A problem with integer variables goes to [`branch_and_bound`].
pub fn orbx(problem: UnsolvedProblem) -> OrbxProblem {
    OrbxProblem { holder: good_lp::highs(problem), settings: Settings::default() }
}

/// A problem on its way to this crate.
#[derive(Debug)]
pub struct OrbxProblem {
    /// good_lp shows a problem only to its own solvers, so one of them holds it until it is read back.
    holder: HighsProblem,
    settings: Settings,
}

impl OrbxProblem {
    /// Replaces the settings, the time limit and the gap included.
    #[must_use]
    pub fn with_settings(self, settings: &Settings) -> Self {
        Self { settings: settings.clone(), ..self }
    }
}

impl SolverModel for OrbxProblem {
    type Solution = OrbxSolution;
    type Error = ResolutionError;

    fn solve(self) -> Result<OrbxSolution, ResolutionError> {
        let invalid = |error: Error| ResolutionError::Str(error.to_string());
        let model = Model::from_highs(&self.holder.try_into_inner()?).map_err(invalid)?;
        let (status, values, gap, relaxation) = if model.integer.contains(&true) {
            let mip = branch_and_bound(&model, &self.settings).map_err(invalid)?;
            (mip.status(), mip.values().map(<[f64]>::to_vec), mip.gap(), mip.root().clone())
        } else {
            let lp = solve(&model, &self.settings).map_err(invalid)?;
            (lp.status(), lp.values().map(<[f64]>::to_vec), None, lp)
        };
        let (status, values) = match (status, values) {
            (Status::Optimal, Some(values)) if gap > Some(0.0) => (SolutionStatus::GapLimit, values),
            (Status::Optimal, Some(values)) => (SolutionStatus::Optimal, values),
            (Status::Limit(_), Some(values)) => (SolutionStatus::TimeLimit, values),
            (Status::Limit(limit), None) => {
                return Err(ResolutionError::Str(format!("a limit ended the solve: {limit}")));
            }
            (Status::Infeasible, _) => return Err(ResolutionError::Infeasible),
            (Status::Unbounded, _) => return Err(ResolutionError::Unbounded),
            _ => return Err(ResolutionError::Other("the result failed its certificate")),
        };
        // A variable is nothing but its index, so those of a fresh problem equal the user's.
        let mut twins = ProblemVariables::new();
        let columns = (0..model.columns()).map(|j| (twins.add_variable(), j)).collect();
        Ok(OrbxSolution { status, values, columns, relaxation })
    }

    fn add_constraint(&mut self, constraint: Constraint) -> ConstraintReference {
        self.holder.add_constraint(constraint)
    }

    fn name() -> &'static str {
        "Orbital crossover"
    }
}

impl WithTimeLimit for OrbxProblem {
    fn with_time_limit<T: Into<f64>>(self, seconds: T) -> Self {
        let limit = Duration::try_from_secs_f64(seconds.into().max(0.0)).unwrap_or(Duration::MAX);
        Self { settings: self.settings.time_limit(limit), ..self }
    }
}

impl WithMipGap for OrbxProblem {
    fn mip_gap(&self) -> Option<f32> {
        Some(self.settings.gap as f32).filter(|&gap| gap > 0.0)
    }

    fn with_mip_gap(self, gap: f32) -> Result<Self, MipGapError> {
        match gap {
            _ if gap < 0.0 => Err(MipGapError::Negative),
            _ if !gap.is_finite() => Err(MipGapError::Infinite),
            _ => Ok(Self { settings: self.settings.gap(f64::from(gap)), ..self }),
        }
    }
}

/// Values, with the duals and the basis of the LP, which for a MIP is its relaxation. A variable or a constraint of
/// another problem has the value NaN and no status.
#[derive(Clone, Debug)]
pub struct OrbxSolution {
    status: SolutionStatus,
    values: Vec<f64>,
    columns: FxHashMap<Variable, usize>,
    relaxation: Solution,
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
