"""SCIP and CBC from end to end, with the root's basis from us and without it."""

import math
import re
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from integer import cell
from mip_peers import OVERRUN, Outcome, unpacked
from runs import JOBS, LIMIT, Ratios, line, name, once, summarize, theirs


class Run(NamedTuple):
    """The seconds from the start to the root's optimum, and the end."""

    root: float = math.inf
    end: Outcome = Outcome()


def printed(*command: str | Path) -> str:
    try:
        return subprocess.run(command, capture_output=True, text=True, timeout=LIMIT + OVERRUN, check=True).stdout
    except subprocess.TimeoutExpired:
        return ""


def number(pattern: str, text: str) -> float | None:
    found = re.search(pattern, text)
    return float(found[1]) if found and not math.isnan(float(found[1])) else None


def by_scip(plugin: Path, model: Path, *flags: str) -> Run:
    text = printed(plugin, model, str(LIMIT), *flags)
    took = number(r"SCIP: (?:optimal|infeasible),.* (\S+) s", text)
    end = Outcome(took or math.inf, number(r"objective (\S+),", text), number(r"bound (\S+),", text))
    return Run(number(r"solved at (\S+) s", text) or math.inf, end)


def by_cbc(model: Path, spent: float, *flags: str | Path) -> Outcome:
    """`spent` seconds have gone into the basis."""
    start = time.perf_counter()
    text = printed("cbc", model, "-timeMode", "elapsed", "-seconds", str(max(LIMIT - spent, 0.1)), *flags, "-solve")
    took = spent + time.perf_counter() - start if "Optimal solution found" in text else math.inf
    return Outcome(took, number(r"Objective value: +(\S+)", text), number(r"Lower bound: +(\S+)", text))


def end_to_end(orbx: Path, plugin: Path, models: list[Path]) -> None:
    roots = Ratios()
    line(["model", "SCIP's root", "with ours", "ratio", "SCIP", "with our root", "CBC", "with our root"])
    for packed in models:
        with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(JOBS) as pool:
            model, basis = unpacked(packed, Path(folder)), Path(folder, "root.bas")
            spent = once(orbx, "solve", model, "--basis", basis, "--dialect", "clp")["time"]
            start: list[str | Path] = ["-presolve", "off", "-preprocess", "off", "-basisI", basis, "-initialSolve"]
            scip = [pool.submit(by_scip, plugin, model, "--without"), pool.submit(by_scip, plugin, model)]
            cbc = [pool.submit(by_cbc, model, 0.0), pool.submit(by_cbc, model, spent, *start)]
            alone, helped = (task.result() for task in scip)
            ends = [alone.end, helped.end, *(task.result() for task in cbc)]
        ours = {"status": "optimal" if helped.root < math.inf else "limit", "time": min(helped.root, LIMIT)}
        times = [theirs(alone.root), theirs(helped.root), roots.add(alone.root, ours)]
        line([name(packed).replace("+integer", ""), *times, *map(cell, ends)])
    summarize(roots.summary("SCIP's root"))
