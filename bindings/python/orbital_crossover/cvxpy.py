"""A solver for CVXPY: `problem.solve(solver=ORBX(), time_limit=60)`. The keywords are `Settings`."""

import contextlib
import logging
import operator
import time
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy import settings as keys
from cvxpy.reductions.solution import Solution as CvxpySolution
from cvxpy.reductions.solution import failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from numpy.typing import NDArray

from ._arrays import Floats
from ._basis import Point
from ._model import Model
from ._results import MipSolution, Solution
from ._settings import keywords
from ._solve import crossover, mip, solve

__all__ = ["ORBX"]

_STATUSES = {
    "optimal": keys.OPTIMAL,
    "infeasible": keys.INFEASIBLE,
    "unbounded": keys.UNBOUNDED,
    "limit": keys.USER_LIMIT,
    "failed": keys.SOLVER_ERROR,
}


class _Limits(NamedTuple):
    """The rows that have become the columns' lower bounds, or their upper ones, and the column of each."""

    rows: NDArray[np.intp]
    columns: NDArray[np.intp]


def _bounding_rows(matrix: Any, sides: Floats, equations: int, sign: int) -> NDArray[np.intp]:
    """The inequalities `sign * x <= b`."""
    rows = equations + np.flatnonzero(np.diff(matrix.indptr[equations:]) == 1)
    return np.extract((matrix.data[matrix.indptr[rows]] == sign) & ~np.isnan(sides[rows]), rows)


def _tightest(matrix: Any, sides: Floats, rows: NDArray[np.intp]) -> _Limits:
    """Of those, the one with the least `b` for each column."""
    rows = rows[np.argsort(sides[rows], kind="stable")]
    columns, firsts = np.unique(matrix.indices[matrix.indptr[rows]], return_index=True)
    return _Limits(rows[firsts], columns)


class _Translation:
    """CVXPY has `A x == b` in the first rows, and `A x <= b` in the rest. Those that are bounds become bounds."""

    def __init__(self, data: dict[str, Any]) -> None:
        matrix, sides, equations = data[keys.A].tocsr(copy=True), data[keys.B], data[ConicSolver.DIMS].zero
        matrix.eliminate_zeros()
        floors, ceilings = (_bounding_rows(matrix, sides, equations, sign) for sign in (-1, 1))
        self.is_row = np.ones(len(sides), bool)
        self.is_row[floors] = self.is_row[ceilings] = False
        below, above = _tightest(matrix, sides, floors), _tightest(matrix, sides, ceilings)
        columns = len(data[keys.C])
        lower, upper = np.full(columns, -np.inf), np.full(columns, np.inf)
        lower[below.columns] = -sides[below.rows]
        # An upper bound below the lower one stays a row, so that a ray proves the conflict.
        is_crossed = sides[above.rows] < lower[above.columns]
        self.is_row[above.rows[is_crossed]] = True
        self.below, self.above = below, _Limits(above.rows[~is_crossed], above.columns[~is_crossed])
        upper[self.above.columns] = sides[self.above.rows]
        self.matrix, rows = matrix[self.is_row], np.flatnonzero(self.is_row)
        binary, is_integer = data[keys.BOOL_IDX], np.zeros(columns, bool)
        lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
        is_integer[binary + data[keys.INT_IDX]] = True
        ends = (np.where(rows < equations, sides[rows], -np.inf), sides[rows], lower, upper)
        self.model = Model(data[keys.C], self.matrix, *ends, integrality=is_integer, constant=data[keys.OFFSET])

    def multipliers(self, found: Solution | MipSolution) -> Floats | None:
        """The duals of all CVXPY's rows, or the ray that proves them infeasible."""
        if isinstance(found, Solution) and found.duals is not None and found.reduced_costs is not None:
            of_rows, of_columns = found.duals, found.reduced_costs
        elif found.proof and found.proof.kind == "farkas" and found.proof.ray is not None:
            of_rows, of_columns = found.proof.ray, -(found.proof.ray @ self.matrix)
        else:
            return None
        multipliers = np.zeros(len(self.is_row))
        multipliers[self.is_row] = -of_rows
        multipliers[self.below.rows] = np.maximum(of_columns[self.below.columns], 0)
        multipliers[self.above.rows] = np.maximum(-of_columns[self.above.columns], 0)
        return multipliers


def _point(data: dict[str, Any], solver: Any, options: Mapping[str, Any], verbose: bool) -> Point | None:
    """Another solver's point, with the duals of all CVXPY's rows, unless it ends with none."""
    matrix, sides, equations = data[keys.A].tocsr(), data[keys.B], data[ConicSolver.DIMS].zero
    x, duals = cp.Variable(matrix.shape[1]), np.zeros(len(sides))
    is_equation, is_finite = np.arange(len(sides)) < equations, np.isfinite(sides)
    parts = [(is_equation & is_finite, operator.eq), (~is_equation & is_finite, operator.le)]
    rows = [(chosen, relation(matrix[chosen] @ x, sides[chosen])) for chosen, relation in parts if chosen.any()]
    problem = cp.Problem(cp.Minimize(data[keys.C] @ x), [constraint for _, constraint in rows])
    # An unknown solver is refused here. One that fails later only costs its point.
    problem.get_problem_data(solver)
    with warnings.catch_warnings(), contextlib.suppress(cp.SolverError):
        warnings.filterwarnings("ignore", "Solution may be inaccurate")
        problem.solve(solver=solver, verbose=verbose, **options)
    if x.value is None or not np.isfinite(x.value).all():
        return None
    for chosen, constraint in rows:
        duals[chosen] = np.nan if constraint.dual_value is None else -constraint.dual_value
    return Point(x.value, duals if np.isfinite(duals).all() else None)


class _Outcome(NamedTuple):
    found: Solution | MipSolution
    multipliers: Floats | None


class ORBX(ConicSolver):  # type: ignore[misc]
    """Solves linear and integer programs. `problem.solver_stats.extra_stats` is our own result, with its basis.

    With `point_from`, such as "CLARABEL", "SCS" or "PDLP", that solver runs under its `point_options`, and our crossover
    turns its point into a vertex. If it finds no point, we solve the LP from nothing.
    """

    MIP_CAPABLE = True
    # For a solver that takes bounds, CVXPY 1.10.0 derives some for its own variables, and those can be wrong.
    BOUNDED_VARIABLES = False
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

    def __init__(self, point_from: Any = None, point_options: Mapping[str, Any] | None = None) -> None:
        super().__init__()
        self.point_from, self.point_options = point_from, dict(point_options or {})

    def name(self) -> str:
        return "ORBX"

    def import_solver(self) -> None:
        """It came with this module."""

    def cite(self, data: Any) -> str:
        return "@misc{orbx, title = {orbital-crossover}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        for key, places in ((keys.BOOL_IDX, problem.x.boolean_idx), (keys.INT_IDX, problem.x.integer_idx)):
            data[key] = [int(place[0]) for place in places]
        data[keys.OFFSET] = np.asarray(inverse_data[keys.OFFSET]).item()
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> _Outcome:
        translation, cache = _Translation(data), {} if solver_cache is None else solver_cache
        model = translation.model
        # CVXPY leaves an option of its own among them.
        settings = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        if self.point_from is not None:
            found: Solution | MipSolution = self._cross_over(data, translation, settings, verbose)
        elif model.integrality.any():
            found = mip(model, **settings)
        else:
            start = cache.get(self.name()) if warm_start else None
            fits = start is not None and (len(start.columns), len(start.rows)) == (model.columns, model.rows)
            found = solve(model, start=start if fits else None, **settings)
            cache[self.name()] = found.basis
        if verbose:
            print(found)
        return _Outcome(found, translation.multipliers(found))

    def _cross_over(
        self, data: dict[str, Any], translation: _Translation, settings: dict[str, Any], verbose: bool
    ) -> Solution:
        if translation.model.integrality.any():
            raise cp.SolverError("point_from is for linear programs, and this one has integer variables")
        keywords(settings)
        began = time.perf_counter()
        point = _point(data, self.point_from, self.point_options, verbose)
        if (limit := settings.get("time_limit")) is not None and limit >= 0:
            settings = settings | {"time_limit": max(limit - (time.perf_counter() - began), 0)}
        if point is None:
            logging.getLogger("orbital_crossover").info("%s has found no point to start from", self.point_from)
            return solve(translation.model, **settings)
        duals = None if point.duals is None else point.duals[translation.is_row]
        return crossover(translation.model, point.values, duals, **settings)

    def invert(self, solution: _Outcome, inverse_data: Any) -> Any:
        found, multipliers = solution
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        status, values, objective, report = _STATUSES[found.status], found.values, found.objective, found.report
        facts = {keys.SOLVE_TIME: report.seconds.total, keys.NUM_ITERS: report.pivots.total, keys.EXTRA_STATS: found}
        if found.limit and values is None:
            # CVXPY needs a point with this status, and cannot compile a problem whose variables hold NaN.
            values, objective = np.zeros(found.model.columns), np.inf
            multipliers = np.full(sum(constraint.size for constraint in constraints), np.nan)
        duals = None
        if multipliers is not None:
            duals = utilities.get_dual_values(multipliers, utilities.extract_dual_value, constraints)
        if status in keys.SOLUTION_PRESENT:
            return CvxpySolution(status, objective, {inverse_data[self.VAR_ID]: values}, duals, facts)
        failure = failure_solution(status, facts)
        failure.dual_vars = duals or failure.dual_vars
        return failure
