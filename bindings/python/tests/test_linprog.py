"""`linprog` beside SciPy's."""

import warnings

import numpy as np
import orbital_crossover as oc
import pytest
import scipy.optimize
import scipy.sparse
from support import python, random_program

PARTS = ["ineqlin", "eqlin", "lower", "upper"]
INF, NAN = np.inf, np.nan
SHOP = {"c": [-3, -5], "A_ub": [[1, 2], [1, 3]], "b_ub": [14, 18], "bounds": [(0, 8), (0, None)]}


def arguments(program, form=np.array):
    sign, is_equation = np.where(program.signs == ">=", -1, 1), program.signs == "=="
    matrix, sides = sign[:, None] * program.A, sign * program.b
    rows = {"A_ub": form(matrix[~is_equation]), "b_ub": sides[~is_equation]}
    rows |= {"A_eq": form(matrix[is_equation]), "b_eq": sides[is_equation]}
    return {"c": program.c, **rows, "bounds": program.bounds, "integrality": program.integers}


def assert_agree(ours, theirs, fields=("residual", "marginals")):
    assert (ours.status, ours.success, type(ours)) == (theirs.status, theirs.success, type(theirs))
    assert ours.keys() >= theirs.keys()
    pairs = [(ours[key], theirs[key]) for key in ["fun", "x", "slack", "con"]]
    for found, expected in pairs + [(ours[part][field], theirs[part][field]) for part in PARTS for field in fields]:
        assert found is None if expected is None else found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("integer", "statuses"), [(False, {0, 2, 3}), (True, {0, 2})])
def test_random_programs_agree(integer, statuses):
    seen = set()
    for seed in range(300):
        given = arguments(random_program(seed, integer), scipy.sparse.csr_array if seed % 3 else np.array)
        # Its presolve can call an unbounded LP infeasible.
        options = {"presolve": False, "mip_rel_gap": 0}
        ours = oc.linprog(**given)
        if integer:
            # It misses optima where an integer has a fractional bound, and so gets the same program with none.
            lower, upper = np.array(given["bounds"]).T
            whole = np.column_stack([np.ceil(lower), np.floor(upper)])
            given["bounds"] = np.where(given["integrality"][:, None], whole, given["bounds"])
            optimum, ours = ours.fun, oc.linprog(**given)
            assert ours.fun == pytest.approx(optimum)
        theirs = scipy.optimize.linprog(**given, options=options)
        assert_agree(ours, theirs, ["residual"] if integer else ["residual", "marginals"])
        seen.add(theirs.status)
    assert seen == statuses


@pytest.mark.parametrize(
    "change",
    [
        *({"bounds": bounds} for bounds in [None, [], [[]], (0, None), [(0, None)], (None, 4), (None, None)]),
        *({"bounds": bounds} for bounds in [(-INF, INF), (NAN, 4), (INF, INF), (0, -INF), (3, 2), (1, 1), (0, 1e30)]),
        *({"bounds": bounds} for bounds in [[[0], [4]], [(0, 1)] * 3, 5, (0, 1, 2), [(0, 1), (0,)], "ab", [(0, "a")]]),
        *({"bounds": bounds} for bounds in [np.array([[0, 8], [0, 2]]), [(0, 8), None], scipy.optimize.Bounds(0, 1)]),
        *({"c": c} for c in [None, [], 3, [[-3, -5]], [[-3], [-5]], [[1, 2], [3, 4]], (-3, -5), [-3, -5, 1]]),
        *({"c": c} for c in [[NAN, 1], [INF, 1], [None, 1], ["a", 1], ["-3", "-5"], [True, True], [1j, 1]]),
        *({"A_ub": a} for a in [None, [], [[]], [1, 2], [[1, 2]], [[1], [2]], [[[1, 2]], [[1, 3]]], [[1, 2], [1]]]),
        *({"A_ub": a} for a in [[[NAN, 2], [1, 3]], [[INF, 2], [1, 3]], [[None, 2], [1, 3]], np.zeros((2, 2)), "ab"]),
        *({"A_ub": form([[1.0, 2], [1, 3]])} for form in [scipy.sparse.lil_matrix, scipy.sparse.dia_array]),
        {"A_ub": scipy.sparse.csr_array([[NAN, 2], [1, 3]])},
        {"A_ub": scipy.sparse.csr_array((2, 3))},
        *({"b_ub": b} for b in [None, [], 14, [14], [[14], [18]], [[14, 18]], [NAN, 18], [INF, 18], [None, 18]]),
        *({"b_ub": b} for b in [[1e30, 18], [-1e30, 18], [-1, 18], ["a", 1]]),
        {"A_ub": [[1, 2]], "b_ub": 14},
        *({"A_ub": a, "b_ub": b} for a in [None, np.empty((0, 2)), np.empty((0, 3)), []] for b in [None, []]),
        {"A_eq": scipy.sparse.csr_array((0, 2)), "b_eq": []},
        *({"A_eq": [[0, 0]], "b_eq": [b]} for b in [0, 1]),
        *({"A_eq": [[1, 1]], "b_eq": b} for b in [None, 7.5, [1e30], [NAN]]),
        {"c": 2, "A_ub": None, "b_ub": None, "bounds": (1, 3)},
        *({"b_ub": [13, 18], "integrality": kinds} for kinds in [0, 1, True, [0, 1], [1], [1, 1, 1], [0, 0, 0], []]),
        *({"bounds": [(0, 8), (3.5, 9)], "integrality": [0, kind]} for kind in [2, 3]),
        *({"method": method} for method in ["highs-ds", "HIGHS-IPM", "guess"]),
        *({"options": options} for options in [{}, {"disp": False, "presolve": True, "time_limit": 60}, {"a": 1}]),
        *({"x0": x0} for x0 in [[1, 1], [1], [NAN, 1]]),
        {"callback": print},
    ],
    ids=repr,
)
def test_odd_input_behaves_as_in_scipy(change):
    def outcome(linprog):
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            try:
                result = linprog(**SHOP | change)
            except Exception as error:
                return type(error), None
        return result, {warning.category for warning in heard}

    (ours, our_warnings), (theirs, their_warnings) = outcome(oc.linprog), outcome(scipy.optimize.linprog)
    assert our_warnings == their_warnings
    if isinstance(theirs, type):
        assert ours is theirs
    else:
        assert_agree(ours, theirs, ["residual"] if np.any(change.get("integrality")) else ["residual", "marginals"])


def test_a_limit_has_scipys_status():
    result = oc.linprog(**SHOP, options={"time_limit": 0})
    assert (result.status, result.success, result.x) == (1, False, None)


@pytest.mark.parametrize("method", ["highs", "highs-ds", "highs-ipm"])
def test_integrality_holds_under_every_method(method):
    assert oc.linprog(**SHOP | {"b_ub": [13.5, 18]}, integrality=1, method=method).x.tolist() == [7, 3]


def test_an_unbounded_integer_program_has_no_point():
    result = oc.linprog([-1, 0], [[1, -1]], [0.5], integrality=1)
    assert (result.status, result.x, result.fun) == (3, None, None)


def test_it_needs_no_scipy():
    program = f"""
        import sys
        sys.modules["scipy"] = None
        import orbital_crossover as oc
        result = oc.linprog(**{SHOP})
        print(result.fun, result["status"], result.ineqlin.marginals.tolist())
    """
    assert python(program) == "-39.0 0 [-2.5, 0.0]\n"
