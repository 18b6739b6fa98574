//! `orbx check`.

use std::time::Instant;

use orbital_crossover::{Basis, Status};
use serde::Serialize;

use crate::args::{Check, Folding};
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::summary::Summary;

/// Faults that the text lists.
const LISTED: usize = 20;

#[derive(Serialize)]
struct Findings {
    faults: Vec<String>,
    fault_count: usize,
    seconds: Seconds,
}

#[derive(Serialize)]
struct Seconds {
    read: f64,
    total: f64,
}

pub fn run(context: &mut Context<'_>, args: &Check) -> Result<Code, Failure> {
    let model = context.read_model(&args.input)?;
    let basis = context.read(&args.basis, |source| Basis::read(&model, source))?;
    let (settings, start) = (context.settings(&model, &Folding::default())?.exact(args.exact), Instant::now());
    let certificate = orbital_crossover::check(&model, &basis, &settings)?;
    let status = match certificate.limit() {
        Some(limit) => Status::Limit(limit),
        None if certificate.is_optimal() => Status::Optimal,
        None => Status::Failed,
    };
    let mut summary = Summary::new(status);
    summary.number("objective", certificate.objective());
    summary.exact(args.exact, certificate.exact_objective());
    summary.relaxation(&model);
    summary.size(&model);
    summary.errors(certificate.primal_error(), certificate.dual_error());
    let (faults, count) = (certificate.faults(), certificate.fault_count());
    for fault in faults.iter().take(LISTED) {
        summary.line("fault", fault);
    }
    if count > LISTED {
        summary.line("", format!("and {} more", count - LISTED));
    }
    summary.add(Findings {
        faults: faults.iter().map(ToString::to_string).collect(),
        fault_count: count,
        seconds: Seconds { read: context.read_seconds, total: start.elapsed().as_secs_f64() },
    });
    context.report(&summary);
    Ok(status.into())
}
