"""The options and habits that each modelling language has of its own."""

import cvxpy as cp
import numpy as np
import orbital_crossover as oc
import orbital_crossover.cvxpy
import orbital_crossover.pulp
import orbital_crossover.pyomo
import pulp
import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from support import python


@pytest.mark.parametrize("solver", ["CLARABEL", "SCS"])
def test_cvxpy_gets_a_vertex_and_its_duals_from_another_solvers_point(solver, caplog):
    x, demand = cp.Variable(3, nonneg=True), cp.Parameter(value=10.0)
    rows = [cp.sum(x) == demand, x[:2] <= 8, x[0] + x[1] <= 13, x[2] <= 7]
    problem = cp.Problem(cp.Maximize(5 - np.array([3, 3, 4]) @ x), rows)
    ours = orbital_crossover.cvxpy.ORBX(point_from=solver)
    assert (problem.solve(solver=ours), sorted(x.value)) == (-25, [0, 2, 8])
    assert (rows[0].dual_value, problem.solver_stats.extra_stats.report.method) == (-3, None)
    demand.value = 15
    assert (problem.solve(solver=ours), rows[0].dual_value, rows[2].dual_value) == (-42, -4, 1)
    assert not caplog.records
    demand.value = 30
    assert (problem.solve(solver=ours), problem.status) == (-np.inf, cp.INFEASIBLE)


def test_cvxpy_refuses_an_unknown_solver_and_integers():
    for solver, x in (("NOBODY", cp.Variable()), ("SCS", cp.Variable(integer=True))):
        with pytest.raises(cp.SolverError, match=r"NOBODY|integer"):
            cp.Problem(cp.Minimize(x), [x >= 1]).solve(solver=orbital_crossover.cvxpy.ORBX(point_from=solver))
        assert x.value is None


def test_cvxpy_takes_the_point_of_pdlp(tmp_path):
    """OR-Tools and highspy cannot share a process."""
    script = """
        import sys
        sys.modules["highspy"] = None
        import cvxpy as cp
        from orbital_crossover.cvxpy import ORBX
        x = cp.Variable(2, bounds=[0, 8])
        cp.Problem(cp.Maximize(cp.sum(x)), [cp.sum(x) <= 10]).solve(solver=ORBX(point_from="PDLP"))
        print(sorted(x.value.tolist()))
    """
    assert python(script, tmp_path) == "[2.0, 8.0]\n"


def shop(category=pulp.LpContinuous):
    problem = pulp.LpProblem("shop", pulp.LpMaximize)
    chairs, tables = (
        problem.add_variable("chairs", 0, 8, category),
        problem.add_variable("tables[1]", 0, None, category),
    )
    problem += 3 * chairs + 5 * tables
    problem += chairs + 2 * tables <= 15, "wood stock"
    problem += chairs + 3 * tables <= 19
    return problem


def test_pulps_names_are_kept_and_a_basis_fits_its_file(tmp_path):
    problem = shop()
    problem.solve(orbital_crossover.pulp.ORBX())
    found = problem.solverModel
    assert (found.model.column_names, found.model.row_names) == (("chairs", "tables_1_"), ("wood_stock", "_C1"))
    problem.writeMPS(tmp_path / "shop.mps")
    written = oc.Model.read(tmp_path / "shop.mps")
    for name in ("shop.bas", "shop.txt"):
        found.basis.write(found.model, tmp_path / name)
        assert oc.check(written, oc.Basis.read(written, tmp_path / name)).objective == 41.5


def test_pulp_takes_its_usual_keywords(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem, solver = shop(pulp.LpInteger), orbital_crossover.pulp.ORBX(logPath="shop.log", keepFiles=True)
    problem.solve(solver.copy())
    assert "optimal, objective 41" in (tmp_path / "shop.log").read_text()
    kept = oc.Model.read("shop-pulp.mps")
    assert oc.check(kept, oc.Basis.read(kept, "shop-pulp.bas")) and [*oc.Point.read(kept, "shop-pulp.sol").values] == [
        7,
        4,
    ]
    (impossible := shop()).addConstraint(impossible.objective >= 99)
    impossible.solve(solver)
    assert [path.suffix for path in sorted(tmp_path.glob("shop*"))] == [".mps", ".log"]
    problem.solve(orbital_crossover.pulp.ORBX(gapAbs=50, search="ours"))
    assert problem.solverModel.nodes <= 1 and problem.solverModel.status == "optimal"
    for options in (["exact true"], ["--exact"], [("exact", 1)], {"exact": True}, ["threads=1", "exact = false"]):
        (problem := shop()).solve(orbital_crossover.pulp.ORBX(options=options))
        assert (problem.solverModel.exact_objective is None) == (len(options) == 2), options
    with pytest.raises(TypeError, match="maxNodes"):
        problem.solve(orbital_crossover.pulp.ORBX(options=["maxNodes 5"]))
    with pytest.raises(FileNotFoundError):
        problem.solve(orbital_crossover.pulp.ORBX(logPath="missing/shop.log"))
    assert pulp.value(problem.objective) == 41.5


def test_pyomo_takes_a_log_an_options_string_and_gives_slacks(tmp_path):
    model, solver = pyo.ConcreteModel(), pyo.SolverFactory("orbx")
    model.x, model.slack = pyo.Var(bounds=(2, 9)), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.cost, model.rows = pyo.Objective(expr=model.x), pyo.ConstraintList()
    rows = [model.rows.add(row) for row in (model.x + 1 <= 8, model.x >= 0.5, (1, model.x, 6), (-7, model.x, 3))]
    solver.solve(model, options_string="exact=true threads=1", logfile=tmp_path / "log", symbolic_solver_labels=True)
    assert [model.slack[row] for row in rows] == [5, -1.5, 4, -9]
    assert (solver.result.exact_objective, solver.result.model.row_names[0]) == (2, "rows[1]")
    assert "optimal, objective 2" in (tmp_path / "log").read_text()
    solver.solve(model, options_string="exact=false time_limit=0")
    assert (solver.result.status, len(model.slack)) == ("limit", 0)


def test_pyomo_solves_a_kernel_model():
    model, solver = pmo.block(), pyo.SolverFactory("orbx")
    model.x = pmo.variable_list([pmo.variable(lb=0, ub=8), pmo.variable(lb=0)])
    model.stock, model.dual = pmo.parameter(15), pmo.suffix(direction=pmo.suffix.IMPORT)
    model.part = pmo.block()
    model.part.wood = pmo.linear_constraint(model.x, [1, 2], ub=model.stock)
    model.part.rows = pmo.matrix_constraint(np.array([[1.0, 3.0]]), ub=19, x=model.x)
    model.idle = pmo.constraint(model.x[0] <= 1)
    model.idle.deactivate()
    model.empty = pmo.constraint()
    model.profit = pmo.objective(pmo.expression(3 * model.x[0]) + 5 * model.x[1], sense=pmo.maximize)
    pyo.assert_optimal_termination(solver.solve(model))
    assert (model.profit(), model.dual[model.part.wood]) == (41.5, 2.5)
    model.x[1].domain = pyo.NonNegativeIntegers
    solver.solve(model)
    assert ([x.value for x in model.x], len(model.dual)) == ([7, 4], 0)
    model.set = pmo.sos1(model.x)
    with pytest.raises(ValueError, match="special ordered set"):
        solver.solve(model)
