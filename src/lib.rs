//! Certified optimal bases of linear programs, fastest where they are symmetric.
//!
//! The LP is folded by an equitable partition, HiGHS solves the small LP, and its basis is lifted back, level by level,
//! by this crate's own pivots. A status is [`Status::Optimal`] only after an independent certificate has passed.
//!
//! ```
//! use orbital_crossover::{Settings, check, generate, solve};
//!
//! let (model, settings) = (generate("cov-9-4-3")?, Settings::default());
//! let solution = solve(&model, &settings)?;
//! assert!(check(&model, solution.basis().unwrap(), &settings)?.is_optimal());
//! # Ok::<(), orbital_crossover::Error>(())
//! ```
//!
//! | to | call |
//! | --- | --- |
//! | get a model | [`Model::read`], [`ModelBuilder`], [`generate`] |
//! | get an optimal basis | [`solve`], or [`crossover`] from another solver's [`Point`] |
//! | solve again after a change | [`solve_from`], [`EditableModel`] |
//! | see how far costs and sides may move | [`Solution::ranges`] |
//! | see whether a price is unique | [`Solution::price_ranges`] |
//! | learn why a model is infeasible | [`conflict`] |
//! | judge a basis | [`check`] |
//! | solve a MIP from it | [`branch_and_bound`], or a search of your own on a [`solved_form`] |
//! | look at the symmetry | [`fold`], [`diagnose`], [`explain`] |
//! | let your own solver solve the folded LP | [`fold`], then [`Fold::unfold`] and [`crossover`] |
//!
//! No call panics, prints or exits; warnings go to the `log` crate. Calls may run on several threads at once, and the
//! same input and settings give the same result, except under [`Route::Race`].
//! A call with a status reports a limit there, and one without returns `Result<Result<T, Limit>, Error>`.
//! A call joins its threads; after a limit, see [`wait_for_threads`].
//!
//! The default features are `highs` (HiGHS and good_lp), `orbits` (nauty), `xz-zstd` (those two compressions) and `cli` (the `orbx` binary).
//! Without them no C or C++ is compiled, and [`solve`] uses this crate's simplex on the folded LP.

#![warn(missing_docs)]

#[cfg(feature = "highs")]
pub mod adapter;
mod barrier;
mod certify;
mod cleanup;
#[cfg(feature = "highs")]
pub mod compare;
mod conflict;
mod crossover;
mod exact;
mod explain;
mod first_order;
mod formats;
mod generate;
#[cfg(feature = "highs")]
mod highs;
mod linalg;
mod lp;
mod mip;
mod model;
mod numeric;
mod ranging;
mod reduce;
mod runtime;
mod simplex;
mod solve;
pub mod solved_form;
mod symmetry;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use certify::{Certificate, Fault, Proof, check};
pub use conflict::{Conflict, conflict};
pub use explain::explain;
pub use formats::{
    BasisFormat, Destination, FileHead, FileKind, ModelFormat, SolutionFormat, Source, printable, write_whole,
};
pub use generate::generate;
#[cfg(feature = "highs")]
pub use highs::load_hipo;
pub use mip::{MipSolution, Tally, branch_and_bound, branch_and_bound_from};
pub use model::{
    Basis, BasisStatus, Change, Dialect, Error, Fraction, Group, HighsMethod, Matched, Model, ModelBuilder, Partition,
    Pivots, Point, Regime, Report, Route, Search, Searcher, Seconds, Sense, Settings, Status, Symmetry, WhatIf,
};
pub use runtime::{Cancel, Limit, Phase, Progress, has_threads_left, wait_for_threads};
pub use solve::{EditableModel, Fold, Ranges, Solution, crossover, diagnose, fold, solve, solve_from};
