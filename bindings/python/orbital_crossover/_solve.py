"""The calls that give a verdict. Each releases the GIL, and Ctrl-C ends it."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Path
from ._basis import Basis, Codes, Point, codes_of, point_of
from ._model import Model, handle_of
from ._results import Certificate, Conflict, MipSolution, Solution, certificate_of, mip_solution_of, solution_of
from ._settings import Settings, keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _start(model: Model, start: Basis | Solution | Path) -> Codes:
    if isinstance(start, str | os.PathLike):
        return handle_of(model).read_basis(start, True)
    if not isinstance(start, Solution):
        return codes_of(start)
    if start.basis is None:
        raise ValueError(f"the start has no basis: its status is {start.status}")
    codes = codes_of(start.basis)
    return codes if start.model is model else start.model._handle.carry_over(codes, handle_of(model))


def solve(model: Model, *, start: Basis | Solution | Path | None = None, **settings: Unpack[Settings]) -> Solution:
    """Finds an optimal basis of the LP, with integrality relaxed. `Settings` lists the keywords.

    A `start` is a basis of this model; or else a solution or a basis file of one that has since changed, which is
    matched by name.
    """
    codes = None if start is None else _start(model, start)
    return solution_of(model, _native.solve(handle_of(model), codes, keywords(settings)), settings)


def crossover(model: Model, x: ArrayLike, row_duals: ArrayLike | None = None, **settings: Unpack[Settings]) -> Solution:
    """Finds an optimal basis from another solver's point, which need be neither feasible nor optimal, without HiGHS.

    The duals are signed as in HiGHS, so that the reduced costs are `costs - row_duals @ matrix`.
    """
    return solution_of(model, _native.crossover(handle_of(model), point_of(x, row_duals), keywords(settings)), settings)


def check(model: Model, basis: Basis, **settings: Unpack[Settings]) -> Certificate:
    """Tells whether a basis is an optimal one of the LP, and if not, why."""
    return certificate_of(_native.check(handle_of(model), codes_of(basis), keywords(settings)))


def conflict(model: Model, **settings: Unpack[Settings]) -> Conflict | None:
    """Finds rows and bounds that cannot hold together, or `None` if the model is feasible.

    At a limit it gives the smallest set so far, or raises `LimitError` if the model is not yet known to be infeasible.
    """
    fields = _native.conflict(handle_of(model), keywords(settings))
    return None if fields is None else Conflict(**fields | {"model": Model._of(fields["model"])})


def mip(model: Model, *, start: ArrayLike | Path | None = None, **settings: Unpack[Settings]) -> MipSolution:
    """Solves the model with its integrality, by branch-and-bound that uses its symmetry.

    A `start` is a known solution: a value for each column, or a file.
    """
    if isinstance(start, str | os.PathLike):
        start = Point.read(model, start).values
    values = None if start is None else _arrays.vector("start", start)
    return mip_solution_of(model, _native.mip(handle_of(model), values, keywords(settings)), settings)


def explain(model: Model, **settings: Unpack[Settings]) -> str:
    """An account of each step of the method on a small model. A limit raises `LimitError`."""
    return _native.explain(handle_of(model), keywords(settings))
