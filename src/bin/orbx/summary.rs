//! A run's figures, as JSON and as text.

use std::path::Path;

use orbital_crossover::{Fraction, Group, Limit, Matched, Model, Proof, Report, Status};
use serde_json::{Value, json};

use crate::print::number;

/// Rows or columns of a list that the text names.
const NAMED: usize = 6;

/// A result, in both forms.
#[derive(Clone)]
pub struct Summary {
    pub json: Value,
    lines: Vec<String>,
}

impl Summary {
    pub fn empty() -> Self {
        Self { json: json!({}), lines: Vec::new() }
    }

    pub fn of(json: Value, text: String) -> Self {
        Self { json, lines: vec![text] }
    }

    pub fn new(status: Status) -> Self {
        let mut summary = Self::empty();
        summary.json["status"] = status.to_string().into();
        if let Status::Limit(limit) = status {
            summary.json["limit"] = limit.to_string().into();
            summary.line("status", format!("limit ({limit})"));
        } else {
            summary.line("status", status);
        }
        summary
    }

    pub fn line(&mut self, title: &str, text: impl std::fmt::Display) {
        self.lines.push(format!("{title:<10} {text}"));
    }

    pub fn text(&self) -> String {
        self.lines.join("\n")
    }

    /// A number under one name in both forms. JSON has null for one that is absent.
    pub fn number(&mut self, key: &str, value: Option<f64>) {
        self.json[key] = value.into();
        if let Some(value) = value {
            self.line(key, number(value));
        }
    }

    /// Says whether the result is only that of a MIP's relaxation.
    pub fn relaxation(&mut self, model: &Model) {
        let integers = model.integrality().iter().filter(|&&is_integer| is_integer).count();
        self.json["relaxed"] = (integers > 0).into();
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
        let mut files = self.json["unwritten"].as_array().cloned().unwrap_or_default();
        files.push(json!({"file": name.display().to_string(), "reason": reason}));
        self.json["unwritten"] = files.into();
        reason
    }

    /// The same for a file that a limit has cost.
    pub fn cut_off(&mut self, name: &Path, limit: Limit) -> String {
        if self.json.get("limit").is_none() {
            self.json["limit"] = limit.to_string().into();
        }
        self.unwritten(name, format!("{}: not written, as a limit ({limit}) came first", name.display()))
    }

    /// An exact objective, if one was asked for.
    pub fn exact(&mut self, asked: bool, objective: Option<Fraction>) {
        let objective = objective.map(|objective| objective.to_string());
        objective.iter().for_each(|objective| self.line("exactly", objective));
        if asked {
            self.json["exact_objective"] = objective.into();
        }
    }

    pub fn size(&mut self, model: &Model) {
        let (rows, columns, nonzeros) = (model.rows(), model.columns(), model.nonzeros());
        (self.json["rows"], self.json["columns"], self.json["nonzeros"]) =
            (rows.into(), columns.into(), nonzeros.into());
        self.line("model", format!("{rows} rows, {columns} columns, {nonzeros} nonzeros"));
    }

    pub fn fold(&mut self, rows: usize, columns: usize, group: Option<Group>) {
        (self.json["row_classes"], self.json["column_classes"]) = (rows.into(), columns.into());
        self.line("folded", format!("{rows} rows, {columns} columns"));
        if let Some(group) = group {
            self.json["group"] =
                json!({"order": group.order(), "log10_order": group.log10_order(), "generators": group.generators()});
            self.line("group", format!("order {}, {} generators", group.order(), group.generators()));
        }
    }

    pub fn start(&mut self, Matched { columns, rows, unknown, .. }: Matched, is_used: Option<bool>) {
        self.json["start"] = json!({"columns": columns, "rows": rows, "unknown": unknown, "used": is_used});
        let fate = if is_used == Some(false) { "; a solve from nothing took less work" } else { "" };
        self.line("start", format!("{columns} columns and {rows} rows matched, {unknown} names unknown{fate}"));
    }

    pub fn errors(&mut self, primal: Option<f64>, dual: Option<f64>) {
        (self.json["primal_error"], self.json["dual_error"]) = (primal.into(), dual.into());
        if let Some((primal, dual)) = primal.zip(dual) {
            self.line("errors", format!("primal {primal:.1e}, dual {dual:.1e}"));
        }
    }

    pub fn report(&mut self, model: &Model, report: &Report, read: f64) {
        let (pivots, seconds) = (&report.pivots, &report.seconds);
        self.size(model);
        self.fold(report.row_classes, report.column_classes, report.group);
        self.json["method"] = report.method.map(|method| method.to_string()).into();
        report.method.inspect(|method| self.line("method", format!("HiGHS's {method}")));
        (self.json["levels"], self.json["dense_levels"]) = (report.levels.into(), report.dense_levels.into());
        self.json["pivots"] = json!({"degenerate": pivots.degenerate, "primal": pivots.primal, "dual": pivots.dual, "cleanup": pivots.cleanup});
        self.json["seconds"] = json!({
            "read": read, "partition": seconds.partition, "solve": seconds.solve, "crossover": seconds.crossover,
            "certificate": seconds.certificate, "total": seconds.total,
        });
        self.line("levels", format!("{} ({} dense)", report.levels, report.dense_levels));
        self.line(
            "pivots",
            format!(
                "{} degenerate, {} primal, {} dual, {} clean-up",
                pivots.degenerate, pivots.primal, pivots.dual, pivots.cleanup
            ),
        );
        self.line(
            "seconds",
            format!(
                "{:.3} (partition {:.3}, HiGHS {:.3}, crossover {:.3}, certificate {:.3}), after {read:.3} reading",
                seconds.total, seconds.partition, seconds.solve, seconds.crossover, seconds.certificate
            ),
        );
        self.errors(report.primal_error, report.dual_error);
    }

    /// Why there is no optimum, if that is known.
    pub fn reason(&mut self, reason: Option<&str>) {
        if let Some(reason) = reason {
            self.line("reason", reason);
            self.json["reason"] = reason.into();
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
            _ => return,
        };
        self.reason(Some(&reason));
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
