//! `orbx measure`: one run of `orbx compare`, in a process of its own.

use orbital_crossover::compare::{self, Method};
use serde_json::Value;

use crate::args::{self, Measure};
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::summary::Summary;

/// The status of a crossover for which the barrier reached no point.
pub const NO_POINT: &str = "no point";

pub fn run(context: &mut Context<'_>, args: &Measure) -> Result<Code, Failure> {
    let model = context.read_model(&args.input)?;
    let method = match args.method {
        args::Method::Orbx => Method::Orbx,
        args::Method::Ipm => Method::Barrier,
        args::Method::Simplex => Method::Simplex,
        args::Method::Fold if matches!(args.route, args::Route::Simplex) => Method::FoldSimplex,
        args::Method::Fold => Method::Fold,
        args::Method::OrbxCrossover => Method::OrbxCrossover,
        args::Method::HighsCrossover => Method::HighsCrossover,
        args::Method::NativeCrossover => Method::NativeCrossover,
    };
    let settings = context.settings(&model, &args.folding)?.method(args.route.into()).time_limit(args.allowance);
    let measurement = compare::measure(&model, method, &settings)?;
    let mut summary = Summary::new(measurement.status);
    summary.number("objective", measurement.objective);
    if let Some(report) = &measurement.report {
        summary.report(&model, report, context.read_seconds);
        summary.json["highs_method"] = summary.json["method"].take();
        summary.json["phases"] = summary.json["seconds"].take();
    }
    match method {
        Method::Fold => summary.json["highs_method"] = "barrier".into(),
        Method::FoldSimplex => summary.json["highs_method"] = "simplex".into(),
        _ => {}
    }
    summary.json["method"] = args::spelling(&args.method).into();
    summary.json["seconds"] = measurement.seconds.into();
    if measurement.lacks_point {
        (summary.json["status"], summary.json["seconds"]) = (NO_POINT.into(), Value::Null);
    }
    summary.json["peak_bytes"] = peak_bytes().into();
    context.report(&summary.json, &summary.text());
    Ok(Code::Done)
}

/// The most memory that this process has held, where the system tells.
fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
