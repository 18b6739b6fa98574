"""The crossover alone, from another method's points, against the faster of HiGHS's two crossovers."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import peers
from runs import JOBS, LIMIT, Ratios, line, name, ours, seconds, summarize, theirs

# The time in which a method has to reach a point, for a model to count.
POINT_LIMIT = 25.0
HEADINGS = ["HiGHS, same point", "HiGHS, in its barrier", "orbx", "ratio", "clean-up pivots"]


def with_points(models: list[Path], folder: Path, method: str) -> Iterator[tuple[Path, Path]]:
    """The models on which the method reaches a point, each with its file."""
    points = [folder / f"{name(model)}-{method}.sol" for model in models]
    # HiPO uses both threads.
    with ProcessPoolExecutor(1 if method == "hipo" else JOBS, mp_context=peers.PROCESSES) as pool:
        list(pool.map(peers.write_point, models, points, [method] * len(models), [POINT_LIMIT] * len(models)))
    return ((model, point) for model, point in zip(models, points, strict=True) if point.exists())


def from_rough_points(orbx: Path, models: list[Path], folder: Path) -> None:
    ratios, same_point = Ratios(), Ratios()
    line(["model", *HEADINGS])
    for model, point in with_points(models, folder, "pdlp"):
        run = ours(orbx, "crossover", model, "--from", point)
        peer = peers.within(lambda: LIMIT, peers.time_crossover, model, point)
        native = peers.time_native_crossover(orbx, model, LIMIT)
        same_point.add(peer, run)
        times = [theirs(peer), theirs(native) if native < float("inf") else "none", seconds(run)]
        line([name(model), *times, ratios.add(min(peer, native), run), run["pivots"]["cleanup"]])
    summarize(ratios.summary("against the faster"), same_point.summary("from the same point"))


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
