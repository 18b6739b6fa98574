"""The Python package beside Rust and beside SciPy, and the C library beside Clp's crossover.

It stands apart from tables.py, as only these tables need the package installed. scripts/bench calls it.
"""

import math
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
import orbital_crossover as oc
import peers
import scipy.optimize
import scipy.sparse
from runs import JOBS, LIMIT, Ratios, line, name, short, summarize, theirs

ROUNDS = 15
# An objective, and the seconds.
Timing = tuple[float, float]


def timed(run: Callable[[], float | None]) -> Timing:
    start = time.perf_counter()
    objective = run()
    return math.nan if objective is None else objective, time.perf_counter() - start


def in_python(path: Path) -> list[Timing]:
    """As benches/arrays.rs."""
    model = oc.Model.read(path)
    arrays = [model.costs, model.sparse_matrix(), model.row_lower, model.row_upper]
    arrays += [model.column_lower, model.column_upper]
    ways = [
        lambda: oc.solve(oc.Model(*arrays, sense=model.sense)).objective,
        lambda: oc.solve(oc.Model.read(path)).objective,
    ]
    return [[timed(way) for _ in range(2)][1] for way in ways]


def in_rust(program: Path, path: Path) -> list[Timing]:
    lines = subprocess.run([program, path], capture_output=True, check=True).stdout.splitlines()
    return [(float(objective), float(seconds)) for objective, seconds in map(bytes.split, lines)]


def beside_rust(program: Path, models: list[Path]) -> None:
    line(["model", "nonzeros", "arrays, Rust", "Python", "ratio", "file, Rust", "Python", "ratio"])
    for model in models:
        rounds = []
        for _ in range(ROUNDS):
            with ProcessPoolExecutor(1, peers.PROCESSES) as pool:
                python = pool.submit(in_python, model).result()
            rounds.append(list(zip(in_rust(program, model), python, strict=True)))
        cells = []
        for pairs in zip(*rounds, strict=True):
            if any(rust[0] != python[0] for rust, python in pairs):
                raise SystemExit(f"the objectives of {model} differ")
            rust_time, python_time = (statistics.median(pair[side][1] for pair in pairs) for side in (0, 1))
            cells += [short(rust_time), short(python_time), f"{python_time / rust_time:.2f}"]
        line([name(model), f"{oc.Model.read(model).nonzeros:,}", *cells])


def linprog_arguments(path: Path) -> dict[str, Any]:
    model = oc.Model.read(path)
    matrix, lower, upper = model.sparse_matrix().tocsr(), np.isfinite(model.row_lower), np.isfinite(model.row_upper)
    return {
        "c": model.costs if model.sense == "min" else -model.costs,
        "A_ub": scipy.sparse.vstack([matrix[upper], -matrix[lower]]),
        "b_ub": np.concatenate([model.row_upper[upper], -model.row_lower[lower]]),
        "bounds": np.column_stack([model.column_lower, model.column_upper]),
    }


def time_scipy(pipe: Connection, path: Path, method: str, optimum: float) -> None:
    arguments = linprog_arguments(path)
    pipe.send(None)
    objective, seconds = timed(lambda: scipy.optimize.linprog(**arguments, method=method).fun)
    pipe.send(seconds if math.isclose(objective, optimum, rel_tol=1e-6) else math.nan)


def against_scipy(path: Path, ratios: Ratios) -> None:
    arguments, best = linprog_arguments(path), (math.inf, "none")
    optimum, seconds = sorted((timed(lambda: oc.linprog(**arguments).fun) for _ in range(3)), key=lambda run: run[1])[1]

    def run(method: str) -> None:
        nonlocal best
        peer = peers.within(lambda: min(LIMIT, best[0]), time_scipy, path, method, optimum)
        if math.isnan(peer):
            raise SystemExit(f"the objectives of {path} differ")
        best = (peer, method) if peer < best[0] else best

    with ThreadPoolExecutor(JOBS) as pool:
        list(pool.map(run, ["highs-ipm", "highs-ds"]))
    ratio = ratios.add(best[0], {"status": "failed" if math.isnan(optimum) else "optimal", "time": seconds})
    line([name(path), theirs(best[0]), best[1], short(seconds), ratio])


def beside_scipy(models: list[Path]) -> None:
    ratios = Ratios()
    line(["model", "SciPy", "by", "oc.linprog", "ratio"])
    for model in models:
        against_scipy(model, ratios)
    summarize(ratios.summary("`oc.linprog`"))


def beside_clp(plugin: Path, models: list[Path]) -> None:
    ratios = Ratios()
    line(["model", "Clp's barrier", "its crossover", "ours", "ratio", "Clp's iterations from our basis"])
    for model in models:
        flags = ["--maximize"] if oc.Model.read(model).sense == "max" else []
        try:
            # The plug-in runs the barrier twice, and Clp's crossover once.
            text = subprocess.check_output([plugin, model, *flags], text=True, timeout=3 * LIMIT)
        except subprocess.TimeoutExpired:
            line([name(model), "cut off"])
            continue
        barrier, ours, clp, iterations = map(float, re.findall(r"^[^:\n]*: +([\d.]+)", text, re.MULTILINE)[:4])
        ratio = ratios.add(clp, {"status": "optimal", "time": ours})
        line([name(model), short(barrier), short(clp), short(ours), ratio, int(iterations)])
    summarize(ratios.summary("Our crossover"))


if __name__ == "__main__":
    kind, *paths = sys.argv[1:]
    files = list(map(Path, paths))
    match kind:
        case "rust":
            beside_rust(files[0], files[1:])
        case "scipy":
            beside_scipy(files)
        case "clp":
            beside_clp(files[0], files[1:])
