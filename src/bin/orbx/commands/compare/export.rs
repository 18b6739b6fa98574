//! The results for other programs: one run for each model and method, the median one.

use serde_json::{Map, Value, json};

use super::results::{Cell, Results, SHIFT};
use super::speedup::Duel;
use crate::args::spelling;

fn runs(results: &Results) -> Vec<Value> {
    let mut runs = Vec::new();
    for row in &results.rows {
        for (method, cell) in results.methods.iter().zip(&row.cells) {
            let mut run = json!({"model": row.name, "method": spelling(method), "status": "failed", "objective": null});
            cell.typical().details.as_object().into_iter().flatten().for_each(|(key, value)| run[key] = value.clone());
            let timed = Some(cell).filter(|cell| !cell.lacks_point());
            (run["seconds"], run["spread"]) = (timed.map(Cell::median).into(), timed.map(Cell::spread).into());
            run["agrees"] = row.agrees().filter(|_| cell.has_verdict()).into();
            run["repeats"] = timed.iter().flat_map(|cell| &cell.runs).map(|run| run.seconds).collect();
            runs.push(run);
        }
    }
    runs
}

fn setup(results: &Results) -> Value {
    let setup = &results.setup;
    json!({
        "orbx_version": setup.orbx, "highs_version": setup.highs, "cpu": setup.cpu, "threads": setup.threads,
        "tolerance": setup.tolerance, "time_limit": setup.limit, "repeat": setup.repeat,
    })
}

pub fn json(results: &Results, interrupted: bool) -> Value {
    let means = |shift| -> Map<String, Value> {
        results.methods.iter().map(|&method| (spelling(&method), results.mean_seconds(method, shift).into())).collect()
    };
    let speedups: Map<String, Value> =
        Duel::all(results).map(|duel| (duel.key.into(), duel.mean(results).map(|mean| mean.ratio).into())).collect();
    let mut json = json!({
        "setup": setup(results), "runs": runs(results), "geometric_means": means(0.0), "shifted_geometric_means": means(SHIFT),
        "shift": SHIFT, "speedups": speedups,
    });
    if interrupted {
        (json["status"], json["limit"]) = ("limit".into(), "interrupt".into());
    }
    json
}

pub fn csv(results: &Results) -> String {
    const FIELDS: &str = "model method status objective seconds spread agrees peak_bytes rows columns row_classes \
                          column_classes levels pivots/degenerate pivots/primal pivots/dual pivots/cleanup phases/partition";
    /// These stand after the setup, so that the others keep their places.
    const LAST_FIELDS: &str = "phases/solve phases/crossover phases/certificate highs_method";
    let field = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => crate::csv::text(text),
        other => other.to_string(),
    };
    let setup = setup(results);
    let setup = || setup.as_object().into_iter().flatten();
    let keys = FIELDS.split_whitespace().chain(setup().map(|(key, _)| key.as_str()));
    let heading: Vec<&str> = keys.chain(LAST_FIELDS.split_whitespace()).collect();
    let line = |run: &Value| {
        let of_run = |path: &str| field(path.split('/').fold(run, |value, key| &value[key]));
        let first = FIELDS.split_whitespace().map(of_run).chain(setup().map(|(_, value)| field(value)));
        first.chain(LAST_FIELDS.split_whitespace().map(of_run)).collect::<Vec<_>>().join(",")
    };
    std::iter::once(heading.join(",")).chain(runs(results).iter().map(line)).collect::<Vec<_>>().join("\n")
}
