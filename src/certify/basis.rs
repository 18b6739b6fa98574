//! Judging a basis in doubles. Only its statuses are taken on trust: the solution is the judge's own, and so are the
//! residuals that vouch for it.

use super::leeway::{Leeway, Orientation, Tolerance};
use super::refinement::{RefinedSolver, Source};
use super::solution::BasicSolution;
use super::violations::{JudgedSolution, PROBES, Violation};
use crate::linalg::EquilibratedLu;
use crate::lp::{Factored, Inverse, Lp, Slacks};
use crate::model::{Basis, BasisStatus};
use crate::numeric::tolerances::{DATA_ROUNDING, NOISE_SHARE, NOISY_SHARE};
use crate::numeric::{Wide, max_norm, smallest_nonzero};
use crate::runtime::{Control, Limit, threads};

/// The worst errors whose pivots are priced, at a solve each. The others are smaller, and pass if these do.
const PRICED: usize = 100;

/// A basis's own primal and dual solution.
pub(crate) struct JudgedBasis<'a> {
    lp: &'a Lp,
    statuses: Vec<BasisStatus>,
    solver: RefinedSolver,
    solutions: [JudgedSolution<'a>; 2],
}

/// A violation that rounding does not explain.
#[derive(Clone, Copy)]
pub(crate) struct Excess {
    pub variable: usize,
    pub dual: bool,
    /// The tolerance that it would take to allow it.
    pub error: f64,
}

impl<'a> JudgedBasis<'a> {
    /// Each status has to name a bound that is there, and the basic ones be one for each row. A basis that doubles
    /// cannot tell from a singular one counts as singular.
    ///
    /// A `claimed` inverse of the structural block is tried before an LU. It is not trusted, and can only cost time.
    pub fn new(
        lp: &'a Lp,
        statuses: &[BasisStatus],
        claimed: Option<Inverse>,
        control: &Control,
    ) -> Result<Factored<Self>, Limit> {
        let mut suspects = Vec::new();
        for source in claimed.map(Source::Claimed).into_iter().chain(EquilibratedLu::PASSES.map(Source::Lu)) {
            control.check()?;
            let solver = match RefinedSolver::new(lp, statuses, source, control)? {
                Factored::Regular(solver) => solver,
                Factored::Singular(dependent) => {
                    log::debug!("certificate: {} of the basis's rows and columns seem dependent", dependent.len());
                    suspects = dependent;
                    continue;
                }
            };
            let judged = |dual: bool| JudgedSolution::new(Orientation::new(lp, dual), &solver, statuses);
            let ((mut lost, primal), (lost_rows, dual)) =
                threads::join(|| (solver.lost(false), judged(false)), || (solver.lost(true), judged(true)));
            lost.extend(lost_rows);
            match primal.zip(dual) {
                Some(solutions) if lost.is_empty() => {
                    return Ok(Factored::Regular(Self {
                        lp,
                        statuses: statuses.to_vec(),
                        solver,
                        solutions: solutions.into(),
                    }));
                }
                _ => {
                    log::debug!("certificate: the solves do not converge, with {} columns lost", lost.len());
                    suspects = lost;
                }
            }
        }
        Ok(Factored::Singular(suspects))
    }

    /// Whether the rounding of the data explains every violation, of the primal solution and of the dual.
    pub fn is_clean(&self) -> [bool; 2] {
        self.solutions.each_ref().map(JudgedSolution::is_clean)
    }

    /// The most that the wrong reduced costs can gain over their variables' ranges, relative to the objective, if none
    /// of them is noticeable and every range is finite.
    pub fn possible_gain(&self) -> Option<f64> {
        let (lp, [primal, dual]) = (self.lp, &self.solutions);
        let gain = |violation: &Violation| {
            (!violation.is_noticeable()).then(|| violation.amount * self.range(violation.variable))
        };
        let gain: f64 =
            dual.violations.iter().filter(|violation| !violation.is_rounding()).map(gain).sum::<Option<f64>>()?;
        let objective: f64 = lp.cost.iter().zip(&primal.solved.values).map(|(cost, value)| cost * value.value()).sum();
        Some(gain / objective.abs()).filter(|share| share.is_finite())
    }

    /// How far a variable can move: within its bounds, and for a row also within those of its columns.
    fn range(&self, v: usize) -> f64 {
        let (lp, own) = (self.lp, |v: usize| self.lp.upper[v] - self.lp.lower[v]);
        let implied = |row: usize| lp.by_row.column(row).map(|(j, a)| a.abs() * own(j)).sum();
        own(v).min(v.checked_sub(lp.columns()).map_or(f64::INFINITY, implied))
    }

    /// The wrong reduced costs that rounding does not explain.
    pub fn dual_errors(&self) -> usize {
        self.solutions[1].violations.iter().filter(|violation| !violation.is_rounding()).count()
    }

    /// How each variable stands, with the violations that are rounding taken away.
    pub fn slacks(&self) -> Slacks {
        let [primal, dual] = &self.solutions;
        let (mut below, mut above): (Vec<f64>, Vec<f64>) = (0..self.statuses.len()).map(|v| primal.room(v)).unzip();
        for &Violation { variable: v, .. } in primal.violations.iter().filter(|violation| violation.is_rounding()) {
            let range = self.lp.upper[v] - self.lp.lower[v];
            (below[v], above[v]) = if below[v] < 0.0 { (0.0, range) } else { (range, 0.0) };
        }
        let mut reduced: Vec<f64> = dual.tidy_values();
        for &Violation { variable: v, .. } in dual.violations.iter().filter(|violation| !violation.is_rounding()) {
            reduced[v] = dual.solved.values[v].value();
        }
        Slacks { below, above, reduced }
    }

    /// The solution, whose errors are the largest of `excesses`.
    pub fn solution(&self, excesses: &[Excess]) -> BasicSolution {
        let (values, reduced) = threads::join(|| self.solutions[0].tidy_values(), || self.solutions[1].tidy_values());
        let mut objective = Wide::default();
        for ((&cost, &tidy), &wide) in self.lp.cost.iter().zip(&values).zip(&self.solutions[0].solved.values) {
            if cost != 0.0 && tidy != 0.0 {
                objective = objective.plus_product(cost, if wide.value() == tidy { wide } else { tidy.into() });
            }
        }
        let mut basis = Basis::from_statuses(&self.statuses, self.lp.columns());
        for (v, status) in basis.statuses.iter_mut().enumerate() {
            if self.lp.lower[v] == self.lp.upper[v] && *status != BasisStatus::Basic {
                // Either status is right. Other solvers expect the one that goes with the dual's sign.
                *status = if reduced[v] >= 0.0 { BasisStatus::Lower } else { BasisStatus::Upper };
            }
        }
        BasicSolution { basis, values, reduced, objective, errors: largest_errors(excesses), exact: None }
    }

    /// The violations that rounding does not explain. One that is small in its own units is then judged by what
    /// removing it would do to the objective.
    pub fn excesses(&mut self, tolerance: Tolerance, control: &Control) -> Result<Vec<Excess>, Limit> {
        self.probe(PROBES);
        self.priced_excesses(tolerance, control)
    }

    /// Those violations, if noise in the data's twelfth digit explains them all, and they need at most this `share` of the
    /// tolerance.
    pub fn noise(&mut self, tolerance: Tolerance, share: f64, control: &Control) -> Result<Option<Vec<Excess>>, Limit> {
        if !(tolerance.relative && self.has_only_noise()) {
            return Ok(None);
        }
        let excesses = self.priced_excesses(tolerance, control)?;
        let (primal, dual) = largest_errors(&excesses);
        log::debug!("certificate: {} errors of up to {primal:.1e} and {dual:.1e} are noise", excesses.len());
        Ok((primal.max(dual) <= share * tolerance.nominal).then_some(excesses))
    }

    /// Whether noise in the data's twelfth digit explains every violation.
    pub fn has_only_noise(&mut self) -> bool {
        [1, PROBES].into_iter().any(|probes| {
            self.probe(probes);
            let mut violations = self.solutions.iter().flat_map(|solution| &solution.violations);
            violations.all(|violation| violation.is_rounding() || violation.is_noise())
        })
    }

    fn probe(&mut self, count: usize) {
        let Self { solutions: [primal, dual], solver, .. } = self;
        threads::join(|| primal.probe(solver, count, true), || dual.probe(solver, count, true));
    }

    /// What a change of the objective is relative to.
    fn objective_size(&self) -> f64 {
        self.solution(&[]).objective.value().abs() + smallest_nonzero(self.lp.cost.iter().copied()).min(1.0)
    }

    fn priced_excesses(&self, tolerance: Tolerance, control: &Control) -> Result<Vec<Excess>, Limit> {
        let mut excesses = Vec::new();
        let (clean, gain) =
            (self.is_clean(), self.possible_gain().filter(|&gain| gain <= NOISE_SHARE * tolerance.nominal));
        if let Some(error) = gain.filter(|_| clean == [true, false] && tolerance.relative) {
            return Ok(self.solutions[1]
                .violations
                .iter()
                .map(|&Violation { variable, .. }| Excess { variable, dual: true, error })
                .collect());
        }
        for dual in [false, true].into_iter().filter(|&dual| !clean[usize::from(dual)]) {
            let (orientation, solution) = (Orientation::new(self.lp, dual), &self.solutions[usize::from(dual)]);
            let leeway = Leeway::new(orientation, tolerance);
            for violation @ &Violation { variable, size, .. } in &solution.violations {
                let beyond = violation.beyond_rounding();
                let error = tolerance.nominal * beyond / leeway.allowed(variable, solution.bound_of(violation), size);
                let mut rest = *violation;
                rest.amount = beyond;
                excesses.extend((beyond > 0.0).then_some((Excess { variable, dual, error }, rest)));
            }
        }
        if excesses.iter().all(|(excess, _)| excess.error <= tolerance.nominal) && !excesses.is_empty() {
            self.price(&mut excesses, tolerance, control)?;
        }
        Ok(excesses.into_iter().map(|(excess, _)| excess).collect())
    }

    /// Raises each error to what removing its violation would do to the objective.
    ///
    /// Noise needs no solve if it is cheap at the most that it can cost. A wrong reduced cost gains over its variable's
    /// range at most. A violated bound is charged the highest price in sight: a higher one would come from a pivot on
    /// noise, as between two copies of an equation that differ in their last digits.
    fn price(
        &self,
        excesses: &mut [(Excess, Violation)],
        tolerance: Tolerance,
        control: &Control,
    ) -> Result<(), Limit> {
        let size = self.objective_size();
        let highest =
            self.solutions[1].solved.values.iter().fold(0.0, |most: f64, price| most.max(price.value().abs()));
        let highest = highest.max(max_norm(&self.lp.cost));
        excesses.sort_by(|a, b| b.0.error.total_cmp(&a.0.error));
        let mut unpriced = Vec::new();
        for (excess, violation) in excesses {
            let most = violation.amount * if excess.dual { self.range(excess.variable) } else { highest } / size;
            if tolerance.relative && violation.is_noise() && most <= NOISY_SHARE * tolerance.nominal {
                excess.error = excess.error.max(most);
            } else if unpriced.len() < PRICED {
                unpriced.push((excess, *violation));
            }
        }
        let price = |some: &mut [(&mut Excess, Violation)]| {
            some.iter_mut().try_for_each(|(excess, violation)| {
                excess.error = excess.error.max(violation.amount * self.reach(**excess, violation.below) / size);
                control.check()
            })
        };
        let half = unpriced.len() / 2;
        let (first, second) = unpriced.split_at_mut(half);
        let (first, second) = threads::join(|| price(first), || price(second));
        first.and(second)
    }

    /// How far the other solution moves in the pivot that removes a violation: a wrong reduced cost is gained over that
    /// distance, and a violated bound paid for at that price. Degenerate pivots may come first, so they stop nothing.
    fn reach(&self, Excess { variable, dual, .. }: Excess, below: bool) -> f64 {
        let (other, sign) = (&self.solutions[usize::from(!dual)], if below { 1.0 } else { -1.0 });
        let held = |v: usize| if v == variable { sign } else { 0.0 };
        let rates = Orientation::new(self.lp, !dual).solve(&self.solver, held, true, false);
        let step = |v: usize| {
            let (rate, (below, above)) = (rates.values[v].value(), other.room(v));
            let room = if rate > 0.0 { above } else { below };
            (rate.abs() > rates.errors[v] && room > DATA_ROUNDING * other.solved.terms[v]).then(|| room / rate.abs())
        };
        let reach = (0..self.statuses.len()).filter_map(step).fold(f64::INFINITY, f64::min);
        // Where no price can restore a bound, the objective still counts the variable at a value that it cannot have.
        if dual || reach.is_finite() { reach } else { self.lp.cost[variable].abs() }
    }
}

/// The largest primal and dual error.
pub(super) fn largest_errors(excesses: &[Excess]) -> (f64, f64) {
    let largest = |dual: bool| {
        excesses.iter().filter(|excess| excess.dual == dual).fold(0.0, |most, excess| excess.error.max(most))
    };
    (largest(false).min(f64::MAX), largest(true).min(f64::MAX))
}
