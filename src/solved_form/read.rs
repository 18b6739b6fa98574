//! Reading the form: values, bounds, the tableau, duals and reduced costs.

use super::form::{SolvedForm, set_objective};
use super::state::{Home, Slot};
use super::types::{Constraint, FormError, Nonbasic, Variable};

impl SolvedForm {
    /// A variable's value at the current basis. After edits it is up to date once [`resolve`](Self::resolve) has run.
    ///
    /// # Errors
    /// An unknown variable.
    pub fn value(&self, variable: Variable) -> Result<f64, FormError> {
        Ok(self.state.columns[self.state.column_of(variable)?].value)
    }

    /// The value of every variable, by [index](Variable::index).
    pub fn values(&self) -> Vec<f64> {
        self.state.columns.iter().map(|q| q.value).collect()
    }

    /// A variable's lower and upper bound, with the constraints that became bounds on it.
    ///
    /// # Errors
    /// An unknown variable.
    pub fn bounds(&self, variable: Variable) -> Result<(f64, f64), FormError> {
        Ok(self.state.columns[self.state.column_of(variable)?].bounds)
    }

    /// `expression` as a sum of multiples of what is nonbasic. It holds for all values of the variables; the fixed
    /// terms, such as the equations' activities, make up its constant.
    ///
    /// # Errors
    /// An invalid expression, or a limit.
    pub fn express(&mut self, expression: &[(Variable, f64)]) -> Result<Vec<(Nonbasic, f64)>, FormError> {
        let terms = self.substitute(&self.state.terms(expression)?, &self.settings.start()?)?;
        let name = |slot: Slot| match slot {
            Slot::Column(j) => self.state.variable(j).map(Nonbasic::Variable),
            Slot::Row(i) => self.state.constraint(self.state.owners[i]).map(Nonbasic::Activity),
        };
        Ok(terms.into_iter().filter_map(|(slot, a)| Some((name(slot)?, a))).collect())
    }

    /// The rate at which the objective changes with a constraint's number, at the current basis.
    ///
    /// # Errors
    /// An unknown constraint, or a limit.
    pub fn dual(&mut self, constraint: Constraint) -> Result<f64, FormError> {
        let index = self.state.entry_of(constraint)?;
        Ok(self.prices()?.0[index])
    }

    /// A variable's cost, less its coefficient times the dual in each constraint that has other variables too, or that
    /// is a row.
    ///
    /// # Errors
    /// An unknown variable, or a limit.
    pub fn reduced_cost(&mut self, variable: Variable) -> Result<f64, FormError> {
        let column = self.state.column_of(variable)?;
        Ok(self.prices()?.1[column])
    }

    fn prices(&mut self) -> Result<&(Vec<f64>, Vec<f64>), FormError> {
        let prices = match self.prices.take() {
            Some(prices) => prices,
            None => self.compute_prices()?,
        };
        Ok(self.prices.insert(prices))
    }

    /// A slot's reduced cost goes to the constraint that gives it its active bound. If that became a bound through
    /// fixed slots, it takes its share from theirs; they are older, so the newest constraints go first.
    fn compute_prices(&mut self) -> Result<(Vec<f64>, Vec<f64>), FormError> {
        let (engine, state) = self.engine(&self.settings.start()?)?;
        let unit = set_objective(engine, state);
        engine.refresh();
        let mut left: Vec<f64> =
            engine.reduced().iter().zip(state.quantities()).map(|(d, q)| d * unit / q.unit).collect();
        let (mut duals, mut reduced) = (vec![0.0; state.entries.len()], vec![0.0; state.columns.len()]);
        for &index in state.bounding.iter().rev() {
            let Home::Bound { on: Some((slot, factor)), through, bounds } = &state.entries[index].home else {
                continue;
            };
            let (v, active) = (state.number(*slot), state[*slot].bounds);
            let gives_bound =
                if state.sense.sign() * left[v] > 0.0 { bounds.0 >= active.0 } else { bounds.1 <= active.1 };
            if gives_bound {
                if state.entries[index].terms.len() == 1 {
                    reduced[v] += left[v];
                }
                duals[index] = std::mem::take(&mut left[v]) / factor;
                through.iter().for_each(|&(fixed, a)| left[state.number(fixed)] -= duals[index] * a);
            }
        }
        reduced.iter_mut().zip(&left).for_each(|(claimed, left)| *claimed += left);
        state.owners.iter().zip(&left[reduced.len()..]).for_each(|(&owner, &dual)| duals[owner] = dual);
        Ok((duals, reduced))
    }
}
