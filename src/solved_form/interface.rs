//! The two public forms. They differ in their numbers, and in how they tell of infinity.

use std::ops::RangeBounds;

use super::form::Form;
use super::held::Held;
use super::interval::Interval;
use super::number::Number;
use super::state::State;
use super::types::{Constraint, Extremum, FormError, Nonbasic, Projection, Relation, Variable};
use super::whole::{Doubles, Rationals};
use crate::model::{Basis, Fraction, Model, Sense, Settings};

/// A satisfiable system of linear constraints in doubles, with a basis and a point that satisfies their closure.
///
/// A call that is refused leaves the constraints as they were. See the [module](super) for an example.
#[derive(Clone, Default)]
pub struct SolvedForm(Held<f64, Doubles>);

/// A [`SolvedForm`] as it once was.
#[derive(Clone)]
pub struct Checkpoint(State<f64>);

/// The same as a [`SolvedForm`] in rationals, with no tolerance. `None` stands for infinity.
///
/// ```
/// use orbital_crossover::Fraction;
/// use orbital_crossover::solved_form::{ExactForm, FormError, Relation};
///
/// let mut form = ExactForm::new();
/// let x = form.add_variable();
/// let above = form.add(&[(x, 3.into())], Relation::Greater, 1.into())?;
/// let least = form.infimum(&[(x, 1.into())])?.unwrap();
/// assert_eq!((least.value.to_string(), least.is_attained), ("1/3".into(), false));
/// assert_eq!(form.conflict(&[(x, 1.into())], Relation::AtMost, "1/3".parse::<Fraction>()?)?, Some(vec![above]));
/// # Ok::<(), FormError>(())
/// ```
#[derive(Clone, Default)]
pub struct ExactForm(Held<Fraction, Rationals>);

/// An [`ExactForm`] as it once was.
#[derive(Clone)]
pub struct ExactCheckpoint(State<Fraction>);

/// The methods of a `$form` in `$number`s. An `$extended` number may be infinite, and `$extend` makes one from a finite
/// number, if there is one, and the infinity that it is otherwise.
macro_rules! methods {
    ($form:ident, $checkpoint:ident, $number:ty, $extended:ty, $extend:expr) => {
        impl std::fmt::Debug for $form {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($form))
                    .field("variables", &self.variables())
                    .field("rows", &self.rows())
                    .finish_non_exhaustive()
            }
        }

        impl std::fmt::Debug for $checkpoint {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($checkpoint)).finish_non_exhaustive()
            }
        }

        impl $form {
            /// A form with no variables.
            pub fn new() -> Self {
                Self::default()
            }

            /// The form of `model`'s LP at `basis`, with its objective. From an optimal basis this takes no pivot.
            ///
            /// # Errors
            /// A basis of another size.
            pub fn from_basis(model: &Model, basis: &Basis) -> Result<Self, FormError> {
                Self::new().with_model(model, basis)
            }

            /// Puts `model`'s LP at `basis` in the place of all that this form holds. The form keeps its
            /// [settings](Self::with_settings), and their limits hold for this call too.
            ///
            /// # Errors
            /// A basis of another size, or a limit.
            pub fn with_model(mut self, model: &Model, basis: &Basis) -> Result<Self, FormError> {
                self.0.call(|form, call| Form::of_model(model, basis, call).map(|made| *form = made))?;
                Ok(self)
            }

            /// Sets the tolerance of doubles, and the time limit and cancel token of each later call.
            #[must_use]
            pub fn with_settings(mut self, settings: &Settings) -> Self {
                (self.0.settings, self.0.form.whole) = (settings.clone(), Default::default());
                self
            }

            /// Adds a variable with no bounds, at 0.
            pub fn add_variable(&mut self) -> Variable {
                let state = &mut self.0.changed().state;
                state.add_column(Interval::default());
                let index = state.columns.len() - 1;
                Variable { index, serial: state.columns[index].1 }
            }

            /// The variable with this [index](Variable::index): for a form made from a model, that column.
            pub fn variable(&self, index: usize) -> Option<Variable> {
                self.0.form.state.variable(index)
            }

            /// The constraint that was taken as the `index`th: for a form made from a model, that row.
            pub fn constraint(&self, index: usize) -> Option<Constraint> {
                self.0.form.state.constraint(index)
            }

            /// The number of variables.
            pub fn variables(&self) -> usize {
                self.0.form.state.columns.len()
            }

            /// The number of constraints that needed a row, and so a slack, rather than a bound.
            pub fn rows(&self) -> usize {
                self.0.form.state.standings.len() - self.variables() - self.0.form.state.removed_rows
            }

            /// The pivots that the form has made. Queries take theirs back, and do not count.
            pub fn pivots(&self) -> u64 {
                self.0.pivots
            }

            /// Adds `expression relation number`, if the system stays satisfiable.
            ///
            /// A constraint on one variable becomes a bound, and so does one that a short substitution of the equations
            /// leaves with one. A constraint that the current values satisfy with room to spare costs no pivot.
            ///
            /// # Errors
            /// [`FormError::Unsatisfiable`], an invalid expression or number, or a limit. The form is then as it was.
            pub fn add(
                &mut self,
                expression: &[(Variable, $number)],
                relation: Relation,
                number: $number,
            ) -> Result<Constraint, FormError> {
                let statement = self.0.statement(expression, relation, &number)?;
                self.0.ask(|form, call| form.add(statement, call))
            }

            /// Why [`add`](Self::add) would refuse a constraint, or `None` if it would not: constraints of the form that
            /// conflict with it, of which none can be left out. The bounds of a model or of
            /// [`set_bounds`](Self::set_bounds) are taken for granted.
            ///
            /// # Errors
            /// As for [`entails`](Self::entails).
            pub fn conflict(
                &mut self,
                expression: &[(Variable, $number)],
                relation: Relation,
                number: $number,
            ) -> Result<Option<Vec<Constraint>>, FormError> {
                let statement = self.0.statement(expression, relation, &number)?;
                self.0.ask(|form, call| form.conflict(statement, call))
            }

            /// Moves to the least value of `expression`, and returns it: `−∞` if there is none, and the infimum where a
            /// strict inequality prevents a minimum. The expression becomes the form's objective.
            ///
            /// # Errors
            /// An invalid expression, a limit, or edits that left the form unsatisfiable.
            pub fn minimize(&mut self, expression: &[(Variable, $number)]) -> Result<$extended, FormError> {
                let least =
                    self.0.call(|form, call| form.optimise(form.state.terms(expression)?, Sense::Minimize, call));
                Ok($extend(least?, f64::NEG_INFINITY))
            }

            /// As [`minimize`](Self::minimize), for the greatest value.
            ///
            /// # Errors
            /// As for [`minimize`](Self::minimize).
            pub fn maximize(&mut self, expression: &[(Variable, $number)]) -> Result<$extended, FormError> {
                let most =
                    self.0.call(|form, call| form.optimise(form.state.terms(expression)?, Sense::Maximize, call));
                Ok($extend(most?, f64::INFINITY))
            }

            /// Optimises the form's objective again, and returns the optimum. After edits that keep the basis dual
            /// feasible, such as a tighter bound or a new row, this is the dual simplex.
            ///
            /// # Errors
            /// A limit, or edits that left the form unsatisfiable. They stay, and can be undone by further edits.
            pub fn resolve(&mut self) -> Result<$extended, FormError> {
                Ok($extend(self.0.call(Form::resolve)?, f64::NEG_INFINITY * self.0.form.state.sense.sign()))
            }

            /// The greatest number that `expression` is never below, if there is one. The form stays where it is.
            ///
            /// # Errors
            /// As for [`minimize`](Self::minimize).
            pub fn infimum(
                &mut self,
                expression: &[(Variable, $number)],
            ) -> Result<Option<Extremum<$number>>, FormError> {
                self.0.ask(|form, call| form.extremum(form.state.terms(expression)?, Sense::Minimize, call))
            }

            /// Likewise the least number that it is never above.
            ///
            /// # Errors
            /// As for [`minimize`](Self::minimize).
            pub fn supremum(
                &mut self,
                expression: &[(Variable, $number)],
            ) -> Result<Option<Extremum<$number>>, FormError> {
                self.0.ask(|form, call| form.extremum(form.state.terms(expression)?, Sense::Maximize, call))
            }

            /// Whether every solution satisfies `expression relation number`.
            ///
            /// # Errors
            /// An invalid expression or number, a limit, or edits that left the form unsatisfiable.
            pub fn entails(
                &mut self,
                expression: &[(Variable, $number)],
                relation: Relation,
                number: $number,
            ) -> Result<bool, FormError> {
                let number = number.checked("the number")?;
                self.0.ask(|form, call| form.entails(form.state.terms(expression)?, relation, &number, call))
            }

            /// The value of `expression`, if it is the same in every solution.
            ///
            /// # Errors
            /// As for [`entails`](Self::entails).
            pub fn fixed_value(&mut self, expression: &[(Variable, $number)]) -> Result<Option<$number>, FormError> {
                self.0.ask(|form, call| form.fixed_value(&form.state.terms(expression)?, call))
            }

            /// All the variables that the constraints fix, with their values.
            ///
            /// # Errors
            /// A limit, or edits that left the form unsatisfiable.
            pub fn fixed(&mut self) -> Result<Vec<(Variable, $number)>, FormError> {
                let fixed = self.0.ask(Form::fixed)?;
                Ok(fixed.into_iter().filter_map(|(index, value)| Some((self.variable(index)?, value))).collect())
            }

            /// A value for each variable, by [index](Variable::index), that satisfies the strict inequalities and
            /// disequations too. [`value`](Self::value) reads a vertex, which may lie on them.
            ///
            /// # Errors
            /// As for [`fixed`](Self::fixed).
            pub fn witness(&mut self) -> Result<Vec<$number>, FormError> {
                self.0.ask(Form::witness)
            }

            /// The constraints with all other variables eliminated. Their number can grow exponentially with the
            /// variables that go, so set a time limit on a dense system.
            ///
            /// # Errors
            /// An unknown variable, a limit, or edits that left the form unsatisfiable.
            pub fn project(&mut self, variables: &[Variable]) -> Result<Projection<$number>, FormError> {
                let slots = variables.iter().map(|&variable| self.0.form.state.slot_of(variable));
                let slots = slots.collect::<Result<Vec<_>, _>>()?;
                self.0.ask(|form, call| form.project(&slots, call))
            }

            /// The form as it is now. Taking one costs the same whatever the form's size, and so does returning to it.
            pub fn checkpoint(&self) -> $checkpoint {
                $checkpoint(self.0.form.state.clone())
            }

            /// Returns to a checkpoint, earlier or later: its variables, constraints, objective, basis and values.
            pub fn rollback(&mut self, checkpoint: &$checkpoint) {
                self.0.changed().state = checkpoint.0.clone();
            }

            /// A variable's value at the current basis. After edits it is up to date once [`resolve`](Self::resolve)
            /// has run.
            ///
            /// # Errors
            /// An unknown variable.
            pub fn value(&self, variable: Variable) -> Result<$number, FormError> {
                let state = &self.0.form.state;
                Ok(state.value(state.slot_of(variable)?).to_owned())
            }

            /// The value of every variable, by [index](Variable::index).
            pub fn values(&self) -> Vec<$number> {
                let state = &self.0.form.state;
                state.columns.iter().map(|column| state.value(column.0)).cloned().collect()
            }

            /// A variable's lower and upper bound, with the constraints that became bounds on it.
            ///
            /// # Errors
            /// An unknown variable.
            pub fn bounds(&self, variable: Variable) -> Result<($extended, $extended), FormError> {
                let state = &self.0.form.state;
                let Interval { lower, upper } = state.bounds(state.slot_of(variable)?).clone();
                Ok(($extend(lower, f64::NEG_INFINITY), $extend(upper, f64::INFINITY)))
            }

            /// `expression` as a sum of multiples of what is nonbasic. It holds for all values of the variables; the
            /// fixed terms, such as the equations' activities, make up its constant.
            ///
            /// # Errors
            /// An invalid expression, or a limit.
            pub fn express(
                &mut self,
                expression: &[(Variable, $number)],
            ) -> Result<Vec<(Nonbasic, $number)>, FormError> {
                self.0.call(|form, call| form.express(&form.state.terms(expression)?, call))
            }

            /// The rate at which the objective changes with a constraint's number, at the current basis.
            ///
            /// # Errors
            /// An unknown constraint, or a limit.
            pub fn dual(&mut self, constraint: Constraint) -> Result<$number, FormError> {
                let index = self.0.form.state.entry_of(constraint)?;
                Ok(self.0.prices()?.duals[index].to_owned())
            }

            /// A variable's cost, less its coefficient times the dual in each constraint that has other variables too,
            /// or that is a row.
            ///
            /// # Errors
            /// An unknown variable, or a limit.
            pub fn reduced_cost(&mut self, variable: Variable) -> Result<$number, FormError> {
                let slot = self.0.form.state.slot_of(variable)?;
                Ok(self.0.prices()?.reduced[slot].to_owned())
            }

            /// Replaces a variable's bounds, which are closed however they are written.
            /// Equations and inequalities on it alone go with the old
            /// ones. Like the other edits it checks nothing: that is left to [`resolve`](Self::resolve), or to the next
            /// call that needs a solution.
            ///
            /// # Errors
            /// An unknown variable, or a NaN.
            pub fn set_bounds(
                &mut self,
                variable: Variable,
                bounds: impl RangeBounds<$number>,
            ) -> Result<(), FormError> {
                let (slot, bounds) = (self.0.form.state.slot_of(variable)?, Interval::of_range(bounds)?);
                let tolerance = self.0.settings.tolerance;
                self.0.changed().set_bounds(slot, bounds, tolerance);
                Ok(())
            }

            /// Adds `expression` within closed `bounds` as a row, such as a cut, whether or not the values satisfy it.
            ///
            /// # Errors
            /// An invalid expression, or a NaN.
            pub fn add_row(
                &mut self,
                expression: &[(Variable, $number)],
                bounds: impl RangeBounds<$number>,
            ) -> Result<Constraint, FormError> {
                let (terms, bounds) = (self.0.form.state.terms(expression)?, Interval::of_range(bounds)?);
                Ok(self.0.changed().add_row(terms, bounds))
            }

            /// Removes a constraint, whether it became a row or a bound.
            ///
            /// # Errors
            /// An unknown constraint, or a limit.
            pub fn remove(&mut self, constraint: Constraint) -> Result<(), FormError> {
                self.0.call(|form, call| form.atomically(|form| form.remove(form.state.entry_of(constraint)?, call)))
            }

            /// The basis: a status for each variable, and one for each row that the form has ever made, in their order.
            /// A nonbasic variable that is at no bound has the status `Zero`.
            pub fn basis(&self) -> Basis {
                self.0.form.basis()
            }

            /// Moves to any basis: one from [`basis`](Self::basis), however long ago, or one of the model that the form
            /// was made from. Rows that are newer than it are basic. If it is singular or miscounted, it is repaired.
            ///
            /// # Errors
            /// A basis with more variables or rows than the form, or a limit.
            pub fn load_basis(&mut self, basis: &Basis) -> Result<(), FormError> {
                self.0.call(|form, call| form.atomically(|form| form.load_basis(basis, call)))
            }
        }
    };
}

methods!(SolvedForm, Checkpoint, f64, f64, Option::unwrap_or);
methods!(ExactForm, ExactCheckpoint, Fraction, Option<Fraction>, finite_only);

fn finite_only(number: Option<Fraction>, _infinity: f64) -> Option<Fraction> {
    number
}
