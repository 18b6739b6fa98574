"""A linear program, and where one comes from."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cached_property
from typing import IO, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _highs, _native
from ._arrays import Block, Bounds, Floats, Matrix, Number, Numbers, Path, Reals, fraction_places, nearest, spelled

Sense: TypeAlias = Literal["min", "max"]
Dialect: TypeAlias = Literal["gurobi", "cplex", "xpress", "clp"]
Names: TypeAlias = Sequence[str | None]


def _names(what: str, names: Names | None, count: int) -> list[str | None]:
    if names is not None and (len(names) != count or not all(isinstance(name, str | None) for name in names)):
        raise ValueError(f"{what} must be {count} strings")
    return [] if names is None else list(names)


def _exact_bounds(lower: Reals, upper: Reals) -> list[tuple[int, tuple[float | str, float | str]]]:
    places = sorted({*fraction_places(lower), *fraction_places(upper)})
    return [(k, (spelled(lower[k]), spelled(upper[k]))) for k in places]


def _spelled_block(block: Block) -> Block:
    values: Any = list(map(spelled, block.values)) if block.values.dtype == object else block.values
    return block._replace(values=values)


def _fixed(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


class Model:
    """Optimise `costs @ x + constant` subject to `row_lower <= matrix @ x <= row_upper` and the columns' bounds.

    The matrix is an array, nested lists, or any of SciPy's sparse matrices. A bound is an array, or one number for all;
    `None`, and 1e20 or more, is infinite. An int, a Fraction and a Decimal are kept as they are for `exact=True`. All
    else reads their nearest floats, as do the attributes and `==`. Only `mip` enforces the integrality. A model does not
    change: see `EditableModel`.

    >>> Model([3, 5], [[1, 2]], row_upper=[14], column_upper=[8, None], sense="max")
    <Model: max, 1 rows, 2 columns, 2 nonzeros>
    """

    _handle: _native.Model

    def __init__(
        self,
        costs: Numbers,
        matrix: Matrix = None,
        row_lower: Bounds = None,
        row_upper: Bounds = None,
        column_lower: Bounds = 0.0,
        column_upper: Bounds = None,
        *,
        integrality: ArrayLike = False,
        sense: Sense = "min",
        constant: Number = 0.0,
        column_names: Names | None = None,
        row_names: Names | None = None,
    ) -> None:
        costs = _arrays.real_vector("costs", costs)
        columns = len(costs)
        # The package's own modules give blocks, which are stacked.
        if isinstance(matrix, list) and all(isinstance(part, Block) for part in matrix):
            blocks = matrix
        else:
            blocks = [] if matrix is None else [_arrays.block("matrix", matrix, columns)]
        rows = sum(block.shape[0] for block in blocks)
        kinds = _arrays.vector("integrality", integrality, columns)
        if not ((kinds == 0) | (kinds == 1)).all():
            raise ValueError("integrality must be 0 or 1 for each column: there are no semi-continuous ones")
        column_bounds = (
            _arrays.bounds("column_lower", column_lower, columns, -np.inf),
            _arrays.bounds("column_upper", column_upper, columns, np.inf),
        )
        row_bounds = (
            _arrays.bounds("row_lower", row_lower, rows, -np.inf),
            _arrays.bounds("row_upper", row_upper, rows, np.inf),
        )
        parts = {
            "sense": sense,
            "constant": _arrays.scalar("constant", constant),
            "costs": nearest(costs),
            "column_bounds": tuple(map(nearest, column_bounds)),
            "row_bounds": tuple(map(nearest, row_bounds)),
            "exact_costs": [(j, spelled(costs[j])) for j in fraction_places(costs)],
            "exact_column_bounds": _exact_bounds(*column_bounds),
            "exact_row_bounds": _exact_bounds(*row_bounds),
            "integrality": kinds == 1,
            "blocks": list(map(_spelled_block, blocks)),
            "column_names": _names("column_names", column_names, columns),
            "row_names": _names("row_names", row_names, rows),
        }
        self._handle = _native.Model(parts)

    @classmethod
    def _of(cls, handle: _native.Model) -> Model:
        model = cls.__new__(cls)
        model._handle = handle
        return model

    @classmethod
    def read(cls, file: Path | IO[Any], *, sense: Sense | None = None, dialect: Dialect | None = None) -> Model:
        """Reads an MPS or LP file, plain or compressed, by its path or from an open file.

        `sense` overrides the file's direction. `dialect` says whose conventions apply where a file does not tell: to
        this one, and to the model's bases.
        """
        if hasattr(file, "read"):
            text = file.read()
            name = str(getattr(file, "name", "the input"))
            handle = _native.Model.read(text.encode() if isinstance(text, str) else bytes(text), name, dialect)
        else:
            path = os.fsdecode(file)
            handle = _native.Model.read(path, os.fsencode(path).decode(errors="replace"), dialect)
        return cls._of(handle.changed(sense, None) if sense else handle)

    @classmethod
    def from_highs(cls, highs: Any) -> Model:
        """A copy of the model in a `highspy.Highs`, with its names if they are distinct."""
        return cls(**_highs.arguments_of(highs))

    def replace(self, *, sense: Sense | None = None, dialect: Dialect | None = None) -> Model:
        """A copy with another direction, or one whose files follow a solver's conventions."""
        return self._of(self._handle.changed(sense, dialect))

    def rounded(self) -> Model:
        """A copy whose numbers are this one's floats, also for `exact=True`."""
        return self._of(self._handle.rounded())

    def write(self, path: Path, format: Literal["mps", "lp"] | None = None) -> None:
        """Writes the model, whole or not at all: by default as LP if the name ends in `.lp`, and else as MPS.

        A file holds floats, so a number such as 1/3 or 2**53 + 1 raises ValueError: write the `rounded` model.
        """
        self._handle.write(path, format)

    @property
    def rows(self) -> int:
        """The number of rows, without the objective."""
        return self._handle.size()[0]

    @property
    def columns(self) -> int:
        """The number of columns."""
        return self._handle.size()[1]

    @property
    def nonzeros(self) -> int:
        """The number of nonzeros in the rows."""
        return self._handle.size()[2]

    @property
    def sense(self) -> Sense:
        """The direction of the objective."""
        return self._handle.sense()

    @property
    def constant(self) -> float:
        """The objective's constant."""
        return self._handle.constant()

    @cached_property
    def costs(self) -> Floats:
        """The objective's coefficients. Like the other arrays, it is read-only."""
        return _fixed(self._handle.costs())

    @cached_property
    def column_lower(self) -> Floats:
        """The columns' lower bounds."""
        return _fixed(self._handle.bounds(False)[0])

    @cached_property
    def column_upper(self) -> Floats:
        """The columns' upper bounds."""
        return _fixed(self._handle.bounds(False)[1])

    @cached_property
    def row_lower(self) -> Floats:
        """The rows' lower bounds."""
        return _fixed(self._handle.bounds(True)[0])

    @cached_property
    def row_upper(self) -> Floats:
        """The rows' upper bounds."""
        return _fixed(self._handle.bounds(True)[1])

    @cached_property
    def integrality(self) -> NDArray[np.bool_]:
        """Which columns are integer."""
        return _fixed(self._handle.integrality())

    @cached_property
    def column_names(self) -> tuple[str, ...]:
        """One that was given no name is `c` and its index."""
        return tuple(self._handle.names(False))

    @cached_property
    def row_names(self) -> tuple[str, ...]:
        """One that was given no name is `r` and its index."""
        return tuple(self._handle.names(True))

    def entries(self) -> tuple[NDArray[np.int64], NDArray[np.int64], Floats]:
        """The rows, the columns and the values of the nonzeros, column by column."""
        return self._handle.entries()

    def sparse_matrix(self) -> Matrix:
        """The matrix as a `scipy.sparse.csc_array`, for which SciPy has to be installed."""
        from scipy.sparse import csc_array

        rows, columns, values = self.entries()
        return csc_array((values, (rows, columns)), shape=(self.rows, self.columns))

    def __eq__(self, other: object) -> bool:
        return self._handle == other._handle if isinstance(other, Model) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._handle.size())

    def __getstate__(self) -> bytes:
        return self._handle.to_bytes()

    def __setstate__(self, state: bytes) -> None:
        self._handle = _native.Model.from_bytes(state)

    def __repr__(self) -> str:
        integers = f" ({count} integer)" if (count := int(self.integrality.sum())) else ""
        return f"<Model: {self.sense}, {self.rows} rows, {self.columns} columns{integers}, {self.nonzeros} nonzeros>"


def handle_of(model: Model) -> _native.Model:
    if not isinstance(model, Model):
        raise TypeError(f"a Model is needed, and not a {type(model).__name__}: see Model.read and Model.from_highs")
    return model._handle


def generate(name: str) -> Model:
    """A symmetric model, such as "cov-13-8-6". `orbx generate --help` lists the families."""
    return Model._of(_native.Model.generate(name))
