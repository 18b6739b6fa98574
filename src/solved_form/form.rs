//! The solved form itself: how it starts, its link to the simplex, optimisation, and checkpoints.

use std::sync::Arc;

use super::audit::Audit;
use super::state::{EVERYTHING, Home, Interval, Quantity, Slot, State, Statement, Terms, next_serial};
use super::types::{Constraint, FormError, Variable};
use crate::certify::Proof;
use crate::cleanup::Verdict;
use crate::lp::{Lp, Scaling};
use crate::model::{Basis, BasisStatus, Model, Sense, Settings};
use crate::numeric::tolerances::NOISE_SHARE;
use crate::runtime::Control;
use crate::simplex::{Outcome, Simplex};

/// A satisfiable system of linear constraints, with a basis and a point that satisfies their closure.
///
/// A call that is refused leaves the constraints as they were. See the [module](super) for an example.
#[derive(Clone, Default)]
pub struct SolvedForm {
    pub(super) state: State,
    /// The simplex for `state`, unless rows or variables have changed since it was made.
    pub(super) engine: Option<Simplex>,
    /// Each entry's dual and each column's reduced cost, unless anything has changed since they were computed.
    pub(super) prices: Option<(Vec<f64>, Vec<f64>)>,
    pub(super) settings: Settings,
    pivots: u64,
}

/// A form as it once was.
#[derive(Clone, Debug)]
pub struct Checkpoint(Arc<State>);

impl std::fmt::Debug for SolvedForm {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SolvedForm")
            .field("variables", &self.variables())
            .field("rows", &self.rows())
            .finish_non_exhaustive()
    }
}

impl SolvedForm {
    /// A form with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// The form of `model`'s LP at `basis`, with its objective. From an optimal basis this takes no pivot.
    ///
    /// # Errors
    /// A basis of another size.
    pub fn from_basis(model: &Model, basis: &Basis) -> Result<Self, FormError> {
        basis.expect_fit(model)?;
        let (lp, n, serial) = (Lp::new(model), model.columns(), next_serial());
        let quantity = |((&lower, &upper), (unit, status)): ((&f64, &f64), (f64, BasisStatus))| Quantity {
            own: (lower, upper),
            bounds: (lower, upper),
            status,
            value: 0.0,
            unit,
            grain: unit.min(1.0),
        };
        let units = Scaling::choose(&lp).units.into_iter();
        let mut columns: Vec<Quantity> =
            lp.lower.iter().zip(&lp.upper).zip(units.zip(basis.statuses.clone())).map(quantity).collect();
        let rows = columns.split_off(n);
        let entry = |(i, row): (usize, &Quantity)| Statement {
            terms: lp.by_row.column(i).collect(),
            interval: row.own,
            excluded: None,
            home: Home::Row(i),
            serial,
            removed: false,
        };
        let state = State {
            entries: rows.iter().enumerate().map(entry).collect(),
            owners: (0..rows.len()).collect(),
            serials: vec![serial; n],
            columns,
            rows,
            objective: model.costs.iter().copied().enumerate().filter(|&(_, cost)| cost != 0.0).collect(),
            sense: model.sense,
            constant: model.constant,
            edited: true,
            ..State::default()
        };
        let mut form = Self { state, ..Self::default() };
        form.with_engine(&Control::default(), |_, _| Ok(()))?;
        Ok(form)
    }

    /// Sets the tolerance, and the time limit and cancel token of each later call.
    #[must_use]
    pub fn with_settings(self, settings: &Settings) -> Self {
        Self { settings: settings.clone(), engine: None, ..self }
    }

    /// Adds a variable with no bounds, at 0.
    pub fn add_variable(&mut self) -> Variable {
        let (index, serial) = (self.state.columns.len(), next_serial());
        self.state.columns.push(Quantity {
            own: EVERYTHING,
            bounds: EVERYTHING,
            status: BasisStatus::Zero,
            value: 0.0,
            unit: 1.0,
            grain: 1.0,
        });
        self.state.serials.push(serial);
        self.reshaped();
        Variable { index, serial }
    }

    /// The variable with this [index](Variable::index): for a form made from a model, that column.
    pub fn variable(&self, index: usize) -> Option<Variable> {
        self.state.variable(index)
    }

    /// The constraint that was taken as the `index`th: for a form made from a model, that row.
    pub fn constraint(&self, index: usize) -> Option<Constraint> {
        self.state.constraint(index)
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.state.columns.len()
    }

    /// The number of constraints that needed a row, and so a slack, rather than a bound.
    pub fn rows(&self) -> usize {
        self.state.owners.iter().filter(|&&owner| !self.state.entries[owner].removed).count()
    }

    /// The pivots that the form has made. Queries work on a copy, and do not count.
    pub fn pivots(&self) -> u64 {
        self.pivots
    }

    /// Moves to the least value of `expression`, and returns it: `−∞` if there is none, and the infimum where a strict
    /// inequality prevents a minimum. The expression becomes the form's objective.
    ///
    /// # Errors
    /// An invalid expression, a limit, or edits that left the form unsatisfiable.
    pub fn minimize(&mut self, expression: &[(Variable, f64)]) -> Result<f64, FormError> {
        self.optimize(self.state.terms(expression)?, Sense::Minimize)
    }

    /// As [`minimize`](Self::minimize), for the greatest value.
    ///
    /// # Errors
    /// As for [`minimize`](Self::minimize).
    pub fn maximize(&mut self, expression: &[(Variable, f64)]) -> Result<f64, FormError> {
        self.optimize(self.state.terms(expression)?, Sense::Maximize)
    }

    fn optimize(&mut self, objective: Terms, sense: Sense) -> Result<f64, FormError> {
        (self.state.objective, self.state.sense, self.state.constant) = (objective, sense, 0.0);
        self.resolve()
    }

    /// Optimises the form's objective again, and returns the optimum. After edits that keep the basis dual feasible,
    /// such as a tighter bound or a new row, this is the dual simplex.
    ///
    /// # Errors
    /// A limit, or edits that left the form unsatisfiable. They stay, and can be undone by further edits.
    pub fn resolve(&mut self) -> Result<f64, FormError> {
        let control = self.settings.start()?;
        let bounded = self.solve(true, &control)?;
        let State { objective, sense, constant, .. } = &self.state;
        Ok(if bounded { constant + self.state.evaluate(objective) } else { f64::NEG_INFINITY * sense.sign() })
    }

    /// Makes the values feasible, and optimal too if asked. Returns `false` if the objective is unbounded.
    fn solve(&mut self, optimise: bool, control: &Control) -> Result<bool, FormError> {
        let (tolerance, edited) = (self.settings.tolerance, std::mem::replace(&mut self.state.edited, true));
        if self.state.quantities().any(|q| q.bounds.0 > q.bounds.1) {
            return Err(FormError::Unsatisfiable);
        }
        let mut audit = Audit::new(&self.state, &self.settings);
        let bounded = self.with_engine(control, |engine, state| {
            let unit = set_objective(engine, state);
            audit.set_objective(if optimise { &state.objective } else { &[] }, unit);
            let outcome = if optimise || engine.largest_violation() > tolerance {
                engine.optimize(control)?
            } else {
                Outcome::Optimal
            };
            let values = audit.values(engine);
            Ok(match audit.proof(engine, &outcome) {
                Some(Proof::Infeasible(_)) => Some(Err(FormError::Unsatisfiable)),
                Some(_) => Some(Ok(false)),
                _ if !audit.accepts(&values) => None,
                _ if !optimise => Some(Ok(true)),
                None => {
                    let objective = audit.objective(&values);
                    let margin = state.margin(&state.objective, objective, NOISE_SHARE * tolerance);
                    ((objective - audit.bound(engine)).abs() <= margin).then_some(Ok(true))
                }
            })
        })?;
        let bounded = bounded.unwrap_or_else(|| self.decide(&audit, control))?;
        if edited {
            self.check_exclusions(control)?;
        }
        self.state.edited = false;
        Ok(bounded)
    }

    /// Has the clean-up solve the audit's LP, and moves to its basis. Returns `false` if the objective is unbounded.
    pub(super) fn decide(&mut self, audit: &Audit, control: &Control) -> Result<bool, FormError> {
        let (verdict, statuses, scaling) = audit.decide(&self.basis().statuses, control)?;
        let (values, bounded) = match verdict {
            Verdict::Optimal(solution) => (solution.values, true),
            Verdict::Proved(Proof::Unbounded { point, .. }) => (point, false),
            Verdict::Proved(_) => return Err(FormError::Unsatisfiable),
            _ => return Err(FormError::Failed),
        };
        self.state.adopt(&statuses, &values, &scaling);
        self.reshaped();
        Ok(bounded)
    }

    /// Starts a call that needs feasible values.
    pub(super) fn begin(&mut self) -> Result<Control, FormError> {
        let control = self.settings.start()?;
        if self.state.edited {
            self.solve(false, &control)?;
        }
        Ok(control)
    }

    /// The form as it is now. Taking one costs a pass over the variables and constraints.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(Arc::new(self.state.clone()))
    }

    /// Returns to a checkpoint, earlier or later: its variables, constraints, objective, basis and values.
    pub fn rollback(&mut self, checkpoint: &Checkpoint) {
        self.state = State::clone(&checkpoint.0);
        self.reshaped();
    }

    pub(super) fn reshaped(&mut self) {
        (self.engine, self.prices) = (None, None);
    }

    /// The simplex, up to date with the state.
    pub(super) fn engine(&mut self, control: &Control) -> Result<(&mut Simplex, &State), FormError> {
        let engine = match self.engine.take() {
            Some(engine) => engine,
            None => {
                let statuses: Vec<BasisStatus> = self.state.quantities().map(|q| q.status).collect();
                let mut engine = Simplex::new(
                    self.state.scaling().apply(self.state.lp()),
                    &statuses,
                    self.settings.tolerance,
                    control,
                )?;
                let between = self.state.quantities().enumerate().filter(|(_, q)| q.status == BasisStatus::Zero);
                between.for_each(|(v, q)| engine.set_value(v, q.value / q.unit));
                engine
            }
        };
        let engine = self.engine.insert(engine);
        engine.refresh();
        Ok((engine, &self.state))
    }

    /// Lets `work` change the simplex, and takes its basis and values into the state.
    pub(super) fn with_engine<T>(
        &mut self,
        control: &Control,
        work: impl FnOnce(&mut Simplex, &State) -> Result<T, FormError>,
    ) -> Result<T, FormError> {
        let (engine, state) = self.engine(control)?;
        let result = work(engine, state);
        self.prices = None;
        let Some(mut engine) = self.engine.take().filter(|_| result.is_ok()) else { return result };
        engine.refresh();
        self.pivots += std::mem::take(&mut engine.pivots);
        let quantities = self.state.columns.iter_mut().chain(&mut self.state.rows);
        for (q, (&status, value)) in quantities.zip(engine.statuses().iter().zip(engine.values())) {
            (q.status, q.value) = (status, value * q.unit + 0.0);
        }
        self.engine = Some(engine);
        result
    }

    /// Changes a slot's bounds. If it is nonbasic it stays where it is, or goes to the bound that it has passed.
    pub(super) fn rebound(&mut self, slot: Slot, bounds: Interval) {
        let (v, q) = (self.state.number(slot), &mut self.state[slot]);
        q.bounds = bounds;
        if q.status != BasisStatus::Basic {
            q.value = q.value.max(bounds.0).min(bounds.1);
            q.status = [(bounds.0, BasisStatus::Lower), (bounds.1, BasisStatus::Upper)]
                .iter()
                .find(|at| at.0 == q.value)
                .map_or(BasisStatus::Zero, |at| at.1);
        }
        if let Some(engine) = &mut self.engine {
            engine.set_bounds(v, bounds.0 / q.unit, bounds.1 / q.unit);
            engine.set_value(v, q.value / q.unit);
        }
        self.prices = None;
    }
}

/// Gives the simplex the form's objective, and returns what its costs have been divided by.
pub(super) fn set_objective(engine: &mut Simplex, state: &State) -> f64 {
    let costs: Vec<f64> = state.scaled(&state.objective, 1.0).map(|(_, cost)| cost).collect();
    let unit = state.sense.sign() * Scaling::objective_unit(&costs);
    engine.set_costs(state.scaled(&state.objective, unit));
    unit
}
