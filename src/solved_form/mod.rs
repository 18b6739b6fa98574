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
//! An expression is a slice of `(variable, coefficient)`. [`SolvedForm`] works in doubles, and [`ExactForm`] in rationals.
//!
//! # Tolerance
//! In doubles every answer is checked as [`solve`](crate::solve)'s are, and in doubt is decided with more digits. The settings'
//! tolerance, 1e-7 by default, applies only to constraints that conflict by less than it. An expression *differs* from a
//! number when it can be further from it than rounding, plus the tolerance times its smallest term's unit: that decides
//! strict inequalities, disequations and which variables are fixed. A variable's unit is 1, or less if one of its bounds
//! is smaller, or its coefficient in some row larger than that row's others.

mod add;
mod call;
mod conflict;
mod edit;
mod elimination;
mod form;
mod held;
mod interface;
mod interval;
mod local;
mod number;
mod probe;
mod project;
mod read;
mod sieve;
mod state;
mod types;
mod versioned;
mod whole;

pub use interface::{Checkpoint, ExactCheckpoint, ExactForm, SolvedForm};
pub use types::{Constraint, Extremum, FormError, Nonbasic, Projection, Relation, Restriction, Variable};
