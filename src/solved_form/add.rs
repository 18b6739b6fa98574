//! Adding a constraint: substitution, then a bound or a row, then the repair of what it violates.

use super::audit::Audit;
use super::form::SolvedForm;
use super::state::{EVERYTHING, Home, Interval, Slot, Statement, Terms, finite, intersection, next_serial, touch};
use super::types::{Constraint, FormError, Relation, Variable};
use crate::model::BasisStatus;
use crate::numeric::tolerances::{RAY_ROUNDING, VANISHED};
use crate::runtime::Control;

impl SolvedForm {
    /// Adds `expression relation number`, if the system stays satisfiable.
    ///
    /// A constraint on one variable, also after the equations are substituted, becomes a bound. A constraint that the
    /// current values satisfy with room to spare costs no pivot.
    ///
    /// # Errors
    /// [`FormError::Unsatisfiable`], an invalid expression or number, or a limit. The form is then as it was.
    pub fn add(
        &mut self,
        expression: &[(Variable, f64)],
        relation: Relation,
        number: f64,
    ) -> Result<Constraint, FormError> {
        let (terms, (interval, excluded)) =
            (self.state.terms(expression)?, relation.split(finite("the number", number)?));
        let control = self.begin()?;
        let home =
            if interval == EVERYTHING { Some(Home::Nowhere) } else { self.as_bound(&terms, interval, &control)? };
        let value = self.state.evaluate(&terms);
        // Then the solutions keep their dimension, so whatever could differ from a value still can.
        let has_room =
            (interval.0..=interval.1).contains(&value) && (value - number).abs() > self.margin(&terms, number);
        let before = (!has_room).then(|| self.state.clone());
        let constraint = self.record(terms, interval, excluded);
        let entered = self.enter(constraint.index, home, &control);
        match (entered.and_then(|()| if has_room { Ok(()) } else { self.check_exclusions(&control) }), before) {
            (Err(error), Some(before)) => {
                self.state = before;
                self.reshaped();
                Err(error)
            }
            (result, _) => result.map(|()| constraint),
        }
    }

    /// How far an expression has to be from `number` to differ from it.
    pub(super) fn margin(&self, terms: &[(usize, f64)], number: f64) -> f64 {
        self.state.margin(terms, number, self.settings.tolerance)
    }

    pub(super) fn record(&mut self, terms: Terms, interval: Interval, excluded: Option<f64>) -> Constraint {
        let (index, serial) = (self.state.entries.len(), next_serial());
        self.state.entries.push(Statement { terms, interval, excluded, home: Home::Nowhere, serial, removed: false });
        self.state.excluding.extend(excluded.map(|_| index));
        self.prices = None;
        Constraint { index, serial }
    }

    /// An expression in terms of the nonbasic slots.
    pub(super) fn substitute(&mut self, terms: &Terms, control: &Control) -> Result<Vec<(Slot, f64)>, FormError> {
        if terms.iter().all(|&(j, _)| self.state.columns[j].status != BasisStatus::Basic) {
            return Ok(terms.iter().map(|&(j, a)| (Slot::Column(j), a)).collect());
        }
        let (engine, state) = self.engine(control)?;
        let unit = state.unit_of(terms);
        let nonbasic = engine.dereference(&state.scaled(terms, unit).collect::<Vec<_>>());
        let above = |floor: f64| -> Vec<(Slot, f64)> {
            let slots = nonbasic.iter().filter(|(_, a)| a.abs() > floor).map(|&(v, a)| (state.slot(v as usize), a));
            slots.map(|(slot, a)| (slot, a * unit / state[slot].unit)).collect()
        };
        // A tiny coefficient is a zero only if the expression is whole without it.
        let tidy = above(VANISHED);
        Ok(if tidy.len() == nonbasic.len() || state.spells(&tidy, terms) { tidy } else { above(0.0) })
    }

    /// The bound that a constraint amounts to, if at most one slot in it is not fixed.
    fn as_bound(&mut self, terms: &Terms, interval: Interval, control: &Control) -> Result<Option<Home>, FormError> {
        let (open, through) = match **terms {
            [(j, a)] => (vec![(Slot::Column(j), a)], Vec::new()),
            _ => self
                .substitute(terms, control)?
                .into_iter()
                .partition(|&(slot, _)| self.state[slot].bounds.0 < self.state[slot].bounds.1),
        };
        if open.len() > 1 || !self.state.spells(&[&open[..], &through].concat(), terms) {
            return Ok(None);
        }
        let (on, fixed) = (open.first().copied(), through.iter().map(|&(slot, a)| a * self.state[slot].value));
        let (offset, size) = fixed.fold((0.0, 0.0), |(sum, size), term: f64| (sum + term, size + term.abs()));
        let factor = on.map_or(1.0, |(_, a)| a);
        let [a, b] = [interval.0, interval.1]
            .map(|side| if (side - offset).abs() <= RAY_ROUNDING * size { 0.0 } else { (side - offset) / factor });
        Ok(Some(Home::Bound { on, through: through.into(), bounds: (a.min(b), a.max(b)) }))
    }

    fn enter(&mut self, index: usize, home: Option<Home>, control: &Control) -> Result<(), FormError> {
        let Some(home) = home else {
            let (slot, interval) = (self.state.add_row(index, EVERYTHING), self.state.entries[index].interval);
            self.state[slot].own = interval;
            self.reshaped();
            return self.tighten(slot, interval, control);
        };
        self.state.entries[index].home = home.clone();
        let Home::Bound { on, bounds, .. } = home else { return Ok(()) };
        self.state.bounding.push(index);
        match on {
            Some((slot, _)) => self.tighten(slot, bounds, control),
            None if bounds.0.max(-bounds.1) <= self.margin(&self.state.entries[index].terms, 0.0) => Ok(()),
            None => Err(FormError::Unsatisfiable),
        }
    }

    /// Narrows a slot's bounds, and repairs its value if they exclude it.
    fn tighten(&mut self, slot: Slot, interval: Interval, control: &Control) -> Result<(), FormError> {
        let (old, v) = (self.state[slot], self.state.number(slot));
        let mut bounds = intersection(old.bounds, interval);
        if touch(bounds, self.settings.tolerance) {
            bounds = if bounds.0 == old.bounds.0 { (bounds.0, bounds.0) } else { (bounds.1, bounds.1) };
        } else if bounds.0 > bounds.1 {
            return Err(FormError::Unsatisfiable);
        }
        let target = old.value.clamp(bounds.0, bounds.1);
        if target != old.value {
            // Orden's repair: the violated variable is the objective of the primal simplex, and may go up to its bound.
            let (rises, scaled) = (target > old.value, target / old.unit);
            self.with_engine(control, |engine, _| {
                engine.set_bounds(
                    v,
                    if rises { f64::NEG_INFINITY } else { scaled },
                    if rises { scaled } else { f64::INFINITY },
                );
                engine.set_value(v, old.value / old.unit);
                engine.set_costs([(v, if rises { -1.0 } else { 1.0 })]);
                Ok(engine.optimize(control)?)
            })?;
        }
        self.rebound(slot, bounds);
        if target != old.value {
            self.confirm(control)?;
        }
        if bounds.0 == bounds.1 && self.state[slot].status == BasisStatus::Basic {
            // An equation is solved for a variable, so that substitution removes it from later constraints.
            self.with_engine(control, |engine, _| Ok(engine.pivot_out(v, control)?))?;
            self.confirm(control)?;
        }
        Ok(())
    }

    /// Makes sure that the values satisfy the closed constraints. Where the simplex has not got them there, only the
    /// clean-up can say that nothing would.
    fn confirm(&mut self, control: &Control) -> Result<(), FormError> {
        let audit = Audit::new(&self.state, &self.settings);
        if audit.accepts(&self.values()) { Ok(()) } else { self.decide(&audit, control).map(drop) }
    }
}
