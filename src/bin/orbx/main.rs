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
use orbital_crossover::{Route, load_hipo};

fn main() {
    let cli = args::Cli::parse();
    memory::configure(matches!(cli.command, args::Command::Solve(_) | args::Command::Crossover(_)));
    // The library starts threads and reserves memory, so it is loaded only where it is asked for.
    if cli.command.route() == Some(Route::Hipo)
        && let Some(prefix) = std::env::current_exe().ok().as_deref().and_then(|program| program.ancestors().nth(2))
    {
        load_hipo(prefix.join("lib/orbx"));
    }
    let code = commands::run(&cli).unwrap_or_else(|error| {
        progress::hide();
        print::to_stderr(&format!("error: {error}"));
        error.downcast_ref::<orbital_crossover::Error>().map_or(exit::Code::BadInput, exit::Code::from)
    });
    exit::now(code)
}
