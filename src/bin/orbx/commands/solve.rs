//! `orbx solve`, and the steps that `crossover`, `mip` and `explain` share with them.

use std::path::Path;

use orbital_crossover::{Basis, BasisFormat, Matched, Model, Settings, Solution};

use super::table;
use crate::args::{Solve, SolveByMethod, SolveLp};
use crate::contents::Contents;
use crate::context::{Context, Failure};
use crate::delivery::Delivery;
use crate::exit::Code;
use crate::outputs::{self, Output};
use crate::summary::Summary;
use crate::watchdog::{self, Stage};

pub fn run(context: &mut Context<'_>, SolveByMethod { solve, start, method }: &SolveByMethod) -> Result<Code, Failure> {
    let model = open(context, &solve.solve, start.as_deref(), solve.table.as_deref())?;
    table::priced_rows(&model, &solve.prices)?;
    let read = |path| context.read(path, |source| Basis::read_matching(&model, source));
    let start = start.as_deref().map(read).transpose()?;
    let settings = settings(context, &solve.solve, &model)?.method(*method).exact(solve.exact);
    let solution = match &start {
        Some((basis, _)) => orbital_crossover::solve_from(&model, basis, &settings)?,
        None => orbital_crossover::solve(&model, &settings)?,
    };
    report(context, solve, settings, &model, &solution, start.map(|(_, matched)| matched))
}

/// Writes the files, and prints the result.
pub fn report(
    context: &Context<'_>,
    args: &SolveLp,
    settings: Settings,
    model: &Model,
    solution: &Solution,
    start: Option<Matched>,
) -> Result<Code, Failure> {
    let mut summary = summarize(context, model, solution, args.exact);
    if let Some(matched) = start {
        summary.start(matched, solution.report().start_used);
    }
    let (mut delivery, priced) =
        (files(context, &args.solve, model, solution), table::priced_rows(model, &args.prices)?);
    delivery.add(args.table.as_deref().filter(|_| solution.basis().is_some()), |path| {
        watchdog::enter(Stage::Working);
        let ranges = solution.ranges(model, &context.with_time_left(settings.clone()))??;
        let prices = solution.price_ranges(model, &priced, &context.with_time_left(settings))??;
        Ok(table::write(path, model, solution, &ranges, &priced.into_iter().zip(prices).collect())?)
    });
    let failure = delivery.write(&mut summary);
    context.report(&summary);
    Ok(failure.unwrap_or(solution.status().into()))
}

/// Checks the outputs, among them any `table`, and reads the model.
pub fn open(
    context: &mut Context<'_>,
    args: &Solve,
    start: Option<&Path>,
    table: Option<&Path>,
) -> Result<Model, Failure> {
    let inputs = [Some(args.input.model.as_path()), args.folding.partition.as_deref(), start];
    let outputs = [
        Output::new(args.basis.as_deref(), Contents::Basis),
        Output::new(args.solution.as_deref(), Contents::Solution),
        Output::new(table, Contents::Table),
    ];
    outputs::check(context, &outputs, &inputs)?;
    context.read_model(&args.input)
}

pub fn settings(context: &mut Context<'_>, args: &Solve, model: &Model) -> Result<Settings, Failure> {
    Ok(context.settings(model, &args.folding)?.regime(args.regime))
}

/// Adds the basis to a `delivery`, if there is one and it was asked for.
pub fn add_basis<'a>(
    delivery: &mut Delivery<'a>,
    context: &Context<'_>,
    args: &'a Solve,
    model: &'a Model,
    basis: Option<&'a Basis>,
) {
    let Some((name, basis)) = args.basis.as_deref().zip(basis) else { return };
    let format = match args.basis_format {
        Some(format) => format,
        None if context.general.dialect.is_some() && name == Path::new("-") => BasisFormat::Mps,
        None => BasisFormat::for_path(name),
    };
    delivery.add(Some(name), move |path| Ok(basis.write(model, path, format)?));
}

/// The files of an optimal solution.
pub fn files<'a>(context: &Context<'_>, args: &'a Solve, model: &'a Model, solution: &'a Solution) -> Delivery<'a> {
    let mut delivery = Delivery::default();
    add_basis(&mut delivery, context, args, model, solution.basis());
    delivery.add(args.solution.as_deref().filter(|_| solution.basis().is_some()), |path| {
        Ok(solution.write_as(model, path, args.solution_format)?)
    });
    delivery
}

pub fn summarize(context: &Context<'_>, model: &Model, solution: &Solution, exact: bool) -> Summary {
    let mut summary = Summary::new(solution.status());
    summary.number("objective", solution.objective());
    summary.exact(exact, solution.exact_objective());
    summary.relaxation(model);
    if let Some(proof) = solution.proof() {
        summary.proof(model, proof);
    }
    summary.reason(solution.failure());
    summary.report(model, solution.report(), context.read_seconds);
    summary
}
