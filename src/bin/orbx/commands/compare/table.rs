//! The table of times, as cells and as text.

use super::results::{Cell, Results, SHIFT};
use super::speedup::{Duel, Speedup};
use crate::args::spelling;
use crate::commands::measure::NO_POINT;

pub const LEGEND: &str = "Seconds, as medians. > was cut off, and counts as the limit. ! ended without a basis that \
                          passes the certificate: HiGHS keeps the time it took, orbx counts as the limit. A ratio \
                          with such a run is a bound, and ~ marks a mean of bounds both ways. The crossover alone \
                          is held against the faster of HiGHS's two.";

/// About three significant digits.
pub fn rounded(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize)
}

fn time(cell: &Cell) -> String {
    if cell.lacks_point() {
        return NO_POINT.into();
    }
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

fn verdict(speedup: Option<Speedup>) -> String {
    let Some(Speedup { ratio, at_least, at_most }) = speedup else { return "-".into() };
    let (factor, word, more, less) =
        if ratio >= 1.0 { (ratio, "faster", at_least, at_most) } else { (1.0 / ratio, "SLOWER", at_most, at_least) };
    let mark = ["", ">", "<", "~"][usize::from(more) + 2 * usize::from(less)];
    format!("{mark}{}x {word}", rounded(factor))
}

/// The heading, a line for each model, and the two means.
pub fn cells(results: &Results) -> Vec<Vec<String>> {
    let line = |first: &str, times: Vec<String>, duels: Vec<String>, last: &str| {
        [vec![first.to_owned()], times, duels, vec![last.to_owned()]].concat()
    };
    let titles = Duel::all(results).map(|duel| duel.title.to_owned()).collect();
    let mut lines = vec![line("model", results.methods.iter().map(spelling).collect(), titles, "objectives")];
    for row in &results.rows {
        let duels = Duel::all(results).map(|duel| verdict(duel.on(results, row))).collect();
        lines.push(line(
            &row.name,
            row.cells.iter().map(time).collect(),
            duels,
            row.agrees().map_or("unconfirmed", |agrees| if agrees { "agree" } else { "DIFFER" }),
        ));
    }
    let means = |shift| {
        results.methods.iter().map(|&method| results.mean_seconds(method, shift).map_or("-".into(), rounded)).collect()
    };
    lines.push(line(
        "geometric mean",
        means(0.0),
        Duel::all(results).map(|duel| verdict(duel.mean(results))).collect(),
        "",
    ));
    lines.push(line(
        &format!("shifted by {SHIFT} s"),
        means(SHIFT),
        Duel::all(results).map(|_| String::new()).collect(),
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

#[cfg(test)]
mod tests {
    use orbital_crossover::compare::Method;

    use super::super::results::tests::cell;
    use super::super::results::{Results, Row, Setup};

    /// The line of one model on which the methods ended in these ways, after these times.
    fn line<const N: usize>(methods: [Method; N], runs: [(&str, f64); N]) -> String {
        let (highs, cpu) = Default::default();
        let setup =
            Setup { orbx: "", highs, cpu, threads: 1, tolerance: 0.0, limit: 60.0, repeat: 1, point: String::new() };
        let row = Row {
            name: "m".into(),
            size: [0; 3],
            cells: runs.map(|(status, seconds)| cell(&[(status, 1.0, seconds)])).into(),
        };
        super::cells(&Results { setup, methods: methods.into(), rows: vec![row] })[1].join("|")
    }

    #[test]
    fn a_ratio_with_an_unfinished_run_is_a_bound() {
        let line = |ours, theirs| line([Method::Orbx, Method::Simplex], [ours, theirs]);
        assert_eq!(line(("optimal", 2.0), ("optimal", 6.0)), "m|2.00|6.00|3.00x faster|agree");
        assert_eq!(line(("optimal", 2.0), ("limit", 0.0)), "m|2.00|>60.0|>30.0x faster|unconfirmed");
        assert_eq!(line(("optimal", 2.0), ("failed", 1.0)), "m|2.00|!1.00|<2.00x SLOWER|unconfirmed");
        assert_eq!(line(("limit", 0.0), ("optimal", 6.0)), "m|>60.0|6.00|>10.0x SLOWER|unconfirmed");
        assert_eq!(line(("limit", 0.0), ("limit", 0.0)), "m|>60.0|>60.0|-|unconfirmed");
    }

    #[test]
    fn our_crossover_is_held_against_the_faster_of_highs_two() {
        let methods = [Method::OrbxCrossover, Method::HighsCrossover, Method::NativeCrossover];
        let line = |outside, native| line(methods, [("optimal", 2.0), outside, native]);
        assert_eq!(line(("limit", 0.0), ("optimal", 5.0)), "m|2.00|>60.0|5.00|2.50x faster|agree");
        assert_eq!(line(("optimal", 1.0), ("optimal", 5.0)), "m|2.00|1.00|5.00|2.00x SLOWER|agree");
        assert_eq!(line(("optimal", 6.0), ("no point", 0.0)), "m|2.00|6.00|no point|3.00x faster|agree");
    }

    #[test]
    fn crossovers_without_a_point_are_not_timed() {
        let line = line([Method::OrbxCrossover, Method::HighsCrossover], [("no point", 0.0); 2]);
        assert_eq!(line, "m|no point|no point|-|unconfirmed");
    }
}
