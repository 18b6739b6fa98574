//! The results for other programs: one run for each model and method, the median one.

use orbital_crossover::{Limit, Status};
use serde::Serialize;
use serde_json::{Map, Value};

use super::results::{Cell, Results, SHIFT, Setup};
use super::speedup::Duel;
use crate::args::spelling;
use crate::{json, spreadsheet};

/// The CSV's fields, each as its path in a run's JSON. Those of the setup follow them.
const FIELDS: &str = "model method status objective seconds spread agrees peak_bytes rows columns row_classes \
    column_classes levels pivots/degenerate pivots/primal pivots/dual pivots/cleanup phases/partition phases/solve \
    phases/crossover phases/reduce phases/factor phases/push phases/polish phases/cleanup phases/certificate highs_method";

#[derive(Serialize)]
pub struct Comparison<'a> {
    setup: &'a Setup,
    runs: Vec<Map<String, Value>>,
    geometric_means: Map<String, Value>,
    shifted_geometric_means: Map<String, Value>,
    shift: f64,
    speedups: Map<String, Value>,
    #[serde(flatten)]
    interrupt: Option<json::Ending>,
}

/// What every run has, whatever its process printed.
#[derive(Serialize)]
struct Run<'a> {
    model: &'a str,
    method: String,
    status: &'a str,
    objective: Option<f64>,
    seconds: Option<f64>,
    spread: Option<f64>,
    agrees: Option<bool>,
    repeats: Vec<f64>,
}

/// Each run, followed by the rest of what its process printed.
fn runs(results: &Results) -> Vec<Map<String, Value>> {
    let mut runs = Vec::new();
    for row in &results.rows {
        for (method, cell) in results.methods.iter().zip(&row.cells) {
            let (typical, timed) = (cell.typical(), Some(cell).filter(|cell| !cell.lacks_point()));
            let mut run = json::fields_of(Run {
                model: &row.name,
                method: spelling(method),
                status: typical.status(),
                objective: typical.details["objective"].as_f64(),
                seconds: timed.map(Cell::median),
                spread: timed.map(Cell::spread),
                agrees: row.agrees().filter(|_| cell.has_verdict()),
                repeats: timed.iter().flat_map(|cell| &cell.runs).map(|run| run.seconds).collect(),
            });
            for (key, value) in json::fields_of(&typical.details) {
                run.entry(key).or_insert(value);
            }
            runs.push(run);
        }
    }
    runs
}

pub fn comparison(results: &Results, interrupted: bool) -> Comparison<'_> {
    let means = |shift| {
        results.methods.iter().map(|&method| (spelling(&method), results.mean_seconds(method, shift).into())).collect()
    };
    let speedup = |duel: &Duel| (duel.key.into(), duel.mean(results).map(|mean| mean.ratio).into());
    Comparison {
        setup: &results.setup,
        runs: runs(results),
        geometric_means: means(0.0),
        shifted_geometric_means: means(SHIFT),
        shift: SHIFT,
        speedups: Duel::all(results).map(speedup).collect(),
        interrupt: interrupted.then(|| Status::Limit(Limit::Interrupt).into()),
    }
}

/// The CSV, without its last line end.
pub fn csv(results: &Results) -> String {
    let mut bytes = Vec::new();
    write_csv(results, &mut bytes).expect("the lines have one length, and go to memory");
    String::from_utf8_lossy(&bytes).trim_end().to_owned()
}

fn write_csv(results: &Results, out: &mut Vec<u8>) -> std::io::Result<()> {
    let field = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => spreadsheet::text(text),
        other => other.to_string(),
    };
    let (mut table, setup) = (spreadsheet::writer(out), json::fields_of(&results.setup));
    table.write_record(FIELDS.split(' ').chain(setup.keys().map(String::as_str)))?;
    for run in runs(results).into_iter().map(Value::Object) {
        let values = FIELDS.split(' ').map(|path| path.split('/').fold(&run, |value, key| &value[key]));
        table.write_record(values.chain(setup.values()).map(field))?;
    }
    table.flush()
}
