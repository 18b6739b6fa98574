//! Why a constraint is refused.

use super::call::Call;
use super::form::Form;
use super::interval::Statement;
use super::number::Number;
use super::types::{Constraint, FormError};
use super::whole::WholeSolver;
use crate::model::Sense;

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    pub fn conflict(&mut self, refused: Statement<N>, call: &Call) -> Result<Option<Vec<Constraint>>, FormError> {
        if self.admits(refused.clone(), call)? {
            return Ok(None);
        }
        // The duals of its expression's extremes name the culprits, unless a strict constraint or a disequation is among them.
        let mut suspects = Vec::new();
        for (sense, rises) in [(Sense::Minimize, false), (Sense::Maximize, true)] {
            if refused.interval.end(!rises).is_some() || refused.interval.is_everything() {
                let prices = self.supposing(call, |form| {
                    form.optimise(refused.terms.clone(), sense, call)?.map(|_| form.prices(call)).transpose()
                })?;
                let duals = prices.iter().flat_map(|prices| prices.duals.iter().enumerate());
                suspects.extend(duals.filter(|(_, dual)| !dual.is_zero()).map(|(index, _)| index));
            }
        }
        suspects.sort_unstable();
        suspects.dedup();
        let culprits = match self.culprits(&refused, &suspects, call)? {
            Some(culprits) => culprits,
            None => {
                let all: Vec<usize> = (0..self.state.entries.len()).collect();
                self.culprits(&refused, &all, call)?.ok_or(FormError::Failed)?
            }
        };
        Ok(Some(culprits.into_iter().filter_map(|index| self.state.constraint(index)).collect()))
    }

    /// An irreducible part of the `suspects` that conflicts with a constraint, if they all do.
    fn culprits(
        &self,
        refused: &Statement<N>,
        suspects: &[usize],
        call: &Call,
    ) -> Result<Option<Vec<usize>>, FormError> {
        let statements = suspects.iter().map(|&index| &*self.state.entries[index].statement).chain([refused]);
        let (mut form, statements) =
            Self::blank_for(statements.cloned(), |slot| self.state.quantities[slot].own.clone());
        let items: Vec<usize> = (0..suspects.len()).collect();
        form.supposing(call, |form| {
            if !form.takes(&statements, &[suspects.len()], call)? {
                return Ok(Some(Vec::new()));
            } else if form.supposing(call, |form| form.takes(&statements, &items, call))? {
                return Ok(None);
            }
            let needed = form.needed(&statements, &items, &|_, _| Ok(false), call)?;
            Ok(Some(needed.into_iter().map(|item| suspects[item]).collect()))
        })
    }
}
