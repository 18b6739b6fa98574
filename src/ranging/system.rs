//! Sparse solves in which every entry of the result is right by its own size, however small it is beside the others.
//!
//! A ratio test needs that: an entry of 1e-12 limits a range if its variable has a room of 1e-12, and the rounding error
//! of a zero must limit nothing. So nothing is dropped for being small. The solution is refined in twice a double's
//! precision until each equation holds relative to its own terms. An entry is zero if it is smaller than the change that
//! the rounding of the data would make in it, which is measured by solving with random errors of that size.

use fastrand::Rng;

use crate::linalg::{Entries, Equilibrated, EquilibratedLu, Factor, Purpose, SparseLu};
use crate::numeric::tolerances::{
    CLEAR_ENTRY, DECIMAL_ERROR, LONG_DECIMAL_ERROR, RESOLVED_RESIDUAL, SATISFIED_EQUATION, SETTLED,
};
use crate::numeric::{Packed, Wide, power_of_two, vectorised};
use crate::runtime::{Control, Limit};

/// Solves for one right-hand side, the first included. Two or three are usual.
const MOST_SOLVES: usize = 12;
/// Right-hand sides are scaled up to this size, which puts the factors' threshold for dropping an entry out of reach.
const MAGNIFIED: f64 = 1e180;
/// Solves with random errors. One alone comes out far too small at some entry every few thousand entries.
const PROBES: usize = 2;

/// A sum of products of a model's numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    pub value: Wide,
    /// The sum of the terms' sizes.
    terms: f64,
    /// What the rounding of the data can have changed it by, at most.
    pub error: f64,
}

impl Sum {
    /// The decimal that a double stands for, if that has up to 15 digits. A longer one is taken to be rounded.
    pub fn of(number: f64) -> Self {
        let decimal = Wide::of_short_decimal(number);
        let share = if decimal.is_some() { DECIMAL_ERROR } else { LONG_DECIMAL_ERROR };
        Self { value: decimal.unwrap_or(number.into()), terms: number.abs(), error: share * number.abs() }
    }

    /// Adds `number · factor`.
    #[inline(always)]
    pub fn add_product(&mut self, number: &Self, factor: Wide) {
        let size = factor.value().abs();
        self.value = self.value.plus_wide_product(number.value, factor);
        self.terms += number.terms * size;
        self.error += number.error * size;
    }

    /// Whether it is so large beside its terms that it cannot be the rounding error of a zero.
    pub fn is_clear(&self) -> bool {
        self.value.value().abs() > CLEAR_ENTRY * self.terms
    }
}

/// The solves did not converge, so the matrix is too near to singular for doubles.
pub(super) struct Diverged;

/// Linear forms in `k` unknowns `x`: the *variables*. The first `k` variables are the unknowns themselves. The next `k` are
/// the *equations*, `Kx + b`, which a solve makes zero. The others are *activities*, `Mx + c`, which only follow.
pub(super) struct System {
    /// For each unknown, the equations and the activities that it is in, with its coefficients.
    columns: Vec<Vec<(u32, Sum)>>,
    factor: Factor,
    /// What each equation is multiplied by in the factored matrix.
    equation_factors: Vec<f64>,
    /// The most that each variable can be when no unknown of the factored matrix is above 1.
    units: Vec<f64>,
    /// The constants `b` and `c` that are not zero, by variable.
    constants: Vec<(usize, Sum)>,
    variables: Vec<Sum>,
    /// The variables that may be nonzero, as a list and as marks.
    support: Vec<u32>,
    is_listed: Vec<bool>,
    /// The error of each variable, once [`estimate_errors`](Self::estimate_errors) has run; and one probe's share of it.
    errors: Vec<f64>,
    probed: Vec<f64>,
    /// The largest unknown, in the units of the factored matrix.
    norm: f64,
    solved: Entries,
    rng: Rng,
}

impl System {
    /// `columns` has a line for each unknown, indexed by the equations and then the `activities`. `None` if the equations
    /// seem singular.
    pub fn new(columns: &Packed, activities: usize, control: &Control) -> Result<Option<Self>, Limit> {
        let k = columns.lines();
        let mut square = Packed::default();
        (0..k).for_each(|j| square.push_line(columns.line(j).filter(|&(e, _)| e < k)));
        for passes in EquilibratedLu::PASSES {
            let scaled = Equilibrated::new(square.clone(), passes);
            let lu = SparseLu::new(&scaled.columns, k, Purpose::Updates, control)?;
            if lu.rank() < k {
                continue;
            }
            let (equation_factors, unknown_factors) = scaled.factors(false);
            let (count, mut units) = (2 * k + activities, unknown_factors.to_vec());
            units.resize(count, 0.0);
            columns.triplets().for_each(|(j, e, a)| units[k + e as usize] += a.abs() * unknown_factors[j as usize]);
            let column = |j: usize| columns.line(j).map(|(e, a)| ((k + e) as u32, Sum::of(a))).collect();
            return Ok(Some(Self {
                columns: (0..k).map(column).collect(),
                equation_factors: equation_factors.to_vec(),
                factor: Factor::new(&scaled.columns.into_matrix(k), &lu),
                units,
                constants: Vec::new(),
                variables: vec![Sum::default(); count],
                support: Vec::new(),
                is_listed: vec![false; count],
                errors: vec![0.0; count],
                probed: vec![0.0; count],
                norm: 0.0,
                solved: Entries::new(),
                rng: Rng::with_seed(0),
            }));
        }
        Ok(None)
    }

    pub fn unknowns(&self) -> usize {
        self.columns.len()
    }

    /// The equations and the activities that an unknown is in, with its coefficients.
    pub fn entries(&self, unknown: usize) -> impl Iterator<Item = (usize, &Sum)> {
        self.columns[unknown].iter().map(|(v, a)| (*v as usize, a))
    }

    fn is_equation(&self, v: usize) -> bool {
        (self.columns.len()..2 * self.columns.len()).contains(&v)
    }

    /// The unknowns and the activities that are not zero.
    pub fn nonzeros(&self) -> impl Iterator<Item = (usize, Wide)> {
        let listed = self.support.iter().map(|&v| (v as usize, self.variables[v as usize].value));
        listed.filter(|&(v, value)| value.value() != 0.0 && !self.is_equation(v))
    }

    pub fn value(&self, v: usize) -> Wide {
        self.variables[v].value
    }

    /// A variable as a sum. An unknown is its own only term.
    pub fn sum(&self, v: usize) -> Sum {
        let sum = self.variables[v];
        Sum { terms: sum.terms.max(sum.value.value().abs()), ..sum }
    }

    /// How many variables may be nonzero.
    pub fn support(&self) -> usize {
        self.support.len()
    }

    /// After [`estimate_errors`](Self::estimate_errors): whether a variable is more than the rounding error of a zero.
    pub fn is_nonzero(&self, v: usize) -> bool {
        self.is_clear(v) || self.value(v).value().abs() > self.error(v)
    }

    /// Whether a variable is so large beside the others that it cannot be the rounding error of a zero.
    pub fn is_clear(&self, v: usize) -> bool {
        self.value(v).value().abs() > CLEAR_ENTRY * self.units[v] * self.norm
    }

    /// After [`estimate_errors`](Self::estimate_errors): a bound on a variable's error.
    pub fn error(&self, v: usize) -> f64 {
        self.errors[v]
    }

    /// Solves once in doubles, for new `constants`.
    pub fn solve_roughly(&mut self, constants: impl IntoIterator<Item = (usize, Sum)>) {
        for v in self.support.drain(..).map(|v| v as usize) {
            (self.variables[v], self.errors[v], self.is_listed[v]) = (Sum::default(), 0.0, false);
        }
        self.constants.clear();
        self.constants.extend(constants);
        self.evaluate();
        self.correct();
    }

    /// Refines the solution until every equation holds, or what is left of it is beyond resolving.
    pub fn refine(&mut self) -> Result<(), Diverged> {
        let mut before = f64::INFINITY;
        for _ in 1..MOST_SOLVES {
            let residual = largest(&self.residuals());
            if residual <= RESOLVED_RESIDUAL * self.norm || residual > before / 2.0 {
                break;
            }
            before = residual;
            self.correct();
        }
        let has_converged = self.norm.is_finite() && largest(&self.residuals()) <= SETTLED * self.norm;
        if has_converged { Ok(()) } else { Err(Diverged) }
    }

    /// Bounds each variable's error by how far it moves when each equation is off by its own error, with a random sign.
    pub fn estimate_errors(&mut self) {
        let k = self.columns.len();
        self.support.iter().for_each(|&v| self.errors[v as usize] = self.variables[v as usize].error);
        for _ in 0..PROBES {
            let equations = self.support.iter().map(|&v| v as usize).filter(|v| (k..2 * k).contains(v));
            let shaken = |v: usize| {
                let Sum { value, error, .. } = self.variables[v];
                // What is left of the residual has to outweigh the entries that it alone has made.
                let amount = 4.0 * value.value() + (2.0 * self.rng.f64() - 1.0) * error;
                (v - k, amount * self.equation_factors[v - k])
            };
            let given: Vec<(usize, f64)> = equations.map(shaken).collect();
            self.solve_factored(&given);
            for &(j, moved) in &self.solved {
                self.probed[j as usize] = moved;
                self.columns[j as usize].iter().for_each(|(v, a)| self.probed[*v as usize] += a.value.value() * moved);
            }
            for &(j, _) in &self.solved {
                for v in self.columns[j as usize].iter().map(|entry| entry.0).chain([j]).map(|v| v as usize) {
                    let moved = std::mem::take(&mut self.probed[v]).abs();
                    self.errors[v] += if self.is_listed[v] { moved } else { 0.0 };
                }
            }
        }
    }

    /// The equations that do not hold yet, with their residuals in the units of the factored matrix.
    fn residuals(&self) -> Vec<(usize, f64)> {
        let k = self.columns.len();
        let residual = |v: usize| {
            let Sum { value, terms, .. } = self.variables[v];
            let holds = value.value().abs() <= SATISFIED_EQUATION * terms;
            (!holds).then(|| (v - k, value.value() * self.equation_factors[v - k]))
        };
        self.support.iter().map(|&v| v as usize).filter(|&v| self.is_equation(v)).filter_map(residual).collect()
    }

    /// Leaves in `solved` the unknowns at which the scaled equations have the `given` values.
    fn solve_factored(&mut self, given: &[(usize, f64)]) {
        let (size, magnified) = (power_of_two(largest(given)), power_of_two(MAGNIFIED));
        self.factor.ftran(given.iter().map(|&(e, b)| (e, b / size * magnified)), &mut self.solved);
        for (index, x) in &mut self.solved {
            *index = self.factor.head[*index as usize];
            *x = *x / magnified * size * self.units[*index as usize];
        }
    }

    /// One step of iterative refinement.
    fn correct(&mut self) {
        self.solve_factored(&self.residuals());
        for &(j, excess) in &self.solved {
            let unknown = &mut self.variables[j as usize].value;
            *unknown = unknown.plus(-excess).normalised();
            if !std::mem::replace(&mut self.is_listed[j as usize], true) {
                self.support.push(j);
            }
        }
        self.evaluate();
    }

    /// Computes the equations and the activities from the unknowns.
    fn evaluate(&mut self) {
        let Self { columns, constants, variables, support, is_listed, units, norm, .. } = self;
        let k = columns.len();
        support.iter().filter(|&&v| v as usize >= k).for_each(|&v| variables[v as usize] = Sum::default());
        for &(v, constant) in constants.iter() {
            variables[v] = constant;
            if !std::mem::replace(&mut is_listed[v], true) {
                support.push(v as u32);
            }
        }
        *norm = 0.0;
        vectorised(
            #[inline(always)]
            || {
                for position in 0..support.len() {
                    let j = support[position] as usize;
                    let Some(column) = columns.get(j) else { continue };
                    let x = variables[j].value;
                    *norm = larger(*norm, x.value().abs() / units[j]);
                    for (v, a) in column {
                        variables[*v as usize].add_product(a, x);
                        if !std::mem::replace(&mut is_listed[*v as usize], true) {
                            support.push(*v);
                        }
                    }
                }
            },
        );
    }
}

/// The larger of two sizes, or NaN if either is.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a.is_nan() || a > b { a } else { b }
}

fn largest(entries: &[(usize, f64)]) -> f64 {
    entries.iter().fold(0.0, |most, entry| larger(most, entry.1.abs()))
}
