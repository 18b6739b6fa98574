//! The parts of the JSON summary that several commands share. A field's name is its key, and `None` is `null`.

use orbital_crossover::{self as oc, Report, Status};
use serde::Serialize;
use serde_json::{Map, Value};

/// The fields of a struct or of an object.
pub fn fields_of(part: impl Serialize) -> Map<String, Value> {
    match serde_json::to_value(part) {
        Ok(Value::Object(fields)) => fields,
        _ => Map::new(),
    }
}

#[derive(Serialize)]
pub struct Ending {
    pub status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
}

impl From<Status> for Ending {
    fn from(status: Status) -> Self {
        let limit = if let Status::Limit(limit) = status { Some(limit.to_string()) } else { None };
        Self { status: status.to_string(), limit }
    }
}

#[derive(Serialize)]
pub struct Size {
    pub rows: usize,
    pub columns: usize,
    pub nonzeros: usize,
}

#[derive(Clone, Copy, Serialize)]
pub struct Classes {
    pub row_classes: usize,
    pub column_classes: usize,
}

#[derive(Serialize)]
pub struct Group {
    pub order: String,
    pub log10_order: f64,
    pub generators: usize,
}

/// How a basis to start from has matched the model, and whether the result came from it.
#[derive(Serialize)]
pub struct Start {
    pub columns: usize,
    pub rows: usize,
    pub unknown: usize,
    pub used: Option<bool>,
}

#[derive(Serialize)]
pub struct Errors {
    pub primal_error: Option<f64>,
    pub dual_error: Option<f64>,
}

/// What a solve has done.
#[derive(Serialize)]
pub struct Figures {
    pub method: Option<String>,
    pub levels: usize,
    pub dense_levels: usize,
    pub pivots: Pivots,
    pub seconds: Seconds,
}

impl Figures {
    /// `read` is the time that the inputs took.
    pub fn of(report: &Report, read: f64) -> Self {
        Self {
            method: report.method.map(|method| method.to_string()),
            levels: report.levels,
            dense_levels: report.dense_levels,
            pivots: report.pivots.into(),
            seconds: Seconds { read, phases: report.seconds },
        }
    }
}

#[derive(Serialize)]
pub struct Pivots {
    degenerate: u64,
    primal: u64,
    dual: u64,
    cleanup: u64,
}

impl From<oc::Pivots> for Pivots {
    fn from(pivots: oc::Pivots) -> Self {
        Self { degenerate: pivots.degenerate, primal: pivots.primal, dual: pivots.dual, cleanup: pivots.cleanup }
    }
}

#[derive(Serialize)]
pub struct Seconds {
    read: f64,
    #[serde(flatten)]
    phases: oc::Seconds,
}

/// A file that was asked for and not written.
#[derive(Clone, Serialize)]
pub struct Unwritten {
    pub file: String,
    pub reason: String,
}
