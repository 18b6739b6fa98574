"""The crossover alone, from another method's points, against HiGHS's."""

import math
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import peers
from runs import JOBS, LIMIT, Ratios, line, name, ours, seconds, summarize, theirs

# The time in which a method has to reach a point, for a model to count.
POINT_LIMIT = 30.0
DUALS = "# Dual solution values"
HEADINGS = ["HiGHS, same point", "HiGHS, in its barrier", "orbx", "ratio", "clean-up pivots"]


def with_points(models: list[Path], folder: Path, method: str) -> Iterator[tuple[Path, Path]]:
    """The models on which the method reaches a point, each with its file."""
    points = [folder / f"{name(model)}-{method}.sol" for model in models]
    # HiPO uses both threads.
    with ProcessPoolExecutor(1 if method == "hipo" else JOBS, mp_context=peers.PROCESSES) as pool:
        list(pool.map(peers.write_point, models, points, [method] * len(models), [POINT_LIMIT] * len(models)))
    return ((model, point) for model, point in zip(models, points, strict=True) if point.exists())


def variants(point: Path) -> dict[str, Path]:
    """The point of HiGHS's file as other solvers would give it."""
    values, duals = point.read_text().split("# Basis")[0].split(DUALS)

    def changed(text: str, change: Callable[[float], float]) -> str:
        return re.sub(r"(?m)^(?!#|Model )(\S+) (\S+)$", lambda entry: f"{entry[1]} {change(float(entry[2]))}", text)

    texts = {
        "opposite sign": values + DUALS + changed(duals, lambda dual: -dual),
        "single precision": changed(values + DUALS + duals, lambda number: float(np.float32(number))),
        "no duals": f"{values}{DUALS}\nNone\n",
    }
    files = {kind: point.with_suffix(f".{kind.replace(' ', '-')}") for kind in texts}
    for kind, file in files.items():
        file.write_text(texts[kind])
    return files


def from_rough_points(orbx: Path, models: list[Path], folder: Path, with_native: bool) -> None:
    ratios, of_faster = Ratios(), Ratios()
    line(["model", "size", *HEADINGS, "MiB"])
    for model, point in with_points(models, folder, "pdlp"):
        run = ours(orbx, "crossover", model, "--from", point)
        peer = peers.within(lambda: LIMIT, peers.time_crossover, model, point)
        native = peers.time_native_crossover(orbx, model, LIMIT) if with_native else math.inf
        of_faster.add(min(peer, native), run)
        times = [theirs(peer), theirs(native) if native < math.inf else "none", seconds(run)]
        facts = [ratios.add(peer, run), run["pivots"]["cleanup"], run["MiB"]]
        line([name(model), f"{run['rows']} × {run['columns']}", *times, *facts])
    summarize(ratios.summary("from the same point"), *[of_faster.summary("against the faster")] * with_native)


def from_other_forms(orbx: Path, models: list[Path], folder: Path) -> None:
    """Each ratio is our time from the point as it was, over that from its other form."""
    ratios = {kind: Ratios() for kind in ("opposite sign", "single precision", "no duals")}
    line(["model", "as it was", *(cell for kind in ratios for cell in (kind, "ratio"))])
    for model, point in with_points(models, folder, "pdlp"):
        plain = ours(orbx, "crossover", model, "--from", point)
        runs = {kind: ours(orbx, "crossover", model, "--from", file) for kind, file in variants(point).items()}
        cells = [cell for kind, run in runs.items() for cell in (seconds(run), ratios[kind].add(plain["time"], run))]
        line([name(model), seconds(plain), *cells])
    summarize(*(column.summary(kind) for kind, column in ratios.items()))


def from_barrier_points(orbx: Path, models: list[Path], folder: Path, barrier: str) -> None:
    ratios = Ratios()
    line(["model", "size", *HEADINGS, "MiB"])
    for model, point in with_points(models, folder, barrier):
        run = ours(orbx, "crossover", model, "--from", point)
        native = peers.within(lambda: LIMIT, peers.time_barriers_crossover, model, barrier)
        peer = peers.within(partial(min, native, LIMIT), peers.time_crossover, model, point)
        times = [theirs(peer) if peer < native else "slower", theirs(native), seconds(run)]
        facts = [ratios.add(min(peer, native), run), run["pivots"]["cleanup"], run["MiB"]]
        line([name(model), f"{run['rows']} × {run['columns']}", *times, *facts])
    summarize(ratios.summary(f"from the points of {barrier}"))
