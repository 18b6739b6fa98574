//! `orbx mip`.

use orbital_crossover::Point;
use serde::Serialize;

use super::solve;
use crate::args::Mip;
use crate::context::{Context, Failure};
use crate::delivery::Delivery;
use crate::exit::Code;
use crate::json;
use crate::summary::Summary;

#[derive(Serialize)]
struct Search {
    nodes: u64,
    symmetry: UseOfSymmetry,
    pivots: Pivots,
}

#[derive(Serialize)]
struct UseOfSymmetry {
    pruned_nodes: u64,
    fixings: u64,
    folded_nodes: u64,
    cuts: u64,
}

#[derive(Serialize)]
struct Pivots {
    #[serde(flatten)]
    root: json::Pivots,
    nodes: u64,
    probing: u64,
}

pub fn run(context: &mut Context<'_>, args: &Mip) -> Result<Code, Failure> {
    let model = solve::open(context, &args.solve, args.start.as_deref(), None)?;
    let read = |path| context.read(path, |source| Point::read(&model, source));
    let start = args.start.as_deref().map(read).transpose()?;
    if !model.integrality().contains(&true) {
        log::warn!("the model has no integer column, so this is only its LP");
    }
    let settings = solve::settings(context, &args.solve, &model)?.method(args.method);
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
    if let Some(proof) = mip.proof() {
        summary.proof(&model, proof);
    }
    summary.reason(mip.failure());
    summary.line("nodes", format!("{}, with {pivots} pivots after the root", mip.nodes()));
    let tally = mip.tally();
    if tally.pruned + tally.fixed + tally.folded + tally.cuts > 0 {
        let pruned = format!("{} nodes pruned, {} bounds tightened", tally.pruned, tally.fixed);
        summary.line("symmetry", format!("{pruned}, {} nodes folded, {} cuts", tally.folded, tally.cuts));
    }
    summary.report(&model, mip.report(), context.read_seconds);
    summary.add(Search {
        nodes: mip.nodes(),
        symmetry: UseOfSymmetry {
            pruned_nodes: tally.pruned,
            fixings: tally.fixed,
            folded_nodes: tally.folded,
            cuts: tally.cuts,
        },
        pivots: Pivots { root: mip.report().pivots.into(), nodes: pivots, probing: tally.probing_pivots },
    });
    let mut delivery = Delivery::default();
    solve::add_basis(&mut delivery, context, &args.solve, &model, mip.root().basis());
    delivery
        .add(args.solve.solution.as_deref().filter(|_| mip.values().is_some()), |path| Ok(mip.write(&model, path)?));
    let failure = delivery.write(&mut summary);
    context.report(&summary);
    Ok(failure.unwrap_or(mip.status().into()))
}
