"""Branch-and-bound beside HiGHS and SCIP, each at its defaults with a gap of 0."""

import math
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path

import peers
import pyscipopt  # type: ignore[import-untyped, unused-ignore]
from runs import JOBS, LIMIT, line, name, ours, seconds, short, summarize, theirs

# A peer's time counts in the mean from here on.
LEAST = 0.1


def time_highs(pipe: Connection, model: Path) -> None:
    peers.drop_output()
    highs = peers.silent()
    highs.readModel(str(model))
    highs.setOptionValue("mip_rel_gap", 0.0)
    pipe.send(None)
    start = time.perf_counter()
    highs.run()
    pipe.send(time.perf_counter() - start if highs.getModelStatus() == peers.OPTIMAL else math.inf)


def time_scip(pipe: Connection, model: Path) -> None:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(model))
    pipe.send(None)
    start = time.perf_counter()
    scip.optimize()
    pipe.send(time.perf_counter() - start if scip.getStatus() == "optimal" else math.inf)


def against_peers(orbx: Path, models: list[Path]) -> None:
    ratios, gains, proved = [], [], [0, 0, 0]
    line(["model", "best found", "HiGHS", "SCIP", "orbx", "ratio", "nodes", "folded", "unfolded"])
    for model in models:
        run, unfolded = ours(orbx, "mip", model), None
        if run["symmetry"]["folded_nodes"] > 0:
            unfolded = ours(orbx, "mip", model, "--no-folded-nodes")
            gains.append(unfolded["time"] / run["time"])
        with ThreadPoolExecutor(JOBS) as pool:
            tasks = [pool.submit(peers.within, lambda: LIMIT, job, model) for job in (time_highs, time_scip)]
        times = [task.result() for task in tasks]
        best, is_proved = min(times), [*(each < math.inf for each in times), run["status"] == "optimal"]
        proved = [count + more for count, more in zip(proved, is_proved, strict=True)]
        ratios += [best / run["time"]] if LEAST <= best < math.inf else []
        ratio = ("" if best < math.inf else ">") + short(min(best, LIMIT) / run["time"])
        cells = [f"{run['objective']:g}", *map(theirs, times), seconds(run), ratio, run["nodes"]]
        folded = [run["symmetry"]["folded_nodes"], seconds(unfolded or run)]
        line([name(model).replace("+integer", ""), *cells, *folded])
    summarize(f"Proved: HiGHS {proved[0]}, SCIP {proved[1]}, orbx {proved[2]} of {len(models)}.")
    mean = short(statistics.geometric_mean(ratios))
    summarize(f"On the {len(ratios)} that the faster peer proves in {LEAST} s or more: geometric mean {mean}.")
    summarize(f"Folded nodes gain {short(statistics.geometric_mean(gains))} times on the {len(gains)} that have any.")
