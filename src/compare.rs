//! Timing this crate beside HiGHS.
//!
//! ```
//! use orbital_crossover::compare::{Method, measure};
//! use orbital_crossover::{Settings, generate};
//!
//! let (model, settings) = (generate("cov-8-4-3")?, Settings::default());
//! let ours = measure(&model, Method::Orbx, &settings)?;
//! let theirs = measure(&model, Method::Barrier, &settings)?;
//! assert_eq!(ours.status, theirs.status);
//! # Ok::<(), orbital_crossover::Error>(())
//! ```

use crate::certify::certify;
use crate::highs;
use crate::highs::{Algorithm, Answer, Ending, Interior, Timed};
use crate::lp::Lp;
use crate::model::{Basis, Error, Model, Point, Report, Route, Settings, Status, words};
use crate::runtime::{Control, Limit};
use crate::solve::{Solution, crossover, solve};
use crate::symmetry::{ClassUnits, FirstFold, fold, unfold};

/// A way to an optimal basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Method {
    /// [`solve`].
    Orbx,
    /// HiGHS's barrier, IPX, with its crossover.
    Barrier,
    /// HiGHS's simplex.
    Simplex,
    /// HiGHS's barrier on the folded LP, or under [`Route::Simplex`] its simplex, and then its crossover from the
    /// unfolded point. The fold is ours, and is not timed.
    Fold,
    /// [`crossover`] from the point of a [`PointSolver`], which is not timed.
    OrbxCrossover,
    /// HiGHS's crossover from the same point.
    HighsCrossover,
    /// HiGHS's crossover inside its barrier's own run, to the final basis. It works on the presolved LP and from the
    /// barrier's last factors, and is often far faster than [`HighsCrossover`](Self::HighsCrossover).
    NativeCrossover,
    /// HiGHS's barrier HiPO, with its crossover. It needs [its library](crate::load_hipo).
    Hipo,
}

impl Method {
    /// Whether it can run in this process, as all but [`Hipo`](Self::Hipo) always can.
    pub fn is_available(self) -> bool {
        self != Self::Hipo || highs::has_hipo()
    }
}

words!(Method, "method":
    "orbx" => Orbx: "orbx solve",
    "ipm" => Barrier: "HiGHS's barrier, IPX, with its crossover",
    "hipo" => Hipo: "HiGHS's barrier HiPO, with its crossover",
    "simplex" => Simplex: "HiGHS's simplex",
    "fold" => Fold: "A fold, the faster of HiGHS's barrier and simplex on the folded LP, then HiGHS's crossover",
    "orbx-crossover" => OrbxCrossover: "Our crossover alone, from a point of HiGHS's",
    "highs-crossover" => HighsCrossover: "HiGHS's crossover alone, from the same point",
    "native-crossover" => NativeCrossover: "HiGHS's crossover inside its barrier's own run, to the final basis",
);

/// Which of HiGHS's solvers makes the point that two crossovers start from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointSolver {
    /// Its barrier, IPX.
    Barrier,
    /// Its first-order method, to a relative error of 1e-4.
    Pdlp,
}

words!(PointSolver, "point":
    "barrier" => Barrier: "The barrier IPX",
    "pdlp" => Pdlp: "The first-order method, to a relative error of 1e-4",
);

/// One timed run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// How it ended. A basis of HiGHS's is optimal only if it passes our certificate, which is not timed. A
    /// crossover for which the solver found no point in time has failed, in 0 seconds.
    pub status: Status,
    /// The objective of the basis, if it has one.
    pub objective: Option<f64>,
    /// The time, or 0 for a run that a limit ended. HiGHS's crossover is timed through the simplex that cleans up after
    /// it, and ours through the certificate.
    pub seconds: f64,
    /// The figures of one of our own runs.
    pub report: Option<Report>,
    /// Whether this is a crossover for which the solver found no point, so that nothing was timed.
    pub lacks_point: bool,
}

impl Measurement {
    fn without_result(status: Status) -> Self {
        Self { status, objective: None, seconds: 0.0, report: None, lacks_point: false }
    }

    fn without_point() -> Self {
        Self { lacks_point: true, ..Self::without_result(Status::Failed) }
    }
}

impl From<Solution> for Measurement {
    fn from(solution: Solution) -> Self {
        if let status @ Status::Limit(_) = solution.status() {
            return Self::without_result(status);
        }
        let report = solution.report();
        Self {
            status: solution.status(),
            objective: solution.objective(),
            seconds: report.seconds.total,
            report: Some(report.clone()),
            lacks_point: false,
        }
    }
}

/// The version of HiGHS that is linked in.
pub fn highs_version() -> String {
    highs::version()
}

/// The point at which HiGHS's barrier ends with its crossover off, unless a limit comes first. It is `None` if the
/// barrier ends with no point, as on an infeasible model.
///
/// # Errors
/// Invalid settings.
pub fn barrier_point(model: &Model, settings: &Settings) -> Result<Result<Option<Point>, Limit>, Error> {
    let found = interior_point(&Lp::new(model), PointSolver::Barrier, &settings.start()?);
    Ok(found.map(|found| found.map(|interior| point_of(model, &interior))))
}

fn point_of(model: &Model, interior: &Interior) -> Point {
    let duals: Vec<f64> = interior.reduced[model.columns()..].iter().map(|y| model.sense.sign() * y).collect();
    Point::new(&interior.values).with_duals(&duals)
}

fn interior_point(lp: &Lp, solver: PointSolver, control: &Control) -> Result<Option<Interior>, Limit> {
    let Answer { ending, values, reduced, .. } = match solver {
        PointSolver::Barrier => highs::barrier_point(lp, control)?,
        PointSolver::Pdlp => highs::pdlp_point(lp, control)?,
    };
    let found = values.zip(reduced).filter(|_| !matches!(ending, Ending::Infeasible | Ending::Unbounded));
    Ok(found.map(|(values, reduced)| Interior { values, reduced }))
}

/// Times one method on `model`'s LP, in this process and on the settings' threads. The time limit applies to the timed
/// part, and again to what comes before it and after it. HiGHS is timed without callbacks, so after a cancel its
/// thread runs on in the background, up to the time limit.
///
/// # Errors
/// Invalid settings, or a method that is not available.
pub fn measure(model: &Model, method: Method, settings: &Settings) -> Result<Measurement, Error> {
    measure_from(model, method, PointSolver::Barrier, settings)
}

/// The same as [`measure`], with this `solver`'s point for the two crossovers that take one.
///
/// # Errors
/// Invalid settings, or a method that is not available.
pub fn measure_from(
    model: &Model,
    method: Method,
    solver: PointSolver,
    settings: &Settings,
) -> Result<Measurement, Error> {
    FirstFold::validate(model, settings)?;
    let (lp, threads, control) = (Lp::new(model), settings.thread_count(), settings.start()?);
    let native = match method {
        Method::Orbx => return Ok(solve(model, settings)?.into()),
        Method::Barrier => highs::time_native(&lp, Algorithm::BarrierWithCrossover, threads, &control),
        Method::Hipo if !method.is_available() => return Err(Error::Invalid("HiPO's library is not loaded".into())),
        Method::Hipo => highs::time_native(&lp, Algorithm::HipoWithCrossover, threads, &control),
        Method::Simplex => highs::time_native(&lp, Algorithm::Simplex, threads, &control),
        Method::Fold => fold_then_native_crossover(model, &lp, settings, &control),
        Method::NativeCrossover => match highs::time_own_crossover(&lp, threads, &control).transpose() {
            Some(timed) => timed,
            None => return Ok(Measurement::without_point()),
        },
        Method::OrbxCrossover | Method::HighsCrossover => match interior_point(&lp, solver, &control) {
            Ok(None) | Err(Limit::Time) => return Ok(Measurement::without_point()),
            Ok(Some(found)) if method == Method::OrbxCrossover => {
                return Ok(crossover(model, &point_of(model, &found), settings)?.into());
            }
            Ok(Some(found)) => highs::time_native(&lp, Algorithm::CrossoverFrom(found), threads, &settings.start()?),
            Err(limit) => Err(limit),
        },
    };
    settings.run(model, |control| {
        let judged = native.and_then(|timed| judge(model, &timed, settings, control));
        Ok(judged.unwrap_or_else(|limit| Measurement::without_result(Status::Limit(limit))))
    })
}

fn fold_then_native_crossover(model: &Model, lp: &Lp, settings: &Settings, control: &Control) -> Result<Timed, Limit> {
    let (partition, threads) = (FirstFold::find(model, lp, settings, control)?.partition, settings.thread_count());
    let folded = fold(lp, &partition, ClassUnits::Plain);
    let algorithm = if settings.route == Route::Simplex { Algorithm::Simplex } else { Algorithm::BarrierWithCrossover };
    let Timed { answer, seconds: solving } = highs::time_native(&folded, algorithm, threads, control)?;
    let Answer { ending: Ending::Optimal, values: Some(values), reduced: Some(reduced), .. } = &answer else {
        return Ok(Timed { answer: Answer { statuses: None, ..answer }, seconds: solving });
    };
    let values = partition.class_of[..lp.columns()].iter().map(|&class| values[class as usize]).collect();
    let roots = partition.sizes.iter().map(|&size| f64::from(size).sqrt());
    let reduced: Vec<f64> = reduced.iter().zip(roots).map(|(d, root)| d / root).collect();
    let unfolded = Interior { values, reduced: unfold(&reduced, &partition) };
    let crossing = highs::time_native(lp, Algorithm::CrossoverFrom(unfolded), threads, control)?;
    Ok(Timed { seconds: solving + crossing.seconds, ..crossing })
}

fn judge(model: &Model, timed: &Timed, settings: &Settings, control: &Control) -> Result<Measurement, Limit> {
    let (status, objective) = match (timed.answer.ending, &timed.answer.statuses) {
        (Ending::Infeasible, _) => (Status::Infeasible, None),
        (Ending::Unbounded, _) => (Status::Unbounded, None),
        (_, None) => (Status::Failed, None),
        (_, Some(statuses)) => {
            let certificate = certify(model, &Basis::from_statuses(statuses, model.columns()), settings, control)?;
            (if certificate.is_optimal() { Status::Optimal } else { Status::Failed }, certificate.objective())
        }
    };
    Ok(Measurement { status, objective, seconds: timed.seconds, report: None, lacks_point: false })
}
