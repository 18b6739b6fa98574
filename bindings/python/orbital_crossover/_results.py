"""What the calls return."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _fractions, _native
from ._arrays import Floats, Path
from ._basis import Basis, codes_of
from ._model import Model
from ._report import Report, Tally, report_of
from ._settings import Settings, keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack

Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "limit", "failed"]
Limit: TypeAlias = Literal["time", "nodes", "memory", "interrupt"]
Searcher: TypeAlias = Literal["ours", "highs"]
SolutionFormat: TypeAlias = Literal["highs", "plain", "cbc", "cplex", "xpress"]
ExactRanges: TypeAlias = list[tuple[Fraction | None, Fraction | None]]


@dataclass(frozen=True, eq=False)
class Proof:
    """Why a model is infeasible or unbounded. All kinds but the last have been checked against the model.

    farkas           the largest `ray @ matrix @ x` within the columns' bounds is below what the rows' bounds allow
    direction        from `point`, the objective improves without end along `ray`
    crossed_bounds   the lower bound of `column`, or of `row`, is above its upper bound
    no_integer       no integer lies between the bounds of `column`
    indivisible      no multiple of its coefficients' common divisor fits `row`
    exhausted        branching left `leaves` parts, and each was proved empty
    highs            HiGHS's search has found no integer point, on a model whose numbers suit its tolerances
    """

    kind: Literal["farkas", "direction", "crossed_bounds", "no_integer", "indivisible", "exhausted", "highs"]
    ray: Floats | None = None
    point: Floats | None = None
    column: int | None = None
    row: int | None = None
    leaves: int | None = None


@dataclass(frozen=True, eq=False)
class Ranges:
    """A least and a greatest value, over which the basis stays optimal: of each cost, and of each row's active bound.

    exact_costs, exact_sides   the same in fractions, under `exact=True`; an end that is `None` is infinite
    """

    costs: Floats
    sides: Floats
    exact_costs: ExactRanges | None = None
    exact_sides: ExactRanges | None = None


def _exact_ranges(ranges: list[list[str | None]] | None) -> ExactRanges | None:
    return None if ranges is None else [(_fractions.read_any(low), _fractions.read_any(high)) for low, high in ranges]


@dataclass(frozen=True, eq=False, repr=False)
class _Result:
    model: Model
    status: Status
    limit: Limit | None
    failure: str | None
    objective: float | None
    values: Floats | None
    proof: Proof | None
    report: Report

    def _summary(self) -> str:
        why = f" ({reason})" if (reason := self.limit or self.failure) else ""
        return self.status + why + ("" if self.objective is None else f", objective {self.objective:.12g}")


@dataclass(frozen=True, eq=False, repr=False)
class Solution(_Result):
    """The result of `solve` or `crossover`. It has an objective, arrays and a basis exactly when it is optimal.

    limit             the one that has ended the run
    failure           why the status is "failed"
    objective         in the model's own sense, and with its constant
    duals             those of the rows, signed as in HiGHS
    reduced_costs     `costs - duals @ matrix`
    exact_objective   under `exact=True`
    """

    activities: Floats | None
    duals: Floats | None
    reduced_costs: Floats | None
    basis: Basis | None
    exact_objective: Fraction | None
    _tolerance: float | None = None

    @cached_property
    def _optimum(self) -> _native.Optimum:
        """A pickle has left it out, and the basis gives it back."""
        if self.basis is None:
            raise ValueError(f"there is no solution: the status is {self.status}")
        settings = {"exact": self.exact_objective is not None, "tolerance": self._tolerance}
        return _native.optimum_at(self.model._handle, codes_of(self.basis), settings)

    @property
    def column_statuses(self) -> NDArray[np.int32] | None:
        """The basis's `columns`."""
        return None if self.basis is None else self.basis.columns

    @property
    def row_statuses(self) -> NDArray[np.int32] | None:
        """The basis's `rows`."""
        return None if self.basis is None else self.basis.rows

    @cached_property
    def exact_values(self) -> list[Fraction] | None:
        """Under `exact=True`."""
        return None if self.exact_objective is None else list(map(_fractions.read, self._optimum.exact_values()))

    @cached_property
    def exact_duals(self) -> list[Fraction] | None:
        """Under `exact=True`."""
        return None if self.exact_objective is None else list(map(_fractions.read, self._optimum.exact_duals()))

    def ranges(self, **settings: Unpack[Settings]) -> Ranges:
        """How far each cost and each side may move, exactly if the solution is exact. A limit raises `LimitError`."""
        fields = self._optimum.ranges(self.model._handle, keywords(settings))
        costs, sides = (np.array(fields[key]).reshape(-1, 2) for key in ("costs", "sides"))
        return Ranges(costs, sides, _exact_ranges(fields["exact_costs"]), _exact_ranges(fields["exact_sides"]))

    def price_ranges(self, rows: Iterable[int] | None = None, **settings: Unpack[Settings]) -> Floats:
        """The least and the greatest dual of each of these rows, or of all, over all optimal solutions.

        The two are equal if the price is unique. A limit raises `LimitError`.
        """
        chosen = _arrays.indices("row", range(self.model.rows) if rows is None else rows, self.model.rows)
        ranges = self._optimum.price_ranges(self.model._handle, chosen.tolist(), keywords(settings))
        return np.array(ranges).reshape(-1, 2)

    def write(self, path: Path, format: SolutionFormat = "highs") -> None:
        """Writes the values, whole or not at all. HiGHS's format also holds the duals and the basis."""
        self._optimum.write(self.model._handle, path, format)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_optimum"}

    def __repr__(self) -> str:
        size = f"{self.model.rows} rows, {self.model.columns} columns"
        return f"<Solution: {self._summary()}; {size}, {self.report.seconds.total:.3g} s>"


@dataclass(frozen=True, eq=False, repr=False)
class MipSolution(_Result):
    """The result of `mip`, whose status is as in `Solution`. At a limit it holds the best point and the bound so far.

    bound       no point's objective is better
    gap         `|objective - bound| / |objective|`
    root        that of the relaxation, with its basis
    found_by    whose search has found the best point
    proved_by   whose search has proved the bound, or that there is no optimum
    """

    bound: float | None
    gap: float | None
    nodes: int
    tally: Tally
    root: Solution
    found_by: Searcher | None = None
    proved_by: Searcher | None = None

    @cached_property
    def activities(self) -> Floats | None:
        """`matrix @ values`."""
        if self.values is None:
            return None
        rows, columns, entries = self.model.entries()
        return np.bincount(rows, entries * self.values[columns], self.model.rows).astype(np.float64)

    def write(self, path: Path, format: SolutionFormat = "highs") -> None:
        """Writes the best point, whole or not at all. The other formats are starts for other solvers."""
        if self.values is None or self.objective is None:
            raise ValueError(f"there is no point to write: the status is {self.status}")
        values = _arrays.vector("values", self.values)
        self.model._handle.write_point(values, self.limit or self.status, self.objective, path, format)

    def __repr__(self) -> str:
        bound = "" if self.bound is None else f", bound {self.bound:.12g}"
        return f"<MipSolution: {self._summary()}{bound}; {self.nodes} nodes, {self.report.seconds.total:.3g} s>"


@dataclass(frozen=True)
class Fault:
    """One reason why a basis is not optimal, with the index of the column or the row at fault."""

    message: str
    column: int | None
    row: int | None

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Certificate:
    """The verdict on a basis. It is true if the basis is optimal.

    limit    the one that has prevented a verdict
    faults   the worst 100, worst first
    """

    is_optimal: bool
    limit: Limit | None
    objective: float | None
    exact_objective: Fraction | None
    faults: list[Fault] = field(repr=False)
    fault_count: int
    primal_error: float | None
    dual_error: float | None

    @property
    def status(self) -> Status:
        """As from `orbx check`: "failed" means rejected."""
        return "optimal" if self.is_optimal else "limit" if self.limit else "failed"

    def __bool__(self) -> bool:
        return self.is_optimal


@dataclass(frozen=True, eq=False, repr=False)
class Conflict:
    """Rows and bounds of a model that cannot hold together, by their indices.

    lower, upper        the columns whose lower bounds belong to it, and those whose upper bounds do
    model               these rows and bounds alone, under their names and with no objective
    is_irreducible      whether the rest has been shown to have a point without any one of them
    needs_integrality   whether they conflict only in integers; it then has every bound of its rows' columns
    proved_by           HiGHS's proof can serve only for a conflict in integers
    limit               the one that has ended the search for a smaller set
    """

    rows: list[int]
    lower: list[int]
    upper: list[int]
    model: Model
    is_irreducible: bool
    needs_integrality: bool
    proved_by: Searcher
    limit: Limit | None

    def __repr__(self) -> str:
        kind = (
            "irreducible" if self.is_irreducible else "in integers" if self.needs_integrality else "perhaps reducible"
        )
        return f"<Conflict: {len(self.rows)} rows, {len(self.lower) + len(self.upper)} bounds; {kind}>"


def _shared(fields: dict[str, Any]) -> dict[str, Any]:
    return fields | {"proof": fields["proof"] and Proof(**fields["proof"]), "report": report_of(fields["report"])}


def solution_of(model: Model, fields: dict[str, Any], settings: Settings) -> Solution:
    optimum, basis = fields.pop("optimum"), fields["basis"] and Basis._of(fields["basis"])
    fields.update(basis=basis, exact_objective=_fractions.read_any(fields["exact_objective"]))
    solution = Solution(model, **_shared(fields), _tolerance=settings.get("tolerance"))
    if optimum is not None:
        vars(solution)["_optimum"] = optimum
    return solution


def mip_solution_of(model: Model, fields: dict[str, Any], settings: Settings) -> MipSolution:
    fields.update(tally=Tally(**fields["tally"]), root=solution_of(model, fields["root"], settings))
    return MipSolution(model, **_shared(fields))


def certificate_of(fields: dict[str, Any]) -> Certificate:
    faults = [Fault(*fault) for fault in fields["faults"]]
    fields.update(faults=faults, exact_objective=_fractions.read_any(fields["exact_objective"]))
    return Certificate(**fields)
