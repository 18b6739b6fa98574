//! The settings of a run.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::error::Error;
use super::partition::Partition;
use super::problem::Model;
use crate::model::limits;
use crate::numeric::tolerances;
use crate::runtime::{Cancel, Control, Progress, Rule, Watcher, catch_panic, threads};

/// A model with fewer nonzeros and variables is solved before a thread pool would have paid for its start.
const WORTH_A_POOL: usize = 4096;

/// How the first fold is found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symmetry {
    /// The coarsest equitable partition.
    Equitable,
    /// The coarsest equitable partition once columns may be complemented, negated or shifted, and rows negated.
    Signed,
    /// The orbits of the formulation's symmetry group. Needs the `orbits` feature.
    Orbits,
    /// This partition, refined until it is equitable.
    Given(Partition),
    /// No folding.
    None,
}

/// How the folded or the original LP is to be solved. Without the `highs` feature it has no effect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// HiGHS's simplex or a method that gives a point, whichever needs less work. No clock decides, so runs repeat exactly.
    /// A long sparse LP goes to this crate's simplex first.
    #[default]
    Automatic,
    /// HiGHS's simplex.
    Simplex,
    /// HiGHS's barrier IPX, and then this crate's crossover.
    Barrier,
    /// The first-order method PDLP, and then this crate's crossover.
    Pdlp,
    /// As [`Automatic`](Self::Automatic), but whichever finishes first. The basis may differ between runs.
    Race,
    /// HiGHS's barrier HiPO, or IPX if [its library](crate::load_hipo) is missing, and then this crate's crossover.
    Hipo,
    /// This crate's barrier, or IPX if its factors would be too large, and then this crate's crossover.
    OwnBarrier,
}

impl Route {
    /// Who wins each race of a solve.
    pub(crate) fn rule(self) -> Rule {
        if self == Self::Race { Rule::FirstToEnd } else { Rule::LeastWork }
    }
}

/// How the folded or the original LP has been solved, mostly after HiGHS's presolve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HighsMethod {
    /// HiGHS's simplex.
    Simplex,
    /// HiGHS's barrier IPX.
    Barrier,
    /// The first-order method PDLP, as this crate has it.
    Pdlp,
    /// HiGHS's barrier HiPO.
    Hipo,
    /// This crate's barrier.
    OwnBarrier,
}

impl std::fmt::Display for HighsMethod {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Simplex => "simplex",
            Self::Barrier => "barrier",
            Self::Pdlp => "pdlp",
            Self::Hipo => "hipo",
            Self::OwnBarrier => "own-barrier",
        })
    }
}

/// Whose branch-and-bound runs. Without the `highs` feature, ours does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// This crate's and HiGHS's, side by side. Each gets the other's incumbents.
    #[default]
    Both,
    /// This crate's, whose every bound is checked.
    Ours,
    /// HiGHS's. Ours takes over if HiGHS ends with no proof that counts.
    Highs,
}

/// The branch-and-bound that a solution or a bound has come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Searcher {
    /// This crate's, with its heuristics and a user's start.
    Ours,
    /// HiGHS's.
    Highs,
}

impl std::fmt::Display for Searcher {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Ours => "ours",
            Self::Highs => "highs",
        })
    }
}

/// The linear algebra of the ladder's levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Regime {
    /// Chosen level by level from measured density.
    #[default]
    Automatic,
    /// Dense blocks. A level whose block does not fit in memory runs sparse, with a warning.
    Dense,
    /// Sparse factors with updates.
    Sparse,
}

/// Settings for every call. Start from the default and chain the changes; the call that uses them validates them.
///
/// ```
/// use orbital_crossover::{Settings, Symmetry};
/// let settings = Settings::default().symmetry(Symmetry::None).threads(1);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Settings {
    pub(crate) symmetry: Option<Symmetry>,
    pub(crate) rounding: Option<f64>,
    pub(crate) route: Route,
    pub(crate) regime: Regime,
    pub(crate) tolerance: f64,
    pub(crate) search: Search,
    pub(crate) gap: f64,
    pub(crate) absolute_gap: f64,
    pub(crate) node_limit: u64,
    pub(crate) cold: bool,
    pub(crate) folds_nodes: bool,
    pub(crate) exact: bool,
    threads: usize,
    time_limit: Option<Duration>,
    cancel: Cancel,
    watcher: Option<Watcher>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            symmetry: None,
            rounding: None,
            route: Route::default(),
            regime: Regime::default(),
            tolerance: tolerances::CERTIFICATE,
            search: Search::default(),
            gap: 0.0,
            absolute_gap: 0.0,
            node_limit: u64::MAX,
            cold: false,
            folds_nodes: true,
            exact: false,
            threads: 0,
            time_limit: None,
            cancel: Cancel::default(),
            watcher: None,
        }
    }
}

impl std::fmt::Debug for Settings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Settings")
            .field("symmetry", &self.symmetry)
            .field("round", &self.rounding)
            .field("method", &self.route)
            .field("regime", &self.regime)
            .field("tolerance", &self.tolerance)
            .field("search", &self.search)
            .field("gap", &self.gap)
            .field("absolute_gap", &self.absolute_gap)
            .field("node_limit", &self.node_limit)
            .field("cold", &self.cold)
            .field("fold_nodes", &self.folds_nodes)
            .field("exact", &self.exact)
            .field("threads", &self.threads)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}

impl Settings {
    /// How the first fold is found. If this is not set, a solve takes [`Symmetry::Signed`] where that folds markedly
    /// further, and [`fold`](crate::fold) takes [`Symmetry::Equitable`]. A [`crossover`](crate::crossover) then looks
    /// for one only if its pushes prove costly.
    pub fn symmetry(self, symmetry: Symmetry) -> Self {
        Self { symmetry: Some(symmetry), ..self }
    }

    /// Folds as if numbers within this relative distance were equal; 0 turns that off. A verdict is still certified on
    /// the model as it is. If this is not set, a solve by an equitable or signed partition takes 2e-11 where that folds
    /// markedly further, and [`fold`](crate::fold) takes 0.
    pub fn round(self, distance: f64) -> Self {
        Self { rounding: Some(distance), ..self }
    }

    /// How HiGHS solves the folded or the original LP.
    pub fn method(self, route: Route) -> Self {
        Self { route, ..self }
    }

    /// Forces the ladder's linear algebra.
    pub fn regime(self, regime: Regime) -> Self {
        Self { regime, ..self }
    }

    /// The error that a basis may have beyond rounding, in each variable's own units: from 1e-12 to 1e-2, and by default
    /// 1e-7. A solve uses it only on a model that is infeasible by less.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Makes [`solve`](crate::solve), [`crossover`](crate::crossover) and [`check`](crate::check) decide in rational
    /// arithmetic, with no tolerance. A number from a file is the decimal that it spells, and one given in memory the
    /// shortest decimal of its double: `0.1` is 1/10. Branch-and-bound refuses this setting, and a solved form ignores it.
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Whose branch-and-bound runs.
    pub fn search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// The relative gap at which branch-and-bound stops. The default is 0.
    pub fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// The absolute gap at which it stops. The default is 0.
    pub fn absolute_gap(self, absolute_gap: f64) -> Self {
        Self { absolute_gap, ..self }
    }

    /// The most nodes that branch-and-bound solves, in both searches together and with the root.
    pub fn node_limit(self, node_limit: u64) -> Self {
        Self { node_limit, ..self }
    }

    /// Starts every node from the slack basis, to show what the warm start saves.
    pub fn cold(self, cold: bool) -> Self {
        Self { cold, ..self }
    }

    /// Whether branch-and-bound folds the LPs of its nodes, as it does by default. Turning it off shows what that saves.
    pub fn fold_nodes(self, folds_nodes: bool) -> Self {
        Self { folds_nodes, ..self }
    }

    /// The number of threads. The default, 0, takes one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The time that each call may take.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// A token with which another thread can end the call.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// A function to call, from any thread, as the run advances.
    pub fn on_progress(self, watcher: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Arc::new(watcher)), ..self }
    }

    pub(crate) fn thread_count(&self) -> usize {
        if self.threads > 0 { self.threads } else { std::thread::available_parallelism().map_or(1, usize::from) }
    }

    /// Tells at once what a call would say of these settings.
    ///
    /// # Errors
    /// A number that is out of its range.
    pub fn validate(&self) -> Result<(), Error> {
        let fault = if !tolerances::CERTIFICATE_RANGE.contains(&self.tolerance) {
            format!("the tolerance is {:e}, and must lie between 1e-12 and 1e-2", self.tolerance)
        } else if !(self.gap.is_finite() && self.gap >= 0.0) {
            format!("the gap is {}, and must be a number of at least 0", self.gap)
        } else if !(self.absolute_gap.is_finite() && self.absolute_gap >= 0.0) {
            format!("the absolute gap is {}, and must be a number of at least 0", self.absolute_gap)
        } else if let Some(distance) = self.rounding.filter(|distance| !(distance.is_finite() && *distance >= 0.0)) {
            format!("the rounding is {distance}, and must be a number of at least 0")
        } else if self.threads > limits::THREADS {
            format!("{} threads are past the limit of {}", self.threads, limits::THREADS)
        } else {
            return Ok(());
        };
        Err(Error::Invalid(fault))
    }

    /// Validates the settings and starts the clock.
    pub(crate) fn start(&self) -> Result<Control, Error> {
        self.validate()?;
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Ok(Control::new(deadline, self.cancel.clone(), self.watcher.clone()))
    }

    /// Starts the clock and runs `job`, a call on `model`, on threads that end with it.
    pub(crate) fn run<T: Send>(
        &self,
        model: &Model,
        job: impl FnOnce(&Control) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.run_on(if model.nonzeros() + model.variables() < WORTH_A_POOL { 1 } else { self.thread_count() }, job)
    }

    /// These settings for parts of the model, which a given partition does not fit.
    pub(crate) fn for_parts(&self) -> Self {
        let symmetry = self.symmetry.clone().filter(|symmetry| !matches!(symmetry, Symmetry::Given(_)));
        Self { symmetry, ..self.clone() }
    }

    /// Runs `job` as a call that can be long however small its model is.
    pub(crate) fn run_on_all_threads<T: Send>(
        &self,
        job: impl FnOnce(&Control) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        self.run_on(self.thread_count(), job)
    }

    fn run_on<T: Send>(&self, count: usize, job: impl FnOnce(&Control) -> Result<T, Error> + Send) -> Result<T, Error> {
        let mut control = self.start()?;
        let run = |has_threads: bool| {
            control.lacks_threads = !has_threads;
            catch_panic(|| job(&control))
        };
        threads::with_pool(count, run).map_err(Error::Failed)?
    }
}
