//! A run's figures, as JSON and as text.

use std::path::Path;

use orbital_crossover::{Fraction, Group, HighsMethod, Limit, Matched, Model, Pivots, Proof, Report, Seconds, Status};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::print::number;
use crate::{json, warnings};

/// Rows or columns of a list that the text names.
const NAMED: usize = 6;

/// A result, in both forms.
#[derive(Clone, Default)]
pub struct Summary {
    fields: Map<String, Value>,
    lines: Vec<String>,
    unwritten: Vec<json::Unwritten>,
}

impl Summary {
    pub fn new(status: Status) -> Self {
        let mut summary = Self::default();
        summary.add(json::Ending::from(status));
        match status {
            Status::Limit(limit) => summary.line("status", format!("limit ({limit})")),
            _ => summary.line("status", status),
        }
        summary
    }

    /// Adds the fields of a struct to the JSON. Each takes the place of any with the same key.
    pub fn add(&mut self, part: impl Serialize) {
        self.fields.extend(json::fields_of(part));
    }

    /// The same for one field.
    pub fn set(&mut self, key: &str, value: impl Serialize) {
        self.fields.insert(key.to_owned(), serde_json::to_value(value).unwrap_or_default());
    }

    /// The JSON, with the warnings so far.
    pub fn json(&self) -> String {
        #[derive(Serialize)]
        struct Whole<'a> {
            #[serde(flatten)]
            fields: &'a Map<String, Value>,
            #[serde(skip_serializing_if = "<[_]>::is_empty")]
            unwritten: &'a [json::Unwritten],
            warnings: Vec<String>,
        }
        let whole = Whole { fields: &self.fields, unwritten: &self.unwritten, warnings: warnings::so_far() };
        serde_json::to_string_pretty(&whole).expect("every key is a string")
    }

    /// Makes `text` all that a run without `--json` prints.
    pub fn replace_text(&mut self, text: String) {
        self.lines = vec![text];
    }

    pub fn line(&mut self, title: &str, text: impl std::fmt::Display) {
        self.lines.push(format!("{title:<10} {text}"));
    }

    pub fn text(&self) -> String {
        self.lines.join("\n")
    }

    /// A number under one name in both forms. JSON has null for one that is absent.
    pub fn number(&mut self, key: &str, value: Option<f64>) {
        self.set(key, value);
        if let Some(value) = value {
            self.line(key, number(value));
        }
    }

    /// Says whether the result is only that of a MIP's relaxation.
    pub fn relaxation(&mut self, model: &Model) {
        let integers = model.integrality().iter().filter(|&&is_integer| is_integer).count();
        self.set("relaxed", integers > 0);
        if integers > 0 {
            let columns = if integers == 1 { "column is" } else { "columns are" };
            self.line(
                "relaxed",
                format!("{integers} integer {columns} continuous in this LP relaxation; `orbx mip` solves the MIP"),
            );
        }
    }

    /// Notes a file that was asked for and not written, and returns the `reason`.
    pub fn unwritten(&mut self, name: &Path, reason: String) -> String {
        self.unwritten.push(json::Unwritten { file: name.display().to_string(), reason: reason.clone() });
        reason
    }

    /// The same for a file that a limit has cost.
    pub fn cut_off(&mut self, name: &Path, limit: Limit) -> String {
        self.fields.entry("limit").or_insert(limit.to_string().into());
        self.unwritten(name, format!("{}: not written, as a limit ({limit}) came first", name.display()))
    }

    /// An exact objective, if one was asked for.
    pub fn exact(&mut self, asked: bool, objective: Option<Fraction>) {
        let objective = objective.map(|objective| objective.to_string());
        if let Some(objective) = &objective {
            self.line("exactly", objective);
        }
        if asked {
            self.set("exact_objective", objective);
        }
    }

    pub fn size(&mut self, model: &Model) {
        let (rows, columns, nonzeros) = (model.rows(), model.columns(), model.nonzeros());
        self.add(json::Size { rows, columns, nonzeros });
        self.line("model", format!("{rows} rows, {columns} columns, {nonzeros} nonzeros"));
    }

    pub fn fold(&mut self, rows: usize, columns: usize, group: Option<Group>) {
        self.add(json::Classes { row_classes: rows, column_classes: columns });
        self.line("folded", format!("{rows} rows, {columns} columns"));
        if let Some(group) = group {
            let (order, generators) = (group.order(), group.generators());
            self.line("group", format!("order {order}, {generators} generators"));
            self.set("group", json::Group { order, log10_order: group.log10_order(), generators });
        }
    }

    pub fn start(&mut self, Matched { columns, rows, unknown, .. }: Matched, used: Option<bool>) {
        self.set("start", json::Start { columns, rows, unknown, used });
        let fate = if used == Some(false) { "; a solve from nothing took less work" } else { "" };
        self.line("start", format!("{columns} columns and {rows} rows matched, {unknown} names unknown{fate}"));
    }

    pub fn errors(&mut self, primal: Option<f64>, dual: Option<f64>) {
        self.add(json::Errors { primal_error: primal, dual_error: dual });
        if let Some((primal, dual)) = primal.zip(dual) {
            self.line("errors", format!("primal {primal:.1e}, dual {dual:.1e}"));
        }
    }

    pub fn report(&mut self, model: &Model, report: &Report, read: f64) {
        self.size(model);
        self.fold(report.row_classes, report.column_classes, report.group);
        self.add(json::Figures::of(report, read));
        if let Some(method) = report.method {
            let text = match method {
                HighsMethod::OwnBarrier => "our barrier, after HiGHS's presolve".to_owned(),
                HighsMethod::Pdlp => "our pdlp, after HiGHS's presolve".to_owned(),
                _ => format!("HiGHS's {method}"),
            };
            self.line("method", text);
        }
        self.line("levels", format!("{} ({} dense)", report.levels, report.dense_levels));
        let Pivots { degenerate, primal, dual, cleanup, .. } = report.pivots;
        self.line("pivots", format!("{degenerate} degenerate, {primal} primal, {dual} dual, {cleanup} clean-up"));
        let Seconds { partition, solve, crossover, certificate, total, .. } = report.seconds;
        let phases = format!(
            "partition {partition:.3}, HiGHS {solve:.3}, crossover {crossover:.3}, certificate {certificate:.3}"
        );
        self.line("seconds", format!("{total:.3} ({phases}), after {read:.3} reading"));
        let Seconds { reduce, factor, push, polish, cleanup, .. } = report.seconds;
        self.line(
            "crossover",
            format!(
                "reduce {reduce:.3}, factor {factor:.3}, push {push:.3}, polish {polish:.3}, clean-up {cleanup:.3}"
            ),
        );
        self.errors(report.primal_error, report.dual_error);
    }

    /// Why there is no optimum, if that is known.
    pub fn reason(&mut self, reason: Option<&str>) {
        if let Some(reason) = reason {
            self.line("reason", reason);
            self.set("reason", reason);
        }
    }

    pub fn proof(&mut self, model: &Model, proof: &Proof) {
        let (row, column) = (|i| model.row_name(i).unwrap_or_default(), |j| model.column_name(j).unwrap_or_default());
        let crossed = |kind: &str, name: &str, k: usize, (lower, upper): (&[f64], &[f64])| {
            format!("the bounds of {kind} '{name}' are crossed: {} is above {}", lower[k], upper[k])
        };
        let reason = match proof {
            Proof::CrossedColumn(j) => crossed("column", column(*j), *j, model.column_bounds()),
            Proof::CrossedRow(i) => crossed("row", row(*i), *i, model.row_bounds()),
            Proof::Infeasible(ray) => format!("no point within the bounds satisfies these rows: {}", largest(ray, row)),
            Proof::Unbounded { direction, .. } => {
                format!("these columns can move without end: {}", largest(direction, column))
            }
            Proof::NoInteger(j) => format!("no integer lies between the bounds of column '{}'", column(*j)),
            Proof::Indivisible(i) => {
                format!("no multiple of its coefficients' common divisor satisfies row '{}'", row(*i))
            }
            Proof::Exhausted { leaves, .. } => {
                format!("branching left {leaves} LPs, and each was proved to hold no integer point")
            }
            Proof::ByHighs => "HiGHS's search has found that there is no integer point".to_owned(),
            _ => return,
        };
        self.reason(Some(&reason));
        if matches!(proof, Proof::Infeasible(_) | Proof::Exhausted { .. } | Proof::ByHighs) {
            self.line("hint", "`orbx conflict` names all the rows and bounds that cause it");
        }
    }
}

/// The names of a ray's largest entries.
fn largest<'a>(ray: &[f64], name: impl Fn(usize) -> &'a str) -> String {
    let mut support: Vec<usize> = (0..ray.len()).filter(|&k| ray[k] != 0.0).collect();
    support.sort_by(|&a, &b| ray[b].abs().total_cmp(&ray[a].abs()));
    some_of(&support.into_iter().map(name).collect::<Vec<_>>())
}

/// The first few `names`, and how many more there are.
pub fn some_of(names: &[&str]) -> String {
    let shown = names[..names.len().min(NAMED)].join(", ");
    if names.len() > NAMED { format!("{shown} and {} more", names.len() - NAMED) } else { shown }
}
