"""A solver for PuLP 3 and 4: `problem.solve(ORBX(timeLimit=60))`."""

import pathlib
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pulp

from ._arrays import Path, usable_names
from ._language import run
from ._model import Model
from ._results import MipSolution, Solution
from ._rows import Rows

__all__ = ["ORBX"]

# PuLP 4 has other statuses, and its HiGHS gives a maximum's duals their own sign, where that of PuLP 3 negates them.
_IS_FOUR = hasattr(pulp, "LpSolveStatus")
_ENDINGS = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "failed": "NumericalError",
    "time": "TimeLimit",
    "nodes": "NodeLimit",
    "memory": "MemoryLimit",
    "interrupt": "Interrupted",
}


def _row_names(problem: Any, constraints: list[Any]) -> list[str | None]:
    """As in its files. PuLP 3 has the name of an unnamed constraint only as its key."""
    keyed = getattr(problem, "_constraints", None) or problem.constraints
    return list(keyed) if isinstance(keyed, Mapping) else [row.name for row in constraints]


def _settings(options: Any) -> dict[str, Any]:
    """From a mapping, or from a list of pairs or of texts such as "threads 2" and "threads=2"."""
    if isinstance(options, Mapping):
        return dict(options)
    texts = [options] if isinstance(options, str) else options
    pairs = [
        re.split(r"\s*=\s*|\s+", option.strip(), maxsplit=1) if isinstance(option, str) else option for option in texts
    ]
    return {name.lstrip("-").replace("-", "_"): value[0] if value else True for name, *value in pairs}


def _keep_files(found: Solution | MipSolution, name: str) -> None:
    """No file of an earlier solve stays beside them."""
    found.model.rounded().write(f"{name}-pulp.mps")
    for extension in ("sol", "bas"):
        pathlib.Path(f"{name}-pulp.{extension}").unlink(missing_ok=True)
    root = found.root if isinstance(found, MipSolution) else found
    if found.objective is not None:
        found.write(f"{name}-pulp.sol")
    if root.basis is not None:
        root.basis.write(found.model, f"{name}-pulp.bas")


def _model(problem: Any, variables: list[Any], constraints: list[Any], has_integers: bool) -> Model:
    if any(getattr(problem, kind, None) for kind in ("sos1", "sos2")) or getattr(problem, "has_sos", bool)():
        raise pulp.PulpSolverError("ORBX has no special ordered sets")
    # A variable of PuLP 4 is a new object each time, and one of PuLP 3 has no number.
    key = (lambda variable: variable.id) if _IS_FOUR else id
    column = {key(variable): j for j, variable in enumerate(variables)}
    costs, rows, objective = [0.0] * len(variables), Rows(), problem.objective
    for variable, cost in objective.items() if objective is not None else ():
        costs[column[key(variable)]] = cost
    for row in constraints:
        rows.add(((column[key(variable)], value) for variable, value in row.items()), row.getLb(), row.getUb())
    return Model(
        costs,
        rows.blocks(len(variables)),
        rows.lower,
        rows.upper,
        [variable.lowBound for variable in variables],
        [variable.upBound for variable in variables],
        integrality=[has_integers and variable.cat == pulp.LpInteger for variable in variables],
        sense="max" if problem.sense == pulp.LpMaximize else "min",
        constant=0.0 if objective is None else objective.constant,
        column_names=usable_names([variable.name for variable in variables], len(variables)),
        row_names=usable_names(_row_names(problem, constraints), len(constraints)),
    )


def _load(found: Solution | MipSolution, variables: list[Any], constraints: list[Any]) -> None:
    """What a run has not found becomes None, so that nothing of an earlier one is left."""
    model, values = found.model, found.values if found.status != "unbounded" else None
    sign = -1.0 if model.sense == "max" and not _IS_FOUR else 1.0
    slacks = duals = reduced = None
    if values is not None and (activities := found.activities) is not None:
        slacks = np.where(model.row_lower == -np.inf, model.row_upper - activities, activities - model.row_lower)
        duals, reduced = np.zeros(model.rows), np.zeros(model.columns)
    if isinstance(found, Solution) and found.duals is not None and found.reduced_costs is not None:
        duals, reduced = sign * found.duals + 0.0, sign * found.reduced_costs + 0.0
    lists = [(variables, "varValue", values), (variables, "dj", reduced)]
    for owners, name, numbers in [*lists, (constraints, "pi", duals), (constraints, "slack", slacks)]:
        for owner, number in zip(owners, [None] * len(owners) if numbers is None else numbers.tolist(), strict=True):
            setattr(owner, name, number)


class ORBX(pulp.LpSolver):  # type: ignore[misc]
    """Solves linear and integer programs. Further keywords, and `options`, are `Settings`.

    `logPath` gets the progress, the warnings and the result. `keepFiles` writes the model, the solution and the basis
    to the working folder, as NAME-pulp.mps, .sol and .bas.

    Statuses, slacks and the signs of duals are those of `pulp.HiGHS`. Afterwards `problem.solverModel` is our own
    result, with its basis.
    """

    name = "ORBX"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        warmStart: bool = False,
        gapAbs: float | None = None,
        logPath: Path | None = None,
        keepFiles: bool = False,
        options: Any = None,
        **settings: Any,
    ) -> None:
        own = {"gapRel": gapRel, "gapAbs": gapAbs, "warmStart": warmStart, "logPath": logPath, "keepFiles": keepFiles}
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, options=options, **own, **settings)

    def available(self) -> bool:
        return True

    def copy(self) -> "ORBX":
        return type(self)(
            mip=self.mip, msg=self.msg, timeLimit=self.timeLimit, options=self.options, **self.optionsDict
        )

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        began = pulp.apis.core.clocks() if _IS_FOUR else None
        variables = lp.variables()
        constraints = lp.constraints() if callable(lp.constraints) else list(lp.constraints.values())
        model, settings = _model(lp, variables, constraints, self.mip), dict(self.optionsDict)
        is_warm, log_path, keeps_files = (settings.pop(key, None) for key in ("warmStart", "logPath", "keepFiles"))
        gaps = {"gap": settings.pop("gapRel", None), "absolute_gap": settings.pop("gapAbs", None)}
        start = [variable.varValue or 0.0 for variable in variables] if is_warm else None
        found = run(model, start, {"time_limit": self.timeLimit} | gaps | settings | _settings(self.options), log_path)
        if self.msg:
            print(found)
        _load(found, variables, constraints)
        lp.solverModel = found
        if keeps_files:
            _keep_files(found, lp.name)
        has_point = found.values is not None and found.status != "unbounded"
        ending = _ENDINGS[found.limit or found.status]
        if _IS_FOUR:
            bound = found.bound if isinstance(found, MipSolution) else None
            return self.buildStats(lp, pulp.LpSolveStatus[ending], has_point, start=began, best_bound=bound)
        if found.status in ("optimal", "infeasible", "unbounded"):
            lp.assignStatus(getattr(pulp, f"LpStatus{ending}"))
        elif has_point:
            # At a limit PuLP 3 calls any point optimal, and only the solution's own status tells that it may not be.
            status = pulp.LpStatusOptimal if found.limit else pulp.LpStatusNotSolved
            lp.assignStatus(status, pulp.LpSolutionIntegerFeasible)
        else:
            lp.assignStatus(pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)
        return lp.status
