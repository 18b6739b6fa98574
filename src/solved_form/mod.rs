//! Holzbaur's incremental solved form: a system of linear constraints that is kept satisfiable as it grows.
//!
//! ```
//! use orbital_crossover::solved_form::{FormError, Relation, SolvedForm};
//!
//! let mut form = SolvedForm::new();
//! let (x, y) = (form.add_variable(), form.add_variable());
//! form.add(&[(x, 1.0)], Relation::AtLeast, 0.0)?;
//! form.add(&[(y, 1.0)], Relation::AtLeast, 0.0)?;
//! form.add(&[(x, 1.0), (y, 1.0)], Relation::AtMost, 0.0)?;
//! assert_eq!(form.fixed()?, [(x, 0.0), (y, 0.0)]);
//! assert_eq!(form.add(&[(x, 1.0), (y, -1.0)], Relation::NotEqual, 0.0), Err(FormError::Unsatisfiable));
//! # Ok::<(), FormError>(())
//! ```
//!
//! An expression is a slice of `(variable, coefficient)`.
//!
//! # Tolerance
//! Each expression is scaled so that its largest coefficient is about 1. It may then violate a bound by the settings'
//! tolerance, 1e-7 by default. It *differs* from a number `b` when it can be further from it than the tolerance times
//! `1 + |b|`: that decides strict inequalities, disequations and which variables are fixed.

mod add;
mod edit;
mod form;
mod probe;
mod read;
mod state;
mod types;

pub use form::{Checkpoint, SolvedForm};
pub use types::{Constraint, FormError, Nonbasic, Relation, Variable};
