"""A solver for Pyomo. Importing this module registers it, for `SolverFactory("orbx")`."""

import math
from collections.abc import Iterable
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import OptSolver, SolutionStatus, SolverFactory, SolverResults, SolverStatus, TerminationCondition
from pyomo.opt.results import Solution as PyomoSolution

from . import _native
from ._arrays import Real
from ._model import Model
from ._pyomo_sums import NotLinear, Reader, Sum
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

    def __init__(self, block: Any, is_exact: bool) -> None:
        _refuse_unknown(block)
        self._reader = reader = Reader(is_exact)
        self.columns = reader.variables
        self.constraints = list(block.component_data_objects(pyo.Constraint, active=True))
        objectives = list(block.component_data_objects(pyo.Objective, active=True))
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
        )

    def _linear(self, owner: Any, expression: Any) -> Sum:
        try:
            return self._reader.read(expression)
        except NotLinear:
            raise ValueError(f"{owner.name} is not linear, and orbx solves only linear models") from None

    def _bound(self, bound: Any) -> Real | None:
        return None if bound is None else self._reader.value(bound)

    def _side(self, side: Any, body: Sum) -> Real | None:
        """With the body's constants, in one sum."""
        if side is None or not body.constants:
            return self._bound(side)
        return self._reader.total(self._reader.read(side).constants + [-constant for constant in body.constants])


def _refuse_unknown(block: Any) -> None:
    """Special ordered sets, disjunctions, and whatever is not built yet would otherwise be left out in silence."""
    if not isinstance(block, BlockData):
        raise ValueError(f"orbx solves a model or a block of pyomo.environ, and not a {type(block).__name__}")
    if not block.active:
        raise ValueError(f"orbx cannot solve {block.name}, which is deactivated")
    for component in [block, *block.component_objects(active=True)]:
        if not component.is_constructed():
            raise ValueError(f"{component.name} is not constructed: give orbx the model's create_instance()")
    for kind in block.collect_ctypes(active=True) - _KNOWN:
        # A derivative and an integral become a plain variable and expression once they are discretised.
        if hasattr(kind, "deactivate") or issubclass(kind, pyo.Var | pyo.Expression):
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


def _forget(block: Any, translation: _Translation) -> None:
    """Drops the values and the duals of an earlier solve."""
    block.model().solutions.clear()
    for variable in translation.columns:
        variable.set_value(None)
    outermost = block.model().component_objects(pyo.Suffix, descend_into=False)
    for suffix in [*outermost, *block.component_objects(pyo.Suffix, active=True)]:
        if suffix.local_name in ("dual", "rc") and suffix.import_enabled():
            suffix.clear_all_values()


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
        raise_exception_on_nonoptimal_result: bool = False,
    ) -> Any:
        """Loads any point into the variables, and an LP's duals into the model's suffixes `dual` and `rc`.

        Where there is none, the variables become None and the suffixes empty, unless `load_solutions` is false.
        `warmstart` starts a MIP from the variables' values. No file is written, so labels and files do not matter.
        """
        settings = {**self.options, **(options or {}), **(solver_options or {})}
        self.result, translation = None, _Translation(model, bool(settings.get("exact")))
        ours = translation.model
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
        if load_solutions:
            _forget(model, translation)
        if load_solutions and len(results.solution):
            model.model().solutions.load_from(results)
            results.solution.clear()
            if isinstance(found, Solution):
                _fill(model, "dual", translation.constraints, found.duals)
                _fill(model, "rc", translation.columns, found.reduced_costs)
        return results
