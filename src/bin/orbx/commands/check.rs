//! `orbx check`.

use std::time::Instant;

use orbital_crossover::{Basis, Status};
use serde_json::json;

use crate::args::{Check, Folding};
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::summary::Summary;

/// Faults that the text lists.
const LISTED: usize = 20;

pub fn run(context: &mut Context<'_>, args: &Check) -> Result<Code, Failure> {
    let model = context.read_model(&args.input)?;
    let basis = context.read(&args.basis, |reader, name| Basis::read_from(&model, reader, name))?;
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
    faults.iter().take(LISTED).for_each(|fault| summary.line("fault", fault));
    if count > LISTED {
        summary.line("", format!("and {} more", count - LISTED));
    }
    summary.json["faults"] = faults.iter().map(ToString::to_string).collect();
    summary.json["fault_count"] = count.into();
    summary.json["seconds"] = json!({"read": context.read_seconds, "total": start.elapsed().as_secs_f64()});
    context.report(&summary.json, &summary.text());
    Ok(status.into())
}
