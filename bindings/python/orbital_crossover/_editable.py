"""A model that changes between solves."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _native
from ._arrays import Bounds, Number, Numbers, Reals, fraction_places, nearest, scalar
from ._basis import Basis, codes_of
from ._model import Model, handle_of
from ._results import Solution, solution_of
from ._settings import Settings, keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _ends(lower: Number | None, upper: Number | None) -> tuple[float | str, float | str]:
    return scalar("lower", -math.inf if lower is None else lower), scalar("upper", math.inf if upper is None else upper)


def _in_order(*lists: Reals) -> range:
    """The places to set again one by one, once their floats have been accepted: all, if any number is a fraction."""
    return range(len(lists[0]) if any(map(fraction_places, lists)) else 0)


class EditableModel:
    """A model with its last basis, from which the next solve starts. An edit that is refused changes nothing.

    Rows and columns go by their indices, and a bound that is `None` is infinite. Numbers are kept as `Model` keeps
    them. It is for one thread at a time: a call from another, meanwhile, raises RuntimeError. A pickle keeps the model,
    and not the basis.
    """

    def __init__(self, model: Model) -> None:
        self._handle = _native.Editable(handle_of(model))

    @property
    def model(self) -> Model:
        """A copy of the model as it is now."""
        return Model._of(self._handle.model())

    @property
    def rows(self) -> int:
        """The number of rows."""
        return self._handle.size()[0]

    @property
    def columns(self) -> int:
        """The number of columns."""
        return self._handle.size()[1]

    def _row(self, row: SupportsIndex) -> int:
        return _arrays.index("row", row, self.rows)

    def _column(self, column: SupportsIndex) -> int:
        return _arrays.index("column", column, self.columns)

    def solve(self, **settings: Unpack[Settings]) -> Solution:
        """Solves the LP as it is now."""
        fields = self._handle.solve(keywords(settings))
        return solution_of(self.model, fields, settings)

    def set_basis(self, basis: Basis) -> None:
        """Makes a basis the next solve's start."""
        self._handle.set_basis(codes_of(basis))

    def set_cost(self, column: int, cost: Number) -> None:
        """Changes a column's cost."""
        self._handle.set_cost(self._column(column), scalar("cost", cost))

    def set_column_bounds(self, column: int, lower: Number | None, upper: Number | None) -> None:
        """Changes a column's bounds."""
        self._handle.set_column_bounds(self._column(column), _ends(lower, upper))

    def set_row_bounds(self, row: int, lower: Number | None, upper: Number | None) -> None:
        """Changes a row's bounds."""
        self._handle.set_row_bounds(self._row(row), _ends(lower, upper))

    def set_coefficient(self, row: int, column: int, value: Number) -> None:
        """Changes a column's coefficient in a row. A 0 removes it."""
        self._handle.set_coefficient(self._row(row), self._column(column), scalar("a coefficient", value))

    def set_costs(self, columns: Iterable[int], costs: Numbers) -> None:
        """Changes the costs of several columns. Here and below, one number stands for all."""
        places = _arrays.indices("column", columns, self.columns)
        numbers = _arrays.real_vector("costs", costs, len(places))
        self._handle.set_costs(places, nearest(numbers))
        for k in _in_order(numbers):
            self.set_cost(places[k], numbers[k])

    def set_columns_bounds(self, columns: Iterable[int], lower: Bounds, upper: Bounds) -> None:
        """Changes the bounds of several columns."""
        self._set_bounds(False, _arrays.indices("column", columns, self.columns), lower, upper)

    def set_rows_bounds(self, rows: Iterable[int], lower: Bounds, upper: Bounds) -> None:
        """Changes the bounds of several rows."""
        self._set_bounds(True, _arrays.indices("row", rows, self.rows), lower, upper)

    def _set_bounds(self, of_rows: bool, places: NDArray[np.uintp], lower: Bounds, upper: Bounds) -> None:
        low = _arrays.bounds("lower", lower, len(places), -math.inf)
        high = _arrays.bounds("upper", upper, len(places), math.inf)
        self._handle.set_bounds(of_rows, places, nearest(low), nearest(high))
        for k in _in_order(low, high):
            (self.set_row_bounds if of_rows else self.set_column_bounds)(places[k], low[k], high[k])

    def set_coefficients(self, rows: Iterable[int], columns: Iterable[int], values: Numbers) -> None:
        """Changes several coefficients, each in one of the `rows` and in the column that stands beside that."""
        down, across = _arrays.indices("row", rows, self.rows), _arrays.indices("column", columns, self.columns)
        if len(down) != len(across):
            raise ValueError(f"there are {len(down)} rows and {len(across)} columns, and each coefficient needs both")
        numbers = _arrays.real_vector("values", values, len(down))
        self._handle.set_coefficients(down, across, nearest(numbers))
        for k in _in_order(numbers):
            self.set_coefficient(down[k], across[k], numbers[k])

    def add_column(
        self,
        cost: Number,
        entries: Mapping[int, Number],
        lower: Number | None = 0.0,
        upper: Number | None = None,
        name: str | None = None,
    ) -> int:
        """Adds a continuous column with a coefficient in each of some rows, and returns its index."""
        pairs = [(self._row(row), scalar("a coefficient", value)) for row, value in entries.items()]
        return self._handle.add_column(name, scalar("cost", cost), _ends(lower, upper), pairs)

    def add_row(
        self,
        terms: Mapping[int, Number],
        lower: Number | None = None,
        upper: Number | None = None,
        name: str | None = None,
    ) -> int:
        """Adds a row with a coefficient for each of some columns, and returns its index."""
        pairs = [(self._column(column), scalar("a coefficient", value)) for column, value in terms.items()]
        return self._handle.add_row(name, _ends(lower, upper), pairs)

    def remove_columns(self, columns: Iterable[int]) -> None:
        """Removes columns. The later ones move up, in their order."""
        self._handle.remove_columns(list(map(self._column, columns)))

    def remove_rows(self, rows: Iterable[int]) -> None:
        """Removes rows, likewise."""
        self._handle.remove_rows(list(map(self._row, rows)))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.model,)

    def __repr__(self) -> str:
        return f"<EditableModel: {self.rows} rows, {self.columns} columns>"
