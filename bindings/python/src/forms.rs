//! The two solved forms. Their calls are mostly too short for a thread, and so run on the caller's.

use std::ops::Bound::{Included, Unbounded};

use orbital_crossover::solved_form::{self as form, ExactForm, FormError, Nonbasic, Relation, SolvedForm};
use orbital_crossover::{Basis, BasisStatus, Cancel, Fraction, Settings};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::convert::{self, Array, Codes, choose, codes};
use crate::errors::{invalid, of_error, of_form};
use crate::interrupt::{is_raised, watched};
use crate::model::Model;
use crate::results::Fields;
use crate::settings::Options;

const RELATIONS: &[(&str, Relation)] = &[
    ("<", Relation::Less),
    ("<=", Relation::AtMost),
    ("==", Relation::Equal),
    ("!=", Relation::NotEqual),
    (">=", Relation::AtLeast),
    (">", Relation::Greater),
];

/// A variable of a solved form.
#[pyclass(frozen, eq, ord, hash, from_py_object, module = "orbital_crossover")]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(form::Variable);

#[pymethods]
impl Variable {
    /// Its number, counted from 0. A model's columns keep theirs.
    #[getter]
    fn index(&self) -> usize {
        self.0.index()
    }

    fn __repr__(&self) -> String {
        format!("<Variable {}>", self.0.index())
    }
}

/// A constraint that a solved form has taken. They sort in the order in which they were taken.
#[pyclass(frozen, eq, ord, hash, from_py_object, module = "orbital_crossover")]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint(form::Constraint);

#[pymethods]
impl Constraint {
    /// Its number, counted from 0. A model's rows keep theirs.
    #[getter]
    fn index(&self) -> usize {
        self.0.index()
    }

    fn __repr__(&self) -> String {
        format!("<Constraint {}>", self.0.index())
    }
}

/// A number of a form, and how it crosses to Python.
trait Number: Sized {
    type Passed;
    fn taken(passed: Self::Passed) -> PyResult<Self>;
    fn given(self) -> Self::Passed;
}

impl Number for f64 {
    type Passed = f64;

    fn taken(passed: f64) -> PyResult<Self> {
        Ok(passed)
    }

    fn given(self) -> f64 {
        self + 0.0
    }
}

impl Number for Fraction {
    type Passed = String;

    fn taken(passed: String) -> PyResult<Self> {
        passed.parse().map_err(of_error)
    }

    fn given(self) -> String {
        self.to_string()
    }
}

type Terms<N> = Vec<(Variable, <N as Number>::Passed)>;
/// Terms as the library has them.
type Sum<N> = Vec<(form::Variable, N)>;
/// Terms, a relation and a number.
type Statement<N> = (Terms<N>, String, <N as Number>::Passed);
/// `None` is infinite.
type Ends<N> = (Option<<N as Number>::Passed>, Option<<N as Number>::Passed>);

fn taken<N: Number>(terms: Terms<N>) -> PyResult<Sum<N>> {
    terms.into_iter().map(|(variable, number)| Ok((variable.0, N::taken(number)?))).collect()
}

fn given<N: Number>(terms: Sum<N>) -> Terms<N> {
    terms.into_iter().map(|(variable, number)| (Variable(variable), number.given())).collect()
}

fn stated<N: Number>((terms, relation, number): Statement<N>) -> PyResult<(Sum<N>, Relation, N)> {
    Ok((taken(terms)?, choose("relation", &relation, RELATIONS)?, N::taken(number)?))
}

fn range<N: Number>((lower, upper): Ends<N>) -> PyResult<(std::ops::Bound<N>, std::ops::Bound<N>)> {
    let end = |end: Option<N::Passed>| end.map_or(Ok(Unbounded), |end| N::taken(end).map(Included));
    Ok((end(lower)?, end(upper)?))
}

fn ask<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T, FormError> + Send) -> PyResult<T> {
    watched(py, work)?.map_err(of_form)
}

fn settings(keywords: &Fields<'_>) -> PyResult<Settings> {
    let Options { settings, cancel, .. } = Options::new(None, keywords)?;
    Ok(settings.cancel(Cancel::when(move || cancel.is_cancelled() || is_raised())))
}

/// A form's own basis has no model whose bounds could settle a code.
fn statuses(codes: &[i32]) -> PyResult<Vec<BasisStatus>> {
    let all = [BasisStatus::Lower, BasisStatus::Basic, BasisStatus::Upper, BasisStatus::Zero];
    let status = |&code: &i32| all.into_iter().find(|status| status.code() == code);
    codes.iter().map(status).collect::<Option<_>>().ok_or_else(|| invalid("a status must be 0 to 3"))
}

/// `$finite` makes an `Option` of a number that may be infinite.
macro_rules! form_class {
    ($class:ident, $form:ty, $saved:ident($checkpoint:ty), $number:ty, $passed:ty, $finite:expr) => {
        #[pyclass(frozen, module = "orbital_crossover._native")]
        pub struct $saved($checkpoint);

        #[pyclass(module = "orbital_crossover._native")]
        pub struct $class($form);

        #[pymethods]
        impl $class {
            #[new]
            fn new(start: Option<(PyRef<'_, Model>, Codes<'_>)>, keywords: &Fields<'_>) -> PyResult<Self> {
                let form = <$form>::new().with_settings(&settings(keywords)?);
                let Some((model, basis)) = &start else { return Ok(Self(form)) };
                let (model, basis) = (&model.0, convert::basis(&model.0, basis)?);
                ask(keywords.py(), || form.with_model(model, &basis)).map(Self)
            }

            /// The variables, the rows and the pivots.
            fn counts(&self) -> (usize, usize, u64) {
                (self.0.variables(), self.0.rows(), self.0.pivots())
            }

            fn add_variable(&mut self) -> Variable {
                Variable(self.0.add_variable())
            }

            fn variable(&self, index: usize) -> Option<Variable> {
                self.0.variable(index).map(Variable)
            }

            fn constraint(&self, index: usize) -> Option<Constraint> {
                self.0.constraint(index).map(Constraint)
            }

            fn add(&mut self, py: Python<'_>, statement: Statement<$number>) -> PyResult<Constraint> {
                let (terms, relation, number) = stated::<$number>(statement)?;
                ask(py, || self.0.add(&terms, relation, number)).map(Constraint)
            }

            fn conflict(&mut self, py: Python<'_>, statement: Statement<$number>) -> PyResult<Option<Vec<Constraint>>> {
                let (terms, relation, number) = stated::<$number>(statement)?;
                let conflict = ask(py, || self.0.conflict(&terms, relation, number))?;
                Ok(conflict.map(|conflict| conflict.into_iter().map(Constraint).collect()))
            }

            fn entails(&mut self, py: Python<'_>, statement: Statement<$number>) -> PyResult<bool> {
                let (terms, relation, number) = stated::<$number>(statement)?;
                ask(py, || self.0.entails(&terms, relation, number))
            }

            fn optimize(&mut self, py: Python<'_>, terms: Terms<$number>, rises: bool) -> PyResult<Option<$passed>> {
                let terms = taken::<$number>(terms)?;
                let optimum = ask(py, || if rises { self.0.maximize(&terms) } else { self.0.minimize(&terms) })?;
                Ok($finite(optimum).map(Number::given))
            }

            fn resolve(&mut self, py: Python<'_>) -> PyResult<Option<$passed>> {
                Ok($finite(ask(py, || self.0.resolve())?).map(Number::given))
            }

            fn extremum(
                &mut self,
                py: Python<'_>,
                terms: Terms<$number>,
                rises: bool,
            ) -> PyResult<Option<($passed, bool)>> {
                let terms = taken::<$number>(terms)?;
                let end = ask(py, || if rises { self.0.supremum(&terms) } else { self.0.infimum(&terms) })?;
                Ok(end.map(|end| (end.value.given(), end.is_attained)))
            }

            fn fixed_value(&mut self, py: Python<'_>, terms: Terms<$number>) -> PyResult<Option<$passed>> {
                let terms = taken::<$number>(terms)?;
                Ok(ask(py, || self.0.fixed_value(&terms))?.map(Number::given))
            }

            fn fixed(&mut self, py: Python<'_>) -> PyResult<Terms<$number>> {
                ask(py, || self.0.fixed()).map(given)
            }

            fn witness(&mut self, py: Python<'_>) -> PyResult<Vec<$passed>> {
                Ok(ask(py, || self.0.witness())?.into_iter().map(Number::given).collect())
            }

            fn project(&mut self, py: Python<'_>, onto: Vec<Variable>) -> PyResult<(Vec<Statement<$number>>, bool)> {
                let onto: Vec<_> = onto.iter().map(|variable| variable.0).collect();
                let projection = ask(py, || self.0.project(&onto))?;
                let statements = projection.constraints.into_iter().map(|said| {
                    let sign = RELATIONS.iter().filter(|pair| pair.1 == said.relation).map(|pair| pair.0);
                    (given(said.expression), sign.collect(), said.number.given())
                });
                Ok((statements.collect(), projection.is_exact))
            }

            fn checkpoint(&self) -> $saved {
                $saved(self.0.checkpoint())
            }

            fn rollback(&mut self, checkpoint: &$saved) {
                self.0.rollback(&checkpoint.0);
            }

            fn value(&self, variable: Variable) -> PyResult<$passed> {
                self.0.value(variable.0).map(Number::given).map_err(of_form)
            }

            fn values(&self) -> Vec<$passed> {
                self.0.values().into_iter().map(Number::given).collect()
            }

            fn bounds(&self, variable: Variable) -> PyResult<Ends<$number>> {
                let (lower, upper) = self.0.bounds(variable.0).map_err(of_form)?;
                Ok(($finite(lower).map(Number::given), $finite(upper).map(Number::given)))
            }

            fn express(&mut self, py: Python<'_>, terms: Terms<$number>) -> PyResult<Vec<(Py<PyAny>, $passed)>> {
                let terms = taken::<$number>(terms)?;
                let key = |nonbasic: Nonbasic| match nonbasic {
                    Nonbasic::Variable(variable) => Variable(variable).into_py_any(py),
                    Nonbasic::Activity(constraint) => Constraint(constraint).into_py_any(py),
                    _ => Err(of_form(FormError::Failed)),
                };
                let sum = ask(py, || self.0.express(&terms))?;
                sum.into_iter().map(|(nonbasic, number)| Ok((key(nonbasic)?, number.given()))).collect()
            }

            fn dual(&mut self, py: Python<'_>, constraint: Constraint) -> PyResult<$passed> {
                ask(py, || self.0.dual(constraint.0)).map(Number::given)
            }

            fn reduced_cost(&mut self, py: Python<'_>, variable: Variable) -> PyResult<$passed> {
                ask(py, || self.0.reduced_cost(variable.0)).map(Number::given)
            }

            fn set_bounds(&mut self, variable: Variable, ends: Ends<$number>) -> PyResult<()> {
                self.0.set_bounds(variable.0, range::<$number>(ends)?).map_err(of_form)
            }

            fn add_row(&mut self, terms: Terms<$number>, ends: Ends<$number>) -> PyResult<Constraint> {
                self.0.add_row(&taken::<$number>(terms)?, range::<$number>(ends)?).map(Constraint).map_err(of_form)
            }

            fn remove(&mut self, py: Python<'_>, constraint: Constraint) -> PyResult<()> {
                ask(py, || self.0.remove(constraint.0))
            }

            fn basis<'py>(&self, py: Python<'py>) -> (Array<'py, i32>, Array<'py, i32>) {
                codes(py, &self.0.basis())
            }

            fn load_basis(&mut self, py: Python<'_>, basis: Codes<'_>) -> PyResult<()> {
                let basis = Basis::new(&statuses(basis.0.as_slice()?)?, &statuses(basis.1.as_slice()?)?);
                ask(py, || self.0.load_basis(&basis))
            }
        }
    };
}

fn finite(number: f64) -> Option<f64> {
    number.is_finite().then_some(number)
}

form_class!(Doubles, SolvedForm, SavedDoubles(form::Checkpoint), f64, f64, finite);
form_class!(Rationals, ExactForm, SavedRationals(form::ExactCheckpoint), Fraction, String, std::convert::identity);
