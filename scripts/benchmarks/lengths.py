"""How time and memory grow on long plain LPs, from one length to ten times that."""

import random
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path

from runs import LIMIT, VERDICTS, line, median, once, short, summarize

# The lines of a model in the LP format, from its objective on.
Shape = Callable[[int, random.Random], Iterator[str]]


def knapsack(n: int, rng: random.Random) -> Iterator[str]:
    yield from (f" - {rng.randint(10, 999)} x{j}" for j in range(n))
    yield "Subject To"
    yield from (f" + {rng.randint(10, 999)} x{j}" for j in range(n))
    yield f" <= {250 * n}\nBounds"
    yield from (f" x{j} <= 1" for j in range(n))


def choices(n: int, rng: random.Random) -> Iterator[str]:
    """Each item takes one of five options, under one budget."""
    yield from (f" + {rng.random():.9f} x{j}" for j in range(5 * n))
    yield "Subject To"
    yield from (" + ".join(f"x{5 * item + option}" for option in range(5)) + " = 1" for item in range(n))
    yield from (f" + {rng.random():.9f} x{j}" for j in range(5 * n))
    yield f" <= {0.3 * n}"


def stock(n: int, rng: random.Random) -> Iterator[str]:
    """Each period's demand is made then, or kept from before."""
    yield from (f" + {rng.randint(5, 14)} made{t} + kept{t}" for t in range(n))
    yield "Subject To"
    yield from (f" made{t} - kept{t}" + f" + kept{t - 1}" * (t > 0) + f" = {rng.randint(1, 9)}" for t in range(n))
    yield "Bounds"
    yield from (f" made{t} <= 12" for t in range(n))


def fit(n: int, rng: random.Random) -> Iterator[str]:
    """Five parameters with the least absolute error on n observations."""
    yield from (f" + over{i} + under{i}" for i in range(n))
    yield "Subject To"
    for i in range(n):
        data = [rng.gauss(0, 1) for _ in range(5)]
        terms = " ".join(f"{a:+.9f} p{k}" for k, a in enumerate(data))
        yield f" {terms} + over{i} - under{i} = {sum(data) + rng.gauss(0, 1):.9f}"
    yield "Bounds"
    yield from (f" p{k} free" for k in range(5))


def cycle(n: int, _: random.Random) -> Iterator[str]:
    """The vertex cover of an odd cycle, whose basis has a dense inverse."""
    yield from (f" + x{j}" for j in range(n + 1))
    yield "Subject To"
    yield from (f" x{j} + x{(j + 1) % (n + 1)} >= 1" for j in range(n + 1))


def pairs(n: int, _: random.Random) -> Iterator[str]:
    """Independent rows, each of which needs a pivot from the middle of its optimal face."""
    yield from (f" + {1 + i / n} x{i} + {1 + i / n} y{i}" for i in range(n))
    yield "Subject To"
    yield from (f" r{i}: x{i} + y{i} = 1" for i in range(n))
    yield "Bounds"
    yield from (f" x{i} <= 0.6" for i in range(n))


# Each task has its shape, and the shorter of its lengths.
TASKS: list[tuple[str, Shape, int]] = [
    ("solve", knapsack, 200_000),
    ("solve", choices, 4000),
    ("solve", stock, 20_000),
    ("solve", fit, 4000),
    ("solve", cycle, 80_000),
    ("solve", pairs, 30_000),
    ("table", cycle, 20_000),
    ("table", stock, 10_000),
    ("crossover", pairs, 90_000),
]


def write(file: Path, lines: Iterable[str]) -> None:
    """Line by line, since a child's peak memory starts at that of this process."""
    with file.open("w") as out:
        out.writelines(f"{text}\n" for text in lines)


def arguments(task: str, model: Path, n: int) -> list[str | Path]:
    file = model.with_suffix(".csv")
    if task == "crossover":
        rows = (f"x{i},0.5,0\ny{i},0.5,0\nr{i},1,{1 + i / n}" for i in range(n))
        write(file, chain(["name,value,dual"], rows))
        return ["crossover", model, "--from", file]
    return ["solve", model, "--table", file, "--overwrite"] if task == "table" else ["solve", model]


def measure(orbx: Path, folder: Path, task: str, shape: Shape, n: int) -> tuple[float, int]:
    """The seconds and the MiB of the median of three runs. A table's time is the whole process's, but for reading."""
    model = folder / f"{shape.__name__}-{n}.lp"
    write(model, chain(["Minimize"], shape(n, random.Random(0)), ["End"]))
    command = arguments(task, model, n)

    def timed() -> tuple[float, int]:
        start = time.perf_counter()
        run = once(orbx, *command)
        if task == "table" and run["status"] in VERDICTS:
            return min(time.perf_counter() - start - run["seconds"]["read"], LIMIT), run["MiB"]
        return run["time"], run["MiB"]

    return median((timed() for _ in range(3)), lambda run: run[0])


def growth(orbx: Path, folder: Path) -> None:
    factors = []
    line(["task", "shape", "length", "seconds", "at ten times", "factor", "MiB", "at ten times", "factor"])
    for task, shape, n in TASKS:
        (before, small), (after, large) = (measure(orbx, folder, task, shape, length) for length in (n, 10 * n))
        factors.append((after / before, large / small))
        times = [short(before), short(after), short(after / before)]
        line([task, shape.__name__, n, *times, small, large, short(large / small)])
    time_factors, memory_factors = zip(*factors, strict=True)
    spans = [f"{short(min(column))} to {short(max(column))}" for column in (time_factors, memory_factors)]
    summarize(f"Ten times the length takes {spans[0]} times the time, and {spans[1]} times the memory.")
