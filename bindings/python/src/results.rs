//! Results as the fields of the package's dataclasses.

use std::path::PathBuf;

use orbital_crossover::{
    Certificate, Conflict, Fraction, Group, Limit, MipSolution, Proof, Report, Solution, Status, printable,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::run;
use crate::convert::{array, codes, fields, parsed, spelled};
use crate::errors::of_limit;
use crate::model::{Model, detached};

pub type Fields<'py> = Bound<'py, PyDict>;

/// An optimal solution, for what is computed only on demand.
#[pyclass(frozen, module = "orbital_crossover._native")]
pub struct Optimum(pub Solution);

#[pymethods]
impl Optimum {
    fn exact_values(&self, py: Python<'_>) -> Option<Vec<String>> {
        py.detach(|| spelled(self.0.exact_values()))
    }

    fn exact_duals(&self, py: Python<'_>) -> Option<Vec<String>> {
        py.detach(|| spelled(self.0.exact_duals()))
    }

    fn ranges<'py>(&self, model: &Model, keywords: &Fields<'py>) -> PyResult<Fields<'py>> {
        let ranges = run(&model.0, keywords, |settings| self.0.ranges(&model.0, settings))?.map_err(of_limit)?;
        let spell = |ranges: &[[Option<Fraction>; 2]]| -> Vec<[Option<String>; 2]> {
            ranges.iter().map(|ends| ends.each_ref().map(|end| end.as_ref().map(Fraction::to_string))).collect()
        };
        Ok(fields!(keywords.py(),
            costs: ranges.costs(),
            sides: ranges.sides(),
            exact_costs: ranges.exact_costs().map(spell),
            exact_sides: ranges.exact_sides().map(spell),
        ))
    }

    fn price_ranges(&self, model: &Model, rows: Vec<usize>, keywords: &Fields<'_>) -> PyResult<Vec<(f64, f64)>> {
        run(&model.0, keywords, |settings| self.0.price_ranges(&model.0, &rows, settings))?.map_err(of_limit)
    }

    fn write(&self, py: Python<'_>, model: &Model, path: PathBuf, format: &str) -> PyResult<()> {
        let format = parsed(format)?;
        detached(py, || self.0.write_as(&model.0, path, format))
    }
}

fn limit(status: Status) -> Option<String> {
    if let Status::Limit(limit) = status { Some(limit.to_string()) } else { None }
}

pub fn group(py: Python<'_>, group: Option<Group>) -> PyResult<Option<Fields<'_>>> {
    let Some(group) = group else { return Ok(None) };
    Ok(Some(fields!(py, order: group.order(), log10_order: group.log10_order(), generators: group.generators())))
}

fn report<'py>(py: Python<'py>, report: &Report) -> PyResult<Fields<'py>> {
    let (pivots, seconds) = (report.pivots, report.seconds);
    Ok(fields!(py,
        row_classes: report.row_classes,
        column_classes: report.column_classes,
        method: report.method.map(|method| method.to_string()),
        start_used: report.start_used,
        levels: report.levels,
        dense_levels: report.dense_levels,
        group: group(py, report.group)?,
        pivots: fields!(py,
            degenerate: pivots.degenerate,
            primal: pivots.primal,
            dual: pivots.dual,
            cleanup: pivots.cleanup,
            nodes: pivots.nodes,
        ),
        seconds: fields!(py,
            partition: seconds.partition,
            solve: seconds.solve,
            crossover: seconds.crossover,
            reduce: seconds.reduce,
            factor: seconds.factor,
            push: seconds.push,
            polish: seconds.polish,
            cleanup: seconds.cleanup,
            certificate: seconds.certificate,
            total: seconds.total,
        ),
        primal_error: report.primal_error,
        dual_error: report.dual_error,
    ))
}

fn proof<'py>(py: Python<'py>, proof: Option<&Proof>) -> PyResult<Option<Fields<'py>>> {
    Ok(Some(match proof {
        Some(Proof::CrossedColumn(j)) => fields!(py, kind: "crossed_bounds", column: j),
        Some(Proof::CrossedRow(i)) => fields!(py, kind: "crossed_bounds", row: i),
        Some(Proof::Infeasible(ray)) => fields!(py, kind: "farkas", ray: array(py, ray)),
        Some(Proof::Unbounded { point, direction, .. }) => {
            fields!(py, kind: "direction", ray: array(py, direction), point: array(py, point))
        }
        Some(Proof::NoInteger(j)) => fields!(py, kind: "no_integer", column: j),
        Some(Proof::Indivisible(i)) => fields!(py, kind: "indivisible", row: i),
        Some(Proof::Exhausted { leaves, .. }) => fields!(py, kind: "exhausted", leaves: leaves),
        Some(Proof::ByHighs) => fields!(py, kind: "highs"),
        _ => return Ok(None),
    }))
}

pub fn solution(py: Python<'_>, solution: Solution) -> PyResult<Fields<'_>> {
    let list = |numbers: Option<&[f64]>| numbers.map(|numbers| array(py, numbers));
    Ok(fields!(py,
        status: solution.status().to_string(),
        limit: limit(solution.status()),
        failure: solution.failure().map(printable),
        objective: solution.objective(),
        exact_objective: solution.exact_objective().map(|objective| objective.to_string()),
        values: list(solution.values()),
        activities: list(solution.activities()),
        duals: list(solution.duals()),
        reduced_costs: list(solution.reduced_costs()),
        basis: solution.basis().map(|basis| codes(py, basis)),
        proof: proof(py, solution.proof())?,
        report: report(py, solution.report())?,
        optimum: (solution.status() == Status::Optimal).then(|| Optimum(solution)),
    ))
}

pub fn mip_solution<'py>(py: Python<'py>, found: &MipSolution) -> PyResult<Fields<'py>> {
    let tally = found.tally();
    Ok(fields!(py,
        status: found.status().to_string(),
        limit: limit(found.status()),
        failure: found.failure().map(printable),
        objective: found.objective(),
        values: found.values().map(|values| array(py, values)),
        bound: found.bound(),
        gap: found.gap(),
        found_by: found.found_by().map(|searcher| searcher.to_string()),
        proved_by: found.proved_by().map(|searcher| searcher.to_string()),
        nodes: found.nodes(),
        tally: fields!(py,
            pruned: tally.pruned,
            fixed: tally.fixed,
            folded: tally.folded,
            cuts: tally.cuts,
            probing_pivots: tally.probing_pivots,
            highs_nodes: tally.highs_nodes,
        ),
        root: solution(py, found.root().clone())?,
        proof: proof(py, found.proof())?,
        report: report(py, found.report())?,
    ))
}

pub fn conflict<'py>(py: Python<'py>, found: &Conflict) -> PyResult<Fields<'py>> {
    Ok(fields!(py,
        rows: found.rows(),
        lower: found.lower(),
        upper: found.upper(),
        model: Model(found.model().clone()),
        is_irreducible: found.is_irreducible(),
        needs_integrality: found.needs_integrality(),
        proved_by: found.proved_by().to_string(),
        limit: found.limit().as_ref().map(Limit::to_string),
    ))
}

pub fn certificate<'py>(py: Python<'py>, certificate: &Certificate) -> PyResult<Fields<'py>> {
    let faults = certificate.faults().iter().map(|fault| (printable(&fault.to_string()), fault.column(), fault.row()));
    Ok(fields!(py,
        is_optimal: certificate.is_optimal(),
        limit: certificate.limit().as_ref().map(Limit::to_string),
        objective: certificate.objective(),
        exact_objective: certificate.exact_objective().map(|objective| objective.to_string()),
        faults: faults.collect::<Vec<_>>(),
        fault_count: certificate.fault_count(),
        primal_error: certificate.primal_error(),
        dual_error: certificate.dual_error(),
    ))
}
