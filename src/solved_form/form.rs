//! The solved form in either kind of number: how it starts, and optimisation.

use super::call::Call;
use super::interval::{Interval, Statement, Terms};
use super::local::{Aim, Budget, Descent, Ending, complete_matching};
use super::number::{Number, Sum};
use super::state::State;
use super::types::FormError;
use super::whole::WholeSolver;
use crate::exact::Written;
use crate::model::{Basis, Model, Sense};
use crate::numeric::tolerances::NOISE_SHARE;

#[derive(Clone, Default)]
pub(super) struct Form<N, E> {
    pub state: State<N>,
    pub whole: E,
}

pub(super) fn negated<N: Number>(terms: &[(usize, N)]) -> Terms<N> {
    terms.iter().map(|(slot, a)| (*slot, a.negated())).collect()
}

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    pub fn of_model(model: &Model, basis: &Basis, call: &Call) -> Result<Self, FormError> {
        basis.expect_fit(model)?;
        let (Written { rows, bounds, costs, constant }, mut form) = (E::read(model, call)?, Self::default());
        let (state, mut bounds) = (&mut form.state, bounds.into_iter().map(|[lower, upper]| Interval { lower, upper }));
        bounds.by_ref().take(costs.len()).for_each(|bounds| _ = state.add_column(bounds));
        for (terms, interval) in rows.into_iter().zip(bounds) {
            let constraint = state.record(Statement { terms: terms.into(), interval, excluded: None });
            state.add_row(constraint.index);
        }
        let signed = |number: N| if model.sense == Sense::Maximize { number.negated() } else { number };
        state.objective = costs.into_iter().map(signed).enumerate().filter(|(_, cost)| !cost.is_zero()).collect();
        (state.sense, state.constant) = (model.sense, signed(constant));
        form.load_basis(basis, call).map(|()| form)
    }

    /// Runs `work`, and goes back to the state before it. Its pivots do not count.
    pub fn supposing<T>(&mut self, call: &Call, work: impl FnOnce(&mut Self) -> T) -> T {
        let (before, pivots, result) = (self.state.clone(), call.pivots.get(), work(self));
        self.state = before;
        call.pivots.set(pivots);
        result
    }

    /// Makes the values feasible, if edits may have left them otherwise.
    pub fn begin(&mut self, call: &Call) -> Result<(), FormError> {
        if !self.state.edited {
            return Ok(());
        }
        // The dual simplex repairs them best under the objective that the basis is optimal for.
        self.expect_uncrossed().and_then(|()| self.whole.load(&mut self.state, call))?;
        let is_outside = |slot: usize| self.state.bounds(slot).passed_by(self.state.value(slot)).is_some();
        let costs = if (0..self.state.standings.len()).any(is_outside) { self.costs() } else { Terms::default() };
        self.minimise_after_edits(&costs, call).map(drop)
    }

    fn expect_uncrossed(&self) -> Result<(), FormError> {
        let is_crossed = self.state.quantities.iter().any(|quantity| quantity.bounds.is_crossed());
        if is_crossed { Err(FormError::Unsatisfiable) } else { Ok(()) }
    }

    /// The form's objective, to be minimised.
    fn costs(&self) -> Terms<N> {
        let State { objective, sense, .. } = &self.state;
        if *sense == Sense::Maximize { negated(objective) } else { objective.clone() }
    }

    /// Runs `work`, and goes back to the state before it if that fails.
    pub fn atomically<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, FormError>) -> Result<T, FormError> {
        let before = self.state.clone();
        work(self).inspect_err(|_| self.state = before)
    }

    /// Makes `objective` the form's, and moves to its optimum.
    pub fn optimise(&mut self, objective: Terms<N>, sense: Sense, call: &Call) -> Result<Option<N>, FormError> {
        (self.state.objective, self.state.sense, self.state.constant) = (objective, sense, N::default());
        self.resolve(call)
    }

    /// Moves to the optimum of the form's objective, and returns it, unless it is unbounded.
    pub fn resolve(&mut self, call: &Call) -> Result<Option<N>, FormError> {
        let costs = self.costs();
        let is_bounded = if self.state.edited {
            self.minimise_after_edits(&costs, call)?
        } else {
            self.atomically(|form| form.minimise(&costs, call))?
        };
        Ok(is_bounded.then(|| self.state.evaluate(&self.state.objective).value.plus(&self.state.constant)))
    }

    fn minimise_after_edits(&mut self, objective: &[(usize, N)], call: &Call) -> Result<bool, FormError> {
        self.expect_uncrossed()?;
        let is_bounded = self.minimise_wholly(objective, call)?;
        self.check_exclusions(call)?;
        self.state.edited = false;
        Ok(is_bounded)
    }

    /// From feasible values. Returns `false` if the objective is unbounded.
    fn minimise(&mut self, objective: &[(usize, N)], call: &Call) -> Result<bool, FormError> {
        match Descent::new(&mut self.state, call).lower(objective, &Aim::Least) {
            Some(Ending::Unbounded) => return Ok(false),
            Some(Ending::Least(prices)) => {
                let value = self.state.evaluate(objective).value;
                let margin = self.state.margin(objective, &value, NOISE_SHARE * call.tolerance);
                if self.least_by(&prices).is_some_and(|least| !least.value.differs(&value, margin)) {
                    return Ok(true);
                }
            }
            _ => {}
        }
        self.minimise_wholly(objective, call)
    }

    /// The same by the whole simplex, from any values.
    pub fn minimise_wholly(&mut self, objective: &[(usize, N)], call: &Call) -> Result<bool, FormError> {
        let is_bounded = self.whole.minimise(&mut self.state, objective, call)?;
        let budget = &mut Budget::of_whole(self.state.size);
        complete_matching(&mut self.state, budget);
        Ok(is_bounded)
    }

    /// The least value that a sum of slots has within their bounds.
    pub fn least_by(&self, prices: &[(usize, N)]) -> Option<Sum<N>> {
        let ends =
            prices.iter().map(|(slot, price)| Some((price, self.state.bounds(*slot).end(price.sign().is_lt())?)));
        Some(N::dot(ends.collect::<Option<Vec<_>>>()?.into_iter()))
    }
}
