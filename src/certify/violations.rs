//! The primal or the dual solution of a basis, and where it is out of bounds.

use super::leeway::Orientation;
use super::refinement::RefinedSolver;
use crate::model::BasisStatus;
use crate::numeric::tolerances::{
    COMPUTED_WHOLE, DATA_ROUNDING, NEGLIGIBLE_SHARE, NOTICEABLE, TWELVE_DIGITS, WHOLE_ROUNDING, WIDE_ROUNDING,
};
use crate::numeric::{Wide, is_whole, vectorised};

/// Random solves that estimate how the rounding of the data reaches each variable.
pub(super) const PROBES: usize = 8;

/// A value for each variable, with a bound on its error and the size of the terms that it is the sum of.
pub(super) struct Values {
    pub values: Vec<Wide>,
    pub errors: Vec<f64>,
    pub terms: Vec<f64>,
    /// The size of those terms whose data can have been rounded, as large whole numbers have not.
    rounded: Vec<f64>,
}

/// A variable that is further past a bound than the error of its value.
#[derive(Clone, Copy)]
pub(super) struct Violation {
    pub variable: usize,
    pub amount: f64,
    /// Whether the bound is its lower one.
    pub below: bool,
    /// How far it would move if each number of the LP changed by its own size, at random.
    pub size: f64,
    /// The amount past which rounding is no excuse: huge terms could hide a real error, and another solver would iterate.
    noticeable: f64,
    /// The same as its size, for the numbers that can have been rounded.
    rounded: f64,
}

impl Violation {
    /// What is left of it when the rounding of the data is taken off.
    pub fn beyond_rounding(&self) -> f64 {
        self.amount - DATA_ROUNDING * self.rounded - WHOLE_ROUNDING * self.size
    }

    pub fn is_rounding(&self) -> bool {
        !self.is_noticeable() && self.beyond_rounding() <= 0.0
    }

    /// Whether a change in the data's twelfth digit explains it.
    pub fn is_noise(&self) -> bool {
        self.amount <= TWELVE_DIGITS * self.size
    }

    pub fn is_noticeable(&self) -> bool {
        self.amount > self.noticeable
    }
}

pub(super) struct JudgedSolution<'a> {
    orientation: Orientation<'a>,
    statuses: Vec<BasisStatus>,
    pub solved: Values,
    pub violations: Vec<Violation>,
}

impl Orientation<'_> {
    /// The structural block's unknowns and activities.
    fn block_of<'k>(&self, solver: &'k RefinedSolver) -> (&'k [u32], &'k [u32]) {
        if self.dual { (&solver.rows, &solver.columns) } else { (&solver.columns, &solver.rows) }
    }

    /// Solves for the variables that the basis does not hold. `held` gives the values of those that it does, and zeros.
    /// The costs count unless this is a `direction`.
    pub fn solve(
        &self,
        solver: &RefinedSolver,
        held: impl Fn(usize) -> f64,
        direction: bool,
        thoroughly: bool,
    ) -> Values {
        let ((unknowns, equations), sign) = (self.block_of(solver), if self.dual { -1.0 } else { 1.0 });
        let mut values: Vec<Wide> = (0..self.lp.variables()).map(|v| held(v).into()).collect();
        for (value, &cost) in values.iter_mut().zip(&self.lp.cost).skip(self.activities).take(self.matrix.rows()) {
            *value = if self.dual && !direction { cost } else { 0.0 }.into();
        }
        let terms = values.iter().map(|value| value.value().abs()).collect();
        let inexact = |number: f64| if is_whole(number) { 0.0 } else { number.abs() };
        let rounded = values.iter().map(|value| inexact(value.value())).collect();
        let mut all = Values { values, errors: vec![0.0; self.lp.variables()], terms, rounded };
        self.spread(&mut all, (0..self.matrix.columns()).filter(|&k| held(self.unknowns + k) != 0.0));
        let equation = |&e: &u32| self.activities + e as usize;
        let missing: Vec<Wide> =
            equations.iter().map(equation).map(|v| all.values[v].plus(-held(v)).scaled(-sign)).collect();
        for (&k, (value, error)) in unknowns.iter().zip(solver.solve(&missing, self.dual, thoroughly)) {
            let v = self.unknowns + k as usize;
            (all.values[v], all.errors[v], all.terms[v]) = (value, error, value.value().abs());
        }
        self.spread(&mut all, unknowns.iter().map(|&k| k as usize));
        for v in equations.iter().map(equation) {
            (all.values[v], all.errors[v]) = (held(v).into(), 0.0);
            all.rounded[v] += inexact(held(v));
        }
        all.rounded
            .iter_mut()
            .zip(&all.terms)
            .for_each(|(rounded, terms)| *rounded = rounded.max(terms.min(COMPUTED_WHOLE)));
        all
    }

    /// Adds these unknowns' shares to the activities.
    fn spread(&self, Values { values, errors, terms, rounded }: &mut Values, unknowns: impl Iterator<Item = usize>) {
        let sign = if self.dual { -1.0 } else { 1.0 };
        vectorised(
            #[inline(always)]
            || {
                for k in unknowns {
                    let (value, size) = (values[self.unknowns + k].scaled(sign), terms[self.unknowns + k]);
                    let error = errors[self.unknowns + k] + WIDE_ROUNDING * size;
                    let own = rounded[self.unknowns + k];
                    for (e, a) in self.matrix.column(k) {
                        let v = self.activities + e;
                        values[v] = values[v].plus_product(a, value);
                        errors[v] += a.abs() * error;
                        terms[v] += a.abs() * size;
                        rounded[v] += a.abs() * if is_whole(a) { own } else { size };
                    }
                }
            },
        );
    }

    /// The bounds on the value, or on the reduced cost, of a variable with this status.
    #[inline]
    fn bounds(&self, v: usize, status: BasisStatus) -> (f64, f64) {
        let (lower, upper) = (self.lp.lower[v], self.lp.upper[v]);
        if self.dual { status.dual_bounds(lower, upper) } else { (lower, upper) }
    }

    /// The entries of an activity, or none for an unknown.
    fn entries_of(&self, v: usize) -> impl Iterator<Item = (usize, f64)> {
        let across = if self.dual { &self.lp.by_column } else { &self.lp.by_row };
        v.checked_sub(self.activities).filter(|&e| e < self.matrix.rows()).into_iter().flat_map(|e| across.column(e))
    }

    /// The violation that another solver would notice. A row in tiny units gets less.
    fn noticeable(&self, v: usize, bound: f64) -> f64 {
        let unit = self.entries_of(v).map(|(_, a)| a.abs()).reduce(f64::max).map_or(1.0, |largest| largest.min(1.0));
        NOTICEABLE * (unit + if self.dual { self.lp.cost[v] } else { bound }.abs())
    }
}

impl<'a> JudgedSolution<'a> {
    /// `None` if twice a double's precision cannot tell whether some variable is within its bounds.
    pub fn new(orientation: Orientation<'a>, solver: &RefinedSolver, statuses: &[BasisStatus]) -> Option<Self> {
        let held = |v: usize| {
            if orientation.dual { 0.0 } else { statuses[v].value(orientation.lp.lower[v], orientation.lp.upper[v]) }
        };
        let (solved, violations) = [false, true].into_iter().find_map(|thoroughly| {
            let solved = orientation.solve(solver, held, false, thoroughly);
            let violations = violations(orientation, &solved, statuses)?;
            Some((solved, violations))
        })?;
        let mut solution = Self { orientation, statuses: statuses.to_vec(), solved, violations };
        if solution.violations.iter().any(Violation::is_noticeable) {
            let units = orientation.units();
            for violation in solution.violations.iter_mut().filter(|violation| units[violation.variable].is_finite()) {
                violation.noticeable = violation.noticeable.max(NOTICEABLE * units[violation.variable]);
            }
        }
        solution.probe(solver, PROBES, false);
        Some(solution)
    }

    /// Estimates the violations' sizes: `thoroughly`, or only until rounding explains all that it could. A smaller
    /// `count` of probes gives smaller sizes, and so a stricter judge.
    pub fn probe(&mut self, solver: &RefinedSolver, count: usize, thoroughly: bool) {
        let orientation = self.orientation;
        let ((unknowns, equations), mut rng) = (orientation.block_of(solver), fastrand::Rng::with_seed(0));
        for probes in 0..count {
            // Two probes do not both miss a size by this much, so the solution will not come out clean.
            let is_real = |v: &Violation| NEGLIGIBLE_SHARE * v.amount > DATA_ROUNDING * v.size;
            if !thoroughly && probes == 2 && self.violations.iter().filter(|v| is_real(v)).count() > PROBES {
                return;
            }
            if !self.violations.iter().any(|v| !v.is_rounding() && (thoroughly || !v.is_noticeable())) {
                return;
            }
            let weights: Vec<f64> = equations.iter().map(|_| 2.0 * rng.f64() - 1.0).collect();
            // How far each violation moves if the structural block's equations are shaken by these amounts.
            let moves = |amounts: &[f64]| -> Vec<f64> {
                let shaken = equations
                    .iter()
                    .zip(&weights)
                    .map(|(&e, weight)| amounts[orientation.activities + e as usize] * weight);
                let (solved, mut moves) =
                    (solver.solve_roughly(&shaken.collect::<Vec<_>>(), orientation.dual), vec![0.0; amounts.len()]);
                unknowns.iter().zip(solved).for_each(|(&k, moved)| moves[orientation.unknowns + k as usize] = moved);
                let moved = |v: usize| {
                    moves[v] + orientation.entries_of(v).map(|(k, a)| a * moves[orientation.unknowns + k]).sum::<f64>()
                };
                self.violations
                    .iter()
                    .map(|violation| amounts[violation.variable] + moved(violation.variable).abs())
                    .collect()
            };
            let (rounded, sizes) = (moves(&self.solved.rounded), thoroughly.then(|| moves(&self.solved.terms)));
            for (k, violation) in self.violations.iter_mut().enumerate() {
                violation.rounded = violation.rounded.max(rounded[k]);
                violation.size = violation.size.max(sizes.as_ref().unwrap_or(&rounded)[k]);
            }
        }
    }

    #[inline]
    fn bounds(&self, v: usize) -> (f64, f64) {
        self.orientation.bounds(v, self.statuses[v])
    }

    pub fn bound_of(&self, violation: &Violation) -> f64 {
        let (lower, upper) = self.bounds(violation.variable);
        if violation.below { lower } else { upper }
    }

    /// Whether the rounding of the data explains every violation.
    pub fn is_clean(&self) -> bool {
        self.violations.iter().all(Violation::is_rounding)
    }

    /// A variable's distances to its lower and upper bounds, which are zero where they are within its error.
    #[inline]
    pub fn room(&self, v: usize) -> (f64, f64) {
        let (value, (lower, upper)) = (self.solved.values[v], self.bounds(v));
        [value.minus(lower), -value.minus(upper)]
            .map(|room| if room.abs() <= self.solved.errors[v] { 0.0 } else { room })
            .into()
    }

    /// The values, at their bounds or at zero where only rounding keeps them off.
    pub fn tidy_values(&self) -> Vec<f64> {
        let tidy = |(v, (value, &error)): (usize, (&Wide, &f64))| match self.room(v) {
            (0.0, _) => self.bounds(v).0 + 0.0,
            (_, 0.0) => self.bounds(v).1 + 0.0,
            _ if value.value().abs() <= error => 0.0,
            _ => value.value(),
        };
        let mut values: Vec<f64> = self.solved.values.iter().zip(&self.solved.errors).enumerate().map(tidy).collect();
        for violation in self.violations.iter().filter(|v| v.beyond_rounding() <= 0.0) {
            values[violation.variable] = self.bound_of(violation) + 0.0;
        }
        values
    }
}

fn violations(orientation: Orientation<'_>, solved: &Values, statuses: &[BasisStatus]) -> Option<Vec<Violation>> {
    let mut violations = Vec::new();
    for (variable, &status) in statuses.iter().enumerate() {
        let (lower, upper) = orientation.bounds(variable, status);
        let (value, error) = (solved.values[variable], solved.errors[variable]);
        if !(value.value() + error).is_finite() {
            return None;
        }
        let (under, over) = (-value.minus(lower), value.minus(upper));
        let (amount, bound) = if under > over { (under, lower) } else { (over, upper) };
        // An error is harmless if it is beyond a double's last digit and clear of the bounds, or if nobody would notice it.
        let matters = error > WIDE_ROUNDING && (amount.abs() <= error || error > DATA_ROUNDING * value.value().abs());
        if matters && error > NEGLIGIBLE_SHARE * orientation.noticeable(variable, 0.0) {
            return None;
        } else if amount > error {
            let (size, noticeable) = (solved.terms[variable], orientation.noticeable(variable, bound));
            let rounded = solved.rounded[variable] + if is_whole(bound) { 0.0 } else { bound.abs() };
            violations.push(Violation { variable, amount, below: under > over, size, noticeable, rounded });
        }
    }
    Some(violations)
}
