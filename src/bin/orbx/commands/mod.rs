//! One file for each command.

mod check;
mod compare;
mod conflict;
mod crossover;
mod diagnosis;
mod explain;
mod fold;
mod generate;
mod measure;
mod mip;
mod solve;
mod table;

use clap::CommandFactory;

use crate::args::{Cli, Command};
use crate::context::{Context, Failure};
use crate::exit::Code;
use crate::print;

pub fn run(cli: &Cli) -> Result<Code, Failure> {
    let context = &mut Context::start(&cli.general, !matches!(cli.command, Command::Compare(_)));
    match &cli.command {
        Command::Solve(args) => solve::run(context, args),
        Command::Crossover(args) => crossover::run(context, args),
        Command::Check(args) => check::run(context, args),
        Command::Conflict(args) => conflict::run(context, args),
        Command::Mip(args) => mip::run(context, args),
        Command::Fold(args) => fold::run(context, args),
        Command::Compare(args) => compare::run(context, args),
        Command::Measure(args) => measure::run(context, args),
        Command::Explain(args) => explain::run(context, args),
        Command::Generate(args) => generate::run(context, args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "orbx", &mut script);
            crate::progress::hide();
            print::to_stdout(String::from_utf8_lossy(&script).trim_end());
            Ok(Code::Done)
        }
    }
}
