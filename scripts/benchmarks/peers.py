"""Timing HiGHS, each run in a process of its own, so that it can be cut off."""

import json
import math
import multiprocessing
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path

import highspy

OPTIONS: dict[str, dict[str, str | int]] = {
    "simplex": {"solver": "simplex"},
    "ipm": {"solver": "ipx", "run_crossover": "on"},
    "hipo": {"solver": "hipo", "run_crossover": "on", "threads": 2},
}
# The peers that fold first, with the method that `orbx measure` gives the folded LP.
FOLDING = {"fold": "barrier", "fold-simplex": "simplex"}
# The settings under which each method ends at a point.
POINTS: dict[str, dict[str, str | float]] = {
    "pdlp": {"solver": "hipdlp", "kkt_tolerance": 1e-4},
    "hipo": {"solver": "hipo", "run_crossover": "off"},
    "ipx": {"solver": "ipx", "run_crossover": "off"},
}
# All peers first get this long, lest a slow one use the whole limit where another needs a moment.
FIRST_TRY = 3.0
OPTIMAL = highspy.HighsModelStatus.kOptimal
PROCESSES = multiprocessing.get_context("forkserver")


def silent() -> highspy.Highs:
    """Its banner goes to standard error, as standard output is a data file."""
    output = os.dup(1)
    os.dup2(2, 1)
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    os.dup2(output, 1)
    os.close(output)
    highs.silent()
    return highs


def drop_output() -> None:
    """HiGHS prints a banner however silent it is, so the process that runs it has no output."""
    with tempfile.TemporaryFile() as sink:
        os.dup2(sink.fileno(), 1)


def load(model: Path, **options: str | float) -> highspy.Highs:
    """The model's LP."""
    drop_output()
    highs = silent()
    highs.readModel(str(model))
    lp = highs.getLp()
    lp.integrality_ = []
    highs.passModel(lp)
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise SystemExit(f"HiGHS refuses {name} = {value}")
    return highs


def time_method(pipe: Connection, model: Path, method: str) -> None:
    highs = load(model, **OPTIONS[method])
    pipe.send(None)
    start = time.perf_counter()
    highs.run()
    pipe.send(time.perf_counter() - start if highs.getModelStatus() == OPTIMAL else math.inf)


def time_reading(pipe: Connection, model: Path) -> None:
    drop_output()
    highs = silent()
    pipe.send(None)
    start = time.perf_counter()
    highs.readModel(str(model))
    pipe.send(time.perf_counter() - start)


def time_crossover(pipe: Connection, model: Path, point: Path) -> None:
    """HiGHS's crossover from the point that `write_point` saved, and its simplex if that is not the end."""
    highs, solution = load(model, solver="simplex"), highspy.HighsSolution()
    solution.col_value, solution.col_dual, solution.row_dual = json.loads(point.with_suffix(".json").read_text())
    solution.value_valid = solution.dual_valid = True
    # Only a solve starts HiGHS's scheduler, which its crossover needs.
    silent().run()
    pipe.send(None)
    start = time.perf_counter()
    highs.crossover(solution)
    if highs.getModelStatus() != OPTIMAL:
        highs.run()
    pipe.send(time.perf_counter() - start if highs.getModelStatus() == OPTIMAL else math.inf)


def time_barriers_crossover(pipe: Connection, model: Path, barrier: str) -> None:
    """HiGHS's crossover inside a barrier's own run, from the line of the log that announces it to the final basis."""
    highs, starts = load(model, solver=barrier, run_crossover="on"), list[float]()

    def hear(event: highspy.highs.HighsCallbackEvent) -> None:
        if not starts and any(words in event.message for words in ("Running crossover", "clean up with simplex")):
            starts.append(time.perf_counter())
            pipe.send(None)

    highs.setOptionValue("output_flag", True)
    highs.setOptionValue("log_to_console", False)
    highs.cbLogging.subscribe(hear)
    highs.run()
    if starts and highs.getModelStatus() == OPTIMAL:
        pipe.send(time.perf_counter() - starts[0])


def write_point(model: Path, point: Path, method: str, limit: float) -> None:
    """Saves a method's point, if it stops within the limit. A model is tried once."""
    if point.with_suffix(".tried").exists():
        return
    highs = load(model, time_limit=limit, **POINTS[method])
    highs.run()
    found = highs.getSolution()
    if highs.getModelStatus() != highspy.HighsModelStatus.kTimeLimit and found.dual_valid:
        point.with_suffix(".json").write_text(json.dumps([found.col_value, found.col_dual, found.row_dual]))
        highs.writeSolution(str(point), 0)
    point.with_suffix(".tried").touch()


def within(limit: Callable[[], float], job: Callable[..., None], *arguments: object) -> float:
    """The seconds that `job` reports, or infinity if it fails or outlasts the limit, which may fall meanwhile."""
    ours, theirs = PROCESSES.Pipe()
    process = PROCESSES.Process(target=job, args=(theirs, *arguments))
    process.start()
    theirs.close()
    try:
        ours.recv()
        start = time.perf_counter()
        while not ours.poll(0.02):
            if time.perf_counter() - start > limit():
                return math.inf
        return float(ours.recv())
    except EOFError:
        return math.inf
    finally:
        process.kill()
        process.join()


def time_folding(orbx: Path, model: Path, method: str, limit: float) -> float:
    # The allowance also covers the fold and the certificate, which are not timed.
    flags = ["--method", "fold", "--route", FOLDING[method], "--allowance", str(limit + 1), "--json", "--quiet"]
    run = json.loads(subprocess.run([orbx, "measure", model, *flags], capture_output=True, check=False).stdout or "{}")
    return float(run["seconds"]) if run.get("objective") is not None else math.inf


def time_native_crossover(orbx: Path, model: Path, limit: float) -> float:
    """HiGHS's crossover inside its barrier's own run, or infinity if either does not end within the limit."""
    flags = ["--method", "native-crossover", "--allowance", str(limit), "--json", "--quiet"]
    run = json.loads(subprocess.run([orbx, "measure", model, *flags], capture_output=True, check=False).stdout or "{}")
    return float(run["seconds"]) if run.get("status") == "optimal" else math.inf


def fastest(orbx: Path, model: Path, methods: list[str], limit: float, jobs: int) -> tuple[float, str]:
    """The least time and its method. A run is cut off at the limit, or once another has beaten it."""
    best = (math.inf, "")

    def run(method: str, allowed: float) -> None:
        nonlocal best
        if method in FOLDING:
            seconds = time_folding(orbx, model, method, min(allowed, best[0]))
        else:
            seconds = within(lambda: min(allowed, best[0]), time_method, model, method)
        if seconds <= allowed:
            best = min(best, (seconds, method))

    for allowed in sorted({min(FIRST_TRY, limit), limit}):
        with ThreadPoolExecutor(jobs) as pool:
            for task in [pool.submit(run, method, allowed) for method in methods if method != "hipo"]:
                task.result()
        # HiPO uses both threads.
        run("hipo", allowed)
        if best[1]:
            break
    return best
