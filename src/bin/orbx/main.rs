//! `orbx`: the command line of `orbital-crossover`.

mod args;
mod commands;
mod context;
mod csv;
mod exit;
mod memory;
mod outputs;
mod print;
mod progress;
mod summary;
mod watchdog;

use clap::Parser;

fn main() {
    let cli = args::Cli::parse();
    memory::configure();
    let code = commands::run(&cli).unwrap_or_else(|error| {
        progress::hide();
        print::to_stderr(&format!("error: {error}"));
        match error.downcast_ref() {
            Some(orbital_crossover::Error::Failed(_)) => exit::Code::Rejected,
            _ => exit::Code::BadInput,
        }
    });
    exit::now(code)
}
