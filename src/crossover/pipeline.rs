//! The steps of a solve, in order: partition, fold, solve, climb, certify.

use std::time::Instant;

use super::first_fold::{FirstFold, is_worthwhile};
use super::guess::warn_if_off;
use super::lift::Level;
use super::paper::{self, Observer};
use super::solution::Verdict;
use super::{Proof, Report, Solution, ladder};
use crate::model::{Control, Error, Limit, Lp, Model, Partition, Point, Scaling, Settings};
use crate::partition::{Units, fold};
use crate::simplex::Outcome;

/// Finds an optimal basis of `model`'s LP, with integrality relaxed.
///
/// ```
/// use orbital_crossover::{Settings, Status, generate, solve};
///
/// let model = generate("cov-7-3-2")?;
/// let solution = solve(&model, &Settings::default())?;
/// assert_eq!(solution.status(), Status::Optimal);
/// assert!((solution.objective().unwrap() - 7.0).abs() < 1e-9);
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// # Errors
/// Invalid settings. Everything else is a [`Status`](crate::Status).
pub fn solve(model: &Model, settings: &Settings) -> Result<Solution, Error> {
    settings.run(|control| solve_within(model, settings, control))
}

/// [`solve`] as a part of a call whose clock and threads are running.
pub(crate) fn solve_within(model: &Model, settings: &Settings, control: &Control) -> Result<Solution, Error> {
    Ok(Run::new(model, settings, control)?.solve(None, None))
}

/// Finds an optimal basis of `model`'s LP from another solver's `point`, without HiGHS.
///
/// ```
/// use orbital_crossover::{Point, Settings, crossover, generate};
///
/// let model = generate("cov-7-3-2")?;
/// let centre = Point::new(&vec![0.2; model.columns()]);
/// assert!(crossover(&model, &centre, &Settings::default())?.basis().is_some());
/// # Ok::<(), orbital_crossover::Error>(())
/// ```
///
/// # Errors
/// A point of the wrong length or with a value that is not finite, or invalid settings.
pub fn crossover(model: &Model, point: &Point, settings: &Settings) -> Result<Solution, Error> {
    point.expect_fit(model)?;
    let solution =
        settings.run(|control| Run::new(model, settings, control).map(|run| run.solve(Some(point), None)))?;
    warn_if_off(model, point, solution.objective());
    Ok(solution)
}

/// The LP in the units that the engine computes in.
pub(super) struct Scaled {
    pub lp: Lp,
    pub scaling: Scaling,
}

/// One solve under way.
pub(super) struct Run<'a> {
    pub(super) model: &'a Model,
    pub(super) settings: &'a Settings,
    pub(super) control: &'a Control,
    pub(super) report: Report,
}

impl<'a> Run<'a> {
    pub fn new(model: &'a Model, settings: &'a Settings, control: &'a Control) -> Result<Self, Error> {
        FirstFold::validate(model, settings)?;
        let report = Report { row_classes: model.rows(), column_classes: model.columns(), ..Report::default() };
        Ok(Self { model, settings, control, report })
    }

    /// Solves from `point`, or from nothing. With an `observer` the ladder follows the paper's schedule.
    pub(super) fn solve(mut self, point: Option<&Point>, observer: Option<&mut dyn Observer>) -> Solution {
        let start = Instant::now();
        let verdict = self.steps(point, observer).unwrap_or_else(Verdict::Stopped);
        let seconds = &mut self.report.seconds;
        seconds.total = start.elapsed().as_secs_f64();
        seconds.crossover = (seconds.total - seconds.partition - seconds.solve - seconds.certificate).max(0.0);
        Solution { verdict, report: self.report }
    }

    pub(super) fn first_fold(&mut self, original: &Lp) -> Result<FirstFold, Limit> {
        let start = Instant::now();
        let first = FirstFold::find(self.model, original, self.settings, self.control);
        self.report.seconds.partition = start.elapsed().as_secs_f64();
        let first = first?;
        self.report.row_classes = first.partition.folded_rows();
        self.report.column_classes = first.partition.folded_columns();
        self.report.group = first.group;
        Ok(first)
    }

    fn steps(&mut self, point: Option<&Point>, observer: Option<&mut dyn Observer>) -> Result<Verdict, Limit> {
        if let Some(proof) = Proof::crossed_bounds(self.model) {
            return Ok(Verdict::Proved(proof));
        }
        let original = Lp::new(self.model);
        let (first, mut scaling) = rayon::join(|| self.first_fold(&original), || Scaling::choose(&original));
        let wanted =
            |partition: &Partition| is_worthwhile(partition) || (observer.is_some() && !partition.is_discrete());
        let first = Some(first?).filter(|first| wanted(&first.partition));
        let FirstFold { partition, refiner, .. } = first.unwrap_or_else(|| FirstFold::discrete(&original));
        scaling.share_within(&partition);
        let scaled = Scaled { lp: scaling.apply(original.clone()), scaling };
        let folded = fold(&scaled.lp, &partition, Units::Orthonormal);
        let places = match point {
            Some(point) => self.start_from_point(&scaled, (&folded, &partition), point)?,
            None => self.start_from_scratch(&original, &scaled, (&folded, &partition))?,
        };
        let Some(mut refiner) = refiner else { return self.finish(&original, &scaled, places) };
        let (simplex, outcome) = self.clean_up(&folded, &places)?;
        if let Some(proof) = self.prove(&simplex, &outcome, &partition, &scaled.scaling) {
            return Ok(Verdict::Proved(proof));
        }
        if outcome != Outcome::Optimal {
            return self.finish(&original, &scaled, scaled.lp.slack_basis());
        }
        let foot = Level { partition, lp: folded, vertex: simplex.vertex(), families: Vec::new() };
        let (report, control) = (&mut self.report, self.control);
        let top = match observer {
            Some(observer) => {
                paper::climb((&scaled.lp, &scaled.scaling), foot, &mut refiner, observer, report, control)?
            }
            None => ladder::climb(&scaled.lp, foot, &mut refiner, self.settings.regime, report, control)?,
        };
        drop(refiner);
        self.finish(&original, &scaled, top.vertex.places)
    }
}
