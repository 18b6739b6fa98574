"""An exact solve decides the model as it was given."""

import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import orbital_crossover as oc
import pytest
import scipy.sparse

THIRD, ODD = Fraction(1, 3), 2**53 + 1
NUMBERS = [THIRD, ODD, 2**62, np.int64(ODD), np.uint64(2**63 + 1), Decimal("0.1234567890123456789012")]


def value(number):
    return Fraction(int(number) if isinstance(number, np.integer) else number)


def optimum(model):
    found = [oc.solve(same, exact=True) for same in (model, pickle.loads(pickle.dumps(model)))]
    assert found[0].exact_objective == found[1].exact_objective
    return found[0].exact_objective if found[0].status == "optimal" else found[0].status


def edited(edit, *arguments, **keywords):
    editable = oc.EditableModel(oc.Model([1], [[1]], 1, column_lower=None))
    getattr(editable, edit)(*arguments, **keywords)
    return pickle.loads(pickle.dumps(editable)).model


@pytest.mark.parametrize("number", NUMBERS, ids=repr)
def test_a_number_is_kept_in_every_place(number):
    exact = value(number)
    models = [
        (oc.Model([number, 0.5], column_lower=[1, 0]), exact),
        (oc.Model([number], column_upper=1, sense="max"), exact),
        (oc.Model([0], constant=number, sense="max"), exact),
        (oc.Model([1, 1], column_lower=number), 2 * exact),
        (oc.Model([-1, 0], column_upper=[number, None]), -exact),
        (oc.Model([1], [[1]], np.array([number])), exact),
        (oc.Model([-1], [[1], [1]], -0.5, np.array([number, 1e30], object)), -exact),
        (oc.Model([1, 9], [[number, 0.0]], 1), 1 / exact),
        (oc.Model([1], np.array([[number]]), 1), 1 / exact),
        (edited("set_cost", 0, number), exact),
        (edited("set_row_bounds", 0, number, None), exact),
        (edited("set_column_bounds", 0, number, 1e30), max(exact, 1)),
        (edited("add_row", {0: 0.25}, number), max(4 * exact, 1)),
        (edited("add_column", number, {}, 1), 1 + exact),
        (edited("add_column", 0, {0: number}, 0.5, 1), 1 - exact),
        (edited("add_column", 0, {0: 1}, None, number), 1 - exact),
    ]
    assert [optimum(model) for model, _ in models] == [expected for _, expected in models]


def test_a_third_of_three_is_one():
    assert optimum(oc.Model([1], [[THIRD]], 1, 1, 3, 3)) == 3
    assert optimum(oc.Model([1], [[1 / 3]], 1, 1, 3, 3)) == "infeasible"
    assert optimum(oc.Model([1], column_lower=ODD, column_upper=ODD - 1)) == "infeasible"
    assert optimum(oc.Model([-1], [[Fraction(1, 10**400)]], None, Fraction(1, 10**399))) == -10
    assert optimum(oc.Model([-1], column_upper=10**20 - 1)) == 1 - 10**20


@pytest.mark.parametrize("layout", ["csc", "csr", "coo", "dok", "lil"])
def test_a_sparse_matrix_of_integers_is_kept(layout):
    matrix = scipy.sparse.coo_array(np.array([[ODD]])).asformat(layout)
    assert optimum(oc.Model([1], matrix, 1)) == Fraction(1, ODD)


@pytest.mark.parametrize(
    ("entries", "total"),
    [
        ([2**53 - 1, 2], ODD),
        ([ODD, -(2**53)], 1),
        ([1.0, 1e-20], 1 + Fraction(1, 10**20)),
        ([0.1, 0.2], Fraction(3, 10)),
    ],
)
def test_repeated_entries_add_up_exactly(entries, total):
    matrix = scipy.sparse.coo_array((entries, ([0, 0], [0, 0])))
    assert optimum(oc.Model([1], matrix, 1)) == 1 / Fraction(total)


def test_edits_replace_and_move_fractions():
    editable = oc.EditableModel(oc.Model([1, THIRD], [[1, 0], [0, THIRD]], [0, THIRD]))
    row = editable.add_row({1: Fraction(1, 7)}, Fraction(2, 3))
    editable.set_row_bounds(row, 0.5, None)
    assert editable.solve(exact=True).exact_objective == Fraction(7, 6)
    editable.remove_columns([0])
    editable.remove_rows([0])
    for denominator in range(1, 3000):
        editable.set_cost(0, Fraction(1, denominator))
    assert editable.solve(exact=True).exact_objective == Fraction(7, 2 * 2999)
    assert len(pickle.dumps(editable)) < 50_000
    with pytest.raises(ValueError, match="NaN"):
        editable.add_row({0: THIRD}, np.nan)
    editable.set_cost(0, 0.5)
    assert (editable.rows, editable.solve(exact=True).exact_objective) == (2, Fraction(7, 4))


def test_random_programs_of_fractions_have_their_proofs():
    rng, seen = random.Random(0), set()

    def numbers(*shape):
        fractions = [Fraction(rng.randint(-9, 9), rng.choice([1, 3, 7, 11, 3**40])) for _ in range(np.prod(shape))]
        return np.array(fractions).reshape(shape)

    for _ in range(60):
        matrix, costs, point = numbers(3, 5), numbers(5), abs(numbers(5))
        sides = matrix @ point
        found = oc.solve(oc.Model(costs, matrix, sides, sides), exact=True)
        seen.add(found.status)
        if found.status == "optimal":
            x, y = np.array(found.exact_values), np.array(found.exact_duals)
            assert (matrix @ x == sides).all() and (x >= 0).all() and (costs >= y @ matrix).all()
            assert costs @ x == y @ sides == found.exact_objective
    assert seen == {"optimal", "unbounded"}


def test_linprog_keeps_them_too():
    def result(**arguments):
        found = oc.linprog(**{"c": [1]} | arguments, options={"exact": True})
        return found.status, found.fun

    assert result(A_eq=[[THIRD]], b_eq=[1], bounds=(3, 3)) == (0, 3)
    assert result(A_eq=[[3]], b_eq=THIRD, bounds=[(Fraction(1, 9), None)]) == (0, 1 / 9)
    assert result(A_ub=scipy.sparse.csr_array([[ODD]]), b_ub=[2**53], bounds=(1, 1)) == (2, None)
    assert result(A_ub=[[1]], b_ub=[2**53], bounds=(ODD, None)) == (2, None)
    assert result(c=[-ODD, 2.0**53], A_ub=[[1, -1]], b_ub=[0]) == (3, None)
    semi = oc.linprog([1], [[-1]], [-THIRD], bounds=(Fraction(2, 3), 5), integrality=2)
    assert (semi.fun, semi.slack.dtype) == (pytest.approx(2 / 3), np.float64)


def test_no_file_gets_a_rounded_fraction_unasked(tmp_path):
    model, path = oc.Model([1], [[THIRD]], 1), tmp_path / "m.mps"
    with pytest.raises(ValueError, match="column 'c0' in row 'r0' is a fraction"):
        model.write(path)
    with pytest.raises(ValueError, match="a bound of column 'c0'"):
        oc.Model([1], column_upper=ODD).write(path)
    assert not path.exists()
    model.rounded().write(path)
    assert optimum(oc.Model.read(path)) == optimum(model.rounded()) == 1 / Fraction(repr(1 / 3))
    oc.Model([1], [[Fraction(1, 10)]], 1).write(path)
    assert optimum(oc.Model.read(path)) == 10


def test_only_a_fraction_needs_the_second_version_of_a_pickle():
    assert pickle.dumps(oc.Model([Fraction(1, 10), 10**17])) == pickle.dumps(oc.Model([0.1, 1e17]))
    assert b"orbx model 1" in pickle.dumps(oc.Model([0.1, 1e17]))
    assert b"orbx model 2" in pickle.dumps(oc.Model([THIRD]))


@pytest.mark.parametrize("number", [Decimal("1e-99999999"), Decimal("NaN"), Fraction(10**400, 3), Fraction(10**31, 3)])
def test_a_number_past_the_limits_is_refused(number):
    with pytest.raises(ValueError):
        oc.Model([number])
    with pytest.raises(ValueError):
        edited("add_row", {0: number})


def test_ranges_are_fractions_only_if_the_solution_is_exact():
    model = oc.Model([3, 5], [[3, 7]], row_upper=[29], column_upper=[8, None], sense="max")
    ranges = oc.solve(model, exact=True).ranges()
    assert (ranges.exact_costs, ranges.exact_sides) == ([(Fraction(15, 7), None), (0, 7)], [(24, None)])
    rounded = oc.solve(model).ranges()
    assert (rounded.exact_costs, rounded.exact_sides) == (None, None)
    assert rounded.costs == pytest.approx(ranges.costs)


def test_bounds_crossed_by_a_rounding_error_conflict_only_if_exact():
    model = oc.Model([2, 5], [[1, 1]], row_lower=[1], column_lower=[0.1 + 0.2, 0], column_upper=[0.3, None])
    found = oc.solve(model)
    assert (found.status, found.objective) == ("optimal", pytest.approx(4.1))
    result = oc.linprog([2, 5], A_ub=[[-1, -1]], b_ub=[-1], bounds=[(0.1 + 0.2, 0.3), (0, None)])
    assert (result.status, result.fun) == (0, pytest.approx(4.1))
    assert oc.solve(model, exact=True).status == "infeasible"
