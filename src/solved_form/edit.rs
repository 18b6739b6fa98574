//! Edits for a search of the user's own. They check nothing and make no pivot towards feasibility.

use std::collections::BTreeMap;

use super::call::Call;
use super::form::Form;
use super::interval::{Interval, Statement, Terms};
use super::number::Number;
use super::state::Home;
use super::types::{Constraint, FormError};
use super::whole::WholeSolver;
use crate::model::{Basis, BasisStatus};

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    pub fn set_bounds(&mut self, slot: usize, bounds: Interval<N>, tolerance: f64) {
        let on_it_alone =
            |&index: &usize| matches!(*self.state.entries[index].statement.terms, [(column, _)] if column == slot);
        let replaced: Vec<usize> = self.state.bounding.iter().copied().filter(on_it_alone).collect();
        replaced.into_iter().for_each(|index| self.forget(index));
        self.state.mention(slot);
        (self.state.quantities[slot].own, self.state.edited) = (bounds, true);
        self.release(slot, tolerance);
    }

    pub fn add_row(&mut self, terms: Terms<N>, interval: Interval<N>) -> Constraint {
        let constraint = self.state.record(Statement { terms, interval, excluded: None });
        self.state.add_row(constraint.index);
        self.state.edited = true;
        constraint
    }

    pub fn remove(&mut self, index: usize, call: &Call) -> Result<(), FormError> {
        let home = self.state.entries[index].home.clone();
        self.forget(index);
        match home {
            Home::Row(slot) => {
                let was_basic = self.state.is_basic(slot);
                self.state.empty_row(slot);
                self.state.edited = true;
                self.release(slot, call.tolerance);
                if !was_basic {
                    self.whole.load(&mut self.state, call)?;
                }
            }
            Home::Bound(bound) => bound.on.iter().for_each(|&(slot, _)| self.release(slot, call.tolerance)),
            _ => {}
        }
        Ok(())
    }

    fn forget(&mut self, index: usize) {
        let state = &mut self.state;
        (state.entries[index].home, state.entries[index].statement) = (Home::Removed, Default::default());
        for list in [&mut state.bounding, &mut state.excluding] {
            *list = list.iter().copied().filter(|&other| other != index).collect();
        }
    }

    /// Computes a slot's bounds again. The constraints that became bounds only because it was fixed, or because it is
    /// a row, get rows of their own, and that releases the slots which they bounded.
    fn release(&mut self, slot: usize, tolerance: f64) {
        let mut released = BTreeMap::from([(slot, self.state.quantities[slot].own.clone())]);
        let mut count = 0;
        // A constraint is mostly newer than those that it depends on, so a second pass seldom finds more.
        while std::mem::replace(&mut count, released.len()) < released.len() {
            for &index in std::mem::take(&mut self.state.bounding).iter() {
                let Home::Bound(bound) = self.state.entries[index].home.clone() else { continue };
                let (on, is_released) = (bound.on.as_ref().map(|on| on.0), |slot: &usize| released.contains_key(slot));
                if bound
                    .through
                    .iter()
                    .map(|fixed| fixed.0)
                    .chain(on.filter(|&on| self.state.row(on).is_some()))
                    .any(|slot| is_released(&slot))
                {
                    self.state.add_row(index);
                    released.extend(on.map(|on| (on, self.state.quantities[on].own.clone())));
                } else {
                    self.state.bounding.push(index);
                }
            }
        }
        for &index in self.state.bounding.iter() {
            if let Home::Bound(bound) = &self.state.entries[index].home
                && let Some(bounds) = bound.on.as_ref().and_then(|on| released.get_mut(&on.0))
            {
                *bounds = bounds.intersection(&bound.bounds);
            }
        }
        for (slot, mut bounds) in released {
            // Bounds that were accepted as equal may be crossed by a rounding error.
            if bounds.touches(tolerance) {
                bounds.lower.clone_from(&bounds.upper);
            }
            self.move_with_bounds(slot, bounds);
        }
    }

    /// A nonbasic variable follows its bound, as the dual simplex expects, and stays where it is if the bound has gone.
    fn move_with_bounds(&mut self, slot: usize, bounds: Interval<N>) {
        let followed = at_status(self.state.standings[slot].status, &bounds);
        if let Some(value) = followed.filter(|&value| value != self.state.value(slot)) {
            (self.state.standings[slot].value, self.state.edited) = (value.clone(), true);
        }
        self.state.rebound(slot, bounds);
    }

    pub fn basis(&self) -> Basis {
        Basis::from_statuses(&self.state.statuses(&self.state.order()), self.state.columns.len())
    }

    pub fn load_basis(&mut self, basis: &Basis, call: &Call) -> Result<(), FormError> {
        let (order, n, before) = (self.state.order(), self.state.columns.len(), self.state.clone());
        basis.expect_size(basis.rows().len().min(order.len() - n), basis.columns().len().min(n))?;
        let columns = (0..n).map(|j| basis.columns().get(j).copied().unwrap_or(BasisStatus::Zero));
        let rows = basis.rows().iter().copied().chain(std::iter::repeat(BasisStatus::Basic));
        for (&slot, status) in order.iter().zip(columns.chain(rows)) {
            let bound = at_status(status, before.bounds(slot));
            self.state.set_standing(slot, status, bound.unwrap_or(before.value(slot)).clone());
            if status != BasisStatus::Basic && bound.is_none() {
                self.state.rest_at(slot, before.value(slot).clone());
            }
        }
        self.state.edited = true;
        self.whole.load(&mut self.state, call)
    }
}

/// The bound that a status names, if it is there.
fn at_status<N: Number>(status: BasisStatus, bounds: &Interval<N>) -> Option<&N> {
    bounds.end(status == BasisStatus::Upper).filter(|_| matches!(status, BasisStatus::Lower | BasisStatus::Upper))
}
