//! The table of times, as cells and as text.

use super::results::{Cell, Results, SHIFT};
use crate::args::spelling;

pub const LEGEND: &str = "Seconds, as medians. > was cut off, and counts as the limit. ! ended without a basis that \
                          passes the certificate: HiGHS keeps the time it took, orbx counts as the limit.";

/// About three significant digits.
pub fn rounded(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize)
}

fn time(cell: &Cell) -> String {
    let mark = if cell.is_cut_off() {
        ">"
    } else if cell.has_failed() {
        "!"
    } else {
        ""
    };
    let spread = if cell.runs.len() > 1 { format!(" ±{:.0}%", 50.0 * cell.spread()) } else { String::new() };
    format!("{mark}{}{spread}", rounded(cell.median()))
}

fn verdict(speedup: Option<f64>) -> String {
    match speedup {
        Some(speedup) if speedup >= 1.0 => format!("{}x faster", rounded(speedup)),
        Some(speedup) => format!("{}x SLOWER", rounded(1.0 / speedup)),
        None => "-".into(),
    }
}

/// The heading, a line for each model, and the two means.
pub fn cells(results: &Results) -> Vec<Vec<String>> {
    let line = |first: &str, times: Vec<String>, duels: Vec<String>, last: &str| {
        [vec![first.to_owned()], times, duels, vec![last.to_owned()]].concat()
    };
    let titles = results.duels().map(|duel| duel.title.to_owned()).collect();
    let mut lines = vec![line("model", results.methods.iter().map(spelling).collect(), titles, "objectives")];
    for row in &results.rows {
        let duels = results.duels().map(|duel| verdict(results.speedup(row, duel))).collect();
        lines.push(line(
            &row.name,
            row.cells.iter().map(time).collect(),
            duels,
            if row.agrees() { "agree" } else { "DIFFER" },
        ));
    }
    let means = |shift| {
        results.methods.iter().map(|&method| results.mean_seconds(method, shift).map_or("-".into(), rounded)).collect()
    };
    lines.push(line(
        "geometric mean",
        means(0.0),
        results.duels().map(|duel| verdict(results.mean_speedup(duel))).collect(),
        "",
    ));
    lines.push(line(
        &format!("shifted by {SHIFT} s"),
        means(SHIFT),
        results.duels().map(|_| String::new()).collect(),
        "",
    ));
    lines
}

pub fn text(results: &Results) -> String {
    let cells = cells(results);
    let widths: Vec<usize> =
        (0..cells[0].len()).map(|k| cells.iter().map(|line| line[k].chars().count()).max().unwrap_or(0)).collect();
    let pad = |(k, cell): (usize, &String)| {
        if k == 0 { format!("{cell:<0$}", widths[k]) } else { format!("  {cell:>0$}", widths[k]) }
    };
    let lines: Vec<String> =
        cells.iter().map(|line| line.iter().enumerate().map(pad).collect::<String>().trim_end().to_owned()).collect();
    format!("{}\n\n{LEGEND}\n{}", lines.join("\n"), results.setup)
}
