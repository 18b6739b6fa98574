"""A solver for Pyomo. Importing this module registers it, for `SolverFactory("orbx")`."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.expr.visitor import identify_variables
from pyomo.opt import OptSolver, SolutionStatus, SolverFactory, SolverResults, SolverStatus, TerminationCondition
from pyomo.opt.results import Solution as PyomoSolution
from pyomo.repn import generate_standard_repn

from . import _native
from ._model import Model
from ._results import MipSolution, Solution
from ._rows import Rows
from ._solve import mip, solve

__all__ = ["ORBX"]

_KNOWN = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix, pyo.Var, pyo.Param, pyo.Expression}
_ENDINGS = {
    "optimal": (SolverStatus.ok, TerminationCondition.optimal),
    "infeasible": (SolverStatus.warning, TerminationCondition.infeasible),
    "unbounded": (SolverStatus.warning, TerminationCondition.unbounded),
    "failed": (SolverStatus.error, TerminationCondition.solverFailure),
    "time": (SolverStatus.aborted, TerminationCondition.maxTimeLimit),
    "nodes": (SolverStatus.aborted, TerminationCondition.maxIterations),
    "memory": (SolverStatus.aborted, TerminationCondition.resourceInterrupt),
    "interrupt": (SolverStatus.aborted, TerminationCondition.userInterrupt),
}


class _Translation:
    """A Pyomo model as ours, with the component behind each row and column."""

    def __init__(self, block: Any) -> None:
        _refuse_unknown(block)
        self.columns = ComponentMap()
        self.constraints = list(block.component_data_objects(pyo.Constraint, active=True))
        objectives = list(block.component_data_objects(pyo.Objective, active=True))
        if len(objectives) > 1:
            raise ValueError(f"orbx takes one active objective, and the model has {len(objectives)}")
        terms, constant = self._linear(objectives[0], objectives[0].expr) if objectives else ([], 0.0)
        rows = Rows()
        for row in self.constraints:
            body, shift = self._linear(row, row.body)
            rows.add(body, *(None if side is None else side - shift for side in (row.lb, row.ub)))
        costs = np.zeros(len(self.columns))
        costs[[column for column, _ in terms]] = [cost for _, cost in terms]
        for variable in self.columns:
            if not (variable.is_continuous() or variable.is_integer()):
                raise ValueError(f"the domain of {variable.name} is neither continuous nor integer")
        self.model = Model(
            costs,
            rows.blocks(len(costs)),
            rows.lower,
            rows.upper,
            [variable.lb for variable in self.columns],
            [variable.ub for variable in self.columns],
            integrality=[variable.is_integer() for variable in self.columns],
            sense="max" if objectives and objectives[0].sense == pyo.maximize else "min",
            constant=constant,
        )

    def _linear(self, owner: Any, expression: Any) -> tuple[list[tuple[int, float]], float]:
        """Its terms and its constant, in which the fixed variables are."""
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise ValueError(f"{owner.name} is not linear, and orbx solves only linear models")
        # One whose coefficient is 0 is not in the form, and needs a value all the same.
        for variable in identify_variables(expression, include_fixed=False):
            self.columns.setdefault(variable, len(self.columns))
        columns = [self.columns[variable] for variable in form.linear_vars]
        return list(zip(columns, form.linear_coefs, strict=True)), form.constant


def _refuse_unknown(block: Any) -> None:
    """Special ordered sets, disjunctions and their like would otherwise be left out in silence."""
    for kind in block.collect_ctypes(active=True) - _KNOWN:
        if hasattr(kind, "deactivate"):
            for component in block.component_data_objects(kind, active=True):
                raise ValueError(f"orbx cannot solve a model with the {kind.__name__} {component.name}")


def _solution(found: Solution | MipSolution, translation: _Translation, symbols: Any) -> Any:
    def enter(table: Any, components: Iterable[Any], key: str, numbers: Any) -> None:
        for component, number in zip(components, numbers.tolist(), strict=True):
            table.setdefault(symbols.getSymbol(component), {})[key] = number

    solution = PyomoSolution()
    solution.status = SolutionStatus.optimal if found.status == "optimal" else SolutionStatus.stoppedByLimit
    enter(solution.variable, translation.columns, "Value", found.values)
    if isinstance(found, Solution):
        enter(solution.variable, translation.columns, "Rc", found.reduced_costs)
        enter(solution.constraint, translation.constraints, "Dual", found.duals)
    solution.gap = found.gap if isinstance(found, MipSolution) else 0.0
    return solution


def _fill(block: Any, name: str, components: Iterable[Any], numbers: Any) -> None:
    """Pyomo itself fills only the suffixes of the outermost block."""
    suffix = block.component(name)
    if isinstance(suffix, pyo.Suffix) and suffix.import_enabled():
        suffix.update(zip(components, numbers.tolist(), strict=True))


def _results(found: Solution | MipSolution, translation: _Translation) -> Any:
    results, model = SolverResults(), found.model
    results.solver.name, results.solver.termination_message = "orbx", found.failure or found.status
    results.solver.status, results.solver.termination_condition = _ENDINGS[found.limit or found.status]
    results.solver.wallclock_time = found.report.seconds.total
    problem, sign = results.problem, 1 if model.sense == "min" else -1
    problem.sense = pyo.minimize if sign > 0 else pyo.maximize
    problem.number_of_constraints, problem.number_of_variables = model.rows, model.columns
    problem.number_of_nonzeros = model.nonzeros
    bound = found.bound if isinstance(found, MipSolution) else found.objective
    ends = [
        -sign * math.inf if bound is None else bound,
        sign * math.inf if found.objective is None else found.objective,
    ]
    problem.lower_bound, problem.upper_bound = ends[::sign]
    if found.values is not None and found.status != "unbounded":
        results._smap = SymbolMap(pyo.NumericLabeler("x"))
        results.solution.insert(_solution(found, translation, results._smap))
    return results


@SolverFactory.register("orbx", doc="orbital-crossover: linear and integer programs")
class ORBX(OptSolver):  # type: ignore[misc]
    """Solves linear and integer programs. Its `options` are `Settings`, and `result` is our own, with its basis."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**keywords | {"type": "orbx"})
        self._capabilities.linear = self._capabilities.integer = True
        self.result: Solution | MipSolution | None = None

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, _native.version.split(".")))

    def warm_start_capable(self) -> bool:
        return True

    def solve(
        self,
        model: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        timelimit: float | None = None,
        warmstart: bool = False,
        options: dict[str, Any] | None = None,
        solver_options: dict[str, Any] | None = None,
        symbolic_solver_labels: bool = False,
        keepfiles: bool = False,
        report_timing: bool = False,
        suffixes: Iterable[str] = (),
        raise_exception_on_nonoptimal_result: bool = False,
    ) -> Any:
        """Loads any point into the variables, and an LP's duals into the model's suffixes `dual` and `rc`.

        `warmstart` starts a MIP from the variables' values. No file is written, so labels and files do not matter.
        """
        translation = _Translation(model)
        ours, settings = translation.model, {**self.options, **(options or {}), **(solver_options or {})}
        if timelimit is not None:
            settings["time_limit"] = timelimit
        if ours.integrality.any():
            start = [variable.value or 0.0 for variable in translation.columns] if warmstart else None
            found: Solution | MipSolution = mip(ours, start=start, **settings)
        else:
            found = solve(ours, **settings)
        self.result = found
        if tee or report_timing:
            print(found)
        if raise_exception_on_nonoptimal_result and found.status != "optimal":
            raise RuntimeError(f"orbx has found no optimum: {found}")
        results = _results(found, translation)
        if load_solutions and len(results.solution):
            model.model().solutions.load_from(results)
            results.solution.clear()
            if isinstance(found, Solution):
                _fill(model, "dual", translation.constraints, found.duals)
                _fill(model, "rc", translation.columns, found.reduced_costs)
        return results
