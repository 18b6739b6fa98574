"""A solver for Pyomo. Importing this module registers it, for `SolverFactory("orbx")`."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import OptSolver, SolutionStatus, SolverFactory, SolverResults, SolverStatus, TerminationCondition
from pyomo.opt.results import Solution as PyomoSolution

from . import _native
from ._arrays import Floats, Path, Real, usable_names
from ._language import run, typed
from ._model import Model
from ._pyomo_blocks import block_of
from ._pyomo_sums import NotLinear, Reader, Sum
from ._results import MipSolution, Solution
from ._rows import Rows

__all__ = ["ORBX"]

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

    def __init__(self, model: Any, is_exact: bool, keeps_names: bool) -> None:
        self.block = block_of(model)
        self._reader = reader = Reader(is_exact)
        self.columns, self.constraints, objectives = reader.variables, self.block.constraints, self.block.objectives
        if len(objectives) > 1:
            raise ValueError(f"orbx takes one active objective, and the model has {len(objectives)}")
        goal = self._linear(objectives[0], objectives[0].expr) if objectives else Sum()
        rows = Rows()
        for row in self.constraints:
            lower, expression, upper = row.to_bounded_expression()
            body = self._linear(row, expression)
            terms = [(column, reader.total(addends)) for column, addends in body.terms.items()]
            rows.add(terms, self._side(lower, body), self._side(upper, body))
        for variable in self.columns:
            if not (variable.is_continuous() or variable.is_integer()):
                raise ValueError(f"the domain of {variable.name} is neither continuous nor integer")
        self.model = Model(
            [reader.total(goal.terms.get(column, ())) for column in range(len(self.columns))],
            rows.blocks(len(self.columns)),
            rows.lower,
            rows.upper,
            [self._bound(variable.lower) for variable in self.columns],
            [self._bound(variable.upper) for variable in self.columns],
            integrality=[variable.is_integer() for variable in self.columns],
            sense="max" if objectives and objectives[0].sense == pyo.maximize else "min",
            constant=reader.total(goal.constants),
            column_names=_names(self.columns) if keeps_names else None,
            row_names=_names(self.constraints) if keeps_names else None,
        )

    def _linear(self, owner: Any, expression: Any) -> Sum:
        try:
            return self._reader.read(0 if expression is None else expression)
        except NotLinear:
            raise ValueError(f"{owner.name} is not linear, and orbx solves only linear models") from None

    def _bound(self, bound: Any) -> Real | None:
        return None if bound is None else self._reader.value(bound)

    def _side(self, side: Any, body: Sum) -> Real | None:
        """With the body's constants, in one sum."""
        if side is None or not body.constants:
            return self._bound(side)
        return self._reader.total(self._reader.read(side).constants + [-constant for constant in body.constants])


def _names(components: list[Any]) -> list[str | None] | None:
    return usable_names([component.name for component in components], len(components))


def _slacks(model: Model, activities: Floats) -> Floats:
    """Each row's bound less its body, and of two bounds the further one, as Pyomo's other solvers have it."""
    down, up = (np.where(np.isfinite(ends), ends - activities, 0.0) for ends in (model.row_lower, model.row_upper))
    return np.where(abs(down) > abs(up), down, up)


def _solution(found: Solution | MipSolution, translation: _Translation, symbols: Any) -> Any:
    def enter(table: Any, components: Iterable[Any], key: str, numbers: Any) -> None:
        for component, number in zip(components, numbers.tolist(), strict=True):
            table.setdefault(symbols.getSymbol(component), {})[key] = number

    solution = PyomoSolution()
    solution.symbol_map = symbols
    solution.status = SolutionStatus.optimal if found.status == "optimal" else SolutionStatus.stoppedByLimit
    enter(solution.variable, translation.columns, "Value", found.values)
    if found.activities is not None:
        enter(solution.constraint, translation.constraints, "Slack", _slacks(found.model, found.activities))
    if isinstance(found, Solution):
        enter(solution.variable, translation.columns, "Rc", found.reduced_costs)
        enter(solution.constraint, translation.constraints, "Dual", found.duals)
    solution.gap = found.gap if isinstance(found, MipSolution) else 0.0
    return solution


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
    if found.values is not None and found.status in ("optimal", "limit"):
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
        options_string: str = "",
        logfile: Path | None = None,
        raise_exception_on_nonoptimal_result: bool = False,
    ) -> Any:
        """Loads any point into the variables and the suffix `slack`, and an LP's duals into `dual` and `rc`.

        Where there is none, the variables become None and the suffixes empty, unless `load_solutions` is false.
        `warmstart` starts a MIP from the variables' values. `symbolic_solver_labels` gives the model of `result` the
        components' names. `logfile` gets the progress, the warnings and the result, and no other file is written.
        """
        stated = self._options_string_to_dict(options_string)
        settings = typed({**self.options, **(options or {}), **(solver_options or {}), **stated})
        self.result, translation = None, _Translation(model, bool(settings.get("exact")), symbolic_solver_labels)
        if timelimit is not None:
            settings["time_limit"] = timelimit
        start = [variable.value or 0.0 for variable in translation.columns] if warmstart else None
        self.result = found = run(translation.model, start, settings, logfile)
        if tee or report_timing:
            print(found)
        if raise_exception_on_nonoptimal_result and found.status != "optimal":
            raise RuntimeError(f"orbx has found no optimum: {found}")
        results = _results(found, translation)
        if load_solutions:
            translation.block.forget()
            for variable in translation.columns:
                variable.set_value(None)
        if load_solutions and len(results.solution):
            translation.block.load(results)
            results.solution.clear()
        return results
