//! Adding a constraint: substitution, then a bound or a row, then the repair of what it violates.

use std::sync::Arc;

use super::call::Call;
use super::form::{Form, negated};
use super::interval::{Interval, Statement, Terms};
use super::local::{Aim, Budget, Descent, Ending, substitute};
use super::number::{Number, Sum};
use super::state::{Bound, Home};
use super::types::{Constraint, FormError};
use super::whole::WholeSolver;

/// The entries that substitution may visit to show that a constraint is a bound: these, and these for each term.
const SUBSTITUTION: usize = 60;
const SUBSTITUTION_PER_TERM: usize = 20;

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    /// The values are feasible. A refusal changes nothing.
    pub fn add(&mut self, statement: Statement<N>, call: &Call) -> Result<Constraint, FormError> {
        self.atomically(|form| form.enter(statement, call))
    }

    /// The same, but a refusal leaves the state in any condition.
    pub fn enter(&mut self, statement: Statement<N>, call: &Call) -> Result<Constraint, FormError> {
        // Any solution so far goes on being one, with some value of such a variable.
        let defines = statement.interval.is_fixed() && statement.terms.iter().any(|term| self.state.is_fresh(term.0));
        let constraint = self.state.record(statement);
        let statement = self.state.entries[constraint.index].statement.clone();
        if !statement.interval.is_everything() {
            self.place(constraint.index, &statement, call)?;
        }
        // Unless the solutions lose a dimension, whatever could differ from a value still can.
        if self.state.excluding.len() > 0 && !defines && self.is_pinned(&statement, call)? {
            statement
                .excluded
                .as_ref()
                .map_or_else(|| self.check_exclusions(call), |_| Err(FormError::Unsatisfiable))?;
        }
        Ok(constraint)
    }

    fn place(&mut self, index: usize, statement: &Statement<N>, call: &Call) -> Result<(), FormError> {
        let Some(bound) = self.as_bound(statement).map(Arc::new) else {
            let slot = self.state.add_row(index);
            self.state.quantities[slot].bounds = Interval::default();
            return self.tighten(slot, &statement.interval, call);
        };
        self.state.entries[index].home = Home::Bound(bound.clone());
        self.state.bounding.push(index);
        let (zero, terms) = (N::default(), &statement.terms);
        match (&bound.on, bound.bounds.passed_by(&zero)) {
            (Some((slot, factor)), _) => {
                self.state.quantities[*slot].is_rounded |= self.is_rounded(&bound, factor, &statement.interval);
                self.tighten(*slot, &bound.bounds, call)
            }
            (None, Some(end)) if end.differs(&zero, self.state.margin(terms, &zero, call.tolerance)) => {
                Err(FormError::Unsatisfiable)
            }
            (None, _) => Ok(()),
        }
    }

    /// Whether a bound that comes from fixed slots, a `factor` and a constraint's `sides` may have been rounded.
    fn is_rounded(&self, bound: &Bound<N>, factor: &N, sides: &Interval<N>) -> bool {
        let fixed = bound.through.iter().flat_map(|(slot, a)| [a, self.state.value(*slot)]);
        let ends = [&bound.bounds, sides].into_iter().flat_map(|ends| ends.lower.iter().chain(&ends.upper));
        !bound.through.is_empty() && !fixed.chain(ends).chain([factor]).all(N::is_unrounded)
    }

    /// The bound that a constraint amounts to, if at most one slot in it is not fixed.
    fn as_bound(&self, Statement { terms, interval, .. }: &Statement<N>) -> Option<Bound<N>> {
        let (state, mut through) = (&self.state, terms.to_vec());
        let is_open = |term: &(usize, N)| terms.len() == 1 || !state.bounds(term.0).is_fixed();
        if terms.iter().filter(|term| is_open(term)).count() > 1 {
            let budget = state.has_equations.then(|| Budget(SUBSTITUTION + SUBSTITUTION_PER_TERM * terms.len()))?;
            through = substitute(state, terms, budget)?;
        }
        let mut open: Vec<(usize, N)> = through.extract_if(.., |term| is_open(term)).collect();
        let is_rounded = through.iter().any(|fixed| state.quantities[fixed.0].is_rounded);
        if open.len() > 1 || is_rounded || (terms.len() > 1 && !state.spells(&[&open[..], &through].concat(), terms)) {
            return None;
        }
        let offset = N::dot(through.iter().filter_map(|(slot, a)| Some((a, state.bounds(*slot).lower.as_ref()?))));
        let (on, offset) = (open.pop(), Sum { value: offset.value.negated(), ..offset });
        let factor = on.as_ref().map_or(1.into(), |on| on.1.clone());
        let end =
            |rises: bool| Some(offset.clone().plus(interval.end(rises == factor.sign().is_gt())?).tidy().over(&factor));
        Some(Bound { bounds: Interval { lower: end(false), upper: end(true) }, on, through })
    }

    /// Narrows a slot's bounds, and repairs its value if they exclude it.
    fn tighten(&mut self, slot: usize, interval: &Interval<N>, call: &Call) -> Result<(), FormError> {
        let old = self.state.bounds(slot);
        let mut bounds = old.intersection(interval);
        if bounds.touches(call.tolerance) {
            let end = if bounds.lower == old.lower { bounds.lower } else { bounds.upper };
            bounds = Interval { lower: end.clone(), upper: end };
        } else if bounds.is_crossed() {
            return Err(FormError::Unsatisfiable);
        }
        let is_repaired =
            bounds.passed_by(self.state.value(slot)).map_or(Ok(true), |end| self.repair(slot, end, call))?;
        let is_fixed = bounds.is_fixed();
        self.state.rebound(slot, bounds);
        if !is_repaired {
            self.minimise_wholly(&[], call)?;
        }
        if is_fixed && self.state.is_basic(slot) {
            // An equation is solved for a variable, so that substitution removes it from later constraints.
            let terms = self.expression_of(slot);
            Descent::new(&mut self.state, call).pivot_out(slot, &terms);
        }
        Ok(())
    }

    pub fn expression_of(&self, slot: usize) -> Terms<N> {
        self.state.row(slot).cloned().unwrap_or_else(|| [(slot, 1.into())].into())
    }

    /// Orden's repair: the violated slot is the objective of the primal simplex, up to its `target`. Returns `false` if
    /// that leaves the matter open.
    fn repair(&mut self, slot: usize, target: &N, call: &Call) -> Result<bool, FormError> {
        let (terms, rises) = (self.expression_of(slot), target > self.state.value(slot));
        let (objective, goal) = if rises { (negated(&terms), target.negated()) } else { (terms, target.clone()) };
        match Descent::new(&mut self.state, call).lower(&objective, &Aim::Repair(slot, target)) {
            Some(Ending::Reached) => Ok(true),
            Some(Ending::Least(prices)) => {
                // No judge allows a conflict of this share of its sides, unless they are all next to nothing.
                let mut sides = prices.iter().map(|price| self.state.value(price.0)).chain([target]);
                let is_clear = |least: Sum<N>| {
                    least.value > goal && least.value.differs(&goal, 2.0 * call.tolerance * (least.size + goal.size()))
                };
                let is_refused = self.least_by(&prices).is_some_and(is_clear)
                    && (N::IS_EXACT || sides.any(|side| side.size() > call.tolerance));
                if is_refused { Err(FormError::Unsatisfiable) } else { Ok(false) }
            }
            _ => Ok(false),
        }
    }
}
