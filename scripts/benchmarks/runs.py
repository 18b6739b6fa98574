"""Timing `orbx`, and the cells of the data files."""

import json
import math
import os
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

LIMIT = float(os.environ.get("LIMIT", "60"))
JOBS = int(os.environ.get("JOBS", "1"))
# A run of ours that is shorter than this is repeated, and counts with its median.
SHORT = 0.5
VERDICTS = ("optimal", "infeasible", "unbounded")
T = TypeVar("T")


def median(runs: Iterable[T], time: Callable[[T], float]) -> T:
    ordered = sorted(runs, key=time)
    return ordered[len(ordered) // 2]


def once(orbx: Path, *arguments: str | Path) -> dict[str, Any]:
    """The JSON of a run, with its total time, which is the limit unless it has a verdict, and its peak memory."""
    command = [orbx, *arguments, "--json", "--quiet", "--time-limit", str(LIMIT)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        run: dict[str, Any] = json.loads(process.stdout.read() if process.stdout else "")
        run["MiB"] = os.wait4(process.pid, 0)[2].ru_maxrss // 1024
    run["time"] = run["seconds"]["total"] if run["status"] in VERDICTS else LIMIT
    return run


def ours(orbx: Path, *arguments: str | Path) -> dict[str, Any]:
    runs = [once(orbx, *arguments)]
    runs += [once(orbx, *arguments) for _ in range(2 if runs[0]["time"] < SHORT else 0)]
    return median(runs, lambda run: run["time"])


def short(value: float) -> str:
    return f"{value:.{min(3, max(0, 2 - math.floor(math.log10(value))))}f}"


def line(cells: Iterable[object]) -> None:
    """A row of the data file, which is standard output."""
    print(*cells, sep="\t", flush=True)


def summarize(*words: str) -> None:
    """What docs/benchmarks.md says of the rows."""
    print(*words, sep="\n", file=sys.stderr, flush=True)


def name(model: Path) -> str:
    return model.name.removesuffix(".gz").removesuffix(".mps").removesuffix(".lp")


def seconds(run: dict[str, Any]) -> str:
    return ("" if run["status"] in VERDICTS else ">") + short(run["time"])


def theirs(time: float) -> str:
    return short(time) if time < math.inf else f">{short(LIMIT)}"


class Ratios:
    """A column of a peer's time over ours. With a run that was cut off, a ratio is a bound."""

    def __init__(self) -> None:
        self.values: list[float] = []
        self.marks: set[str] = set()

    def add(self, peer: float, run: dict[str, Any]) -> str:
        mark = (">" if peer == math.inf else "") + ("" if run["status"] in VERDICTS else "<")
        if mark == "><":
            return "neither ends"
        self.values.append(min(peer, LIMIT) / run["time"])
        self.marks.update(mark)
        return mark + short(self.values[-1])

    def summary(self, title: str) -> str:
        mark = "~" if len(self.marks) > 1 else "".join(self.marks)
        mean, losses = statistics.geometric_mean(self.values), sum(value < 1 for value in self.values)
        lowest = f"lowest {short(min(self.values))}, below 1 on {losses} of {len(self.values)}"
        return f"{title}: geometric mean {mark}{short(mean)}, {lowest}."
