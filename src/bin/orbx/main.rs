//! `orbx`: the command line of `orbital-crossover`.

mod args;
mod commands;
mod contents;
mod context;
mod delivery;
mod exit;
mod json;
mod machine;
mod memory;
mod outputs;
mod print;
mod progress;
mod spreadsheet;
mod summary;
mod warnings;
mod watchdog;

use clap::Parser;

fn main() {
    let cli = args::Cli::parse();
    memory::configure(matches!(cli.command, args::Command::Solve(_) | args::Command::Crossover(_)));
    if let Some(prefix) = std::env::current_exe().ok().as_deref().and_then(|program| program.ancestors().nth(2)) {
        orbital_crossover::set_hipo_folder(prefix.join("lib/orbx"));
    }
    let code = commands::run(&cli).unwrap_or_else(|error| {
        progress::hide();
        print::to_stderr(&format!("error: {error}"));
        error.downcast_ref::<orbital_crossover::Error>().map_or(exit::Code::BadInput, exit::Code::from)
    });
    exit::now(code)
}
