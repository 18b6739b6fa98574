"""Bases and points."""

from __future__ import annotations

import enum
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _highs
from ._arrays import Floats, Path
from ._model import Model, handle_of

Codes: TypeAlias = tuple[NDArray[np.int32], NDArray[np.int32]]


class BasisStatus(enum.IntEnum):
    """Where a column, or a row's activity, stands in a basis. The numbers are those of HiGHS."""

    LOWER = 0
    BASIC = 1
    UPPER = 2
    ZERO = 3
    """Free and nonbasic."""
    NONBASIC = 4
    """Taken, and never given: at the lower bound if there is one, else at the upper, else at zero."""


def _statuses(name: str, given: ArrayLike) -> NDArray[np.int32]:
    codes = given if isinstance(given, np.ndarray) and given.ndim == 1 and given.dtype.kind == "i" else None
    codes = _arrays.vector(name, given) if codes is None else codes
    if not np.isin(codes, range(len(BasisStatus))).all():
        raise ValueError(f"{name} must be whole numbers from 0 to 4: see BasisStatus")
    return codes.astype(np.int32)


class Basis:
    """A `BasisStatus` for each of a model's `columns` and `rows`, as arrays. `check` tells whether it is a basis."""

    def __init__(self, columns: ArrayLike, rows: ArrayLike) -> None:
        self.columns = _statuses("the columns' statuses", columns)
        self.rows = _statuses("the rows' statuses", rows)

    @classmethod
    def _of(cls, codes: Codes) -> Basis:
        basis = cls.__new__(cls)
        basis.columns, basis.rows = codes
        return basis

    @classmethod
    def read(cls, model: Model, path: Path) -> Basis:
        """Reads a basis of `model`, in HiGHS's format or in MPS."""
        return cls._of(handle_of(model).read_basis(path, False))

    @classmethod
    def from_highs(cls, highs: Any) -> Basis:
        """The basis that a `highspy.Highs` has."""
        return cls(*_highs.codes_of(highs))

    def write(self, model: Model, path: Path, format: Literal["highs", "mps"] | None = None) -> None:
        """Writes it, whole or not at all: by default as MPS if the name ends in `.bas`, and else as HiGHS does."""
        handle_of(model).write_basis(codes_of(self), path, format)

    def install(self, highs: Any) -> None:
        """Makes it the start of the next run of a `highspy.Highs`."""
        _highs.install(highs, *codes_of(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Basis):
            return NotImplemented
        return np.array_equal(self.columns, other.columns) and np.array_equal(self.rows, other.rows)

    def __repr__(self) -> str:
        columns, rows = (f"{(codes == BasisStatus.BASIC).sum()} of {len(codes)}" for codes in (self.columns, self.rows))
        return f"<Basis: {columns} columns and {rows} rows are basic>"


def codes_of(basis: Basis) -> Codes:
    """They are checked anew, as the arrays may have been changed."""
    if not isinstance(basis, Basis):
        raise ValueError(f"a Basis is needed, and not a {type(basis).__name__}: only an optimal solution has one")
    checked = Basis(basis.columns, basis.rows)
    return checked.columns, checked.rows


class Point(NamedTuple):
    """Values for a model's columns, and perhaps duals for its rows: `crossover(model, *point)` takes them."""

    values: Floats
    duals: Floats | None = None

    @classmethod
    def read(cls, model: Model, path: Path) -> Point:
        """Reads another solver's solution file, a vector or a CSV."""
        return cls(*handle_of(model).read_point(path))


def point_of(values: ArrayLike, duals: ArrayLike | None) -> Point:
    return Point(_arrays.vector("x", values), None if duals is None else _arrays.vector("row_duals", duals))
