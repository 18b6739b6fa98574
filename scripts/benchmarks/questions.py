"""Conflicts, ranges of prices and Benders's subproblems, from Python and beside highspy. scripts/bench calls it."""

import math
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

import highspy
import numpy as np
import orbital_crossover as oc
import peers
from runs import LIMIT, Ratios, line, name, short, summarize

T = TypeVar("T")
# The peer solves again for this many rows, with each side moved by this much. Its time is scaled up to all rows.
SAMPLE, STEP = 200, 1e-3
# The sites and the customers of Benders's subproblems, and how often each is solved.
SUBPROBLEMS, SOLVES = [(5, 10), (10, 30), (20, 50), (50, 200)], 300


def timed(run: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    return run(), time.perf_counter() - start


def loaded(model: oc.Model) -> highspy.Highs:
    highs = peers.silent()
    with tempfile.TemporaryDirectory() as folder:
        model.write(Path(folder, "model.mps"))
        highs.readModel(str(Path(folder, "model.mps")))
    return highs


def highs_conflict(pipe: Connection, path: Path, strategy: int) -> None:
    """Sends the seconds, the rows and the bounds of HiGHS's irreducible set."""
    highs = loaded(oc.Model.read(path))
    highs.setOptionValue("iis_strategy", strategy)
    highs.setOptionValue("time_limit", LIMIT)
    (_, found), seconds = timed(highs.getIis)
    bounds = sum({2: 1, 3: 1, 4: 2}.get(int(status), 0) for status in found.col_bound_)
    pipe.send((seconds, len(found.row_index_), bounds) if found.valid_ and len(found.row_index_) + bounds else None)


def fastest_conflict(path: Path) -> tuple[float, int, int] | None:
    """By the faster of HiGHS's two ways to an irreducible set: from the whole LP, and after an elastic LP."""
    irreducible = highspy.IisStrategy.kIisStrategyIrreducible.value
    results: list[tuple[float, int, int]] = []
    for strategy in (irreducible | highspy.IisStrategy.kIisStrategyFromLp.value, irreducible):
        ours, theirs = peers.PROCESSES.Pipe()
        process = peers.PROCESSES.Process(target=highs_conflict, args=(theirs, path, strategy))
        process.start()
        patience = min([LIMIT, *(result[0] for result in results)]) + 1
        results += [result] if ours.poll(patience) and (result := ours.recv()) else []
        process.kill()
    return min(results, default=None)


def conflicts(models: list[Path]) -> None:
    ratios, sizes = Ratios(), []
    line(["model", "HiGHS", "rows", "bounds", "orbx", "rows", "bounds", "irreducible", "ratio"])
    for path in models:
        model, peer = oc.Model.read(path), fastest_conflict(path)
        found, seconds = timed(partial(oc.conflict, model, time_limit=LIMIT))
        if found is None:
            line([name(path), *(peer or ["none"] * 3), "feasible"])
            continue
        rows, bounds = len(found.rows), len(found.lower) + len(found.upper)
        ratio = ratios.add(peer[0], {"status": "infeasible", "time": seconds}) if peer else ""
        sizes += [(rows + bounds) / (peer[1] + peer[2])] if peer else []
        theirs = [short(peer[0]), *peer[1:]] if peer else ["none", "", ""]
        line([name(path), *theirs, short(seconds), rows, bounds, found.is_irreducible, ratio])
    larger = f"larger on {sum(size > 1 for size in sizes)}, by at most {short(max(sizes))}"
    summarize(ratios.summary("Time"), f"Our size over HiGHS's: {short(statistics.geometric_mean(sizes))}, {larger}.")


def moved_duals(highs: highspy.Highs, row: int, side: float) -> tuple[list[float], float]:
    """A row's duals with its side moved down and up, and the seconds of the two solves."""
    duals, total = [], 0.0
    for step in (-STEP, STEP):
        highs.changeRowBounds(row, side + step, side + step)
        total += timed(highs.run)[1]
        is_solved = highs.getModelStatus() == peers.OPTIMAL
        duals.append(highs.getSolution().row_dual[row] if is_solved else math.copysign(math.inf, step))
    highs.changeRowBounds(row, side, side)
    return duals, total


def prices(networks: list[Path]) -> None:
    import orbital_crossover.linopy
    import pypsa

    ratios = Ratios()
    line(["network", "rows", "balance rows", "not unique", "widest", "solving again", "orbx", "ratio", "differ"])
    for path in networks:
        source = pypsa.Network(path).optimize.create_model(include_objective_constant=False)
        solution: Any = orbital_crossover.linopy.solve(source)
        names = {f"c{label}" for label in source.constraints["Bus-nodal_balance"].labels.values.flat}
        rows = [row for row, own in enumerate(solution.model.row_names) if own in names]
        ranges, seconds = timed(partial(solution.price_ranges, rows))
        highs, widths = loaded(solution.model), ranges[:, 1] - ranges[:, 0]
        solution.basis.install(highs)
        highs.run()
        sample = np.random.default_rng(0).permutation(len(rows))[:SAMPLE]
        moved = [moved_duals(highs, rows[k], solution.model.row_lower[rows[k]]) for k in sample]
        differ = (~np.isclose([duals for duals, _ in moved], ranges[sample], rtol=1e-6, atol=1e-6)).any(axis=1).sum()
        peer = len(rows) * statistics.mean(took for _, took in moved)
        ratios.values.append(peer / seconds)
        counts = [solution.model.rows, len(rows), (widths > 0).sum(), f"{widths.max():.4g}"]
        line([path.stem, *counts, short(peer), short(seconds), short(peer / seconds), f"{differ} of {len(sample)}"])
    summarize(ratios.summary("`price_ranges`"))


def transport(sites: int, customers: int, rng: np.random.Generator) -> oc.Model:
    """The sites' rows come first. A customer may go unserved, at a cost."""
    flows = np.vstack([np.kron(np.eye(sites), np.ones(customers)), np.kron(np.ones(sites), np.eye(customers))])
    matrix = np.hstack([flows, np.vstack([np.zeros((sites, customers)), np.eye(customers)])])
    costs = np.concatenate([rng.uniform(1, 20, sites * customers), np.full(customers, 100.0)])
    lower = np.concatenate([np.full(sites, -np.inf), rng.uniform(5, 35, customers)])
    return oc.Model(costs, matrix, lower, np.concatenate([np.zeros(sites), np.full(customers, np.inf)]))


def subproblems(sites: int, customers: int) -> tuple[float, float]:
    """The mean seconds of highspy and of ours to open other sites, solve, and read the objective and the duals."""
    rng = np.random.default_rng(0)
    model, rows = transport(sites, customers, rng), np.arange(sites, dtype=np.int32)
    highs, editable, lower = loaded(model), oc.EditableModel(model), np.full(sites, -np.inf)

    def by_highs(upper: Any) -> tuple[Any, Any]:
        highs.changeRowsBounds(sites, rows, lower, upper)  # type: ignore[attr-defined]
        highs.run()
        return highs.getObjectiveValue(), highs.getSolution().row_dual

    def by_ours(upper: Any) -> tuple[Any, Any]:
        editable.set_rows_bounds(rows, lower, upper)
        solution = editable.solve()
        return solution.objective, solution.duals

    totals = [0.0, 0.0]
    for _ in range(SOLVES):
        upper = (rng.random(sites) < 0.5) * 60.0 * customers / sites
        runs = [timed(partial(way, upper)) for way in (by_highs, by_ours)]
        if not math.isclose(runs[0][0][0], runs[1][0][0], rel_tol=1e-7):
            raise SystemExit("the objectives of a subproblem differ")
        totals = [total + seconds for total, (_, seconds) in zip(totals, runs, strict=True)]
    return totals[0] / SOLVES, totals[1] / SOLVES


def benders() -> None:
    ratios = Ratios()
    line(["sites", "customers", "highspy, ms", "orbx, ms", "ratio"])
    for size in SUBPROBLEMS:
        peer, ours = subproblems(*size)
        line([*size, short(1000 * peer), short(1000 * ours), ratios.add(peer, {"status": "optimal", "time": ours})])
    summarize(ratios.summary("`EditableModel`"))


if __name__ == "__main__":
    kind, *paths = sys.argv[1:]
    peers.PROCESSES.set_forkserver_preload(["highspy", "orbital_crossover"])
    match kind:
        case "conflicts":
            conflicts(list(map(Path, paths)))
        case "prices":
            prices(list(map(Path, paths)))
        case "benders":
            benders()
