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
use crate::highs::{Algorithm, Answer, Ending};
use crate::lp::Lp;
use crate::model::{Basis, Error, Model, Point, Report, Settings, Status};
use crate::runtime::{Control, Limit};
use crate::solve::{Solution, crossover, solve};
use crate::symmetry::{ClassUnits, FirstFold, fold, unfold};

/// A way to an optimal basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// [`solve`].
    Orbx,
    /// HiGHS's barrier, IPX, with its crossover.
    Barrier,
    /// HiGHS's simplex.
    Simplex,
    /// HiGHS's barrier on the folded LP, and its crossover from the unfolded point. The fold is ours, and is not timed.
    Fold,
    /// [`crossover`] from HiGHS's barrier point, which is not timed.
    OrbxCrossover,
    /// HiGHS's crossover from the same point.
    HighsCrossover,
    /// As [`Fold`](Self::Fold), with HiGHS's simplex on the folded LP.
    FoldSimplex,
    /// HiGHS's crossover inside its barrier's own run, to the final basis. It works on the presolved LP and from the
    /// barrier's last factors, and is often far faster than [`HighsCrossover`](Self::HighsCrossover).
    NativeCrossover,
}

/// One timed run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// How it ended. A basis of HiGHS's is optimal only if it passes our certificate, which is not timed. A
    /// crossover for which the barrier found no point in time has failed, in 0 seconds.
    pub status: Status,
    /// The objective of the basis, if it has one.
    pub objective: Option<f64>,
    /// The time, or 0 for a run that a limit ended. HiGHS's crossover is timed through the simplex that cleans up after
    /// it, and ours through the certificate.
    pub seconds: f64,
    /// The figures of one of our own runs.
    pub report: Option<Report>,
    /// Whether this is a crossover for which the barrier found no point, so that nothing was timed.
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

/// The point at which HiGHS's barrier ends with its crossover off, if it reaches one within the limits.
///
/// # Errors
/// Invalid settings.
pub fn barrier_point(model: &Model, settings: &Settings) -> Result<Option<Point>, Error> {
    let found = interior_point(&Lp::new(model), &settings.start()?).ok().flatten();
    Ok(found.map(|found| found.point(model)))
}

/// Values and reduced costs as HiGHS gives them. Its crossover would be slowed by the noise of computing them again.
struct Interior {
    values: Vec<f64>,
    reduced: Vec<f64>,
}

impl Interior {
    fn point(&self, model: &Model) -> Point {
        let duals: Vec<f64> = self.reduced[model.columns()..].iter().map(|y| model.sense.sign() * y).collect();
        Point::new(&self.values).with_duals(&duals)
    }
}

fn interior_point(lp: &Lp, control: &Control) -> Result<Option<Interior>, Limit> {
    let Answer { ending, values, reduced, .. } = highs::barrier_point(lp, control)?;
    let found = values.zip(reduced).filter(|_| !matches!(ending, Ending::Infeasible | Ending::Unbounded));
    Ok(found.map(|(values, reduced)| Interior { values, reduced }))
}

/// Times one method on `model`'s LP, in this process and on the settings' threads. The time limit applies to the timed
/// part, and again to what comes before it and after it. HiGHS is timed without callbacks, so after a cancel its
/// thread runs on in the background, up to the time limit.
///
/// # Errors
/// Invalid settings.
pub fn measure(model: &Model, method: Method, settings: &Settings) -> Result<Measurement, Error> {
    FirstFold::validate(model, settings)?;
    let (lp, threads, control) = (Lp::new(model), settings.thread_count(), settings.start()?);
    let native = match method {
        Method::Orbx => return Ok(solve(model, settings)?.into()),
        Method::Barrier => highs::time_native(&lp, Algorithm::BarrierWithCrossover, threads, &control),
        Method::Simplex => highs::time_native(&lp, Algorithm::Simplex, threads, &control),
        Method::Fold => fold_then_native_crossover(model, &lp, Algorithm::BarrierWithCrossover, settings, &control),
        Method::FoldSimplex => fold_then_native_crossover(model, &lp, Algorithm::Simplex, settings, &control),
        Method::NativeCrossover => match highs::time_own_crossover(&lp, threads, &control).transpose() {
            Some(timed) => timed,
            None => return Ok(Measurement::without_point()),
        },
        Method::OrbxCrossover | Method::HighsCrossover => match interior_point(&lp, &control) {
            Ok(None) | Err(Limit::Time) => return Ok(Measurement::without_point()),
            Ok(Some(found)) if method == Method::OrbxCrossover => {
                return Ok(crossover(model, &found.point(model), settings)?.into());
            }
            Ok(Some(Interior { values, reduced })) => {
                highs::time_native(&lp, Algorithm::CrossoverFrom(values, reduced), threads, &settings.start()?)
            }
            Err(limit) => Err(limit),
        },
    };
    settings.run(model, |control| {
        let judged = native.and_then(|(answer, seconds)| judge(model, &answer, seconds, settings, control));
        Ok(judged.unwrap_or_else(|limit| Measurement::without_result(Status::Limit(limit))))
    })
}

fn fold_then_native_crossover(
    model: &Model,
    lp: &Lp,
    algorithm: Algorithm,
    settings: &Settings,
    control: &Control,
) -> Result<(Answer, f64), Limit> {
    let (partition, threads) = (FirstFold::find(model, lp, settings, control)?.partition, settings.thread_count());
    let folded = fold(lp, &partition, ClassUnits::Plain);
    let (answer, solving) = highs::time_native(&folded, algorithm, threads, control)?;
    let Answer { ending: Ending::Optimal, values: Some(values), reduced: Some(reduced), .. } = &answer else {
        return Ok((Answer { statuses: None, ..answer }, solving));
    };
    let values = partition.class_of[..lp.columns()].iter().map(|&class| values[class as usize]).collect();
    let roots = partition.sizes.iter().map(|&size| f64::from(size).sqrt());
    let reduced: Vec<f64> = reduced.iter().zip(roots).map(|(d, root)| d / root).collect();
    let (answer, crossing) =
        highs::time_native(lp, Algorithm::CrossoverFrom(values, unfold(&reduced, &partition)), threads, control)?;
    Ok((answer, solving + crossing))
}

fn judge(
    model: &Model,
    answer: &Answer,
    seconds: f64,
    settings: &Settings,
    control: &Control,
) -> Result<Measurement, Limit> {
    let (status, objective) = match (answer.ending, &answer.statuses) {
        (Ending::Infeasible, _) => (Status::Infeasible, None),
        (Ending::Unbounded, _) => (Status::Unbounded, None),
        (_, None) => (Status::Failed, None),
        (_, Some(statuses)) => {
            let certificate = certify(model, &Basis::from_statuses(statuses, model.columns()), settings, control)?;
            (if certificate.is_optimal() { Status::Optimal } else { Status::Failed }, certificate.objective())
        }
    };
    Ok(Measurement { status, objective, seconds, report: None, lacks_point: false })
}
