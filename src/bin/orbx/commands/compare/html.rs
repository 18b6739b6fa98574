//! One page with no script and nothing to fetch.

use super::markup::escaped;
use super::results::{Results, Row};
use super::{plots, table};

const STYLE: &str = "\
body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 1300px; margin: 2em auto; padding: 0 1em }
div { overflow-x: auto } svg { max-width: 100%; height: auto } p { color: #555 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px }
th, td { padding: .25em .5em; text-align: right; border-bottom: 1px solid #ddd }
th:first-child, td:first-child { text-align: left; overflow-wrap: anywhere; min-width: 7em }
 tr:nth-last-child(-n+2) { font-weight: 600 }
.win { color: #00683c } .loss { color: #b3261e; font-weight: 600 }";

const SIZES: [&str; 5] = ["rows", "columns", "nonzeros", "folded rows", "folded columns"];

/// Those of a model, and of its fold if a run of `orbx` has told them.
fn sizes(row: &Row) -> [String; 5] {
    let details = || row.cells.iter().flat_map(|cell| &cell.runs).map(|run| &run.details);
    let folded = |key: &str| {
        let mut solves = details().filter(|details| details["method"] == "orbx");
        solves.find_map(|details| details[key].as_u64()).map_or("-".into(), |count| count.to_string())
    };
    let [rows, columns, nonzeros] = row.size.map(|count| count.to_string());
    [rows, columns, nonzeros, folded("row_classes"), folded("column_classes")]
}

fn table(results: &Results) -> String {
    let line = |(index, cells): (usize, Vec<String>)| {
        let cell = |(k, text): (usize, &String)| {
            let lost = text.ends_with("SLOWER") || text == "DIFFER";
            let class = if k > 0 && lost {
                " class=\"loss\""
            } else if k > 0 && text.ends_with("faster") {
                " class=\"win\""
            } else {
                ""
            };
            format!("<{0}{class}>{1}</{0}>", if index == 0 { "th" } else { "td" }, escaped(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let mut lines = table::cells(results);
    let sizes = [SIZES.map(str::to_owned)].into_iter().chain(results.rows.iter().map(sizes));
    for (cells, sizes) in lines.iter_mut().zip(sizes.chain(std::iter::repeat_with(Default::default))) {
        cells.splice(1..1, sizes);
    }
    lines.into_iter().enumerate().map(line).collect()
}

pub fn page(results: &Results) -> String {
    format!(
        "<!DOCTYPE html>
<html lang=\"en\">
<head>
<meta charset=\"utf-8\">
<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">
<title>orbx compare</title>
<style>{STYLE}</style>
</head>
<body>
<h1>Time to an optimal basis: orbx beside HiGHS</h1>
<p>{setup}</p>
<div><table>
{table}</table></div>
<p>{legend}</p>
<p>ipm is HiGHS's barrier, IPX, with its crossover, and hipo its barrier HiPO. fold is a fold, the faster of IPX and the simplex on the folded LP, \
and HiGHS's crossover. best is the fastest of ipm, hipo, simplex and fold, as far as they were run. \
orbx-crossover and highs-crossover start from the same point, and native-crossover is the one inside the barrier's own run.</p>
<h2>Times</h2>
<p>Further left is faster. A hollow mark was cut off, or failed.</p>
{times}
<h2>Performance profile</h2>
<p>The share of models that each method solves within a factor of the fastest. Higher is better.</p>
{profile}
<h2>Where orbx spends its time</h2>
<p>The crossover is the five parts from reduce to cleanup.</p>
{phases}
</body>
</html>",
        setup = escaped(&results.setup.to_string()),
        table = table(results),
        legend = escaped(table::LEGEND),
        times = plots::times(results),
        profile = plots::profile(results),
        phases = plots::phases(results),
    )
}
