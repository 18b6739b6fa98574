//! `orbx mip`.

use orbital_crossover::{Point, Searcher};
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
    found_by: Option<String>,
    proved_by: Option<String>,
    nodes: u64,
    highs_nodes: u64,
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
    let settings = settings.fold_nodes(!args.no_folded_nodes).search(args.search).absolute_gap(args.absolute_gap);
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
    for (title, searcher) in [("found by", mip.found_by()), ("proved by", mip.proved_by())] {
        if let Some(searcher) = searcher {
            summary.line(title, if searcher == Searcher::Highs { "HiGHS's search" } else { "our search" });
        }
    }
    let tally = mip.tally();
    let theirs = if tally.highs_nodes > 0 { format!(", {} of them HiGHS's", tally.highs_nodes) } else { String::new() };
    summary.line("nodes", format!("{}{theirs}, with {pivots} pivots of ours after the root", mip.nodes()));
    if tally.pruned + tally.fixed + tally.folded + tally.cuts > 0 {
        let pruned = format!("{} nodes pruned, {} bounds tightened", tally.pruned, tally.fixed);
        summary.line("symmetry", format!("{pruned}, {} nodes folded, {} cuts", tally.folded, tally.cuts));
    }
    summary.report(&model, mip.report(), context.read_seconds);
    summary.add(Search {
        found_by: mip.found_by().map(|searcher| searcher.to_string()),
        proved_by: mip.proved_by().map(|searcher| searcher.to_string()),
        nodes: mip.nodes(),
        highs_nodes: tally.highs_nodes,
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
    delivery.add(args.solve.solution.as_deref().filter(|_| mip.values().is_some()), |path| {
        Ok(mip.write_as(&model, path, args.solve.solution_format)?)
    });
    let failure = delivery.write(&mut summary);
    context.report(&summary);
    Ok(failure.unwrap_or(mip.status().into()))
}
