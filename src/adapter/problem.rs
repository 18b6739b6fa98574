//! A problem on its way from good_lp to this crate.

use std::time::Duration;

use good_lp::constraint::ConstraintReference;
use good_lp::solvers::highs::HighsProblem;
use good_lp::solvers::{MipGapError, SolutionStatus, WithInitialSolution, WithMipGap, WithTimeLimit};
use good_lp::variable::UnsolvedProblem;
use good_lp::{Constraint, IntoAffineExpression, ProblemVariables, ResolutionError, SolverModel, Variable};
use rustc_hash::FxHashMap;

use super::outline::{Outline, initial_values};
use super::solution::OrbxSolution;
use crate::mip::{MipSolution, branch_and_bound, branch_and_bound_from};
use crate::model::{Error, Model, Point, Settings, Status};
use crate::solve::solve;

/// The solver. A problem with integer variables goes to [`branch_and_bound`].
pub fn orbx(problem: UnsolvedProblem) -> OrbxProblem {
    let holder = good_lp::highs(problem);
    OrbxProblem {
        initial: initial_values(&holder),
        holder,
        rows: Vec::new(),
        start: None,
        settings: Settings::default(),
    }
}

/// A problem on its way to this crate.
#[derive(Debug)]
pub struct OrbxProblem {
    /// good_lp shows a problem only to its own solvers, so one of them holds it until its outline is read back.
    holder: HighsProblem,
    /// Each constraint's terms, as good_lp keeps them: negated if it is a `>=`.
    rows: Vec<Vec<(Variable, f64)>>,
    /// The columns' own initial values, and the initial solution that replaces them.
    initial: Vec<(usize, f64)>,
    start: Option<Vec<(Variable, f64)>>,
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
        let outline = Outline::of(self.holder)?;
        // A variable is nothing but its index, so those of a fresh problem equal the user's.
        let mut twins = ProblemVariables::new();
        let columns: FxHashMap<Variable, usize> = (0..outline.columns()).map(|j| (twins.add_variable(), j)).collect();
        let rows = self.rows.into_iter().map(|terms| terms.into_iter().map(|(variable, a)| (columns[&variable], a)));
        let model = outline.into_model(rows).map_err(invalid)?;
        let (status, values, gap, relaxation) = if model.integer.contains(&true) {
            let known = |(variable, value)| Some((*columns.get(&variable)?, value));
            let start: Option<Vec<(usize, f64)>> = match self.start {
                Some(start) => start.into_iter().map(known).collect(),
                None => Some(self.initial),
            };
            let start =
                start.ok_or(ResolutionError::Other("the initial solution has a variable of another problem"))?;
            let mip = search(&model, &start, &self.settings).map_err(invalid)?;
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
        Ok(OrbxSolution { status, values, columns, relaxation })
    }

    fn add_constraint(&mut self, constraint: Constraint) -> ConstraintReference {
        self.rows.push(constraint.expression().linear_coefficients().collect());
        self.holder.add_constraint(constraint)
    }

    fn name() -> &'static str {
        "Orbital crossover"
    }
}

/// A column that a `start` leaves out is 0.
fn search(model: &Model, start: &[(usize, f64)], settings: &Settings) -> Result<MipSolution, Error> {
    if start.is_empty() {
        return branch_and_bound(model, settings);
    }
    let mut values = vec![0.0; model.columns()];
    start.iter().for_each(|&(j, value)| values[j] = value);
    branch_and_bound_from(model, &Point::new(&values), settings)
}

/// It is the first incumbent of an integer program. An LP does not use it.
impl WithInitialSolution for OrbxProblem {
    fn with_initial_solution(self, solution: impl IntoIterator<Item = (Variable, f64)>) -> Self {
        Self { start: Some(solution.into_iter().collect()), ..self }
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
