"""Models from files, arrays, sparse matrices and HiGHS."""

import io

import highspy
import numpy as np
import orbital_crossover as oc
import pytest
import scipy.sparse
from support import INPUTS, shop

MATRIX = [[1, 2], [1, 3]]
NAMES = {"column_names": ["chairs", "tables"], "row_names": ["wood", "labour"]}


def shop_of(matrix):
    return oc.Model([3, 5], matrix, None, [14, 18], 0, [8, None], sense="max", **NAMES)


def test_a_model_tells_its_data():
    model = shop()
    assert (model.rows, model.columns, model.nonzeros, model.sense, model.constant) == (2, 2, 4, "max", 0)
    assert (model.column_names, model.row_names) == (("chairs", "tables"), ("wood", "labour"))
    lists = [model.costs, model.column_lower, model.column_upper, model.row_lower, model.row_upper, model.integrality]
    assert np.array_equal(lists, [[3, 5], [0, 0], [8, np.inf], [-np.inf, -np.inf], [14, 18], [0, 0]])
    assert model.sparse_matrix().toarray().tolist() == MATRIX
    assert repr(model) == "<Model: max, 2 rows, 2 columns, 4 nonzeros>"
    with pytest.raises(ValueError, match="read-only"):
        model.costs[0] = 1


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["csc", "csr", "coo", "bsr", "dia", "dok", "lil"])
def test_every_sparse_format_is_taken(layout, kind):
    assert shop_of(getattr(scipy.sparse, f"{layout}_{kind}")(np.array(MATRIX, np.int8))) == shop()


def test_every_layout_of_an_array_is_taken():
    padded = np.frombuffer(b"\0" + np.array(MATRIX, float).tobytes(), float, offset=1).reshape(2, 2)
    strided = np.repeat(np.array(MATRIX, float), 2, axis=1)[:, ::2]
    swapped, wide = np.array(MATRIX, ">f8"), scipy.sparse.csr_array(MATRIX)
    wide.indices = wide.indices.astype(np.int64)
    for matrix in [MATRIX, np.asfortranarray(MATRIX), np.float32(MATRIX), padded, strided, swapped, wide]:
        assert shop_of(matrix) == shop()


def test_entries_in_one_place_add_up_and_the_matrix_is_left_alone():
    matrix = scipy.sparse.coo_array(([3, 1, 2, 4, -3, 0], ([1, 1, 0, 0, 0, 1], [1, 0, 1, 0, 0, 1])))
    assert shop_of(matrix) == shop()
    assert matrix.nnz == 6


def test_files_are_read_by_path_and_when_open(tmp_path):
    path = INPUTS / "shop.lp"
    assert oc.Model.read(str(path)) == oc.Model.read(io.StringIO(path.read_text())) == shop()
    for name in ["m.lp", "m.mps", "m.mps.gz"]:
        shop().write(tmp_path / name)
        with open(tmp_path / name, "rb") as file:
            assert oc.Model.read(file) == shop()
    assert oc.solve(oc.Model.read(path, sense="min")).objective == oc.solve(shop().replace(sense="min")).objective == 0


def silent_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return highs


@pytest.mark.parametrize("name", ["shop.mps", "constant.mps", "rook.lp", "no-rows.lp"])
def test_a_model_comes_from_highs(name):
    ours, highs = oc.Model.read(INPUTS / name), silent_highs(INPUTS / name)
    assert oc.Model.from_highs(highs) == ours


def test_a_model_that_highs_holds_by_rows_has_its_integers():
    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addIntegral(obj=-3, ub=8), highs.addVariable(obj=-5)
    highs.addConstr(x + 2 * y <= 14)
    assert oc.Model.from_highs(highs) == oc.Model([-3, -5], [[1, 2]], None, 14, 0, [8, None], integrality=[1, 0])


def test_highs_takes_our_basis_and_makes_no_pivot(tmp_path):
    oc.generate("cov-9-5-3").write(tmp_path / "m.mps")
    highs = silent_highs(tmp_path / "m.mps")
    highs.setOptionValue("solver", "ipx")
    highs.setOptionValue("run_crossover", "off")
    highs.run()
    interior = highs.getSolution()
    found = oc.crossover(oc.Model.from_highs(highs), interior.col_value, interior.row_dual)
    found.basis.install(highs)
    highs.setOptionValue("solver", "simplex")
    highs.run()
    assert highs.getInfo().simplex_iteration_count == 0
    assert oc.Basis.from_highs(highs) == found.basis
    assert highs.getObjectiveValue() == pytest.approx(8.4) == found.objective
    with pytest.raises(ValueError, match="wrong length"):
        oc.solve(shop()).basis.install(highs)
