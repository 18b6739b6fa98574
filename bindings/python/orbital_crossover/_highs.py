"""A live `highspy.Highs`, which holds a copy of HiGHS of its own."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Block, usable_names, vector

_IMPLICIT_INTEGER = 4


def arguments_of(highs: Any) -> dict[str, Any]:
    """Those of `Model`."""
    if highs.getHessianNumNz():
        raise ValueError("the objective is quadratic, and only linear models can be solved")
    if hasattr(highs, "getNumLinearObjectives") and highs.getNumLinearObjectives():
        raise ValueError(
            "the model has objectives from addLinearObjective, and only the columns' costs can be solved for"
        )
    lp = highs.getLp()
    matrix, shape = lp.a_matrix_, (lp.num_row_, lp.num_col_)
    indices = (np.array(matrix.start_, np.int32), np.array(matrix.index_, np.int32))
    layout = "csc" if matrix.format_.name == "kColwise" else "csr"
    kinds = np.array([int(kind) for kind in lp.integrality_] or 0)
    return {
        "costs": lp.col_cost_,
        "matrix": [Block(layout, shape, indices, vector("the matrix", matrix.value_))],
        "row_lower": lp.row_lower_,
        "row_upper": lp.row_upper_,
        "column_lower": lp.col_lower_,
        "column_upper": lp.col_upper_,
        "integrality": np.where(kinds == _IMPLICIT_INTEGER, 0, kinds),
        "sense": "max" if lp.sense_.name == "kMaximize" else "min",
        "constant": lp.offset_,
        "column_names": usable_names(lp.col_names_, lp.num_col_),
        "row_names": usable_names(lp.row_names_, lp.num_row_),
    }


def codes_of(highs: Any) -> tuple[list[int], list[int]]:
    basis = highs.getBasis()
    if not basis.valid:
        raise ValueError("HiGHS has no basis")
    return [int(status) for status in basis.col_status], [int(status) for status in basis.row_status]


def install(highs: Any, columns: NDArray[np.int32], rows: NDArray[np.int32]) -> None:
    import highspy

    if (len(columns), len(rows)) != (highs.getNumCol(), highs.getNumRow()):
        theirs = f"HiGHS's model has {highs.getNumCol()} and {highs.getNumRow()}"
        raise ValueError(f"wrong length: the basis has {len(columns)} columns and {len(rows)} rows, and {theirs}")
    statuses, basis = [highspy.HighsBasisStatus(code) for code in range(5)], highspy.HighsBasis()
    basis.col_status = [statuses[code] for code in columns.tolist()]
    basis.row_status = [statuses[code] for code in rows.tolist()]
    # HiGHS would factor an alien basis once more, to repair it.
    basis.valid, basis.alien = True, False
    if highs.setBasis(basis) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS has refused the basis")
