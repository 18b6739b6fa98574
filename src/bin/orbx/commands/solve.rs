//! `orbx solve`, and the steps that `crossover`, `mip` and `explain` share with them.

use std::path::Path;

use orbital_crossover::{Basis, BasisFormat, Matched, Model, Regime, Settings, Solution};

use super::table;
use crate::args::{self, Solve, SolveByMethod, SolveLp};
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::outputs;
use crate::summary::Summary;
use crate::watchdog::{self, Stage};

pub fn run(context: &mut Context<'_>, SolveByMethod { solve, start, method }: &SolveByMethod) -> Result<Code, Failure> {
    let model = open(context, &solve.solve, start.as_deref(), solve.table.as_deref())?;
    let read = |path| context.read(path, |reader, name| Basis::read_matching_from(&model, reader, name));
    let start = start.as_deref().map(read).transpose()?;
    let settings = settings(context, &solve.solve, &model)?.method((*method).into()).exact(solve.exact);
    let solution = match &start {
        Some((basis, _)) => orbital_crossover::solve_from(&model, basis, &settings)?,
        None => orbital_crossover::solve(&model, &settings)?,
    };
    report(context, (solve, settings), &model, &solution, start.map(|(_, matched)| matched))
}

/// Writes the files, and prints the result.
pub fn report(
    context: &Context<'_>,
    (args, settings): (&SolveLp, Settings),
    model: &Model,
    solution: &Solution,
    start: Option<Matched>,
) -> Result<Code, Failure> {
    let mut summary = conclude(context, &args.solve, model, solution, args.exact)?;
    start.inspect(|&matched| summary.start(matched, solution.report().start_used));
    if let Some(path) = args.table.as_ref().filter(|_| solution.basis().is_some()) {
        watchdog::enter(Stage::Working);
        match solution.ranges(model, &context.with_time_left(settings))? {
            Ok(ranges) => table::write(outputs::path(path), model, solution, &ranges)?,
            Err(limit) => return Ok(context.stopped(limit)),
        }
    }
    context.report(&summary.json, &summary.text());
    Ok(solution.status().into())
}

/// Checks the outputs, among them any `table`, and reads the model.
pub fn open(
    context: &mut Context<'_>,
    args: &Solve,
    start: Option<&Path>,
    table: Option<&Path>,
) -> Result<Model, Failure> {
    let inputs = [Some(args.input.model.as_path()), args.folding.partition.as_deref(), start];
    outputs::check(context, &[args.basis.as_deref(), args.solution.as_deref(), table], &inputs)?;
    context.read_model(&args.input)
}

pub fn settings(context: &mut Context<'_>, args: &Solve, model: &Model) -> Result<Settings, Failure> {
    Ok(context.settings(model, &args.folding)?.regime(match args.regime {
        Some(args::Regime::Dense) => Regime::Dense,
        Some(args::Regime::Sparse) => Regime::Sparse,
        None => Regime::Automatic,
    }))
}

pub fn write_basis(context: &Context<'_>, args: &Solve, model: &Model, basis: Option<&Basis>) -> Result<(), Failure> {
    watchdog::enter(Stage::Writing);
    let Some((path, basis)) = args.basis.as_ref().zip(basis) else { return Ok(()) };
    let format = match args.basis_format {
        Some(args::BasisFormat::Highs) => BasisFormat::Highs,
        Some(args::BasisFormat::Mps) => BasisFormat::Mps,
        None if context.dialect().is_some() && path == Path::new("-") => BasisFormat::Mps,
        None => BasisFormat::for_path(path),
    };
    Ok(basis.write(model, outputs::path(path), format)?)
}

/// Writes the files of an optimal solution, and sums the run up.
pub fn conclude(
    context: &Context<'_>,
    args: &Solve,
    model: &Model,
    solution: &Solution,
    exact: bool,
) -> Result<Summary, Failure> {
    write_basis(context, args, model, solution.basis())?;
    if let Some(path) = args.solution.as_ref().filter(|_| solution.basis().is_some()) {
        solution.write(model, outputs::path(path))?;
    }
    let mut summary = Summary::new(solution.status());
    summary.number("objective", solution.objective());
    summary.exact(exact, solution.exact_objective());
    solution.proof().inspect(|proof| summary.proof(model, proof));
    summary.reason(solution.failure());
    summary.report(model, solution.report(), context.read_seconds);
    Ok(summary)
}
