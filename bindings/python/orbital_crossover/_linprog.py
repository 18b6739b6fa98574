"""A drop-in for `scipy.optimize.linprog`."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _linprog_input as take
from ._arrays import Block, Floats, Matrix, Numbers, Reals, nearest
from ._model import Model
from ._results import MipSolution, Solution
from ._settings import Settings
from ._solve import mip, solve

_METHODS = {
    "highs": "auto",
    "highs-ds": "simplex",
    "highs-ipm": "barrier",
    "simplex": "simplex",
    "revised simplex": "simplex",
    "interior-point": "barrier",
}
_RENAMED = {"mip_rel_gap": "gap", "mip_max_nodes": "node_limit", "primal_feasibility_tolerance": "tolerance"}
# These steer how HiGHS works, and not what it finds.
_IGNORED = {
    "disp",
    "presolve",
    "dual_feasibility_tolerance",
    "ipm_optimality_tolerance",
    "simplex_dual_edge_weight_strategy",
}
_ENDINGS = {
    "optimal": (0, "Optimization terminated successfully."),
    "limit": (1, "A limit was reached"),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "failed": (4, "No result passed the certificate"),
}
# A bound of this size is infinite.
_INFINITE = 1e20


class _Result(dict[str, Any]):
    """Stands in for `OptimizeResult` where SciPy is not installed."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]


def _types() -> tuple[type[dict[str, Any]], type[Warning]]:
    """Those of a result and of a warning."""
    try:
        from scipy.optimize import OptimizeResult, OptimizeWarning
    except ImportError:
        return _Result, UserWarning
    return OptimizeResult, OptimizeWarning


def _settings(method: str, options: Mapping[str, Any] | None) -> Any:
    if method.lower() not in _METHODS:
        raise ValueError(f"Unknown solver '{method}': it must be one of {list(_METHODS)}")
    given = {_RENAMED.get(name, name): value for name, value in (options or {}).items() if value is not None}
    if unknown := sorted(given.keys() - Settings.__optional_keys__ - _IGNORED):
        warnings.warn(f"These options have no effect: {unknown}", _types()[1], stacklevel=3)
    return {"method": _METHODS[method.lower()]} | {
        name: given[name] for name in given.keys() & Settings.__optional_keys__
    }


def _switches(lower: Reals, upper: Reals, semi: Any) -> Block:
    """For each column `x` that is 0 or within its bounds, and a new binary `z`: `lower z <= x` and `x <= upper z`."""
    if not (np.maximum(abs(lower[semi]), abs(upper[semi])) < _INFINITE).all():
        raise ValueError("Invalid input for linprog: a semi-continuous or semi-integer variable needs finite bounds")
    count, rows = len(semi), np.arange(2 * len(semi))
    switches = len(lower) + np.arange(count)
    columns = np.concatenate([semi, semi, switches, switches])
    values = np.concatenate([-np.ones(count), np.ones(count), lower[semi], -upper[semi]])
    return Block("coo", (2 * count, len(lower) + count), (np.concatenate([rows, rows]), columns), values)


def _model(costs: Reals, rows: list[tuple[Block, Reals]], lower: Reals, upper: Reals, kinds: Any) -> Model:
    """The inequalities come first, and then the equations."""
    blocks, sides = [block for block, _ in rows], [side for _, side in rows]
    row_lower, is_integer = [np.full(len(sides[0]), -np.inf), sides[1]], kinds % 2
    if len(semi := np.flatnonzero(kinds >= 2)):
        blocks.append(_switches(lower, upper, semi))
        zeros, ones = np.zeros(len(semi)), np.ones(len(semi))
        row_lower.append(np.full(2 * len(semi), -np.inf))
        sides.append(np.zeros(2 * len(semi)))
        costs, is_integer = np.append(costs, zeros), np.append(is_integer, ones)
        lower = np.append(np.where(kinds >= 2, np.minimum(lower, 0), lower), zeros)
        upper = np.append(np.where(kinds >= 2, np.maximum(upper, 0), upper), ones)
    return Model(costs, blocks, np.concatenate(row_lower), np.concatenate(sides), lower, upper, integrality=is_integer)


def _residuals(x: Floats, activities: Floats, sides: list[Floats], lower: Floats, upper: Floats) -> list[Floats]:
    inequalities, equations, _ = np.split(activities, np.cumsum([len(side) for side in sides]))
    return [sides[0] - inequalities, sides[1] - equations, x - lower, upper - x]


def _marginals(found: Solution | MipSolution, sides: list[Floats], lower: Floats, upper: Floats) -> list[Floats]:
    if isinstance(found, MipSolution) or found.duals is None or found.reduced_costs is None:
        return [np.zeros(len(part)) for part in (*sides, lower, upper)]
    reduced = found.reduced_costs
    at_upper = np.where(lower == upper, reduced < 0, found.values == upper)
    return [*np.split(found.duals, [len(sides[0])]), np.where(at_upper, 0.0, reduced), np.where(at_upper, reduced, 0.0)]


def _result(found: Solution | MipSolution | None, sides: list[Floats], lower: Floats, upper: Floats) -> dict[str, Any]:
    """`None` is a model with a bound that no number satisfies."""
    status, message = _ENDINGS[found.status if found else "infeasible"]
    x: Floats | None = None
    residuals: Sequence[Floats | None] = [None] * 4
    marginals = residuals
    if found and found.status != "unbounded" and found.values is not None and found.activities is not None:
        x = found.values[: len(lower)]
        residuals = _residuals(x, found.activities, sides, lower, upper)
        marginals = _marginals(found, sides, lower, upper)
    result = _types()[0]
    parts_of = zip(("ineqlin", "eqlin", "lower", "upper"), residuals, marginals, strict=True)
    reason, pivots = found and (found.limit or found.failure), found.report.pivots if found else None
    fields = result(
        x=x,
        slack=residuals[0],
        con=residuals[1],
        **{name: result(residual=residual, marginals=marginal) for name, residual, marginal in parts_of},
        fun=found.objective if found and x is not None else None,
        status=status,
        success=status == 0,
        message=f"{message}: {reason}." if reason else message,
        nit=pivots.total if pivots else 0,
        crossover_nit=pivots.degenerate + pivots.primal + pivots.dual if pivots else 0,
    )
    if x is not None:
        figures = (found.nodes, found.bound, found.gap) if isinstance(found, MipSolution) else (0, 0.0, 0.0)
        fields.update(zip(("mip_node_count", "mip_dual_bound", "mip_gap"), figures, strict=True))
    return fields


def linprog(
    c: Numbers,
    A_ub: Matrix = None,
    b_ub: Numbers | None = None,
    A_eq: Matrix = None,
    b_eq: Numbers | None = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> Any:
    """Minimises `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and the bounds, as SciPy's `linprog` does.

    The arguments, the errors, the fields of the result and its status are SciPy's. `options` takes `time_limit`,
    `mip_rel_gap`, `mip_max_nodes` and `primal_feasibility_tolerance`, and any of `Settings`. The gap is 0 by default,
    there is no `maxiter`, `nit` counts our own pivots, and `integrality` holds under every method.

    >>> linprog([-3, -5], A_ub=[[1, 2]], b_ub=[14], bounds=[(0, 8), (0, None)]).fun
    -39.0
    """
    settings = _settings(method, options)
    is_exact = bool(settings.get("exact"))
    costs = take.costs(c, is_exact)
    rows = [take.rows("ub", A_ub, b_ub, len(costs), is_exact), take.rows("eq", A_eq, b_eq, len(costs), is_exact)]
    lower, upper = take.bounds(bounds, len(costs), is_exact)
    if callback is not None:
        raise NotImplementedError("linprog has no callback: use the option on_progress")
    if x0 is not None:
        take.vector("x0", x0, len(costs))
        warnings.warn("x0 is not used: see orbital_crossover.crossover", _types()[1], stacklevel=2)
    is_mip = integrality is not None and bool(np.any(integrality))
    kinds = np.broadcast_to(integrality if is_mip and integrality is not None else 0, np.asarray(c).shape).ravel()
    if not np.isin(kinds, range(4)).all():
        raise ValueError("Invalid input for linprog: integrality must be 0, 1, 2 or 3")
    sides = [side for _, side in rows]
    floors, ceilings = np.concatenate([lower, sides[1]]), np.concatenate([upper, *sides])
    found: Solution | MipSolution | None = None
    if (floors < _INFINITE).all() and (ceilings > -_INFINITE).all():
        model = _model(costs, rows, lower, upper, kinds)
        found = mip(model, **settings) if is_mip else solve(model, **settings)
    return _result(found, list(map(nearest, sides)), nearest(lower), nearest(upper))
