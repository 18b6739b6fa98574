//! A form with what lasts from one call to the next.

use super::call::Call;
use super::form::Form;
use super::interval::Statement;
use super::number::Number;
use super::read::Prices;
use super::types::{FormError, Relation, Variable};
use super::whole::WholeSolver;
use crate::model::Settings;
use crate::runtime::catch_panic;

#[derive(Clone, Default)]
pub(super) struct Held<N, E> {
    pub form: Form<N, E>,
    pub settings: Settings,
    pub pivots: u64,
    /// Unless anything has changed since they were computed.
    prices: Option<Prices<N>>,
}

impl<N: Number, E: WholeSolver<N>> Held<N, E> {
    /// The form, for a change that cannot fail.
    pub fn changed(&mut self) -> &mut Form<N, E> {
        self.prices = None;
        &mut self.form
    }

    /// Starts the clock, and runs `work`. An internal error leaves the form as it was.
    pub fn call<T>(
        &mut self,
        work: impl FnOnce(&mut Form<N, E>, &Call) -> Result<T, FormError>,
    ) -> Result<T, FormError> {
        let (call, before) = (Call::start(&self.settings)?, self.form.state.clone());
        let result = catch_panic(|| work(self.changed(), &call)).unwrap_or_else(|why| {
            log::warn!("{why}");
            self.form = Form { state: before, whole: E::default() };
            Err(FormError::Failed)
        });
        self.pivots += call.pivots.get();
        result
    }

    /// The same for work that needs feasible values.
    pub fn ask<T>(
        &mut self,
        work: impl FnOnce(&mut Form<N, E>, &Call) -> Result<T, FormError>,
    ) -> Result<T, FormError> {
        self.call(|form, call| form.begin(call).and_then(|()| work(form, call)))
    }

    pub fn statement(
        &self,
        expression: &[(Variable, N)],
        relation: Relation,
        number: &N,
    ) -> Result<Statement<N>, FormError> {
        Ok(Statement::new(self.form.state.terms(expression)?, relation, &number.checked("the number")?))
    }

    pub fn prices(&mut self) -> Result<&Prices<N>, FormError> {
        let prices = self.prices.take().map_or_else(|| self.call(Form::prices), Ok)?;
        Ok(self.prices.insert(prices))
    }
}
