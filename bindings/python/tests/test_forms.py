"""The two solved forms."""

import copy
import math
from fractions import Fraction

import orbital_crossover as oc
import pytest
from support import shop


@pytest.fixture(params=[False, True], ids=["doubles", "exact"])
def exact(request):
    return request.param


def test_constraints_come_one_at_a_time(exact):
    form = oc.SolvedForm(exact=exact)
    x, y = form.add_variable(), form.add_variable()
    floor = form.require({x: 4}, ">=", 1)
    total = form.require({x: 1, y: 1}, "==", 1)
    assert not form.add({y: 1}, ">", 0.75)
    assert sorted(form.conflict({y: 1}, ">", 1)) == [floor, total]
    assert form.entails({x: 1}, ">", 0) and not form.entails({y: 1}, ">=", 0)
    least = form.minimize({x: 1})
    assert least == Fraction(1, 4) and type(least) is (Fraction if exact else float)
    assert (form.maximize({x: 1}), form.fixed(), form.fixed_value({x: 2, y: 2})) == (math.inf, {}, 2)
    before = form.checkpoint()
    assert form.add({y: 4}, ">=", 3) and form.fixed() == {x: 0.25, y: 0.75}
    with pytest.raises(oc.Unsatisfiable):
        form.require({x: 4}, "!=", 1)
    form.rollback(before)
    assert form.add({x: 4}, "!=", 1) and form.infimum({x: 1}) == (0.25, False)
    assert form.witness()[x.index] > 0.25


def test_a_projection_eliminates_variables(exact):
    form = oc.SolvedForm(exact=exact)
    x, y = form.add_variable(), form.add_variable()
    assert form.add({x: 1, y: -1}, "<", 0) and form.add({y: 1}, "<=", 2)
    assert form.project([x]) == ([({x: 1}, "<", 2)], True)


def test_a_form_starts_from_a_basis(exact):
    model = shop()
    form = oc.SolvedForm(model, oc.solve(model).basis, exact=exact)
    chairs, tables, wood = form.variable(0), form.variable(1), form.constraint(0)
    assert (form.resolve(), form.values(), form.pivots) == (39, [8, 3], 0)
    assert (form.dual(wood), form.reduced_cost(chairs), form.bounds(tables)) == (2.5, 0.5, (0, math.inf))
    assert form.express({tables: 1}) == {chairs: -0.5, wood: 0.5}
    basis, cut = form.basis(), form.add_row({chairs: 1, tables: 1}, upper=10)
    assert form.resolve() == 38
    form.remove(cut)
    form.load_basis(basis)
    assert form.value(tables) == 3
    form.set_bounds(tables, 7, None)
    with pytest.raises(oc.Unsatisfiable):
        form.resolve()


def test_fractions_of_any_length_stay_exact():
    form, huge = oc.SolvedForm(exact=True), 7**6000
    x = form.add_variable()
    assert form.add({x: huge}, ">=", Fraction(1, 3))
    assert form.minimize({x: 0.1}) == Fraction(1, 30 * huge)


def test_bad_input_is_refused(exact):
    form, other = oc.SolvedForm(exact=exact), oc.SolvedForm(exact=not exact)
    x, foreign = form.add_variable(), [other.add_variable() for _ in range(3)][-1]
    for call in [
        lambda: form.add({x: 1}, "=<", 1),
        lambda: form.add({0: 1}, "<", 1),
        lambda: form.add({x: math.nan}, "<", 1),
        lambda: form.add({x: "1"}, "<", 1),
        lambda: form.add({foreign: 1}, "<", 1),
        lambda: form.value(foreign),
        lambda: form.variable(-1),
        lambda: form.constraint(2**70),
        lambda: form.rollback(other.checkpoint()),
        lambda: form.load_basis(oc.Basis([0, 0, 0], [1])),
        lambda: oc.SolvedForm(shop(), oc.Basis([1], []), exact=exact),
    ]:
        with pytest.raises(ValueError):
            call()
    assert form.add({x: 1}, "<", 1)


def test_a_limit_holds_while_a_form_is_made_from_a_basis():
    model = oc.generate("cov-10-5-3")
    with pytest.raises(oc.LimitError):
        oc.SolvedForm(model, oc.solve(model).basis, exact=True, time_limit=0)


def test_a_form_names_its_constraints_and_is_not_copied():
    form = oc.SolvedForm(shop(), oc.solve(shop()).basis)
    assert (repr(form.constraint(1)), form.constraint(1).index) == ("<Constraint 1>", 1)
    with pytest.raises(TypeError, match="copied"):
        copy.copy(form)
