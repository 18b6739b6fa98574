"""Bad input raises ValueError, or OSError for a file, and names the cause."""

import pickle

import highspy
import numpy as np
import orbital_crossover as oc
import pytest
import scipy.sparse
from support import INPUTS, shop


def spoiled(layout, field, place, value):
    matrix = scipy.sparse.coo_array([[1.0, 2], [3, 4]]).asformat(layout)
    getattr(matrix, field)[place] = value
    return oc.Model([1, 1], matrix)


def shortened(field):
    matrix = scipy.sparse.csr_array([[1.0, 2], [3, 4]])
    setattr(matrix, field, getattr(matrix, field)[:-1])
    return oc.Model([1, 1], matrix)


def changed_basis():
    basis = oc.solve(shop()).basis
    basis.columns[0] = 9
    return basis


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: oc.Model(None), "costs"),
        (lambda: oc.Model([[1, 2]]), "costs has the shape"),
        (lambda: oc.Model(["a"]), "costs must be"),
        (lambda: oc.Model([1j]), "complex"),
        (lambda: oc.Model([1, np.nan]), "c1"),
        (lambda: oc.Model([1, 1], [[1, 2, 3]]), "matrix has the shape"),
        (lambda: oc.Model([1, 1], [[1, 2], [3]]), "matrix must be"),
        (lambda: oc.Model([1, 1], [[1, None]]), "c1"),
        (lambda: oc.Model([1, 1], [[np.inf, 1]]), "c0"),
        (lambda: oc.Model([1, 1], [[1, 2]], [1, 2]), "row_lower has the shape"),
        (lambda: oc.Model([1, 1], column_upper=[1]), "column_upper has the shape"),
        (lambda: oc.Model([1, 1], column_lower=np.nan), "c0"),
        (lambda: oc.Model([1], integrality=2), "integrality"),
        (lambda: oc.Model([1], sense="up"), "sense"),
        (lambda: oc.Model([1], constant=np.inf), "constant"),
        (lambda: oc.Model([1, 1], column_names=["a"]), "column_names"),
        (lambda: oc.Model([1, 1], column_names=["a", "a"]), "twice"),
        (lambda: spoiled("csr", "indices", 3, 2), "outside"),
        (lambda: spoiled("csc", "indices", 0, -1), "outside"),
        (lambda: spoiled("coo", "row", 0, 2**31 - 1), "outside"),
        (lambda: spoiled("csr", "indptr", 0, 1), "starts"),
        (lambda: spoiled("csr", "indptr", 1, -5), "starts"),
        (lambda: spoiled("csc", "indptr", 2, 9), "starts"),
        (lambda: shortened("indptr"), "starts"),
        (lambda: shortened("indices"), "indices"),
        (lambda: shortened("data"), "indices"),
        (lambda: oc.Model.read(INPUTS / "nan.mps"), r"nan\.mps.*\d"),
        (lambda: oc.Model.read(INPUTS / "shop.lp", dialect="mine"), "dialect"),
        (lambda: oc.generate("cov-1"), "cov"),
        (lambda: pickle.loads(pickle.dumps(shop()).replace(b"orbx model 1", b"orbx model 9")), "later release"),
        (lambda: oc.crossover(shop(), [1]), "length"),
        (lambda: oc.crossover(shop(), None), "x has the shape"),
        (lambda: oc.crossover(shop(), [1, 1], [1, 1, 1]), "length"),
        (lambda: oc.crossover(shop(), [1, np.nan]), "tables"),
        (lambda: oc.mip(shop(), start=[1]), "length"),
        (lambda: oc.fold(shop()).unfold([1, 2, 3]), "length"),
        (lambda: oc.Basis([0.5], []), "whole numbers"),
        (lambda: oc.Basis(np.array([2**32]), []), "whole numbers"),
        (lambda: oc.check(shop(), oc.Basis([1], [1])), "length"),
        (lambda: oc.check(shop(), None), "Basis"),
        (lambda: oc.solve(shop(), start=changed_basis()), "whole numbers"),
        (lambda: oc.solve(shop(), partition=oc.Partition([[0, 2]], [])), "2"),
        (lambda: oc.solve(shop(), partition=oc.Partition([[-1]], [])), "partition"),
        (lambda: oc.solve(shop(), tolerance=1), "tolerance"),
        (lambda: oc.solve(shop(), threads=-1), "threads"),
        (lambda: oc.solve(shop(), time_limit=np.nan), "time limit"),
        (lambda: oc.solve(shop(), method="guess"), "guess"),
        (lambda: oc.EditableModel(shop()).set_cost(-1, 0), "column -1"),
        (lambda: oc.EditableModel(shop()).add_row({2**70: 1}), "no column"),
        (lambda: oc.EditableModel(shop()).remove_rows([2]), "row 2"),
        (lambda: oc.EditableModel(shop()).remove_rows([False, True]), "mask"),
        (lambda: oc.EditableModel(shop()).set_cost(0, None), "cost"),
        (lambda: oc.Model([1], constant=10**400), "constant"),
        (lambda: oc.Model([1], constant=[1, 2]), "constant"),
        (lambda: oc.EditableModel(shop()).set_row_bounds(0, np.nan, 1), "NaN"),
    ],
)
def test_a_bad_value_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_wrong_type_or_keyword_is_refused():
    with pytest.raises(TypeError, match="Model"):
        oc.solve(None)
    with pytest.raises(TypeError, match="timelimit"):
        oc.solve(shop(), timelimit=None)


def test_a_file_that_fails_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.mps"):
        oc.Model.read(tmp_path / "absent.mps")
    with pytest.raises(OSError, match="absent"):
        shop().write(tmp_path / "absent" / "m.mps")
    with pytest.raises(OSError, match=tmp_path.name):
        oc.Model.read(tmp_path)
    assert not list(tmp_path.iterdir())


def test_control_characters_stay_text():
    with pytest.raises(ValueError, match="u001b") as raised:
        oc.generate("\x1b[31m")
    assert "\x1b" not in str(raised.value)


def test_objectives_that_highs_keeps_apart_are_refused():
    highs, objective = highspy.Highs(), highspy.HighsLinearObjective()
    highs.addVariable()
    objective.coefficients, objective.weight = [1], 1
    highs.addLinearObjective(objective)
    with pytest.raises(ValueError, match="addLinearObjective"):
        oc.Model.from_highs(highs)
