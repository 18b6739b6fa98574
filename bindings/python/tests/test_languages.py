"""The solvers for CVXPY, Pyomo and PuLP, each beside HiGHS in that language."""

import operator

import cvxpy as cp
import numpy as np
import orbital_crossover.cvxpy
import orbital_crossover.pulp
import orbital_crossover.pyomo
import pulp
import pyomo.environ as pyo
import pytest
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
    with pytest.raises(cp.SolverError):
        nearest.solve(solver=solver, time_limit=0)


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


def test_pulp_relaxes_and_stops_as_it_is_told():
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    x = problem.add_variable("x", 0, None, pulp.LpInteger)
    problem += x
    problem += 2 * x <= 5
    for settings, value in [({}, 2), ({"mip": False}, 2.5), ({"warmStart": True}, 2), ({"timeLimit": 0}, None)]:
        problem.solve(orbital_crossover.pulp.ORBX(**settings))
        assert x.value() == value
