//! Judging a basis against the model as read. Nothing that the pushes or the simplex computed is used: only statuses.

use super::kernel::RefinedKernel;
use crate::model::{Basis, BasisStatus, Error, Model, Settings};
use crate::numeric::tolerances::RECOVERY;
use crate::numeric::{NONE, positions};
use crate::runtime::{Control, Limit, threads};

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

/// A basis with its own solution: values and reduced costs of all variables, in the model's own sense.
#[derive(Clone, Debug)]
pub(crate) struct Certified {
    pub basis: Basis,
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
    pub objective: f64,
}

/// The verdict on a basis.
#[derive(Clone, Debug, Default)]
pub struct Certificate {
    faults: Vec<Fault>,
    fault_count: usize,
    limit: Option<Limit>,
    errors: Option<(f64, f64)>,
    /// The largest error of either kind in absolute terms, which is how other solvers measure it.
    pub(crate) absolute_error: f64,
    pub(crate) solution: Option<Certified>,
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
        self.solution.as_ref().map(|solution| solution.objective)
    }

    /// The largest violation of a bound, relative to `1 + |bound|`.
    pub fn primal_error(&self) -> Option<f64> {
        self.errors.map(|(primal, _)| primal)
    }

    /// The largest reduced cost of the wrong sign, relative to `1 + |cost| + Σ|a·y|`.
    pub fn dual_error(&self) -> Option<f64> {
        self.errors.map(|(_, dual)| dual)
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
/// A basis of another size, or invalid settings.
pub fn check(model: &Model, basis: &Basis, settings: &Settings) -> Result<Certificate, Error> {
    basis.expect_fit(model)?;
    settings.run(model, |control| {
        let stopped = |limit| Certificate { limit: Some(limit), ..Certificate::default() };
        Ok(certify(model, basis, settings.tolerance, control).unwrap_or_else(stopped))
    })
}

pub(crate) fn certify(model: &Model, basis: &Basis, tolerance: f64, control: &Control) -> Result<Certificate, Limit> {
    if let Some(rejection) = check_statuses(model, basis) {
        return Ok(rejection);
    }
    let n = model.columns();
    let columns: Vec<u32> = (0..n as u32).filter(|&j| basis.columns()[j as usize] == BasisStatus::Basic).collect();
    let rows: Vec<u32> = (0..model.rows() as u32).filter(|&i| basis.rows()[i as usize] != BasisStatus::Basic).collect();
    let kernel = RefinedKernel::new(&model.matrix, &rows, &columns, control)?;
    let singular = |variables: &[usize]| {
        let why = |v| {
            format!(
                "makes the basis singular: it depends on the other {}",
                if v < n { "basic columns" } else { "nonbasic rows" }
            )
        };
        Ok(Certificate::rejecting(model, variables, why))
    };
    if kernel.lu.rank() < columns.len() {
        let left_out = |pivots: &[u32], all: &[u32], offset: usize| -> Vec<usize> {
            let position = positions(pivots, all.len());
            all.iter().zip(position).filter(|&(_, p)| p == NONE).map(|(&k, _)| offset + k as usize).collect()
        };
        return singular(&[left_out(&kernel.lu.columns, &columns, 0), left_out(&kernel.lu.rows, &rows, n)].concat());
    }
    let primal = || {
        let mut x: Vec<f64> = (0..n).map(|j| resting_value(model, basis, j)).collect();
        let activities = model.matrix.times(&x);
        let missing = |&i: &u32| resting_value(model, basis, n + i as usize) - activities[i as usize];
        let solved = kernel.solve(&rows.iter().map(missing).collect::<Vec<_>>(), false);
        columns.iter().zip(solved).for_each(|(&j, value)| x[j as usize] = value);
        model.with_activities(&x)
    };
    let dual = || {
        let mut y = vec![0.0; model.rows()];
        let solved = kernel.solve(&columns.iter().map(|&j| model.costs[j as usize]).collect::<Vec<_>>(), true);
        rows.iter().zip(solved).for_each(|(&i, value)| y[i as usize] = value);
        y
    };
    let (recovery, (values, duals)) = threads::join(|| kernel.recovery_errors(), || threads::join(primal, dual));
    let lost = columns.iter().zip(recovery).filter(|(_, error)| error.is_nan() || *error >= RECOVERY);
    let lost: Vec<usize> = lost.map(|(&j, _)| j as usize).collect();
    if lost.is_empty() { Ok(judge(model, basis, values, &duals, tolerance)) } else { singular(&lost) }
}

fn resting_value(model: &Model, basis: &Basis, v: usize) -> f64 {
    basis.statuses[v].value(model.lower[v], model.upper[v])
}

/// Rejects statuses that name a bound which is not there, or a wrong number of basic variables.
fn check_statuses(model: &Model, basis: &Basis) -> Option<Certificate> {
    let misplaced = |&v: &usize| match basis.statuses[v] {
        BasisStatus::Zero => model.lower[v].is_finite() || model.upper[v].is_finite(),
        _ => resting_value(model, basis, v).is_infinite(),
    };
    let misplaced: Vec<usize> = (0..model.variables()).filter(misplaced).collect();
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

/// Checks residuals, bounds and signs.
fn judge(model: &Model, basis: &Basis, values: Vec<f64>, duals: &[f64], tolerance: f64) -> Certificate {
    let (mut reduced, mut failures) = (Vec::with_capacity(values.len()), Vec::new());
    let (mut errors, mut absolute_error, mut basis) = ((0.0_f64, 0.0_f64), 0.0_f64, basis.clone());
    let mut primal_fault = vec![false; values.len()];
    for (v, &value) in values.iter().enumerate() {
        let (status, lower, upper) = (basis.statuses[v], model.lower[v], model.upper[v]);
        let (d, size) = match v.checked_sub(model.columns()) {
            Some(row) => (duals[row], 0.0),
            None => {
                let terms = model.matrix.column(v).map(|(i, a)| a * duals[i]);
                terms.fold((model.costs[v], model.costs[v].abs()), |(d, size), term| (d - term, size + term.abs()))
            }
        };
        let target = if status == BasisStatus::Basic { value } else { resting_value(model, &basis, v) };
        let nearest = if lower > upper { lower.max(value) + (lower - upper) } else { target.clamp(lower, upper) };
        let (least, most) = status.dual_bounds(lower, upper);
        let downhill = model.sense.sign() * d;
        let (off, wrong) = ((value - nearest).abs(), (downhill - downhill.clamp(least, most)).abs());
        let [primal, dual] =
            [off / (1.0 + nearest.abs()), wrong / (1.0 + size)].map(|e| if e.is_nan() { f64::MAX } else { e });
        errors = (errors.0.max(primal), errors.1.max(dual));
        absolute_error = absolute_error.max(off).max(wrong);
        if primal.max(dual) > tolerance {
            primal_fault[v] = primal > dual;
            failures.push((primal.max(dual), v));
        }
        if lower == upper && status != BasisStatus::Basic {
            // Either status is right. Other solvers expect the one that goes with the dual's sign.
            basis.statuses[v] = if downhill >= 0.0 { BasisStatus::Lower } else { BasisStatus::Upper };
        }
        reduced.push(if status == BasisStatus::Basic { 0.0 } else { d });
    }
    failures.sort_by(|a, b| b.0.total_cmp(&a.0));
    let failures: Vec<usize> = failures.into_iter().map(|(_, v)| v).collect();
    let verdict = Certificate::rejecting(model, &failures, |v| {
        if primal_fault[v] {
            format!(
                "is primal infeasible: its value is {}, and its bounds [{}, {}]",
                values[v], model.lower[v], model.upper[v]
            )
        } else {
            format!("is dual infeasible: its reduced cost is {}, so moving it improves the objective", reduced[v])
        }
    });
    let solution = Certified { objective: model.objective(&values), basis, values, reduced };
    Certificate { errors: Some(errors), absolute_error, solution: Some(solution), ..verdict }
}
