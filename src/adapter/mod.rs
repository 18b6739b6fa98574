//! A solver for [`good_lp`]: change the argument of `.using(...)` to [`orbx`].
//!
//! ```
//! use good_lp::{DualValues, Solution, SolutionWithDual, SolverModel, constraint, variables};
//!
//! variables! { shop: 0 <= chairs <= 8; tables >= 0; }
//! let mut problem = shop.maximise(3 * chairs + 5 * tables).using(orbital_crossover::adapter::orbx);
//! let wood = problem.add_constraint(constraint!(chairs + 2 * tables <= 14));
//! let mut solution = problem.solve()?;
//! assert_eq!((solution.value(chairs), solution.value(tables)), (8.0, 3.0));
//! assert_eq!(solution.compute_dual().dual(wood), 2.5);
//! # Ok::<(), good_lp::ResolutionError>(())
//! ```

mod outline;
mod problem;
mod solution;

pub use problem::{OrbxProblem, orbx};
pub use solution::OrbxSolution;
