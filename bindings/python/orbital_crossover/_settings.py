"""The keywords that every call takes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypedDict

from ._arrays import Path
from ._model import Model, handle_of
from ._native import Cancel


class Partition(NamedTuple):
    """Classes of column indices and of row indices. An index that is left out is alone in its class."""

    columns: Sequence[Sequence[int]]
    rows: Sequence[Sequence[int]]

    def write(self, model: Model, path: Path) -> None:
        """Writes the classes by their names, for the setting `partition`."""
        handle_of(model).write_partition(self.columns, self.rows, path)

    def __repr__(self) -> str:
        return f"<Partition: {len(self.columns)} classes of columns, {len(self.rows)} of rows>"


class Progress(NamedTuple):
    """How far a run has come. A `total` of 0 is unknown, and only branch-and-bound has an objective and a bound."""

    phase: Literal["partition", "solve", "crossover", "certify", "branch"]
    done: int
    total: int
    objective: float | None
    bound: float | None


class Settings(TypedDict, total=False):
    """Each means what the flag of that name means to the `orbx` command, and `None` is its default.

    time_limit    in seconds
    threads       by default one for each core
    tolerance     the error that a basis may have beyond rounding: from 1e-12 to 1e-2, and by default 1e-7
    exact         decide in rational arithmetic. A float is its shortest decimal, so 0.1 is 1/10. `mip` refuses it
    method        how the folded or the original LP is solved
    symmetry      how the first fold is found
    partition     fold by these classes, refined until they are equitable
    round         fold as if numbers within this relative distance were equal
    regime        force the ladder's linear algebra
    search        whose branch-and-bound `mip` runs; by default both
    gap           the relative gap at which `mip` stops; by default 0
    absolute_gap  the same as a distance
    node_limit    the most nodes that `mip` solves
    cold          start every node from the slack basis
    fold_nodes    whether `mip` folds the LPs of its nodes, as it does by default
    cancel        a token with which another thread can end the call
    on_progress   called on the calling thread, up to 20 times a second for each phase. If it raises, so does the call
    """

    time_limit: float | None
    threads: int | None
    tolerance: float | None
    exact: bool | None
    method: Literal["auto", "simplex", "barrier", "hipo", "own-barrier", "pdlp", "race"] | None
    symmetry: Literal["equitable", "signed", "orbits", "none"] | None
    partition: Partition | Path | None
    round: float | None
    regime: Literal["auto", "dense", "sparse"] | None
    search: Literal["both", "ours", "highs"] | None
    gap: float | None
    absolute_gap: float | None
    node_limit: int | None
    cold: bool | None
    fold_nodes: bool | None
    cancel: Cancel | None
    on_progress: Callable[[Progress], object] | None


def keywords(settings: Mapping[str, Any]) -> dict[str, Any]:
    """As the native module takes them."""
    if unknown := sorted(settings.keys() - Settings.__optional_keys__):
        raise TypeError(f"there is no setting {unknown[0]!r}: see orbital_crossover.Settings")
    if (callback := settings.get("on_progress")) is None:
        return dict(settings)
    return {**settings, "on_progress": lambda *news: callback(Progress(*news))}
