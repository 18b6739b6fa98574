"""The solvers for CVXPY, Pyomo and PuLP, each beside HiGHS in that language."""

import operator
from fractions import Fraction

import cvxpy as cp
import numpy as np
import orbital_crossover.cvxpy
import orbital_crossover.pulp
import orbital_crossover.pyomo
import pulp
import pyomo.environ as pyo
import pytest
import scipy.optimize
from pyomo import dae
from support import random_program

RELATIONS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}


def objective(program, variables):
    return 7 + sum(cost * variable for cost, variable in zip(program.c.tolist(), variables, strict=True))


def rows(program, variables):
    for row, sign, side in zip(program.A.tolist(), program.signs, program.b.tolist(), strict=True):
        yield RELATIONS[sign](sum(a * variable for a, variable in zip(row, variables, strict=True) if a), side)


# Each returns a status; and for an optimum also the objective, the values, and an LP's duals.
def by_cvxpy(program, is_ours):
    x = [cp.Variable(bounds=[*b], integer=bool(i)) for b, i in zip(program.bounds, program.integers, strict=True)]
    sense = cp.Maximize if program.maximizes else cp.Minimize
    problem = cp.Problem(sense(objective(program, x)), list(rows(program, x)))
    if is_ours:
        problem.solve(solver=orbital_crossover.cvxpy.ORBX())
    else:
        problem.solve(solver=cp.HIGHS, presolve="off", mip_rel_gap=0)
    if problem.status != cp.OPTIMAL:
        return problem.status, [problem.value]
    duals = [] if program.integers.any() else [row.dual_value for row in problem.constraints]
    return problem.status, [float(number) for number in [problem.value, *(v.value for v in x), *duals]]


def by_pyomo(program, is_ours):
    model, is_lp = pyo.ConcreteModel(), not program.integers.any()
    domains = [pyo.Integers if integer else pyo.Reals for integer in program.integers]
    model.x = pyo.Var(range(len(domains)), bounds=lambda _, j: program.bounds[j], domain=lambda _, j: domains[j])
    x, model.rows = list(model.x.values()), pyo.ConstraintList()
    model.goal = pyo.Objective(expr=objective(program, x), sense=pyo.maximize if program.maximizes else pyo.minimize)
    constraints = [model.rows.add(row) for row in rows(program, x)]
    if is_lp:
        model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    options = {} if is_ours else {"presolve": "off", "mip_rel_gap": 0}
    solver = pyo.SolverFactory("orbx" if is_ours else "appsi_highs")
    results = solver.solve(model, load_solutions=False, options=options)
    if not pyo.check_optimal_termination(results):
        return results.solver.termination_condition, []
    model.solutions.load_from(results)
    duals = [model.dual[row] for row in constraints] + [model.rc[v] for v in x] if is_lp else []
    return results.solver.termination_condition, [pyo.value(model.goal), *(v.value for v in x), *duals]


def by_pulp(program, is_ours):
    problem = pulp.LpProblem("p", pulp.LpMaximize if program.maximizes else pulp.LpMinimize)
    kinds = [pulp.LpInteger if integer else pulp.LpContinuous for integer in program.integers]
    x = [problem.add_variable(f"x{j}", *program.bounds[j], kind) for j, kind in enumerate(kinds)]
    problem += objective(program, x)
    for row in rows(program, x):
        problem += row
    solver = orbital_crossover.pulp.ORBX() if is_ours else pulp.HiGHS(msg=False, gapRel=0, presolve="off")
    outcome = problem.solve(solver)
    status = outcome.status.name if hasattr(outcome, "status") else pulp.LpStatus[outcome]
    if status != "Optimal":
        return status, []
    constraints = problem.constraints()
    duals = [] if program.integers.any() else [row.pi for row in constraints] + [v.dj for v in x]
    return status, [pulp.value(problem.objective), *(v.value() for v in x), *(row.slack for row in constraints), *duals]


@pytest.mark.parametrize(("integer", "statuses"), [(False, 3), (True, 2)])
@pytest.mark.parametrize("solve", [by_cvxpy, by_pyomo, by_pulp])
def test_random_programs_agree_with_highs(solve, integer, statuses):
    seen = set()
    for seed in range(120):
        program = random_program(seed, integer)
        (status, numbers), (expected_status, expected) = solve(program, True), solve(program, False)
        assert (status, numbers) == (expected_status, pytest.approx(expected, abs=1e-5)), seed
        seen.add(status)
    assert len(seen) == statuses


def test_cvxpy_reformulates_and_solves_again():
    x, pick, target = cp.Variable((2, 2), nonneg=True), cp.Variable(2, boolean=True), cp.Parameter(value=3.0)
    solver = orbital_crossover.cvxpy.ORBX()
    nearest = cp.Problem(cp.Minimize(cp.sum(cp.abs(x - target))), [cp.sum(x, axis=0) <= 4])
    assert nearest.solve(solver=solver) == 4
    target.value = 5
    assert nearest.solve(solver=solver, warm_start=True) == 12
    assert nearest.solver_stats.extra_stats.report.start_used
    assert cp.Problem(cp.Maximize(np.array([2, 3]) @ pick), [cp.sum(pick) <= 1.5]).solve(solver=solver) == 3
    assert cp.Problem(cp.Minimize(cp.sum(x))).solve(solver=solver) == 0
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm(x[0] - 1))).solve(solver=solver)


@pytest.mark.parametrize("integer", [False, True])
def test_cvxpy_tells_of_a_limit_and_can_solve_again(integer):
    x = cp.Variable(2, integer=integer)
    problem = cp.Problem(cp.Minimize(7 + cp.sum(cp.maximum(x, 1))), [cp.sum(x) >= 5])
    assert problem.solve(solver=orbital_crossover.cvxpy.ORBX()) == problem.solver_stats.extra_stats.objective == 12
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=orbital_crossover.cvxpy.ORBX(), time_limit=0, warm_start=False)
    assert (problem.status, problem.solver_stats.extra_stats.values) == (cp.USER_LIMIT, None)
    assert np.isnan(problem.constraints[0].dual_value)
    assert cp.Problem(problem.objective, problem.constraints).solve(solver=orbital_crossover.cvxpy.ORBX()) == 12


def test_cvxpy_fits_a_quantile():
    rng = np.random.default_rng(0)
    data, observed, weights = rng.normal(size=(30, 3)), rng.normal(size=30), cp.Variable(3)
    residual = observed - data @ weights
    problem = cp.Problem(cp.Minimize(cp.sum(cp.maximum(0.9 * residual, -0.1 * residual))))
    parts = np.hstack([data, np.eye(30), -np.eye(30)])
    costs, bounds = np.repeat([0, 0.9, 0.1], [3, 30, 30]), [(None, None)] * 3 + [(0, None)] * 60
    expected = scipy.optimize.linprog(costs, A_eq=parts, b_eq=observed, bounds=bounds).fun
    assert problem.solve(solver=orbital_crossover.cvxpy.ORBX()) == pytest.approx(expected)


def test_cvxpys_bounds_take_no_rows_and_have_their_duals():
    x, most = cp.Variable(2, nonneg=True), cp.Parameter(value=8.0)
    rows = [x[0] + 2 * x[1] <= 14, x[0] <= 9, x[0] <= most, x[1] >= 1]
    problem, solver = cp.Problem(cp.Maximize(3 * x[0] + 5 * x[1]), rows), orbital_crossover.cvxpy.ORBX()
    assert (problem.solve(solver=solver), problem.solver_stats.extra_stats.model.rows) == (39, 1)
    assert [row.dual_value for row in rows] == [2.5, 0, 0.5, 0]
    most.value = -1
    assert (problem.solve(solver=solver), x.value) == (-np.inf, None)
    assert rows[2].dual_value > 0 == rows[0].dual_value == rows[1].dual_value
    rows = [rows[0], x[0] >= 13, rows[3]]
    assert cp.Problem(problem.objective, rows).solve(solver=solver) == -np.inf
    assert [row.dual_value / rows[0].dual_value for row in rows] == [1, 1, 2]


def test_pyomo_loads_the_solution_and_refuses_what_is_not_linear():
    model, solver = pyo.ConcreteModel(), pyo.SolverFactory("orbx")
    model.x, model.dual = pyo.Var([0, 1, 2], bounds=(0, 8)), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.x[2].fix(2)
    model.goal = pyo.Objective(expr=3 * model.x[0] + 5 * model.x[1], sense=pyo.maximize)
    model.wood = pyo.Constraint(expr=(1, model.x[0] + model.x[2] * model.x[1] + model.x[2], 16))
    pyo.assert_optimal_termination(solver.solve(model))
    assert (model.x[0].value, model.x[1].value, model.dual[model.wood]) == (8, 3, 2.5)
    assert solver.solve(model, timelimit=0).solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    model.set = pyo.SOSConstraint(var=model.x, sos=1)
    with pytest.raises(ValueError, match="SOS"):
        solver.solve(model)
    model.set.deactivate()
    model.x[2].unfix()
    with pytest.raises(ValueError, match="wood is not linear"):
        solver.solve(model)


def test_pyomo_solves_a_block_in_which_a_coefficient_is_zero():
    model = pyo.ConcreteModel()
    model.part = part = pyo.Block()
    part.x, part.dual = pyo.Var([0, 1], bounds=(1, 4)), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    part.price = pyo.Param([0, 1], initialize={0: 3, 1: 0}, mutable=True)
    part.goal = pyo.Objective(expr=pyo.sum_product(part.price, part.x))
    part.least = pyo.Constraint(expr=part.x[0] >= 2)
    pyo.SolverFactory("orbx").solve(part)
    assert (pyo.value(part.goal), part.dual[part.least]) == (6, 3)


def staffed(rule, **parts):
    """A model whose optimum is 2 if the rule holds for the parts, which are fixed variables or else parameters."""
    model = pyo.ConcreteModel()
    model.staff, model.spare = pyo.Var(bounds=(2, 9)), pyo.Var(bounds=(0, 0))
    model.cost = pyo.Objective(expr=model.staff)
    for name, part in parts.items():
        model.add_component(name, part)
    model.rule = pyo.Constraint(rule=rule)
    return model


def fixed(value):
    variable = pyo.Var(initialize=value)
    variable.construct()
    variable.fix()
    return variable


def parameter(value):
    return pyo.Param(initialize=value, mutable=True)


@pytest.mark.parametrize("part", [fixed, parameter])
@pytest.mark.parametrize(
    "rule",
    [
        lambda m: m.a + m.b == m.c,
        lambda m: m.a + m.b + m.spare == m.c,
        lambda m: m.spare == m.c - m.a - m.b,
        lambda m: 3 * (m.a + m.b - m.c) / 7 + m.spare == 0,
        lambda m: (m.c, m.spare + m.a + m.b, m.c),
        lambda m: (m.a + m.b - m.c) * m.staff == m.spare,
        lambda m: m.a * m.staff + m.b * m.staff == m.c * m.staff,
    ],
)
def test_pyomos_constants_cancel(rule, part):
    for total, exact, expected in [
        (30000000.3, False, 2),
        (30000000.3, True, 2),
        (10000000.1 + 20000000.2, False, 2),
        (10000000.1 + 20000000.2, True, None),
        (30000000.301, False, None),
    ]:
        model = staffed(rule, a=part(10000000.1), b=part(20000000.2), c=part(total))
        pyo.SolverFactory("orbx").solve(model, options={"exact": exact})
        assert model.staff.value == expected, (total, exact)


def test_pyomo_reads_every_linear_form():
    model, solver = pyo.ConcreteModel(), pyo.SolverFactory("orbx")
    model.p, model.on = parameter(3), fixed(2)
    model.x = pyo.Var(range(3), domain=pyo.NonNegativeReals, bounds=(model.p / 9, 9))
    x = model.x
    model.part = pyo.Expression(expr=-(x[0] - 1) / model.p + x[1] ** (model.on - 1) + abs(model.on - 7))
    model.row = pyo.Constraint(expr=model.part + (model.p - 3) * x[2] ** 2 >= model.on**3)
    model.goal = pyo.Objective(expr=pyo.Expr_if(model.on >= 1, x[1], x[0]) * model.on + x[2] + model.p)
    solver.solve(model, options={"exact": True})
    assert solver.result.exact_objective == 2 * Fraction(25, 9) + Fraction(1, 3) + 3
    solver.solve(model)
    assert pyo.value(model.goal) == pytest.approx(80 / 9)


def test_pyomo_refuses_a_model_that_is_not_built():
    abstract, solver = pyo.AbstractModel(), pyo.SolverFactory("orbx")
    abstract.x = pyo.Var(bounds=(2, 5))
    abstract.cost = pyo.Objective(rule=lambda m: m.x)
    with pytest.raises(ValueError, match="create_instance"):
        solver.solve(abstract)
    model = abstract.create_instance()
    assert pyo.check_optimal_termination(solver.solve(model)) and model.x.value == 2
    model.part = pyo.Block()
    model.part.deactivate()
    with pytest.raises(ValueError, match="deactivated"):
        solver.solve(model.part)
    model.time = dae.ContinuousSet(bounds=(0, 1))
    model.level = pyo.Var(model.time)
    model.flow = dae.DerivativeVar(model.level)
    with pytest.raises(ValueError, match="DerivativeVar"):
        solver.solve(model)
    pyo.TransformationFactory("dae.finite_difference").apply_to(model, nfe=2)
    assert pyo.check_optimal_termination(solver.solve(model))


@pytest.mark.parametrize("ending", ["infeasible", "unbounded", "maxTimeLimit"])
def test_pyomo_keeps_nothing_of_an_earlier_solve(ending):
    model, solver = pyo.ConcreteModel(), pyo.SolverFactory("orbx")
    model.x, model.price = pyo.Var(), fixed(3)
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.cost, model.least = pyo.Objective(expr=model.price * model.x), pyo.Constraint(expr=model.x >= 2)
    solver.solve(model)
    model.x.setub(1 if ending == "infeasible" else None)
    model.price.fix(-3 if ending == "unbounded" else 3)
    limit = 0 if ending == "maxTimeLimit" else None
    solver.solve(model, timelimit=limit, load_solutions=False)
    assert (model.x.value, model.dual[model.least]) == (2, 3)
    assert solver.solve(model, timelimit=limit).solver.termination_condition == ending
    assert (model.x.value, len(model.dual), len(model.rc), abs(model.price.value)) == (None, 0, 0, 3)


def test_pulp_relaxes_and_stops_as_it_is_told():
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    x = problem.add_variable("x", 0, None, pulp.LpInteger)
    problem += x
    problem += 2 * x <= 5
    for settings, value in [({}, 2), ({"mip": False}, 2.5), ({"warmStart": True}, 2), ({"timeLimit": 0}, None)]:
        problem.solve(orbital_crossover.pulp.ORBX(**settings))
        assert x.value() == value
    assert (problem.status, problem.sol_status) == (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)


def test_pulp_keeps_fixed_variables_and_whole_numbers():
    problem = pulp.LpProblem("p")
    roads, rails = problem.add_variable("a", 10000000.1, 10000000.1), problem.add_variable("b", 20000000.2, 20000000.2)
    problem += (2**53 + 1) * problem.add_variable("staff", 1, 9)
    problem += roads + rails == 30000000.3
    assert problem.solve(orbital_crossover.pulp.ORBX()) == pulp.LpStatusOptimal
    problem.solve(orbital_crossover.pulp.ORBX(exact=True))
    assert problem.solverModel.exact_objective == 2**53 + 1
