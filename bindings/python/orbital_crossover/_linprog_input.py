"""The arguments of `linprog`, taken and refused as SciPy does: TypeError for what is no number, else ValueError."""

from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Block, Matrix, Numbers, Reals, nearest


def _reals(given: Any, is_exact: bool) -> Reals:
    floats = np.asarray(given, dtype=np.float64)
    return _arrays.exactly(given, np.asarray(given), floats) if is_exact else floats


def _numbers(name: str, given: Any, is_exact: bool) -> Reals:
    try:
        return _reals(given, is_exact)
    except ValueError as error:
        raise TypeError(f"Invalid input for linprog: {name} is not an array of numbers") from error


def _expect(holds: bool | np.bool_, fault: str) -> None:
    if not holds:
        raise ValueError(f"Invalid input for linprog: {fault}")


def vector(name: str, given: Numbers | None, length: int | None = None, is_exact: bool = False) -> Reals:
    """Dimensions of size 1 do not count."""
    array = np.atleast_1d(_numbers(name, [] if given is None else given, is_exact).squeeze())
    is_shaped = array.ndim == 1 and (len(array) > 0 if length is None else len(array) == length)
    size = " that is not empty" if length is None else f" with a number for each of {length} rows or columns"
    _expect(is_shaped, f"{name} has the shape {array.shape}, and must be a vector{size}")
    _expect(np.isfinite(nearest(array)).all(), f"{name} holds inf, nan or None")
    return array


def costs(given: Numbers | None, is_exact: bool) -> Reals:
    if given is None:
        raise TypeError("Invalid input for linprog: c is None")
    return vector("c", given, None, is_exact)


def rows(kind: str, matrix: Matrix, sides: Numbers | None, columns: int, is_exact: bool) -> tuple[Block, Reals]:
    """The `kind` is "ub" or "eq"."""
    name = f"A_{kind}"
    if not _arrays.is_sparse(matrix):
        matrix = np.empty((0, columns)) if matrix is None else _numbers(name, matrix, is_exact)
    block = _arrays.block(f"Invalid input for linprog: {name}", matrix, columns)
    _expect(np.isfinite(nearest(block.values)).all(), f"{name} holds inf, nan or None")
    return block, vector(f"b_{kind}", sides, block.shape[0], is_exact)


def bounds(given: Any, columns: int, is_exact: bool) -> tuple[Reals, Reals]:
    """One pair for all, or one for each column. `None` and NaN are infinite."""
    try:
        pairs = np.atleast_2d(_reals([] if given is None else given, is_exact))
    except (TypeError, ValueError) as error:
        raise type(error)(f"Invalid input for linprog: the bounds are not pairs of numbers: {error}") from error
    if pairs.shape == (1, 0):
        pairs = np.array([[0, np.inf]])
    is_shaped = pairs.shape in ((columns, 2), (1, 2), (2, 1))
    _expect(is_shaped, f"the bounds have the shape {pairs.shape}, and must be one pair, or {columns} of them")
    lower, upper = np.broadcast_to(pairs.reshape(-1, 2), (columns, 2)).T
    return np.where(np.isnan(nearest(lower)), -np.inf, lower), np.where(np.isnan(nearest(upper)), np.inf, upper)
