//! `orbx mip`.

use orbital_crossover::Point;
use serde_json::json;

use super::solve;
use crate::args::Mip;
use crate::context::{Context, Failure};
use crate::delivery::Delivery;
use crate::exit::Code;
use crate::summary::Summary;

pub fn run(context: &mut Context<'_>, args: &Mip) -> Result<Code, Failure> {
    let model = solve::open(context, &args.solve, args.start.as_deref(), None)?;
    let read = |path| context.read(path, |reader, name| Point::read_from(&model, reader, name));
    let start = args.start.as_deref().map(read).transpose()?;
    if !model.integrality().contains(&true) {
        log::warn!("the model has no integer column, so this is only its LP");
    }
    let settings = solve::settings(context, &args.solve, &model)?.method(args.method.into());
    let settings = settings.cold(args.cold).gap(args.gap).node_limit(args.node_limit.unwrap_or(u64::MAX));
    let settings = settings.fold_nodes(!args.no_folded_nodes);
    let mip = match &start {
        Some(start) => orbital_crossover::branch_and_bound_from(&model, start, &settings)?,
        None => orbital_crossover::branch_and_bound(&model, &settings)?,
    };
    let (mut summary, pivots) = (Summary::new(mip.status()), mip.report().pivots.nodes);
    summary.number("objective", mip.objective());
    summary.number("bound", mip.bound());
    summary.number("gap", mip.gap());
    summary.number("root", mip.root().objective());
    mip.proof().inspect(|proof| summary.proof(&model, proof));
    summary.reason(mip.failure());
    summary.line("nodes", format!("{}, with {pivots} pivots after the root", mip.nodes()));
    let tally = mip.tally();
    if tally.pruned + tally.fixed + tally.folded + tally.cuts > 0 {
        let pruned = format!("{} nodes pruned, {} bounds tightened", tally.pruned, tally.fixed);
        summary.line("symmetry", format!("{pruned}, {} nodes folded, {} cuts", tally.folded, tally.cuts));
    }
    summary.json["symmetry"] =
        json!({"pruned_nodes": tally.pruned, "fixings": tally.fixed, "folded_nodes": tally.folded, "cuts": tally.cuts});
    summary.report(&model, mip.report(), context.read_seconds);
    (summary.json["nodes"], summary.json["pivots"]["nodes"]) = (mip.nodes().into(), pivots.into());
    summary.json["pivots"]["probing"] = tally.probing_pivots.into();
    let mut delivery = Delivery::default();
    solve::add_basis(&mut delivery, context, &args.solve, &model, mip.root().basis());
    delivery
        .add(args.solve.solution.as_deref().filter(|_| mip.values().is_some()), |path| Ok(mip.write(&model, path)?));
    let failure = delivery.write(&mut summary);
    context.report(&summary.json, &summary.text());
    Ok(failure.unwrap_or(mip.status().into()))
}
