"""What users give, as the arrays that the native module reads."""

import logging
import operator
import os
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Bounds: TypeAlias = ArrayLike | Sequence[float | None] | None
Path: TypeAlias = str | os.PathLike[str]
# An array, nested lists, or one of SciPy's sparse matrices, whose types are not needed to run.
Matrix: TypeAlias = Any
# Below this, every whole number is a float.
_WHOLE_FLOATS = 2.0**53


class Block(NamedTuple):
    """Consecutive rows of a matrix, in one of SciPy's formats `csc`, `csr` and `coo`."""

    format: str
    shape: tuple[int, int]
    indices: tuple[NDArray[Any], NDArray[Any]]
    values: Floats


def _warn_of_rounding(name: str, given: ArrayLike, array: NDArray[Any], result: Floats) -> None:
    """An exact solve reads a float as its shortest decimal, which need not be the number that was given."""
    if array is given and array.dtype.kind == "f":
        return
    suspects = np.isfinite(result) & ((array.dtype == object) | (abs(result) >= _WHOLE_FLOATS))
    if not suspects.any():
        return
    for number, rounded in zip(np.asarray(given, object)[suspects], result[suspects].tolist(), strict=True):
        if isinstance(number, int | Fraction | Decimal) and Fraction(number) != Fraction(repr(rounded)):
            message = "%s: %s is rounded to the float %r, also for an exact solve"
            logging.getLogger("orbital_crossover").warning(message, name, number, rounded)
            return


def floats(name: str, given: ArrayLike) -> Floats:
    """An array of any shape, contiguous and aligned. `None` becomes NaN."""
    try:
        array = np.asarray(given)
        if array.dtype.kind == "c":
            raise TypeError("a number is complex")
        result: Floats = np.require(array, np.float64, ("C", "A", "E"))
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    _warn_of_rounding(name, given, array, result)
    return result


def scalar(name: str, given: float) -> float:
    array = floats(name, given)
    if array.ndim or given is None:
        raise ValueError(f"{name} must be one number")
    return float(array)


def vector(name: str, given: ArrayLike, length: int | None = None) -> Floats:
    """An array of one dimension. If its `length` is known, one number stands for all."""
    array = floats(name, given)
    if array.ndim == 0 and length is not None:
        return np.full(length, array)
    if array.ndim != 1 or length not in (None, len(array)):
        needed = "one dimension" if length is None else f"the shape ({length},)"
        raise ValueError(f"{name} has the shape {array.shape}, and must have {needed}")
    return array


def bounds(name: str, given: Bounds, length: int, infinity: float) -> Floats:
    """Lower or upper bounds, of which `None` is infinite."""
    ends: Any = infinity if given is None else given
    if isinstance(ends, list | tuple):
        ends = [infinity if end is None else end for end in ends]
    return vector(name, ends, length)


def index(name: str, given: SupportsIndex, count: int) -> int:
    if isinstance(given, bool | np.bool_):
        raise ValueError(f"a {name} goes by its index, and not by a mask of True and False")
    number = operator.index(given)
    if not 0 <= number < count:
        raise ValueError(f"there is no {name} {number}: the model has {count}")
    return number


def is_sparse(matrix: Matrix) -> bool:
    return hasattr(matrix, "tocoo")


def block(name: str, matrix: Matrix, columns: int) -> Block:
    """SciPy's own conversions would crash on a bad index, so the three formats with indices pass as they are."""
    if not is_sparse(matrix):
        matrix = floats(name, matrix)
    if len(matrix.shape) != 2 or matrix.shape[1] != columns:
        raise ValueError(f"{name} has the shape {matrix.shape}, and must have two dimensions and {columns} columns")
    if not is_sparse(matrix):
        rows, places = np.divmod(np.flatnonzero(matrix != 0), max(columns, 1))
        return Block("coo", matrix.shape, (rows, places), matrix[rows, places])
    if matrix.format not in ("csc", "csr", "coo"):
        matrix = matrix.tocoo()
    first, second = (matrix.row, matrix.col) if matrix.format == "coo" else (matrix.indptr, matrix.indices)
    width = np.int32 if first.dtype == second.dtype == np.int32 else np.int64
    indices = (np.require(first, width, ("C", "A")), np.require(second, width, ("C", "A")))
    return Block(matrix.format, matrix.shape, indices, vector(name, matrix.data))
