"""The figures of a run."""

import math
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Pivots:
    """Ours: those of length zero, the primal and dual pushes, the simplex's, and those of nodes after the root."""

    degenerate: int
    primal: int
    dual: int
    cleanup: int
    nodes: int

    @property
    def total(self) -> int:
        """All of them."""
        return self.degenerate + self.primal + self.dual + self.cleanup + self.nodes


@dataclass(frozen=True, kw_only=True)
class Seconds:
    """Wall-clock time. `solve` is that of HiGHS and the method, and `crossover` is the sum of the five parts below.

    reduce    making the smaller LPs, and taking their solutions back to the larger ones
    factor    the LU factorisations that choose a first basis
    push      the primal and the dual pushes
    polish    the first-order steps that make a rough point more accurate
    cleanup   our simplex

    A part is NaN in a pickle that does not have it.
    """

    partition: float
    solve: float
    crossover: float
    reduce: float = math.nan
    factor: float = math.nan
    push: float = math.nan
    polish: float = math.nan
    cleanup: float = math.nan
    certificate: float
    total: float


@dataclass(frozen=True)
class Group:
    """The column permutations that map the model to itself. Their number is text, as it can pass 1e308."""

    order: str
    log10_order: float
    generators: int


@dataclass(frozen=True)
class Tally:
    """Nodes pruned and bounds tightened by symmetry, nodes folded, cuts, pivots of probing, and HiGHS's nodes."""

    pruned: int
    fixed: int
    folded: int
    cuts: int
    probing_pivots: int
    highs_nodes: int = 0


@dataclass(frozen=True)
class Report:
    """The figures of a run, as the JSON of the `orbx` command has them.

    method       how the folded or the original LP was solved, unless by our simplex or from a start
    start_used   whether the result came from the given basis, and not from a solve from nothing that took less work
    """

    row_classes: int
    column_classes: int
    method: Literal["simplex", "barrier", "hipo", "own-barrier", "pdlp"] | None
    start_used: bool | None
    levels: int
    dense_levels: int
    group: Group | None
    pivots: Pivots
    seconds: Seconds
    primal_error: float | None
    dual_error: float | None


def group_of(figures: dict[str, Any] | None) -> Group | None:
    return None if figures is None else Group(**figures)


def report_of(fields: dict[str, Any]) -> Report:
    fields.update(
        group=group_of(fields["group"]), pivots=Pivots(**fields["pivots"]), seconds=Seconds(**fields["seconds"])
    )
    return Report(**fields)
