"""A vertex and its duals in a linopy model, or in a PyPSA network. The keywords are `Settings`.

Each call returns our own result, with its basis. Its columns and rows have the names of linopy's files.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

import linopy
import numpy as np
from linopy.constants import Result, SolverStatus, Status, TerminationCondition
from linopy.constants import Solution as LinopySolution

from . import _language, _solve
from ._arrays import Floats
from ._model import Model
from ._results import MipSolution, Solution
from ._settings import Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["crossover", "price_ranges", "solve"]

_ENDINGS = {
    "optimal": TerminationCondition.optimal,
    "infeasible": TerminationCondition.infeasible,
    "unbounded": TerminationCondition.unbounded,
    "failed": TerminationCondition.internal_solver_error,
    "time": TerminationCondition.time_limit,
    "nodes": TerminationCondition.terminated_by_limit,
    "memory": TerminationCondition.resource_interrupt,
    "interrupt": TerminationCondition.user_interrupt,
}
# The model that each solution has been loaded into, and the labels that its constraints then had.
_SOURCES: WeakKeyDictionary[Any, tuple[Any, int]] = WeakKeyDictionary()


def _by_label(containers: Iterable[Any], labels: Any, numbers: Floats) -> Floats:
    """An array in which these `labels` have these `numbers`, and which has room for every label of the `containers`."""
    spread = np.full(max((container.range[1] for container in containers), default=0), np.nan)
    spread[labels] = numbers
    return spread


class _Translation:
    """A linopy model as ours, in the units that linopy gives to any solver."""

    def __init__(self, given: Any) -> None:
        self._network = None if isinstance(given, linopy.Model) else given
        if self._network is not None and not hasattr(given, "optimize"):
            raise TypeError(f"a linopy Model or a PyPSA Network is needed, and not a {type(given).__name__}")
        self.source = source = given if self._network is None else given.model
        if source is None:
            raise ValueError("the network has no model: call optimize() or optimize.create_model() first")
        self.constraints = [constraint for _, constraint in source.constraints.items()]
        if source.is_quadratic or len(source.variables.sos) or len(source.semi_continuous):
            raise ValueError(
                "only linear models can be solved, with no special ordered sets or semi-continuous variables"
            )
        if any(constraint.is_indicator for constraint in self.constraints):
            raise ValueError("only linear models can be solved, with no indicator constraints")
        # linopy keeps its list of rows even after its own solve has dropped those with an infinite side.
        source.constraints.label_index.invalidate()
        self.matrices = matrices = source.matrices
        source.constraints.label_index.invalidate()
        is_binary = matrices.vtypes == "B"
        self.model = Model(
            matrices.c,
            matrices.A,
            np.where(matrices.sense == "<", -np.inf, matrices.b),
            np.where(matrices.sense == ">", np.inf, matrices.b),
            np.where(is_binary, np.maximum(matrices.lb, 0), matrices.lb),
            np.where(is_binary, np.minimum(matrices.ub, 1), matrices.ub),
            integrality=matrices.vtypes != "C",
            sense=source.objective.sense,
            column_names=[f"x{label}" for label in matrices.vlabels.tolist()],
            row_names=[f"c{label}" for label in matrices.clabels.tolist()],
        )

    def duals(self) -> Floats | None:
        """Those that the model holds, if it holds all."""
        held = _by_label(self.constraints, self.matrices.clabels, np.zeros(self.model.rows))
        for constraint in self.constraints:
            if "dual" not in constraint:
                return None
            labels, duals = constraint.labels.values, (constraint.dual / constraint.scaling).values
            held[labels[labels >= 0]] = duals[labels >= 0] * self.source.objective.scaling
        duals = held[self.matrices.clabels]
        return duals if np.isfinite(duals).all() else None

    def load(self, found: Solution | MipSolution) -> None:
        """Replaces all of the model's solution, and of the network's."""
        ending, solution = _ENDINGS[found.limit or found.status], LinopySolution()
        if found.values is not None and found.objective is not None:
            variables = (variable for _, variable in self.source.variables.items())
            solution = LinopySolution(
                _by_label(variables, self.matrices.vlabels, found.values), objective=found.objective
            )
        if isinstance(found, Solution) and found.duals is not None:
            solution.dual = _by_label(self.constraints, self.matrices.clabels, found.duals)
        _SOURCES[found] = (self.source, len(solution.dual))
        is_solved = found.objective is not None
        status = Status(SolverStatus.ok if is_solved else SolverStatus.warning, ending, found.status)
        self.source.reset_solution()
        self.source.assign_result(Result(status, solution, solver_name="orbx"))
        if self._network is not None and is_solved:
            # No dual of an earlier solve may stay behind.
            tables = (table for component in self._network.components for table in component.dynamic.items())
            has_all_duals = any(name.startswith("mu_") and not table.empty for name, table in tables)
            self._network.optimize.assign_solution()
            self._network.optimize.assign_duals(has_all_duals)
            self._network.optimize.post_processing()


def crossover(model: Any, **settings: Unpack[Settings]) -> Solution:
    """Turns the point that any solver has left in a model, or in a network, into a vertex with its duals.

    At a limit, or if the crossover fails, the model keeps its point, and there is a warning.
    """
    translation = _Translation(model)
    if translation.model.integrality.any():
        raise ValueError("a crossover is for linear programs, and this model has integer variables")
    if translation.source.status != "ok" or any("solution" not in v for _, v in translation.source.variables.items()):
        raise ValueError("the model holds no point: solve it with crossover off, or call solve")
    # A solver gives no value for a variable that stands in no row and has no cost.
    values = np.nan_to_num(translation.matrices.sol) * translation.matrices.var_scaling
    found = _solve.crossover(translation.model, values, translation.duals(), **settings)
    if found.status in ("limit", "failed"):
        logging.getLogger("orbital_crossover").warning("the model keeps its point, which is no vertex: %r", found)
    else:
        translation.load(found)
    return found


def solve(model: Any, **settings: Unpack[Settings]) -> Solution | MipSolution:
    """Solves a model, or that of a network, from nothing. It may have integer variables."""
    translation = _Translation(model)
    found = _language.run(translation.model, None, settings)
    translation.source.solver = None
    translation.load(found)
    return found


def price_ranges(solution: Solution, constraint: Any, **settings: Unpack[Settings]) -> Any:
    """The least and the greatest dual of a linopy constraint over all optimal solutions, as `low` and `high`.

    The `solution` is what `crossover` or `solve` has returned for its model. The result is an `xarray.Dataset`.
    """
    source, label_count = _SOURCES.get(solution, (None, 0))
    if constraint.model is not source or constraint.range[1] > label_count:
        raise ValueError(f"the constraint {constraint.name} is not in the model that this solution is from")
    labels, rows = constraint.labels, {name: row for row, name in enumerate(solution.model.row_names)}
    places = np.array([rows.get(f"c{label}", -1) for label in labels.values.flat]).reshape(labels.shape)
    ranges = np.full((*labels.shape, 2), np.nan)
    ranges[places >= 0] = solution.price_ranges(places[places >= 0], **settings)
    unit = constraint.scaling / constraint.model.objective.scaling
    low, high = (labels.copy(data=ranges[..., end]) * unit for end in (0, 1))
    return low.to_dataset(name="low").assign(high=high)
