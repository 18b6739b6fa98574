"""What users give, as the arrays that the native module reads."""

import operator
import os
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _fractions

Real: TypeAlias = float | Fraction
Number: TypeAlias = float | Fraction | Decimal
Numbers: TypeAlias = ArrayLike | Number | Sequence[Number]
Floats: TypeAlias = NDArray[np.float64]
# A model's numbers: floats, or else objects, each a float or a Fraction.
Reals: TypeAlias = NDArray[Any]
Bounds: TypeAlias = Numbers | Sequence[Number | None] | None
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
    values: Reals


def floats(name: str, given: Any) -> Floats:
    """An array of any shape, contiguous and aligned. `None` becomes NaN."""
    try:
        array = np.asarray(given)
        if array.dtype.kind == "c":
            raise TypeError("a number is complex")
        result: Floats = np.require(array, np.float64, ("C", "A", "E"))
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    return result


def _exact_types(objects: NDArray[Any]) -> set[type]:
    return {kind for kind in set(map(type, objects.flat)) if issubclass(kind, Rational | Decimal)}


def exactly(given: Any, array: NDArray[Any], nearest: Floats) -> Reals:
    """The `nearest` floats of what NumPy has made an `array` of, with a Fraction for each number that may not be one."""
    if array.dtype == object:
        may_be_rounded = np.True_ if _exact_types(array) - {int, bool} else abs(nearest) >= _WHOLE_FLOATS
    elif array.dtype.kind in "iu" or (array.dtype.kind == "f" and isinstance(given, Sequence)):
        may_be_rounded = abs(nearest) >= _WHOLE_FLOATS
    else:
        return nearest
    if not may_be_rounded.any() or not len(places := np.flatnonzero(may_be_rounded & np.isfinite(nearest))):
        return nearest
    # Beside a float in a list, NumPy has already rounded an int.
    suspects = np.asarray(given if array.dtype.kind == "f" else array, object).flat[places]
    if not (kinds := _exact_types(suspects)):
        return nearest
    result = nearest.astype(object)
    result.flat[places] = [_fractions.of(number) if type(number) in kinds else float(number) for number in suspects]
    return result


def reals(name: str, given: Any) -> Reals:
    """As `floats`, but an int, a Fraction and a Decimal keep their values."""
    try:
        array = np.asarray(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    return exactly(given, array, floats(name, array))


def nearest(numbers: Reals) -> Floats:
    return np.asarray(numbers, np.float64)


def spelled(number: Real) -> float | str:
    """As the native module takes it."""
    return _fractions.spell(number) if isinstance(number, Fraction) else number


def scalar(name: str, given: Number) -> float | str:
    """One of a model's numbers, as the native module takes it."""
    if isinstance(given, float) or (isinstance(given, int) and abs(given) < _WHOLE_FLOATS):
        return float(given)
    array = reals(name, given)
    if array.ndim or given is None:
        raise ValueError(f"{name} must be one number")
    return spelled(array.item())


def _one_dimension(name: str, array: NDArray[Any], length: int | None) -> NDArray[Any]:
    if array.ndim == 0 and length is not None:
        return np.full(length, array)
    if array.ndim != 1 or length not in (None, len(array)):
        needed = "one dimension" if length is None else f"the shape ({length},)"
        raise ValueError(f"{name} has the shape {array.shape}, and must have {needed}")
    return array


def vector(name: str, given: ArrayLike, length: int | None = None) -> Floats:
    """An array of one dimension. If its `length` is known, one number stands for all."""
    return _one_dimension(name, floats(name, given), length)


def real_vector(name: str, given: Numbers, length: int | None = None) -> Reals:
    """The same for a model's numbers."""
    return _one_dimension(name, reals(name, given), length)


def bounds(name: str, given: Bounds, length: int, infinity: float) -> Reals:
    """Lower or upper bounds, of which `None` is infinite."""
    ends: Any = infinity if given is None else given
    if isinstance(ends, list | tuple):
        ends = [infinity if end is None else end for end in ends]
    return real_vector(name, ends, length)


def index(name: str, given: SupportsIndex, count: int) -> int:
    if isinstance(given, bool | np.bool_):
        raise ValueError(f"a {name} goes by its index, and not by a mask of True and False")
    number = operator.index(given)
    if not 0 <= number < count:
        raise ValueError(f"there is no {name} {number}: the model has {count}")
    return number


def indices(name: str, given: Iterable[SupportsIndex], count: int) -> NDArray[np.uintp]:
    """As `index`, for several."""
    array = np.asarray(given if isinstance(given, np.ndarray) else list(given))
    if array.ndim != 1:
        raise ValueError(f"the {name}s have the shape {array.shape}, and must have one dimension")
    if array.dtype.kind not in "iu" or (len(array) and not 0 <= array.min() <= array.max() < count):
        array = np.array([index(name, number, count) for number in array.tolist()])
    return array.astype(np.uintp)


def fraction_places(numbers: Reals) -> list[int]:
    return [k for k, number in enumerate(numbers) if isinstance(number, Fraction)] if numbers.dtype == object else []


def usable_names(names: Sequence[str | None], count: int) -> list[str | None] | None:
    """Another package's names, unless some are repeated or no file could hold them."""
    given = [name for name in names if name]
    is_usable = len(set(given)) == len(given) and all(name.isprintable() and name == name.strip() for name in given)
    return [name or None for name in names] if is_usable and len(names) == count else None


def is_sparse(matrix: Matrix) -> bool:
    return hasattr(matrix, "tocoo")


def block(name: str, matrix: Matrix, columns: int) -> Block:
    """SciPy's own conversions would crash on a bad index, so the three formats with indices pass as they are."""
    if not is_sparse(matrix):
        matrix = reals(name, matrix)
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
    return Block(matrix.format, matrix.shape, indices, real_vector(name, matrix.data))
