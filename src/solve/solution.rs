//! What a solve returns.

use std::path::Path;

use crate::certify::{BasicSolution, Certificate, Proof};
use crate::cleanup::Verdict;
use crate::formats::{SolutionFormat, write_solution};
use crate::model::{Basis, Error, Fraction, Model, Point, Report, Status};

/// The result of [`solve`](crate::solve) or [`crossover`](crate::crossover). The basis and its values are there
/// exactly when the status is [`Status::Optimal`].
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) verdict: Verdict,
    pub(crate) report: Report,
}

impl Solution {
    /// The solution at a basis that [`check`](crate::check) has found optimal. Its report has only the errors.
    ///
    /// ```
    /// use orbital_crossover::{Settings, Solution, check, generate, solve};
    ///
    /// let (model, settings) = (generate("cov-7-3-2")?, Settings::default());
    /// let solved = solve(&model, &settings)?;
    /// let checked = Solution::certified(check(&model, solved.basis().unwrap(), &settings)?).unwrap();
    /// assert_eq!((checked.basis(), checked.objective()), (solved.basis(), Some(7.0)));
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    pub fn certified(certificate: Certificate) -> Option<Self> {
        let is_optimal = certificate.is_optimal();
        let (primal_error, dual_error) = (certificate.primal_error(), certificate.dual_error());
        let verdict = Verdict::Optimal(certificate.solution.filter(|_| is_optimal)?);
        Some(Self { verdict, report: Report { primal_error, dual_error, ..Report::default() } })
    }

    /// How the run ended.
    pub fn status(&self) -> Status {
        match &self.verdict {
            Verdict::Optimal(_) => Status::Optimal,
            Verdict::Proved(Proof::Unbounded { .. }) => Status::Unbounded,
            Verdict::Proved(_) => Status::Infeasible,
            Verdict::Stopped(limit) => Status::Limit(*limit),
            Verdict::Failed(_) => Status::Failed,
        }
    }

    pub(crate) fn optimum(&self) -> Option<&BasicSolution> {
        if let Verdict::Optimal(optimum) = &self.verdict { Some(optimum) } else { None }
    }

    pub(super) fn expect_optimum(&self, model: &Model) -> Result<&BasicSolution, Error> {
        let missing =
            || Error::Invalid(format!("there is no solution to write or to range: the status is {}", self.status()));
        let optimum = self.optimum().ok_or_else(missing)?;
        optimum.basis.expect_fit(model).map(|()| optimum)
    }

    /// The optimum, in the model's own sense and with its constant.
    pub fn objective(&self) -> Option<f64> {
        self.optimum().map(|optimum| optimum.objective.value())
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

    /// The optimum as a fraction, under [`Settings::exact`](crate::Settings::exact).
    ///
    /// ```
    /// use orbital_crossover::{Settings, generate, solve};
    ///
    /// let solution = solve(&generate("cov-8-5-3")?, &Settings::default().exact(true))?;
    /// assert_eq!(solution.exact_objective().unwrap().to_string(), "28/5");
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    pub fn exact_objective(&self) -> Option<Fraction> {
        self.optimum()?.exact_objective()
    }

    /// Likewise the columns' values. Each call brings them to lowest terms, which takes time if they are long.
    pub fn exact_values(&self) -> Option<Vec<Fraction>> {
        self.optimum()?.exact_values(0..self.values()?.len())
    }

    /// Likewise the rows' duals.
    pub fn exact_duals(&self) -> Option<Vec<Fraction>> {
        let optimum = self.optimum()?;
        optimum.exact_reduced_costs(optimum.basis.columns().len()..optimum.reduced.len())
    }

    /// Why the model is infeasible or unbounded, checked against the model as given.
    pub fn proof(&self) -> Option<&Proof> {
        if let Verdict::Proved(proof) = &self.verdict { Some(proof) } else { None }
    }

    /// Why the status is [`Status::Failed`].
    pub fn failure(&self) -> Option<&str> {
        if let Verdict::Failed(why) = &self.verdict { Some(why) } else { None }
    }

    /// Sizes, pivots, times and errors.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Writes values, duals and basis as a HiGHS solution file, whole or not at all. An exact solution's numbers are
    /// written as fractions.
    ///
    /// # Errors
    /// A solution that is not optimal, another model's, or a file that cannot be written.
    pub fn write(&self, model: &Model, path: impl AsRef<Path>) -> Result<(), Error> {
        self.write_as(model, path, SolutionFormat::Highs)
    }

    /// The same in any `format`. The others hold only the columns' values, as doubles.
    ///
    /// # Errors
    /// A solution that is not optimal, another model's, or a file that cannot be written.
    pub fn write_as(&self, model: &Model, path: impl AsRef<Path>, format: SolutionFormat) -> Result<(), Error> {
        let optimum = self.expect_optimum(model)?;
        if format != SolutionFormat::Highs {
            let point = Point::new(&optimum.values[..model.columns()]);
            return point.write_as(model, Status::Optimal, optimum.objective.value(), path, format);
        }
        let (path, all) = (path.as_ref(), 0..model.variables());
        match (optimum.exact_objective(), optimum.exact_values(all.clone()), optimum.exact_reduced_costs(all)) {
            (Some(objective), Some(values), Some(reduced)) => {
                write_solution(model, Status::Optimal, objective, &values, Some((&reduced, &optimum.basis)), path)
            }
            _ => write_solution(
                model,
                Status::Optimal,
                optimum.objective.value(),
                &optimum.values,
                Some((&optimum.reduced, &optimum.basis)),
                path,
            ),
        }
    }
}
