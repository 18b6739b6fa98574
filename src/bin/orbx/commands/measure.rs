//! `orbx measure`: one run of `orbx compare`, in a process of its own.

use orbital_crossover::Route;
use orbital_crossover::compare::{self, Method};
use serde::Serialize;

use crate::args::{Measure, spelling};
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::summary::Summary;
use crate::{json, machine};

/// The status of a crossover for which the solver reached no point.
pub const NO_POINT: &str = "no point";

/// Here `method` and `seconds` are those of the comparison.
#[derive(Serialize)]
struct Measured {
    method: String,
    seconds: Option<f64>,
    peak_bytes: Option<u64>,
}

/// What a solve's own summary has under those two keys.
#[derive(Serialize)]
struct OwnRun {
    highs_method: Option<String>,
    phases: json::Seconds,
}

pub fn run(context: &mut Context<'_>, args: &Measure) -> Result<Code, Failure> {
    let model = context.read_model(&args.input)?;
    let settings = context.settings(&model, &args.folding)?.method(args.route).time_limit(args.allowance);
    let measurement = compare::measure_from(&model, args.method, args.point, &settings)?;
    let mut summary = Summary::new(measurement.status);
    summary.number("objective", measurement.objective);
    if let Some(report) = &measurement.report {
        summary.report(&model, report, context.read_seconds);
        let figures = json::Figures::of(report, context.read_seconds);
        summary.add(OwnRun { highs_method: figures.method, phases: figures.seconds });
    }
    if args.method == Method::Fold {
        summary.set("highs_method", if args.route == Route::Simplex { "simplex" } else { "barrier" });
    }
    if measurement.lacks_point {
        summary.set("status", NO_POINT);
    }
    summary.add(Measured {
        method: spelling(&args.method),
        seconds: (!measurement.lacks_point).then_some(measurement.seconds),
        peak_bytes: machine::peak_bytes(),
    });
    context.report(&summary);
    Ok(Code::Done)
}
