//! Reading the form: the tableau, duals and reduced costs.

use super::call::Call;
use super::form::Form;
use super::local::{Budget, substitute};
use super::number::Number;
use super::state::{Home, Kind};
use super::types::{FormError, Nonbasic};
use super::whole::WholeSolver;
use crate::model::Sense;

/// Each entry's dual, and each slot's reduced cost.
#[derive(Clone)]
pub(super) struct Prices<N> {
    pub duals: Vec<N>,
    pub reduced: Vec<N>,
}

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    fn substitute(&mut self, terms: &[(usize, N)], call: &Call) -> Result<Vec<(usize, N)>, FormError> {
        let found = substitute(&self.state, terms, Budget::of_whole(self.state.size));
        found.map_or_else(|| self.whole.substitute(&self.state, terms, call), Ok)
    }

    pub fn express(&mut self, terms: &[(usize, N)], call: &Call) -> Result<Vec<(Nonbasic, N)>, FormError> {
        let (mut sum, state) = (self.substitute(terms, call)?, &self.state);
        sum.sort_by_key(|term| state.number(term.0));
        let name = |slot: usize| match state.quantities[slot].kind {
            Kind::Column { .. } => state.variable(state.number(slot)).map(Nonbasic::Variable),
            Kind::Row { owner, .. } => state.constraint(owner).map(Nonbasic::Activity),
        };
        Ok(sum.into_iter().filter_map(|(slot, a)| Some((name(slot)?, a))).collect())
    }

    /// A slot's reduced cost goes to the constraint that gives it its active bound. If that became a bound through
    /// fixed slots, it takes its share from theirs; they are older, so the newest constraints go first.
    pub fn prices(&mut self, call: &Call) -> Result<Prices<N>, FormError> {
        let (sum, state) = (self.substitute(&self.state.objective.clone(), call)?, &self.state);
        let mut left = vec![N::default(); state.standings.len()];
        let (mut duals, mut reduced) = (vec![N::default(); state.entries.len()], left.clone());
        sum.into_iter().for_each(|(slot, price)| left[slot] = price);
        for &index in state.bounding.iter().rev() {
            let Home::Bound(bound) = &state.entries[index].home else { continue };
            let Some((slot, factor)) = &bound.on else { continue };
            let rises = left[*slot].sign().is_gt() == (state.sense == Sense::Maximize);
            let active = state.bounds(*slot);
            if active.intersection(&bound.bounds).end(rises) == bound.bounds.end(rises) {
                if state.entries[index].statement.terms.len() == 1 {
                    reduced[*slot] = reduced[*slot].plus(&left[*slot]);
                }
                duals[index] = std::mem::take(&mut left[*slot]).over(factor);
                bound.through.iter().for_each(|(fixed, a)| left[*fixed] = left[*fixed].minus(&duals[index].times(a)));
            }
        }
        for (slot, left) in left.into_iter().enumerate() {
            match state.quantities[slot].kind {
                Kind::Column { .. } => reduced[slot] = reduced[slot].plus(&left),
                Kind::Row { owner, .. } => duals[owner] = left,
            }
        }
        Ok(Prices { duals, reduced })
    }
}
