//! The runs of a comparison, and their statistics.

use std::path::{Path, PathBuf};
use std::time::Duration;

use orbital_crossover::compare::Method;
use serde::Serialize;
use serde_json::Value;

use crate::args::{Compare, General, spelling};
use crate::commands::measure::NO_POINT;
use crate::machine;

/// The shift of the shifted geometric mean, in seconds. It keeps very short runs from weighing as much as long ones.
pub const SHIFT: f64 = 1.0;
/// Objectives agree within this, relative to their size.
const AGREEMENT: f64 = 1e-6;
/// No time counts as shorter than the clock can tell.
const SHORTEST: f64 = 1e-6;

/// What the times depend on.
#[derive(Serialize)]
pub struct Setup {
    #[serde(rename = "orbx_version")]
    pub orbx: &'static str,
    #[serde(rename = "highs_version")]
    pub highs: String,
    pub cpu: String,
    pub threads: usize,
    pub tolerance: f64,
    #[serde(rename = "time_limit")]
    pub limit: f64,
    pub repeat: u16,
    /// The solver of the crossovers' point.
    pub point: String,
}

impl Setup {
    pub fn new(general: &General, args: &Compare, default_limit: Duration) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            orbx: env!("CARGO_PKG_VERSION"),
            highs: orbital_crossover::compare::highs_version(),
            cpu: machine::processor().unwrap_or(std::env::consts::ARCH.into()),
            threads: general.threads.filter(|&threads| threads > 0).map_or_else(cores, usize::from),
            tolerance: general.tolerance.unwrap_or(1e-7),
            limit: general.time_limit.unwrap_or(default_limit).as_secs_f64(),
            repeat: args.repeat,
            point: spelling(&args.point),
        }
    }
}

impl std::fmt::Display for Setup {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { orbx, highs, cpu, threads, tolerance, limit, repeat, point } = self;
        write!(
            f,
            "orbx {orbx}, HiGHS {highs} with the barrier IPX, {cpu}, threads {threads}, tolerance {tolerance:e}, limit {limit} s, repeats {repeat}, point {point}"
        )
    }
}

/// A file's name without its folder and extensions, or its whole path if another of `all` has that name too.
pub fn model_name(path: &Path, all: &[PathBuf]) -> String {
    let short = |path: &Path| {
        let mut name = PathBuf::from(path.file_name().unwrap_or_default());
        while name.extension().is_some_and(|end| {
            ["gz", "bz2", "xz", "zst", "mps", "lp"].iter().any(|known| end.eq_ignore_ascii_case(known))
        }) {
            name.set_extension("");
        }
        name
    };
    let shared = all.iter().any(|other| other != path && short(other) == short(path));
    if shared { path.to_owned() } else { short(path) }.display().to_string()
}

#[derive(Clone)]
pub struct Run {
    /// What the run's process printed.
    pub details: Value,
    /// Its time, which is the limit if it was cut off.
    pub seconds: f64,
}

impl Run {
    pub fn new(details: Value, limit: f64) -> Self {
        let seconds = details["seconds"].as_f64().filter(|_| details["status"] != "limit");
        Self { seconds: seconds.unwrap_or(limit).max(SHORTEST), details }
    }

    pub fn status(&self) -> &str {
        self.details["status"].as_str().unwrap_or("failed")
    }

    pub fn has_verdict(&self) -> bool {
        !["limit", "failed", NO_POINT].contains(&self.status())
    }
}

/// The runs of one method on one model.
#[derive(Clone, Default)]
pub struct Cell {
    pub runs: Vec<Run>,
}

impl Cell {
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    fn sorted(&self) -> Vec<&Run> {
        let mut runs: Vec<&Run> = self.runs.iter().collect();
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs
    }

    /// The run of the median time, and of two the slower.
    pub fn typical(&self) -> &Run {
        self.sorted()[self.runs.len() / 2]
    }

    pub fn median(&self) -> f64 {
        self.typical().seconds.midpoint(self.sorted()[(self.runs.len() - 1) / 2].seconds)
    }

    /// The longest time less the shortest, relative to the median.
    pub fn spread(&self) -> f64 {
        let runs = self.sorted();
        (runs[runs.len() - 1].seconds - runs[0].seconds) / self.median()
    }

    pub fn is_cut_off(&self) -> bool {
        self.typical().status() == "limit"
    }

    pub fn has_failed(&self) -> bool {
        self.typical().status() == "failed"
    }

    pub fn has_verdict(&self) -> bool {
        self.typical().has_verdict()
    }

    /// Whether the barrier left no point, so that there was no crossover to time.
    pub fn lacks_point(&self) -> bool {
        self.typical().status() == NO_POINT
    }
}

pub struct Row {
    pub name: String,
    /// The model's rows, columns and nonzeros.
    pub size: [usize; 3],
    pub cells: Vec<Cell>,
}

impl Row {
    /// Whether all the runs that reached a verdict reached the same one. One method alone has nobody to agree with.
    pub fn agrees(&self) -> Option<bool> {
        let mut decided = self.cells.iter().flat_map(|cell| &cell.runs).filter(|run| run.has_verdict());
        let (first, objective) = (decided.next()?, |run: &Run| run.details["objective"].as_f64().unwrap_or(0.0));
        let same = decided.all(|run| {
            run.status() == first.status()
                && (objective(run) - objective(first)).abs() <= AGREEMENT * (1.0 + objective(first).abs())
        });
        let finishers = self.cells.iter().filter(|cell| cell.runs.iter().any(Run::has_verdict)).count();
        (!same || finishers > 1).then_some(same)
    }
}

pub struct Results {
    pub setup: Setup,
    pub methods: Vec<Method>,
    pub rows: Vec<Row>,
}

impl Results {
    pub fn cell<'a>(&self, row: &'a Row, method: Method) -> Option<&'a Cell> {
        self.methods.iter().position(|&other| other == method).map(|k| &row.cells[k])
    }

    /// The time that a cell counts with. A peer that fails is not held to the limit for it, but we are.
    pub fn counted(&self, row: &Row, method: Method) -> Option<f64> {
        let cell = self.cell(row, method).filter(|cell| !cell.lacks_point())?;
        let ours = matches!(method, Method::Orbx | Method::OrbxCrossover);
        Some(if ours && cell.has_failed() { self.setup.limit } else { cell.median() })
    }

    pub fn mean_seconds(&self, method: Method, shift: f64) -> Option<f64> {
        geometric_mean(self.rows.iter().filter_map(|row| self.counted(row, method)), shift)
    }
}

pub fn geometric_mean(values: impl Iterator<Item = f64>, shift: f64) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + (value + shift).ln(), count + 1.0));
    (count > 0.0).then(|| (sum / count).exp() - shift)
}

#[cfg(test)]
pub mod tests {
    use serde_json::json;

    use super::*;

    pub fn cell(runs: &[(&str, f64, f64)]) -> Cell {
        let run = |&(status, objective, seconds): &(&str, f64, f64)| {
            Run::new(json!({"status": status, "objective": objective, "seconds": seconds}), 60.0)
        };
        Cell { runs: runs.iter().map(run).collect() }
    }

    #[test]
    fn medians_spreads_and_means() {
        let repeated = cell(&[("optimal", 1.0, 4.0), ("optimal", 1.0, 1.0), ("optimal", 1.0, 2.0)]);
        assert_eq!((repeated.median(), repeated.spread()), (2.0, 1.5));
        assert_eq!(cell(&[("limit", 0.0, 0.0)]).median(), 60.0);
        assert!((geometric_mean([1.0, 7.0].into_iter(), 1.0).unwrap() - 3.0).abs() < 1e-12);
    }

    #[test]
    fn a_different_objective_or_status_is_a_disagreement() {
        let row = |other| Row {
            name: String::new(),
            size: [0; 3],
            cells: vec![cell(&[("optimal", 5.0, 1.0)]), cell(&[other])],
        };
        let others =
            [("optimal", 5.0 + 1e-9, 1.0), ("limit", 0.0, 0.0), ("optimal", 5.1, 1.0), ("infeasible", 5.0, 1.0)];
        assert_eq!(others.map(|other| row(other).agrees()), [Some(true), None, Some(false), Some(false)]);
    }
}
