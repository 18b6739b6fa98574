"""A start from yesterday's basis, beside our cold solve and HiGHS's hot start from the same basis."""

import math
import random
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path

import highspy
import peers
from runs import LIMIT, Ratios, line, name, once, ours, seconds, summarize, theirs


def write_changed(model: Path, changed: Path, idle: list[int]) -> list[int]:
    """One cost in 100 changes by 5%, and one column in 100 goes, from among the `idle` ones. Returns the columns that go."""
    highs, rng = peers.load(model), random.Random(0)
    count, costs = highs.getNumCol(), list(highs.getLp().col_cost_)
    priced = [j for j in range(count) if costs[j] != 0]
    for j in rng.sample(priced, min(len(priced), max(1, count // 100))):
        highs.changeColCost(j, costs[j] * rng.choice([0.95, 1.05]))
    gone = sorted(rng.sample(idle, min(len(idle), max(1, count // 100))))
    highs.deleteCols(len(gone), gone)  # type: ignore[arg-type, unused-ignore]
    highs.writeModel(str(changed))
    return gone


def time_hot_start(pipe: Connection, changed: Path, basis: Path, gone: set[int]) -> None:
    highs, start = peers.load(changed, solver="simplex"), highspy.HighsBasis()
    lists = [part.splitlines()[1:] for part in basis.read_text().split("\n# ")[1:]]
    columns, rows = ([highspy.HighsBasisStatus(int(row.split()[-1])) for row in part] for part in lists)
    start.col_status, start.row_status = [status for j, status in enumerate(columns) if j not in gone], rows
    start.alien = start.valid = True
    pipe.send(None)
    clock = time.perf_counter()
    highs.setBasis(start)
    highs.run()
    is_decided = highs.getModelStatus() in (peers.OPTIMAL, highspy.HighsModelStatus.kInfeasible)
    pipe.send(time.perf_counter() - clock if is_decided else math.inf)


def against_cold(orbx: Path, models: list[Path], folder: Path) -> None:
    colds, hots, pivots = Ratios(), Ratios(), 0
    line(["model", "columns that go", "cold", "HiGHS, hot", "--start", "cold over it", "HiGHS over it", "used"])
    for model in models:
        basis, changed, solution = (folder / f"{name(model)}{end}" for end in (".basis", "-changed.mps", ".sol"))
        once(orbx, "solve", model, "--basis", basis, "--solution", solution)
        pivots += sum(once(orbx, "solve", model, "--start", basis)["pivots"].values())
        values = [float(row.split()[-1]) for row in solution.read_text().split("\n# ")[2].splitlines()[1:]]
        choices = {"any": list(range(len(values))), "at zero": [j for j, value in enumerate(values) if value == 0]}
        for choice, idle in choices.items():
            with ProcessPoolExecutor(mp_context=peers.PROCESSES) as pool:
                gone = set(pool.submit(write_changed, model, changed, idle).result())
            cold, kind = ours(orbx, "solve", changed), choice
            if cold["status"] == "optimal":
                break
        warm = ours(orbx, "solve", changed, "--start", basis)
        agree = cold["status"] == warm["status"] and math.isclose(
            cold.get("objective") or 0, warm.get("objective") or 0
        )
        if not agree and "limit" not in (cold["status"], warm["status"]):
            raise SystemExit(f"{name(model)}: {cold} and {warm} disagree")
        hot = peers.within(lambda: LIMIT, time_hot_start, changed, basis, gone)
        cells = [seconds(cold), theirs(hot), seconds(warm), colds.add(cold["time"], warm), hots.add(hot, warm)]
        line([name(model), kind, *cells, "yes" if warm.get("start", {}).get("used") else "no"])
    summarize(colds.summary("Our cold solve"), hots.summary("HiGHS's hot start"))
    summarize(f"With no change, `--start` makes {pivots} pivots in all.")
