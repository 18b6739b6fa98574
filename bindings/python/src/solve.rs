//! The calls that give a verdict.

use orbital_crossover::{self as oc, Point, Solution, printable};
use pyo3::prelude::*;

use crate::call::run;
use crate::convert::{self, Codes, Guess, Numbers};
use crate::errors::{invalid, of_limit};
use crate::model::Model;
use crate::results::{self, Fields, Optimum};

#[pyfunction]
pub fn solve<'py>(model: &Model, start: Option<Codes<'_>>, keywords: &Fields<'py>) -> PyResult<Fields<'py>> {
    let (model, start) = (&model.0, start.map(|start| convert::basis(&model.0, &start)).transpose()?);
    let solution = run(model, keywords, |settings| match &start {
        Some(start) => oc::solve_from(model, start, settings),
        None => oc::solve(model, settings),
    });
    results::solution(keywords.py(), solution?)
}

#[pyfunction]
pub fn crossover<'py>(model: &Model, point: Guess<'_>, keywords: &Fields<'py>) -> PyResult<Fields<'py>> {
    let point = convert::point(&point)?;
    results::solution(keywords.py(), run(&model.0, keywords, |settings| oc::crossover(&model.0, &point, settings))?)
}

#[pyfunction]
pub fn mip<'py>(model: &Model, start: Option<Numbers<'_>>, keywords: &Fields<'py>) -> PyResult<Fields<'py>> {
    let (model, start) = (&model.0, start.map(|start| start.as_slice().map(Point::new)).transpose()?);
    let found = run(model, keywords, |settings| match &start {
        Some(start) => oc::branch_and_bound_from(model, start, settings),
        None => oc::branch_and_bound(model, settings),
    });
    results::mip_solution(keywords.py(), &found?)
}

#[pyfunction]
pub fn conflict<'py>(model: &Model, keywords: &Fields<'py>) -> PyResult<Option<Fields<'py>>> {
    let found = run(&model.0, keywords, |settings| oc::conflict(&model.0, settings))?.map_err(of_limit)?;
    found.map(|found| results::conflict(keywords.py(), &found)).transpose()
}

fn judge(model: &Model, basis: &Codes<'_>, keywords: &Fields<'_>) -> PyResult<oc::Certificate> {
    let basis = convert::basis(&model.0, basis)?;
    run(&model.0, keywords, |settings| oc::check(&model.0, &basis, settings))
}

#[pyfunction]
pub fn check<'py>(model: &Model, basis: Codes<'_>, keywords: &Fields<'py>) -> PyResult<Fields<'py>> {
    results::certificate(keywords.py(), &judge(model, &basis, keywords)?)
}

/// The solution at a basis, for a result that has been through a pickle.
#[pyfunction]
pub fn optimum_at(model: &Model, basis: Codes<'_>, keywords: &Fields<'_>) -> PyResult<Optimum> {
    let certificate = judge(model, &basis, keywords)?;
    let refusal = certificate.limit().map_or_else(|| invalid("the solution's basis is not optimal"), of_limit);
    Solution::certified(certificate).map(Optimum).ok_or(refusal)
}

#[pyfunction]
pub fn explain(model: &Model, keywords: &Fields<'_>) -> PyResult<String> {
    let mut lines = Vec::new();
    let solution =
        run(&model.0, keywords, |settings| oc::explain(&model.0, settings, |line| lines.push(printable(line))))?;
    if let oc::Status::Limit(limit) = solution.status() { Err(of_limit(limit)) } else { Ok(lines.join("\n")) }
}
