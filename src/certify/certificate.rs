//! The verdict on a user's basis, in the model's own names.

use std::sync::Arc;

use super::basis::{Excess, JudgedBasis, largest_errors};
use super::crossed::Uncrossed;
use super::leeway::Tolerance;
use super::solution::BasicSolution;
use crate::exact::{Corrections, Effort, ExactBasis, ExactLp, ExactVertex, Halt};
use crate::lp::{Factored, Lp};
use crate::model::{Basis, BasisStatus, Error, Fraction, Model, Settings};
use crate::runtime::{Control, Limit};

/// Faults that are listed. The rest are only counted.
const LISTED: usize = 100;

/// One reason why a basis is not optimal. It displays as a sentence that names the row or column.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    column: Option<usize>,
    row: Option<usize>,
    message: String,
}

impl Fault {
    /// The column at fault.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// The row at fault.
    pub fn row(&self) -> Option<usize> {
        self.row
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

/// The verdict on a basis.
#[derive(Clone, Debug, Default)]
pub struct Certificate {
    faults: Vec<Fault>,
    fault_count: usize,
    limit: Option<Limit>,
    pub(crate) solution: Option<BasicSolution>,
}

impl Certificate {
    /// Whether the statuses form a nonsingular basis that is primal and dual feasible.
    pub fn is_optimal(&self) -> bool {
        self.fault_count == 0 && self.solution.is_some()
    }

    /// What is wrong, worst first: at most 100 faults.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The number of all faults.
    pub fn fault_count(&self) -> usize {
        self.fault_count
    }

    /// The limit that prevented a verdict.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// The objective at the basis's vertex, if it has one.
    pub fn objective(&self) -> Option<f64> {
        self.solution.as_ref().map(|solution| solution.objective.value())
    }

    /// The same as a fraction, under [`Settings::exact`].
    pub fn exact_objective(&self) -> Option<Fraction> {
        self.solution.as_ref()?.exact_objective()
    }

    /// The largest violation of a bound beyond rounding, as the tolerance that it would take to allow it. Where exact
    /// arithmetic has decided, it is the violation itself.
    pub fn primal_error(&self) -> Option<f64> {
        self.solution.as_ref().map(|solution| solution.errors.0)
    }

    /// Likewise for a reduced cost of the wrong sign.
    pub fn dual_error(&self) -> Option<f64> {
        self.solution.as_ref().map(|solution| solution.errors.1)
    }

    /// A rejection for the given variables' sake.
    fn rejecting(model: &Model, variables: &[usize], why: impl Fn(usize) -> String) -> Self {
        let fault = |&v: &usize| Fault {
            column: Some(v).filter(|&v| v < model.columns()),
            row: v.checked_sub(model.columns()),
            message: format!("{} {}", model.describe(v), why(v)),
        };
        Self {
            faults: variables.iter().take(LISTED).map(fault).collect(),
            fault_count: variables.len(),
            ..Self::default()
        }
    }
}

/// Tells whether `basis` is an optimal basis of `model`'s LP, and if not, why.
///
/// # Errors
/// A basis of another size, invalid settings, or under [`Settings::exact`] a number of over 10,000 digits.
pub fn check(model: &Model, basis: &Basis, settings: &Settings) -> Result<Certificate, Error> {
    basis.expect_fit(model)?;
    let corrections = settings.exact.then(|| Corrections::of(model)).transpose()?;
    settings.run(model, |control| {
        let certificate = match &corrections {
            Some(corrections) => certify_exactly(model, basis, corrections, control),
            None => certify(model, basis, settings, control),
        };
        Ok(certificate.unwrap_or_else(|limit| Certificate { limit: Some(limit), ..Certificate::default() }))
    })
}

/// Judges in doubles, and in rationals if those cannot decide.
pub(crate) fn certify(
    model: &Model,
    basis: &Basis,
    settings: &Settings,
    control: &Control,
) -> Result<Certificate, Limit> {
    let Uncrossed { model, error } = match Uncrossed::of(model, Tolerance::of(settings)) {
        Ok(uncrossed) => uncrossed,
        Err(v) => return Ok(crossed_bounds(model, v)),
    };
    let (model, lp) = (&*model, Lp::new(&model));
    if let Some(rejection) = check_statuses(model, &lp, basis) {
        return Ok(rejection);
    }
    let suspects = match JudgedBasis::new(&lp, &basis.statuses, None, control)? {
        Factored::Regular(mut judged) => {
            let mut excesses = judged.excesses(Tolerance::of(settings), control)?;
            let mut solution = judged.solution(&excesses);
            solution.errors.0 = solution.errors.0.max(error);
            excesses.retain(|excess| excess.error > settings.tolerance);
            return Ok(verdict(model, solution, excesses));
        }
        Factored::Singular(suspects) => suspects,
    };
    // A basis that looks singular nearly always is, and proving that can take far longer than it is worth.
    let effort = Effort::new(control, if suspects.is_empty() { Effort::MUCH } else { Effort::LITTLE });
    let exactly = || {
        let exact = Arc::new(ExactLp::new(&lp, &Corrections::default(), &effort)?);
        Ok(match ExactBasis::new(&exact, lp.structural_block(&basis.statuses), &effort)? {
            Factored::Regular(factored) if !factored.is_nearly_singular()? => {
                Some(ExactVertex::new(&exact, &factored, &basis.statuses)?)
            }
            _ => None,
        })
    };
    Ok(match Halt::unless_spent(exactly())?.flatten() {
        Some(vertex) => exact_verdict(model, BasicSolution::rounded(&lp, &vertex), &vertex),
        None => singular(model, &suspects),
    })
}

fn certify_exactly(
    model: &Model,
    basis: &Basis,
    corrections: &Corrections,
    control: &Control,
) -> Result<Certificate, Limit> {
    let (lp, effort) = (Lp::new(model), Effort::new(control, Effort::ANY));
    let exactly = || {
        let exact = Arc::new(ExactLp::new(&lp, corrections, &effort)?);
        if let Some(rejection) =
            check_statuses(model, &lp, basis).or_else(|| Some(crossed_bounds(model, exact.crossed()?)))
        {
            return Ok(rejection);
        }
        Ok(match ExactBasis::new(&exact, lp.structural_block(&basis.statuses), &effort)? {
            Factored::Regular(factored) => {
                let vertex = ExactVertex::new(&exact, &factored, &basis.statuses)?;
                exact_verdict(model, BasicSolution::exact(&lp, vertex.clone()), &vertex)
            }
            Factored::Singular(dependent) => singular(model, &dependent),
        })
    };
    Halt::unless_spent(exactly()).map(Option::unwrap_or_default)
}

fn singular(model: &Model, variables: &[usize]) -> Certificate {
    let mut rejection = Certificate::rejecting(model, variables, |v| {
        let others = if v < model.columns() { "basic columns" } else { "nonbasic rows" };
        format!("makes the basis singular: it depends on the other {others}")
    });
    if variables.is_empty() {
        let message = "the basis is too nearly singular for its solution to be computed".into();
        (rejection.faults, rejection.fault_count) = (vec![Fault { column: None, row: None, message }], 1);
    }
    rejection
}

fn crossed_bounds(model: &Model, variable: usize) -> Certificate {
    let why =
        |v: usize| format!("is primal infeasible: its bounds are crossed, [{}, {}]", model.lower[v], model.upper[v]);
    Certificate::rejecting(model, &[variable], why)
}

/// Rejects statuses that name a bound which is not there, or a wrong number of basic variables.
fn check_statuses(model: &Model, lp: &Lp, basis: &Basis) -> Option<Certificate> {
    let misplaced: Vec<usize> = (0..model.variables()).filter(|&v| !lp.admits(v, basis.statuses[v])).collect();
    let mut rejection = Certificate::rejecting(model, &misplaced, |v| {
        let status = match basis.statuses[v] {
            BasisStatus::Lower => "at its lower bound",
            BasisStatus::Upper => "at its upper bound",
            _ => "as if it were free",
        };
        format!("is nonbasic {status}, but its bounds are [{}, {}]", model.lower[v], model.upper[v])
    });
    let basic = basis.statuses.iter().filter(|&&status| status == BasisStatus::Basic).count();
    if basic != model.rows() {
        let message =
            format!("{basic} columns and rows are basic, where a basis has {}, one for each row", model.rows());
        rejection.faults.insert(0, Fault { column: None, row: None, message });
        rejection.faults.truncate(LISTED);
        rejection.fault_count += 1;
    }
    (rejection.fault_count > 0).then_some(rejection)
}

fn exact_verdict(model: &Model, solution: BasicSolution, vertex: &ExactVertex) -> Certificate {
    let slacks = vertex.slacks();
    let excess = |variable: usize| match -slacks.below[variable].min(slacks.above[variable]) {
        error if error > 0.0 => Some(Excess { variable, dual: false, error }),
        _ => vertex.improves(variable).then(|| Excess { variable, dual: true, error: slacks.reduced[variable].abs() }),
    };
    let excesses: Vec<Excess> = (0..model.variables()).filter_map(excess).collect();
    verdict(model, BasicSolution { errors: largest_errors(&excesses), ..solution }, excesses)
}

/// The certificate of a solution with these `faults`.
fn verdict(model: &Model, solution: BasicSolution, mut faults: Vec<Excess>) -> Certificate {
    let solution = solution.in_terms_of(model);
    faults.sort_by(|a, b| b.error.total_cmp(&a.error));
    let rejection =
        Certificate::rejecting(model, &faults.iter().map(|fault| fault.variable).collect::<Vec<_>>(), |v| {
            let (value, lower, upper) = (solution.values[v], model.lower[v], model.upper[v]);
            if solution.basis.statuses[v] != BasisStatus::Basic {
                format!(
                    "is dual infeasible: its reduced cost is {}, so moving it improves the objective",
                    solution.reduced[v]
                )
            } else if (lower..=upper).contains(&value) {
                format!(
                    "is primal infeasible: it is outside its bounds [{lower}, {upper}] by less than a double can show"
                )
            } else {
                format!("is primal infeasible: its value is {value}, and its bounds [{lower}, {upper}]")
            }
        });
    Certificate { solution: Some(solution), ..rejection }
}
