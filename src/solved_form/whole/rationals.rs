//! The whole simplex in rationals. Doubles make the pivots that they can, and an exact solve has the last word.

use std::sync::Arc;

use super::solver::WholeSolver;
use crate::cleanup::conclude_exactly;
use crate::exact::{Conclusion, Corrections, Effort, ExactLp, ExactVertex, Halt, Written, repaired_basis};
use crate::lp::{Lp, Scaling};
use crate::model::{BasisStatus, Fraction, Model};
use crate::numeric::tolerances::CERTIFICATE;
use crate::simplex::Simplex;
use crate::solved_form::call::Call;
use crate::solved_form::interval::Statement;
use crate::solved_form::number::Number;
use crate::solved_form::state::State;
use crate::solved_form::types::{FormError, Relation};

type Exact = State<Fraction>;
type Expression = [(usize, Fraction)];

#[derive(Clone, Default)]
pub(in crate::solved_form) struct Rationals;

impl From<Halt> for FormError {
    fn from(halt: Halt) -> Self {
        if let Halt::Limit(limit) = halt { Self::Limit(limit) } else { Self::Failed }
    }
}

/// A state's LP in both kinds of number.
struct Both {
    order: Vec<usize>,
    lp: Lp,
    exact: Arc<ExactLp>,
    /// Each names a bound that is there.
    statuses: Vec<BasisStatus>,
}

impl Both {
    fn new(state: &Exact, objective: &Expression) -> Self {
        let (order, mut costs) = (state.order(), vec![Fraction::default(); state.columns.len()]);
        let mut lp = state.lp(&order);
        for (slot, a) in objective {
            (lp.cost[state.number(*slot)], costs[state.number(*slot)]) = (a.rounded(), a.clone());
        }
        let rows = order.iter().filter_map(|&slot| state.row(slot));
        let exact = Arc::new(ExactLp::of(&Written {
            rows: rows.map(|terms| terms.iter().map(|(slot, a)| (state.number(*slot), a.clone())).collect()).collect(),
            bounds: order
                .iter()
                .map(|&slot| [false, true].map(|upper| state.bounds(slot).end(upper).cloned()))
                .collect(),
            costs,
            constant: Fraction::default(),
        }));
        Self { statuses: lp.admitted(&state.statuses(&order)), order, lp, exact }
    }

    fn vertex(&mut self, call: &Call) -> Result<ExactVertex, FormError> {
        let effort = Effort::new(&call.control, Effort::ANY);
        let basis = repaired_basis(&self.lp, &self.exact, &mut self.statuses, &effort)?;
        Ok(ExactVertex::new(&self.exact, &basis, &self.statuses)?)
    }

    fn adopt(&self, state: &mut Exact, vertex: &ExactVertex) {
        for (v, &slot) in self.order.iter().enumerate() {
            state.set_standing(slot, vertex.statuses[v], Fraction(vertex.exact_value(v)));
        }
    }
}

impl WholeSolver<Fraction> for Rationals {
    fn read(model: &Model, call: &Call) -> Result<Written<Fraction>, FormError> {
        let effort = Effort::new(&call.control, Effort::ANY);
        Ok(ExactLp::new(&Lp::new(model), &Corrections::of(model)?, &effort)?.written())
    }

    fn minimise(&mut self, state: &mut Exact, objective: &Expression, call: &Call) -> Result<bool, FormError> {
        let both = Both::new(state, objective);
        let (conclusion, pivots) = conclude_exactly(&both.lp, &both.exact, &both.statuses, &call.control)?;
        call.count(pivots);
        match &conclusion {
            Conclusion::Optimal(vertex) | Conclusion::Unbounded(vertex, _) => both.adopt(state, vertex),
            Conclusion::Infeasible(_) => return Err(FormError::Unsatisfiable),
        }
        Ok(matches!(conclusion, Conclusion::Optimal(_)))
    }

    /// A floor just under the goal keeps the least value finite.
    fn below(
        &mut self,
        state: &Exact,
        objective: &Expression,
        goal: &Fraction,
        call: &Call,
    ) -> Result<Option<Vec<Fraction>>, FormError> {
        let mut floored = state.clone();
        let floor = floored.record(Statement::new(objective.into(), Relation::AtLeast, &goal.minus(&1.into())));
        floored.add_row(floor.index);
        let found = if state.evaluate(objective).value < *goal {
            state
        } else {
            self.minimise(&mut floored, objective, call)?;
            &floored
        };
        let values = || found.columns.iter().map(|&(slot, _)| found.value(slot).clone()).collect();
        Ok((found.evaluate(objective).value < *goal).then(values))
    }

    fn substitute(
        &mut self,
        state: &Exact,
        terms: &Expression,
        call: &Call,
    ) -> Result<Vec<(usize, Fraction)>, FormError> {
        let mut both = Both::new(state, terms);
        let vertex = both.vertex(call)?;
        let prices = both.order.iter().enumerate().map(|(v, &slot)| (slot, Fraction(vertex.exact_reduced_cost(v))));
        Ok(prices.filter(|(_, price)| !price.is_zero()).collect())
    }

    fn load(&mut self, state: &mut Exact, call: &Call) -> Result<(), FormError> {
        let mut both = Both::new(state, &[]);
        if !both.lp.structural_block(&both.statuses).is_square() {
            let scaled = Scaling::choose(&both.lp).apply(both.lp.clone());
            both.statuses =
                both.lp.admitted(Simplex::new(scaled, &both.statuses, CERTIFICATE, &call.control)?.statuses());
        }
        let vertex = both.vertex(call)?;
        both.adopt(state, &vertex);
        Ok(())
    }
}
