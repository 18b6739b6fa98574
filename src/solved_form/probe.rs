//! Questions about all solutions at once, each answered by moving a copy of the simplex.
//!
//! The solutions of the closed constraints are a convex set, and finitely many hyperplanes cover such a set only if
//! one of them holds it. So the system is satisfiable when each excluded value, on its own, can be avoided.

use super::audit::Audit;
use super::form::SolvedForm;
use super::state::Terms;
use super::types::{FormError, Relation, Variable};
use crate::certify::Proof;
use crate::cleanup::Verdict;
use crate::runtime::Control;
use crate::simplex::Simplex;

/// A copy of the simplex, and the check on it.
struct Probe {
    engine: Simplex,
    audit: Audit,
}

impl SolvedForm {
    /// The columns' values at a solution where `terms` differs from `number`, or `None` if there is no such solution.
    fn escape(
        &self,
        Probe { engine, audit }: &mut Probe,
        terms: &[(usize, f64)],
        number: f64,
        control: &Control,
    ) -> Result<Option<Vec<f64>>, FormError> {
        let margin = self.margin(terms, number);
        for unit in [1.0, -1.0].map(|sign| sign * self.state.unit_of(terms)) {
            let goal = unit.signum() * number - margin;
            engine.set_costs(self.state.scaled(terms, unit));
            audit.set_objective(terms, unit);
            let outcome = engine.descend_to(goal / unit.abs(), control)?;
            let values = audit.values(engine);
            if audit.objective(&values) < goal && audit.accepts(&values) {
                return Ok(Some(values));
            }
            let verdict = match audit.proof(engine, &outcome) {
                Some(proof) => Verdict::Proved(proof),
                None if audit.bound(engine) >= goal => continue,
                None => audit.decide(engine.statuses(), control)?.0,
            };
            match verdict {
                Verdict::Optimal(solution) if solution.objective.value() >= goal => {}
                Verdict::Optimal(solution) => return Ok(Some(solution.values[..self.variables()].to_vec())),
                Verdict::Proved(Proof::Unbounded { point, direction }) => {
                    let length =
                        (unit.abs() + 2.0 * (audit.objective(&point) - goal).max(0.0)) / -audit.objective(&direction);
                    return Ok(Some(point.iter().zip(direction).map(|(x, rate)| x + length * rate).collect()));
                }
                _ => return Err(FormError::Failed),
            }
        }
        Ok(None)
    }

    fn probe(&mut self, control: &Control) -> Result<Probe, FormError> {
        Ok(Probe { engine: self.engine(control)?.0.clone(), audit: Audit::new(&self.state, &self.settings) })
    }

    /// Each expression with an excluded value, and that value.
    fn exclusions(&self) -> Vec<(Terms, f64)> {
        let entries = self.state.excluding.iter().map(|&index| &self.state.entries[index]);
        entries.filter_map(|entry| Some((entry.terms.clone(), entry.excluded?))).collect()
    }

    pub(super) fn check_exclusions(&mut self, control: &Control) -> Result<(), FormError> {
        let mut probe = None;
        for (terms, number) in self.exclusions() {
            if (self.state.evaluate(&terms) - number).abs() <= self.margin(&terms, number) {
                let probe = match &mut probe {
                    Some(probe) => probe,
                    empty => empty.insert(self.probe(control)?),
                };
                self.escape(probe, &terms, number, control)?.ok_or(FormError::Unsatisfiable)?;
            }
        }
        Ok(())
    }

    /// Whether every solution satisfies `expression relation number`.
    ///
    /// # Errors
    /// An invalid expression or number, a limit, or edits that left the form unsatisfiable.
    pub fn entails(
        &mut self,
        expression: &[(Variable, f64)],
        relation: Relation,
        number: f64,
    ) -> Result<bool, FormError> {
        self.begin()?;
        match self.clone().add(expression, relation.negated(), number) {
            Err(FormError::Unsatisfiable) => Ok(true),
            other => other.map(|_| false),
        }
    }

    /// The value of `expression`, if it is the same in every solution.
    ///
    /// # Errors
    /// As for [`entails`](Self::entails).
    pub fn fixed_value(&mut self, expression: &[(Variable, f64)]) -> Result<Option<f64>, FormError> {
        let (terms, control) = (self.state.terms(expression)?, self.begin()?);
        let (mut probe, value) = (self.probe(&control)?, self.state.evaluate(&terms));
        Ok(self.escape(&mut probe, &terms, value, &control)?.is_none().then_some(value))
    }

    /// All the variables that the constraints fix, with their values.
    ///
    /// # Errors
    /// A limit, or edits that left the form unsatisfiable.
    pub fn fixed(&mut self) -> Result<Vec<(Variable, f64)>, FormError> {
        let control = self.begin()?;
        let mut probe = self.probe(&control)?;
        let (mut moves, mut fixed) = (vec![false; self.variables()], Vec::new());
        for (j, column) in self.state.columns.iter().enumerate() {
            if moves[j] {
                continue;
            }
            let pinned = column.bounds.0 == column.bounds.1;
            match if pinned { None } else { self.escape(&mut probe, &[(j, 1.0)], column.value, &control)? } {
                None => fixed.extend(self.variable(j).map(|variable| (variable, column.value))),
                Some(other) => {
                    for (k, (q, value)) in self.state.columns.iter().zip(other).enumerate() {
                        moves[k] |= (value - q.value).abs() > self.margin(&[(k, 1.0)], q.value);
                    }
                }
            }
        }
        Ok(fixed)
    }

    /// A value for each variable, by [index](Variable::index), that satisfies the strict inequalities and disequations
    /// too. [`value`](Self::value) reads a vertex, which may lie on them.
    ///
    /// # Errors
    /// As for [`fixed`](Self::fixed).
    pub fn witness(&mut self) -> Result<Vec<f64>, FormError> {
        let control = self.begin()?;
        let (mut probe, exclusions) = (self.probe(&control)?, self.exclusions());
        let mut point: Vec<f64> = self.state.columns.iter().map(|q| q.value).collect();
        let distance = |(terms, number): &(Terms, f64), point: &[f64]| {
            (terms.iter().map(|&(j, a)| a * point[j]).sum::<f64>() - number).abs() / self.margin(terms, *number)
        };
        for (k, exclusion) in exclusions.iter().enumerate() {
            if distance(exclusion, &point) > 1.0 {
                continue;
            }
            let other = self.escape(&mut probe, &exclusion.0, exclusion.1, &control)?.ok_or(FormError::Failed)?;
            // Each hyperplane so far meets the segment to `other` in one point at most, so one of these avoids them all.
            let between = |step: usize| -> Vec<f64> {
                point.iter().zip(&other).map(|(a, b)| a + (b - a) * step as f64 / (k + 2) as f64).collect()
            };
            let clearance =
                |point: &Vec<f64>| exclusions[..=k].iter().map(|e| distance(e, point)).fold(f64::INFINITY, f64::min);
            point = (1..=k + 2).map(between).max_by(|a, b| clearance(a).total_cmp(&clearance(b))).unwrap_or_default();
        }
        Ok(point)
    }
}
