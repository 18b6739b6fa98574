"""linopy and PyPSA, beside HiGHS's simplex."""

import linopy
import numpy as np
import orbital_crossover as oc
import pandas as pd
import pypsa
import pytest
import xarray as xr
from orbital_crossover.linopy import crossover, price_ranges, solve

QUIET = {"solver_name": "highs", "output_flag": False}
BARRIER = QUIET | {"solver": "ipm", "run_crossover": "off", "presolve": "off"}
PDLP = QUIET | {"solver": "pdlp", "presolve": "off"}


def shipping(sense="min", scaled=False, **keywords):
    """Its optimum and its duals are unique. Some variables and constraints are masked, and one side is infinite."""
    rng, m = np.random.default_rng(3), linopy.Model(**keywords)
    plants, towns = pd.Index(range(3), name="plant"), pd.Index(list("abcd"), name="town")
    has_road = xr.DataArray(rng.random((3, 4)) < 0.85, [plants, towns])
    x = m.add_variables(0, coords=[plants, towns], name="x", mask=has_road, scaling=8 if scaled else 1)
    most = xr.DataArray([23.5, np.inf, 31.25], [plants])
    m.add_constraints(x.sum("town") <= most, name="supply", scaling=0.25 if scaled else 1)
    is_served = xr.DataArray([True, True, False, True], [towns])
    m.add_constraints(x.sum("plant") == xr.DataArray(rng.uniform(10, 30, 4), [towns]), name="demand", mask=is_served)
    costs = xr.DataArray(rng.uniform(1, 9, (3, 4)) + [[0], [9], [0]], [plants, towns])
    m.add_objective((x * costs).sum() * (1 if sense == "min" else -1), sense=sense, scaling=4 if scaled else 1)
    return m


def numbers(m):
    parts = [m.variables["x"].solution, m.constraints["demand"].dual, m.constraints["supply"].dual.fillna(0)]
    return np.concatenate([[m.objective.value], *(part.values.ravel() for part in parts)])


@pytest.mark.parametrize("first", [BARRIER, PDLP, None])
@pytest.mark.parametrize("kind", [{}, {"sense": "max", "scaled": True}, {"scaled": True, "freeze_constraints": True}])
def test_the_model_gets_the_vertex_of_highs_simplex(first, kind, caplog):
    expected, m = shipping(**kind), shipping(**kind)
    expected.solve(**QUIET)
    if first:
        m.solve(**first)
    solution = crossover(m) if first else solve(m)
    assert (m.status, m.termination_condition) == ("ok", "optimal")
    np.testing.assert_allclose(numbers(m), numbers(expected), rtol=1e-12, atol=1e-12)
    assert not [record for record in caplog.records if record.name == "orbital_crossover"]
    for name in ("demand", "supply"):
        ranges, duals = price_ranges(solution, m.constraints[name]), m.constraints[name].dual
        np.testing.assert_array_equal([ranges.low, ranges.high], [duals, duals])


def test_a_row_of_masked_variables_has_no_price_and_another_models_is_refused():
    m, index = linopy.Model(), pd.Index([0, 1], name="i")
    x = m.add_variables(0, 5, coords=[index], mask=pd.Series([True, False], index))
    least = m.add_constraints(x >= 1)
    m.add_objective(7 * x.sum())
    solution = solve(m)
    np.testing.assert_array_equal(price_ranges(solution, least).low, [7, np.nan])
    for other in (shipping().constraints["supply"], m.add_constraints(x <= 4)):
        with pytest.raises(ValueError, match="not in the model"):
            price_ranges(solution, other)


def test_the_basis_fits_linopys_file(tmp_path):
    m = shipping()
    solution = solve(m)
    m.to_file(tmp_path / "model.lp")
    solution.basis.write(solution.model, tmp_path / "model.bas")
    written = oc.Model.read(tmp_path / "model.lp")
    assert oc.solve(written, start=tmp_path / "model.bas").report.pivots.total == 0


def test_what_is_refused_or_cut_off_leaves_the_model_as_it_was(caplog):
    m = shipping()
    with pytest.raises(ValueError, match="holds no point"):
        crossover(m)
    m.solve(**BARRIER)
    before = numbers(m)
    assert crossover(m, time_limit=0).status == "limit" and "keeps its point" in caplog.text
    with pytest.raises(ValueError, match="tolerance"):
        solve(m, tolerance=5)
    with pytest.raises(TypeError, match="linopy Model"):
        solve("model.lp")
    np.testing.assert_array_equal(numbers(m), before)
    m.add_objective((m.variables["x"] ** 2).sum(), overwrite=True)
    with pytest.raises(ValueError, match="linear"):
        solve(m)


def test_integers_and_other_statuses():
    m = linopy.Model()
    count, switch = m.add_variables(0, integer=True), m.add_variables(binary=True)
    m.add_objective(count + 0.5 * switch, sense="max")
    assert (solve(m).status, m.status, m.termination_condition) == ("unbounded", "warning", "unbounded")
    m.add_constraints(2 * count <= 5)
    assert (solve(m).objective, m.objective.value, count.solution.item(), switch.solution.item()) == (2.5, 2.5, 2, 1)
    with pytest.raises(ValueError, match="integer"):
        crossover(m)
    m.add_constraints(2 * count >= 4.5)
    assert (solve(m).status, m.termination_condition, "solution" in count) == ("infeasible", "infeasible", False)


def network():
    rng, n = np.random.default_rng(0), pypsa.Network()
    n.set_snapshots(range(12))
    n.snapshot_weightings["objective"] = 3.0
    n.add("Carrier", "AC")
    n.add("Bus", ["north", "south"])
    n.add("Line", "link", bus0="north", bus1="south", x=0.1, r=0.01, s_nom=40)
    for bus, cost in (("north", 20), ("south", 45)):
        n.add("Load", bus, bus=bus, p_set=rng.uniform(20, 90, 12))
        n.add("Generator", [f"{bus} 1", f"{bus} 2"], bus=bus, p_nom=63.3, marginal_cost=cost)
    return n


def test_a_network_gets_the_dispatch_and_the_prices_of_a_vertex():
    expected, n, options = network(), network(), {"include_objective_constant": False, "assign_all_duals": True}
    expected.optimize(**QUIET, **options)
    n.optimize(**BARRIER, **options)

    def is_vertex():
        twins = n.generators_t.p[["north 1", "north 2"]]
        return ((twins == 0) | (twins == 63.3)).any(axis=1).all()

    assert not is_vertex()
    crossover(n)
    assert is_vertex() and n.objective == pytest.approx(expected.objective, rel=1e-14)
    np.testing.assert_array_equal(n.buses_t.marginal_price, expected.buses_t.marginal_price)
    np.testing.assert_array_equal(n.lines_t.mu_upper, expected.lines_t.mu_upper)
    n = network()
    n.optimize.create_model(include_objective_constant=False)
    solve(n)
    assert is_vertex() and n.buses_t.marginal_price.equals(expected.buses_t.marginal_price)
