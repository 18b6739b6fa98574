//! Edits for a search of the user's own. They check nothing and make no pivot towards feasibility: that is left to
//! [`SolvedForm::resolve`], or to the next call that needs a solution.

use std::ops::RangeBounds;

use super::form::SolvedForm;
use super::state::{EVERYTHING, Home, Interval, Slot, intersection, touch};
use super::types::{Constraint, FormError, Variable};
use crate::model::{Basis, BasisStatus, ends, limits};

fn interval(range: impl RangeBounds<f64>) -> Result<Interval, FormError> {
    let (lower, upper) = ends(range);
    if lower < limits::INFINITE && upper > -limits::INFINITE {
        return Ok([lower, upper]
            .map(|end| if end.abs() < limits::INFINITE { end } else { end * f64::INFINITY })
            .into());
    }
    Err(FormError::Invalid(format!("the bounds [{lower}, {upper}] hold no number")))
}

impl SolvedForm {
    /// Replaces a variable's bounds, wider or narrower. Equations and inequalities on it alone go with the old ones.
    ///
    /// # Errors
    /// An unknown variable, or a NaN.
    pub fn set_bounds(&mut self, variable: Variable, bounds: impl RangeBounds<f64>) -> Result<(), FormError> {
        let (j, bounds) = (self.state.column_of(variable)?, interval(bounds)?);
        let on_it_alone = |&index: &usize| matches!(*self.state.entries[index].terms, [(column, _)] if column == j);
        let replaced: Vec<usize> = self.state.bounding.iter().copied().filter(on_it_alone).collect();
        replaced.into_iter().for_each(|index| self.forget(index));
        self.state.columns[j].own = bounds;
        self.release(Slot::Column(j));
        self.state.edited = true;
        Ok(())
    }

    /// Adds `expression` within `bounds` as a row, such as a cut, whether or not the values satisfy it.
    ///
    /// # Errors
    /// An invalid expression, or a NaN.
    pub fn add_row(
        &mut self,
        expression: &[(Variable, f64)],
        bounds: impl RangeBounds<f64>,
    ) -> Result<Constraint, FormError> {
        let (terms, bounds) = (self.state.terms(expression)?, interval(bounds)?);
        let constraint = self.record(terms, bounds, None);
        self.state.add_row(constraint.index, bounds);
        self.reshaped();
        self.state.edited = true;
        Ok(constraint)
    }

    /// Removes a constraint, whether it became a row or a bound.
    ///
    /// # Errors
    /// An unknown constraint, or a limit.
    pub fn remove(&mut self, constraint: Constraint) -> Result<(), FormError> {
        let (index, control) = (self.state.entry_of(constraint)?, self.settings.start()?);
        match self.state.entries[index].home {
            Home::Row(i) => {
                let (slot, v) = (Slot::Row(i), self.state.number(Slot::Row(i)));
                // With its variable basic the row ties no other, and can be left empty.
                self.with_engine(&control, |engine, _| Ok(engine.pivot_in(v, &control)?))?;
                self.forget(index);
                (self.state[slot].own, self.state.edited) = (EVERYTHING, true);
                self.reshaped();
                self.release(slot);
            }
            Home::Bound { on: Some((slot, _)), .. } => {
                self.forget(index);
                self.release(slot);
            }
            _ => self.forget(index),
        }
        Ok(())
    }

    fn forget(&mut self, index: usize) {
        let entry = &mut self.state.entries[index];
        (entry.removed, entry.home, entry.terms) = (true, Home::Nowhere, [].into());
        self.state.bounding.retain(|&other| other != index);
        self.state.excluding.retain(|&other| other != index);
        self.prices = None;
    }

    /// Computes a slot's bounds again. The constraints that became bounds only because it was fixed, or because it is
    /// a row, get rows of their own, and that releases the slots which they bounded.
    fn release(&mut self, slot: Slot) {
        let mut released = vec![slot];
        while let Some(slot) = released.pop() {
            let mut bounds = self.state[slot].own;
            for index in std::mem::take(&mut self.state.bounding) {
                let Home::Bound { on, through, bounds: implied } = &self.state.entries[index].home else { continue };
                let on = on.map(|(slot, _)| slot);
                if through.iter().any(|&(fixed, _)| fixed == slot) || (on == Some(slot) && matches!(slot, Slot::Row(_)))
                {
                    self.state.add_row(index, self.state.entries[index].interval);
                    self.reshaped();
                    released.extend(on);
                } else {
                    bounds = if on == Some(slot) { intersection(bounds, *implied) } else { bounds };
                    self.state.bounding.push(index);
                }
            }
            // Bounds that were accepted as equal may be crossed by a rounding error.
            let touching = touch(bounds, self.settings.tolerance);
            self.move_with_bounds(slot, if touching { (bounds.1, bounds.1) } else { bounds });
        }
    }

    /// A nonbasic variable follows its bound, as the dual simplex expects, and stays where it is if the bound has gone.
    fn move_with_bounds(&mut self, slot: Slot, bounds: Interval) {
        let q = &mut self.state[slot];
        let followed = q.status.value(bounds.0, bounds.1);
        if matches!(q.status, BasisStatus::Lower | BasisStatus::Upper) && followed.is_finite() && followed != q.value {
            (q.value, self.state.edited) = (followed, true);
        }
        self.rebound(slot, bounds);
    }

    /// The basis: a status for each variable, and one for each row that the form has ever made, in their order. A
    /// nonbasic variable that is at no bound has the status `Zero`.
    pub fn basis(&self) -> Basis {
        Basis::from_statuses(&self.state.quantities().map(|q| q.status).collect::<Vec<_>>(), self.variables())
    }

    /// Moves to any basis: one from [`basis`](Self::basis), however long ago, or one of the model that the form was
    /// made from. Rows that are newer than it are basic. If it is singular or miscounted, it is repaired.
    ///
    /// # Errors
    /// A basis with more variables or rows than the form, or a limit.
    pub fn load_basis(&mut self, basis: &Basis) -> Result<(), FormError> {
        let (n, m, control) = (self.variables(), self.state.rows.len(), self.settings.start()?);
        basis.expect_size(basis.rows().len().min(m), basis.columns().len().min(n))?;
        let columns = (0..n).map(|j| basis.columns().get(j).copied().unwrap_or(BasisStatus::Zero));
        let statuses: Vec<BasisStatus> =
            columns.chain((0..m).map(|i| basis.rows().get(i).copied().unwrap_or(BasisStatus::Basic))).collect();
        self.state.edited = true;
        self.with_engine(&control, |engine, _| Ok(engine.load(&statuses, &control)?))
    }
}
