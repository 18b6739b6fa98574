"""Looking at the symmetry, and letting another solver solve the folded LP."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from . import _native
from ._basis import Point, point_of
from ._model import Model, handle_of
from ._report import Group, group_of
from ._results import Limit
from ._settings import Partition, Settings, keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False, repr=False)
class Fold:
    """A model's first fold. If a `limit` has ended the search, it has no model and no partition.

    model           the folded LP, which has the original's optimum
    is_worthwhile   whether it keeps at most 90% of the rows or of the columns, so that `solve` uses it
    group           under `symmetry="orbits"`
    """

    original: Model
    model: Model | None = None
    partition: Partition | None = None
    is_worthwhile: bool = False
    group: Group | None = None
    seconds: float = 0.0
    limit: Limit | None = None
    _settings: Settings | None = None

    @property
    def status(self) -> Literal["folded", "limit"]:
        """How the search has ended."""
        return "limit" if self.limit else "folded"

    @property
    def row_classes(self) -> int | None:
        """The number of the folded LP's rows."""
        return None if self.model is None else self.model.rows

    @property
    def column_classes(self) -> int | None:
        """The number of its columns."""
        return None if self.model is None else self.model.columns

    @cached_property
    def _folded(self) -> _native.Folded:
        """A pickle has left it out, and the same settings give it back."""
        again = self if self._settings is None else fold(self.original, **self._settings)
        if again.limit:
            raise _native.LimitError(f"there is no fold: a limit has ended the search ({again.limit})")
        return again._folded

    def unfold(self, x: ArrayLike, row_duals: ArrayLike | None = None) -> Point:
        """The original's point that one of the folded LP stands for. `crossover` makes a basis of it."""
        return Point(*self._folded.unfold(point_of(x, row_duals)))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_folded"}

    def __repr__(self) -> str:
        size = f"limit ({self.limit})" if self.limit else f"{self.row_classes} rows, {self.column_classes} columns"
        return f"<Fold: {size}, from {self.original.rows} and {self.original.columns}>"


def fold(model: Model, **settings: Unpack[Settings]) -> Fold:
    """Folds a model without solving it. It rounds and reflects only under `round` and `symmetry="signed"`."""
    fields = _native.fold(handle_of(model), keywords(settings))
    if "limit" in fields:
        return Fold(model, **fields)
    folded, partition = fields.pop("folded"), Partition(*fields["partition"])
    again = Settings(symmetry=settings.get("symmetry"), round=settings.get("round"))
    # The file may be gone by then.
    again["partition"] = None if settings.get("partition") is None else partition
    fields.update(model=Model._of(fields["model"]), partition=partition, group=group_of(fields["group"]))
    result = Fold(model, **fields, _settings=again)
    vars(result)["_folded"] = folded
    return result


@dataclass(frozen=True)
class WhatIf:
    """How far a model would fold after a change.

    rows   those that "no_rows" leaves out
    """

    change: Literal[
        "rounding",
        "reflections",
        "rounding_and_reflections",
        "no_costs",
        "no_bounds",
        "no_sides",
        "no_coefficients",
        "no_rows",
    ]
    row_classes: int
    column_classes: int
    rows: list[int]


def diagnose(model: Model, **settings: Unpack[Settings]) -> list[WhatIf]:
    """Tells why a model folds no further. A limit raises `LimitError`."""
    return [WhatIf(**change) for change in _native.diagnose(handle_of(model), keywords(settings))]
