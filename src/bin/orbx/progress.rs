//! The progress bar, which shows only on a terminal, and the log lines that pass above it.

use std::io::{IsTerminal, Write};
use std::sync::OnceLock;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use log::{Level, LevelFilter};
use orbital_crossover::{Phase, Progress, printable};

use crate::print::number;

static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// Installs the logger, and the bar unless the run is quiet or verbose.
pub fn install(quiet: bool, verbose: bool) {
    let level = match (quiet, verbose) {
        (true, _) => LevelFilter::Error,
        (_, true) => LevelFilter::Debug,
        _ => LevelFilter::Warn,
    };
    let mut logger = env_logger::Builder::new();
    logger.parse_env(env_logger::Env::new().filter_or("ORBX_LOG", format!("orbital_crossover={level},orbx={level}")));
    logger.format(|out, record| {
        // The next update of the bar draws it again, below this line.
        let erase = if BAR.get().is_some() { "\r\x1B[2K" } else { "" };
        let kind = if record.level() <= Level::Warn { "warning: " } else { "" };
        writeln!(out, "{erase}{kind}{}", printable(&record.args().to_string()))
    });
    crate::warnings::install(logger.build());
    if !quiet && !verbose && std::io::stderr().is_terminal() {
        BAR.get_or_init(ProgressBar::new_spinner).enable_steady_tick(Duration::from_millis(100));
    }
}

/// Shows a step, with a bar if its `total` is known.
pub fn show(step: &str, done: u64, total: u64) {
    let Some(bar) = BAR.get() else { return };
    let template = if total > 0 {
        "{spinner} {elapsed:>3} [{bar:30}] {pos}/{len} {wide_msg}"
    } else {
        "{spinner} {elapsed:>3} {wide_msg}"
    };
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("=> "));
    }
    bar.set_length(total);
    bar.set_position(done);
    bar.set_message(printable(step));
}

pub fn follow(progress: Progress) {
    let step = match progress.phase {
        Phase::Partition => "searching for symmetry",
        Phase::Solve => "HiGHS is solving",
        Phase::Crossover if progress.total > 0 => "classes unfolded",
        Phase::Crossover => "crossing over",
        Phase::Branch => &standing(progress),
        _ => "certifying",
    };
    show(step, progress.done, progress.total);
}

/// The incumbent, the bound and the gap of branch-and-bound, which a verbose run also logs.
fn standing(Progress { objective, bound, done, .. }: Progress) -> String {
    let gap = objective
        .zip(bound)
        .map(|(best, bound)| 100.0 * (best - bound).abs() / best.abs())
        .filter(|gap| gap.is_finite());
    let [objective, bound] = [objective, bound].map(|value| value.map_or_else(|| "none".into(), number));
    let text = format!(
        "nodes, incumbent {objective}, bound {bound}{}",
        gap.map(|gap| format!(", gap {gap:.2}%")).unwrap_or_default()
    );
    log::debug!("{done} {text}");
    text
}

pub fn hide() {
    if let Some(bar) = BAR.get() {
        bar.finish_and_clear();
    }
}
