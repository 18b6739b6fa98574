//! Starting one run's process, and ending it if it overstays.

use std::io::{Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use orbital_crossover::Route;
use orbital_crossover::compare::Method;
use serde_json::{Value, json};

use super::results::{Run, Setup};
use crate::args::{Compare, spelling};
use crate::context::{Context, Failure};

const POLL: Duration = Duration::from_millis(10);
/// A run keeps its own time, for up to three steps. This is for reading the model and for leaving.
const ALLOWANCE_TO_READ: Duration = Duration::from_secs(60);
/// Seconds for a run's fold and certificate.
const MARGIN: f64 = 5.0;

/// The run's result, or `None` after an interrupt.
pub fn run(
    model: &Path,
    method: Method,
    args: &Compare,
    setup: &Setup,
    context: &Context<'_>,
) -> Result<Option<Run>, Failure> {
    let start = |route, limit| process(Job { model, method, route, limit }, args, setup, context);
    if method != Method::Fold {
        return start(args.method, setup.limit);
    }
    let Some(barrier) = start(Route::Barrier, setup.limit)? else {
        return Ok(None);
    };
    // The simplex has lost once it takes longer. The limit also counts the untimed steps, hence the margin.
    let limit = if barrier.has_verdict() { setup.limit.min(2.0 * barrier.seconds + MARGIN) } else { setup.limit };
    let simplex = start(Route::Simplex, limit)?;
    Ok(simplex.map(|simplex| {
        let is_better = simplex.has_verdict() && (!barrier.has_verdict() || simplex.seconds < barrier.seconds);
        if is_better { simplex } else { barrier }
    }))
}

/// What one process is to time.
struct Job<'a> {
    model: &'a Path,
    method: Method,
    route: Route,
    /// In seconds.
    limit: f64,
}

fn process(
    Job { model, method, route, limit }: Job<'_>,
    args: &Compare,
    setup: &Setup,
    context: &Context<'_>,
) -> Result<Option<Run>, Failure> {
    let mut output = tempfile::tempfile()?;
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["measure", "--json", "--quiet", "--method", &spelling(&method), "--route", &spelling(&route)]);
    command.args([
        "--allowance",
        &limit.to_string(),
        "--threads",
        &setup.threads.to_string(),
        "--tolerance",
        &setup.tolerance.to_string(),
    ]);
    command.args(["--point", &setup.point]);
    command.args(args.sense.map(|sense| format!("--sense={}", spelling(&sense))));
    command.args(args.symmetry.as_ref().map(|symmetry| format!("--symmetry={}", spelling(symmetry))));
    command.args(context.general.dialect.map(|dialect| format!("--dialect={}", spelling(&dialect))));
    let mut child = command.arg("--").arg(model).stdin(Stdio::null()).stdout(output.try_clone()?).spawn()?;

    let (start, patience) = (Instant::now(), Duration::from_secs_f64(3.0 * limit) + ALLOWANCE_TO_READ);
    let mut overstayed = false;
    while child.try_wait()?.is_none() {
        overstayed = start.elapsed() > patience;
        if overstayed || context.cancel.is_cancelled() {
            child.kill()?;
        }
        std::thread::sleep(POLL);
    }
    let mut text = String::new();
    output.rewind().and_then(|()| output.read_to_string(&mut text))?;
    let silent = if overstayed { json!({"status": "limit", "limit": "time"}) } else { json!({"status": "failed"}) };
    let details = serde_json::from_str(&text).ok().filter(Value::is_object).unwrap_or(silent);
    Ok((!context.cancel.is_cancelled()).then(|| Run::new(details, limit)))
}
