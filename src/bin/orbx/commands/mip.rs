//! `orbx mip`.

use super::solve;
use crate::args::Mip;
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::summary::Summary;

pub fn run(context: &mut Context<'_>, args: &Mip) -> Result<Code, Failure> {
    let model = solve::open(context, &args.solve, None)?;
    let settings = solve::settings(context, &args.solve, &model)?.method(args.method.into());
    let settings = settings.cold(args.cold).gap(args.gap).node_limit(args.node_limit.unwrap_or(u64::MAX));
    let mip = orbital_crossover::branch_and_bound(&model, &settings)?;
    solve::write_basis(&args.solve, &model, mip.root().basis())?;
    if let Some(path) = args.solve.solution.as_ref().filter(|_| mip.values().is_some()) {
        mip.write(&model, path)?;
    }
    let (mut summary, pivots) = (Summary::new(mip.status()), mip.report().pivots.nodes);
    summary.number("objective", mip.objective());
    summary.number("bound", mip.bound());
    summary.number("gap", mip.gap());
    summary.number("root", mip.root().objective());
    mip.proof().inspect(|proof| summary.proof(&model, proof));
    summary.reason(mip.failure());
    summary.line("nodes", format!("{}, with {pivots} pivots after the root", mip.nodes()));
    summary.report(&model, mip.report(), context.read_seconds);
    (summary.json["nodes"], summary.json["pivots"]["nodes"]) = (mip.nodes().into(), pivots.into());
    context.report(&summary.json, &summary.text());
    Ok(mip.status().into())
}
