"""A solver for CVXPY: `problem.solve(solver=ORBX(), time_limit=60)`. The keywords are `Settings`."""

from typing import Any

import numpy as np
from cvxpy import settings as keys
from cvxpy.reductions.solution import Solution as CvxpySolution
from cvxpy.reductions.solution import failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._arrays import Floats
from ._model import Model
from ._results import MipSolution, Solution
from ._solve import mip, solve

__all__ = ["ORBX"]

_STATUSES = {"optimal": keys.OPTIMAL, "infeasible": keys.INFEASIBLE, "unbounded": keys.UNBOUNDED}


def _model(data: dict[str, Any]) -> Model:
    """CVXPY has `A x == b` in the first rows, and `A x <= b` in the rest."""
    sides, columns = data[keys.B], len(data[keys.C])
    row_lower = np.where(np.arange(len(sides)) < data[ConicSolver.DIMS].zero, sides, -np.inf)
    lower, upper = (
        np.full(columns, infinity if data.get(key) is None else data[key], float)
        for key, infinity in ((keys.LOWER_BOUNDS, -np.inf), (keys.UPPER_BOUNDS, np.inf))
    )
    binary, is_integer = data[keys.BOOL_IDX], np.zeros(columns, bool)
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    is_integer[binary + data[keys.INT_IDX]] = True
    return Model(data[keys.C], data[keys.A], row_lower, sides, lower, upper, integrality=is_integer)


class ORBX(ConicSolver):  # type: ignore[misc]
    """Solves linear and integer programs. `problem.solver_stats.extra_stats` is our own result, with its basis."""

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    MI_SUPPORTED_CONSTRAINTS = ConicSolver.SUPPORTED_CONSTRAINTS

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
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Solution | MipSolution:
        model, cache = _model(data), {} if solver_cache is None else solver_cache
        # CVXPY leaves an option of its own among them.
        settings = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        if model.integrality.any():
            found: Solution | MipSolution = mip(model, **settings)
        else:
            start = cache.get(self.name()) if warm_start else None
            fits = start is not None and (len(start.columns), len(start.rows)) == (model.columns, model.rows)
            found = solve(model, start=start if fits else None, **settings)
            cache[self.name()] = found.basis
        if verbose:
            print(found)
        return found

    def invert(self, solution: Solution | MipSolution, inverse_data: Any) -> Any:
        def by_constraint(multipliers: Floats) -> Any:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            return utilities.get_dual_values(-multipliers, utilities.extract_dual_value, constraints)

        report = solution.report
        facts = {keys.SOLVE_TIME: report.seconds.total, keys.NUM_ITERS: report.pivots.total, keys.EXTRA_STATS: solution}
        # CVXPY takes a limit to come with a point, so one without is an error to it.
        status = _STATUSES.get(solution.status, keys.SOLVER_ERROR if solution.values is None else keys.USER_LIMIT)
        if status not in keys.SOLUTION_PRESENT:
            failure, proof = failure_solution(status, facts), solution.proof
            if proof and proof.kind == "farkas" and proof.ray is not None:
                failure.dual_vars = by_constraint(proof.ray)
            return failure
        duals = by_constraint(solution.duals) if isinstance(solution, Solution) and solution.duals is not None else None
        objective = solution.objective + inverse_data[keys.OFFSET]
        return CvxpySolution(status, objective, {inverse_data[self.VAR_ID]: solution.values}, duals, facts)
