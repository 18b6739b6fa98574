"""Each thing that the command line can do."""

import json
import math
import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import orbital_crossover as oc
import pytest
from support import INPUTS, PROJECT, shop

LOWER, BASIC, UPPER = oc.BasisStatus.LOWER, oc.BasisStatus.BASIC, oc.BasisStatus.UPPER


def assert_is_the_shops_optimum(found):
    assert (found.status, found.objective, found.limit, found.proof) == ("optimal", 39, None, None)
    lists = [found.values, found.activities, found.duals, found.reduced_costs]
    assert np.array_equal(lists, [[8, 3], [14, 17], [2.5, 0], [0.5, 0]])
    assert found.column_statuses.tolist() == found.row_statuses.tolist() == [UPPER, BASIC]


def test_every_start_leads_to_the_optimum(tmp_path):
    model = shop()
    found = oc.solve(model, time_limit=60)
    assert_is_the_shops_optimum(found)
    assert repr(found).startswith("<Solution: optimal, objective 39; 2 rows, 2 columns, ")
    assert_is_the_shops_optimum(oc.crossover(model, [2, 1]))
    assert_is_the_shops_optimum(oc.solve(model, start=oc.Basis([LOWER, LOWER], [BASIC, BASIC])))
    found.write(tmp_path / "s.sol")
    assert_is_the_shops_optimum(oc.crossover(model, *oc.Point.read(model, tmp_path / "s.sol")))
    for name in ["b.bas", "b.txt"]:
        found.basis.write(model, tmp_path / name)
        assert oc.Basis.read(model, tmp_path / name) == found.basis


def test_the_wheels_command_agrees(tmp_path):
    model = oc.generate("cov-9-5-3")
    model.write(tmp_path / "m.mps")
    command = [Path(sys.executable).with_name("orbx"), "solve", "m.mps", "--basis", "b.txt", "--json"]
    theirs = json.loads(subprocess.run(command, cwd=tmp_path, check=True, capture_output=True).stdout)
    found = oc.solve(model)
    assert (theirs["objective"], theirs["pivots"]["primal"]) == (found.objective, found.report.pivots.primal)
    assert oc.Basis.read(model, tmp_path / "b.txt") == found.basis


def test_settings_take_effect():
    model = oc.generate("cov-7-3-2")
    assert oc.solve(model).report.column_classes == 1
    for method in ["simplex", "barrier", "hipo", "pdlp"]:
        report = oc.solve(model, symmetry="none", method=method, threads=1).report
        assert (report.method, report.column_classes) == (method, 35)
    assert oc.solve(model, symmetry="orbits").report.group.order == "5040"
    assert [oc.solve(model, regime=regime).report.dense_levels > 0 for regime in ["dense", "sparse"]] == [True, False]
    noisy = oc.generate("cov-7-3-2+noise")
    assert oc.fold(noisy, round=1e-9).column_classes == 1 < oc.fold(noisy).column_classes
    stopped = oc.solve(model, time_limit=0)
    assert (stopped.status, stopped.limit, stopped.objective, stopped.basis) == ("limit", "time", None, None)


def test_other_verdicts_have_a_proof():
    unbounded = oc.solve(oc.Model.read(INPUTS / "unbounded.lp"))
    assert (unbounded.status, unbounded.values, unbounded.proof.kind) == ("unbounded", None, "direction")
    assert unbounded.proof.ray[0] == unbounded.proof.ray[1] > 0
    infeasible = oc.solve(oc.Model([1, 1], [[1, 1], [1, 2]], [3, None], [None, 2]))
    ray = infeasible.proof.ray
    assert infeasible.status == "infeasible" and (ray @ [[1, 1], [1, 2]] <= 0).all() and ray @ [3, 2] > 0
    assert oc.solve(oc.Model([1, 1], column_upper=[1, -1])).proof.column == 1
    with pytest.raises(ValueError, match="infeasible"):
        infeasible.ranges()


def test_check_names_the_faults():
    model = shop()
    passed = oc.check(model, oc.solve(model).basis, exact=True)
    assert passed and (passed.status, passed.exact_objective) == ("optimal", 39)
    refused = oc.check(model, oc.Basis([LOWER, LOWER], [BASIC, BASIC]))
    assert not refused and sorted(fault.column for fault in refused.faults) == [0, 1]
    assert any("tables" in str(fault) for fault in refused.faults)


def test_a_fold_can_be_solved_elsewhere(tmp_path):
    model = oc.generate("cov-7-3-2")
    fold = oc.fold(model)
    assert (fold.status, fold.row_classes, fold.column_classes, fold.is_worthwhile) == ("folded", 1, 1, True)
    small = oc.solve(fold.model)
    point = fold.unfold(small.values, small.duals)
    assert point.values == pytest.approx(np.full(35, 0.2))
    assert oc.crossover(model, *point).objective == 7
    fold.partition.write(model, tmp_path / "p.txt")
    for partition in [fold.partition, tmp_path / "p.txt"]:
        assert oc.solve(model, partition=partition).report.column_classes == 1
    assert oc.fold(model, time_limit=0).limit == "time"


def test_diagnose_and_explain_tell_of_the_symmetry():
    changes = {what.change: what.column_classes for what in oc.diagnose(oc.generate("cov-7-3-2+noise"))}
    assert changes["rounding"] == 1
    assert "x0" in oc.explain(oc.Model.read(INPUTS / "rook.lp"))
    with pytest.raises(oc.LimitError):
        oc.explain(shop(), time_limit=0)


def test_mip_enforces_integrality(tmp_path):
    model = oc.generate("cov-8-4-3+integer")
    found = oc.mip(model)
    assert (found.status, found.objective, found.bound, found.gap) == ("optimal", 14, 14, 0)
    assert set(found.values) == {0, 1} and (model.sparse_matrix() @ found.values >= 1).all()
    assert oc.check(model, found.root.basis)
    found.write(tmp_path / "s.sol")
    for start in [found.values, tmp_path / "s.sol"]:
        assert oc.mip(model, start=start, node_limit=1).objective == 14
    stopped = oc.mip(oc.generate("cov-11-6-4+integer"), node_limit=3)
    assert (stopped.status, stopped.limit) == ("limit", "nodes") and stopped.bound < stopped.objective
    assert oc.mip(oc.Model([1], [[2]], 1, 1, integrality=1)).status == "infeasible"


def test_a_start_from_another_model_is_matched_by_name(tmp_path):
    old = oc.solve(shop())
    old.basis.write(old.model, tmp_path / "b.bas")
    names = {"column_names": ["stools", "tables", "chairs"], "row_names": ["labour", "wood"]}
    new = oc.Model([1, 5, 3], [[1, 3, 1], [1, 2, 1]], None, [18, 14], 0, [None, None, 8], sense="max", **names)
    for start in [old, tmp_path / "b.bas"]:
        found = oc.solve(new, start=start)
        assert (found.values.tolist(), found.report.start_used, found.report.pivots.total) == ([0, 3, 8], True, 0)


def test_a_model_is_edited_between_solves():
    model = oc.EditableModel(shop())
    first = model.solve()
    assert model.add_row({0: 1, 1: 1}, upper=10, name="space") == 2
    assert model.solve().objective == 38
    assert model.add_column(4, {2: 1}, name="lamps") == 2
    assert model.solve().objective == 46
    model.remove_rows([2])
    assert model.solve().status == "unbounded"
    model.remove_columns([2])
    model.set_cost(0, 1)
    model.set_column_bounds(1, None, 5)
    model.set_row_bounds(0, None, 12)
    model.set_basis(first.basis)
    assert model.solve().values.tolist() == [2, 5]
    assert first.model == shop()


def test_ranges():
    ranges = oc.solve(shop()).ranges()
    assert ranges.costs.tolist() == [[2.5, np.inf], [0, 6]]
    assert ranges.sides == pytest.approx(np.array([[8, 44 / 3], [17, np.inf]]))


def test_exact_results_are_fractions():
    found = oc.solve(oc.Model([0.1], [[3]], 1), exact=True)
    for same in [found, pickle.loads(pickle.dumps(found))]:
        assert (same.exact_objective, same.exact_values) == (Fraction(1, 30), [Fraction(1, 3)])
        assert same.exact_duals == [Fraction(1, 30)]
    assert oc.solve(shop()).exact_values is None


def test_everything_goes_through_a_pickle():
    def copied(thing):
        return pickle.loads(pickle.dumps(thing))

    model = oc.generate("cov-7-3-2+integer")
    found, fold = oc.solve(shop()), oc.fold(model)
    for thing in [model, found.basis, found.report, fold.partition, oc.check(shop(), found.basis)]:
        assert copied(thing) == thing
    assert_is_the_shops_optimum(copied(found))
    assert np.array_equal(copied(found).ranges().sides, found.ranges().sides)
    assert np.array_equal(copied(fold).unfold([7]).values, fold.unfold([7]).values)
    assert copied(oc.mip(model)).root.objective == 7
    assert copied(oc.EditableModel(shop())).solve().objective == 39
    for thing in [model, found, found.basis, fold, oc.mip(model), oc.EditableModel(model), oc.SolvedForm()]:
        assert repr(thing).startswith(f"<{type(thing).__name__}: ")


def test_the_pickles_of_the_first_package_open():
    with open(PROJECT / "tests" / "released" / "ee39d0d" / "results.pickle", "rb") as file:
        found, integer, fold, certificate, editable = pickle.load(file)
    assert_is_the_shops_optimum(found)
    assert (found.model, found.exact_values, found.report.row_classes) == (shop(), [8, 3], 2)
    assert (integer.objective, integer.root.status, fold.unfold([0]).values.tolist()) == (7, "optimal", [0] * 35)
    assert (certificate.fault_count, editable.solve().objective) == (2, 39)


def test_the_pickles_of_the_second_release_open():
    with open(PROJECT / "tests" / "released" / "cab4c07" / "results.pickle", "rb") as file:
        found, ranges, integer, fold, certificate, editable = pickle.load(file)
    assert_is_the_shops_optimum(found)
    assert (found.model, found.ranges().exact_costs[1]) == (shop(), (0, 6))
    assert (ranges.costs[1].tolist(), ranges.exact_costs, ranges.exact_sides) == ([0, 6], None, None)
    assert found.report.seconds.total > 0 and math.isnan(found.report.seconds.push)
    assert "push=nan" in repr(found.report)
    assert (integer.objective, fold.group.order, bool(certificate), editable.solve().objective) == (7, "5040", True, 39)


def test_the_crossovers_parts_add_up_within_the_total():
    seconds = oc.solve(oc.generate("cov-10-5-3")).report.seconds
    assert min(seconds.reduce, seconds.factor, seconds.push) > 0
    parts = [seconds.reduce, seconds.factor, seconds.push, seconds.polish, seconds.cleanup]
    assert sum(parts) == pytest.approx(seconds.crossover)
    assert seconds.partition + seconds.solve + seconds.crossover + seconds.certificate <= seconds.total


def test_a_mip_says_whose_search_proved_it_and_writes_a_start(tmp_path):
    model = oc.generate("sts-3+integer")
    by_highs, ours = oc.mip(model, search="highs"), oc.mip(model, search="ours")
    assert (by_highs.objective, by_highs.proved_by) == (18, "highs")
    assert (ours.objective, ours.found_by, ours.proved_by, ours.tally.highs_nodes) == (18, "ours", "ours", 0)
    ours.write(tmp_path / "start.sol", "plain")
    assert [float(line.split()[1]) for line in (tmp_path / "start.sol").read_text().splitlines()] == list(ours.values)
    with pytest.raises(ValueError, match="plain"):
        ours.write(tmp_path / "start.sol", "gurobi")


def test_a_conflict_has_indices_and_a_model():
    model = oc.Model(
        [1, 1], [[1, 2], [1, 1]], [None, 12], [14, None], column_upper=[8, 3], row_names=["wood", "orders"]
    )
    found = pickle.loads(pickle.dumps(oc.conflict(model)))
    assert (found.rows, found.lower, found.upper, found.is_irreducible) == ([1], [], [0, 1], True)
    assert (found.model.row_names, oc.solve(found.model).status, oc.conflict(shop())) == (
        ("orders",),
        "infeasible",
        None,
    )
    with pytest.raises(oc.LimitError):
        oc.conflict(shop(), time_limit=0)


def test_price_ranges_are_an_array_in_the_order_of_the_rows():
    solution = oc.solve(oc.Model([30, 44, 50], [[1, 1, 0], [0, 0, 1]], [100, 5], [100, 5], column_upper=[100, None, 5]))
    assert solution.price_ranges(np.array([1, 0, 1])).tolist() == [[50, np.inf], [30, 44], [50, np.inf]]
    assert (solution.price_ranges([]).shape, solution.price_ranges().shape) == ((0, 2), (2, 2))
    for rows in ([2], [-1], [True, False]):
        with pytest.raises(ValueError, match="row"):
            solution.price_ranges(rows)


def test_edits_in_bulk_keep_fractions_or_change_nothing():
    plan = oc.EditableModel(oc.Model([1, 1], [[1, 1], [1, 0]], [2, 1]))
    plan.set_costs(range(2), [Fraction(1, 3), 5])
    plan.set_columns_bounds(np.array([1]), 0.5, None)
    plan.set_rows_bounds([0, 1], [Fraction(7, 3), None], 9)
    plan.set_coefficients([0, 1], [0, 0], [Fraction(1, 7), 0])
    before = plan.model
    for edit, arguments in [
        (plan.set_costs, ([0, 1], [2, np.nan])),
        (plan.set_rows_bounds, ([0, 2], 1, 2)),
        (plan.set_columns_bounds, ([0, 1], [1, 2, 3], None)),
        (plan.set_coefficients, ([0, 1], [0], 1)),
    ]:
        with pytest.raises(ValueError):
            edit(*arguments)
    assert plan.model == before and before.nonzeros == 2
    assert plan.solve(exact=True).exact_objective == Fraction(77, 18) + Fraction(5, 2)
