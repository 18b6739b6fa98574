"""The solved forms beside SWI-Prolog's clpq, and at ten times the size.

A task adds constraints and skips those that are refused, finds an infimum, and counts the ways to take one of each pair
of choices. Its file has those three parts. A line is a number, and the variables and coefficients of what is at least it.
"""

import itertools
import math
import random
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from runs import LIMIT, line, median, short, theirs

Floor = tuple[dict[int, int], int]


class Task(NamedTuple):
    floors: list[Floor]
    objective: dict[int, int]
    choices: list[Floor]


class Result(NamedTuple):
    taken: float
    least: float
    leaves: float
    seconds: float


def after(earlier: int, later: int, gap: int) -> Floor:
    return {later: 1, earlier: -1}, gap


def chain(size: int) -> Task:
    return Task([({0: 1}, 0), *(after(i, i + 1, 2) for i in range(size))], {size: 1}, [])


def shuffled_chain(size: int) -> Task:
    links = [after(i, i + 1, 2) for i in range(size)]
    random.Random(0).shuffle(links)
    return Task([*links, ({0: 1}, 0)], {size: 1}, [])


def backward_chain(size: int) -> Task:
    """Each link moves all the later variables."""
    starts: list[Floor] = [({i: 1}, 0) for i in range(size + 1)]
    return Task(starts + [after(i, i + 1, 2) for i in reversed(range(size))], {size: 1}, [])


def project(size: int) -> Task:
    """Each activity has a release date, a deadline, and three predecessors among the 50 before it."""
    rng, floors = random.Random(0), list[Floor]()
    for j in range(size // 5):
        floors += [({j: 1}, rng.randrange(j + 1)), ({j: -1}, -10 * size)]
        floors += [after(rng.randrange(max(0, j - 50), j), j, rng.randint(1, 20)) for _ in range(3 if j else 0)]
    return Task(floors, {size // 5 - 1: 1}, [])


def flow_shop(size: int) -> Task:
    """First each job's five operations in their order, and then each machine's jobs in theirs."""
    rng, count = random.Random(0), size // 14 * 5
    times = [rng.randint(1, 20) for _ in range(count)]
    floors: list[Floor] = [({k: 1}, 0) for k in range(count)]
    floors += [after(k, k + 1, times[k]) for k in range(count) if k % 5 < 4]
    floors += [after(k, k + 5, times[k]) for machine in range(5) for k in range(machine, count - 5, 5)]
    return Task(floors, {count - 1: 1}, [])


def job_shop(side: int, deadline: int) -> Task:
    """All the orders of the jobs on the machines that meet the deadline."""
    rng, count = random.Random(0), side * side
    times = [rng.randint(1, 9) for _ in range(count)]
    machines = [machine for _ in range(side) for machine in rng.sample(range(side), side)]
    floors: list[Floor] = [({k: 1}, 0) for k in range(count)]
    floors += [after(k, k + 1 if (k + 1) % side else count, times[k]) for k in range(count)]
    pairs = [(a, b) for a, b in itertools.combinations(range(count), 2) if machines[a] == machines[b]]
    choices = [choice for a, b in pairs for choice in (after(a, b, times[a]), after(b, a, times[b]))]
    return Task([*floors, ({count: -1}, -deadline)], {count: 1}, choices)


def dense(size: int) -> Task:
    """Twice as many rows as variables. A random point satisfies them."""
    rng = random.Random(0)
    point = [rng.randint(0, 9) for _ in range(size)]
    floors: list[Floor] = [({j: 1}, 0) for j in range(size)]
    for _ in range(2 * size):
        row = {j: rng.choice([-1, 1]) * rng.randint(1, 9) for j in range(size)}
        floors.append((row, sum(a * point[j] for j, a in row.items()) - rng.randint(0, 20)))
    return Task(floors, {j: rng.randint(1, 9) for j in range(size)}, [])


def results(command: list[str | Path], limit: float | None) -> list[Result]:
    output = subprocess.run(command, capture_output=True, check=True, text=True, timeout=limit).stdout
    return [Result(*map(float, row.split())) for row in output.splitlines()]


def ours(program: Path, task: Task, folder: Path) -> list[Result]:
    """In doubles and in rationals, each the median of three runs."""
    parts, path = [task.floors, [(task.objective, 0)], task.choices], folder / "form.task"
    rows = [[" ".join(map(str, [side, *itertools.chain(*terms.items())])) for terms, side in part] for part in parts]
    path.write_text("\n\n".join("\n".join(["#", *part]) for part in rows))
    runs = results([program, *[path] * 3], None)
    return [median(runs[kind::2], lambda run: run.seconds) for kind in range(2)]


def clpq(task: Task, folder: Path) -> Result | None:
    def expression(terms: dict[int, int]) -> str:
        return " + ".join(f"({a})*X{j}" for j, a in terms.items())

    floors, choices = (
        [f"({expression(terms)} >= {side})" for terms, side in part] for part in (task.floors, task.choices)
    )
    pairs, path = map(" - ".join, zip(choices[::2], choices[1::2], strict=True)), folder / "form.txt"
    path.write_text(f"task([{', '.join(floors)}], {expression(task.objective)}, [{', '.join(pairs)}]).\n")
    try:
        return results(["swipl", "-O", Path(__file__).with_suffix(".pl"), path], LIMIT)[0]
    except subprocess.TimeoutExpired:
        return None


def against_clpq(program: Path, folder: Path) -> None:
    line(["task", "clpq, s", "doubles, ms", "ratio", "rationals, ms", "ratio"])
    tasks = {
        "chain of 1,000": chain(1000),
        "project of 1,000": project(1000),
        "job shop, 4 × 4": job_shop(4, 36),
        "job shop, 5 × 5": job_shop(5, 43),
        "dense, 20 × 10": dense(10),
        "dense, 40 × 20": dense(20),
        "dense, 80 × 40": dense(40),
    }
    for title, task in tasks.items():
        peer, runs = clpq(task, folder), ours(program, task, folder)
        if not all(math.isclose(a, b) for run in runs for a, b in zip(run[:3], (peer or runs[1])[:3], strict=True)):
            raise SystemExit(f"{title}: {runs} disagree with {peer}")
        time, mark = (peer.seconds, "") if peer else (math.inf, ">")
        cells = [(short(1000 * run.seconds), mark + short(min(time, LIMIT) / run.seconds)) for run in runs]
        line([title, theirs(time), *itertools.chain(*cells)])


def growth(program: Path, folder: Path) -> None:
    line(["constraints", "doubles, ms", "ten times as many", "rationals, ms", "ten times as many"])
    kinds: list[tuple[Callable[[int], Task], int]] = [
        *itertools.product([chain, shuffled_chain, project, flow_shop], [1000, 10_000]),
        (backward_chain, 300),
    ]
    for kind, size in kinds:
        small, large = (ours(program, kind(size * factor)._replace(objective={}), folder) for factor in (1, 10))
        cells = [
            (short(1000 * a.seconds), f"{short(b.seconds / a.seconds)} ×") for a, b in zip(small, large, strict=True)
        ]
        line([f"{kind.__name__.replace('_', ' ')} of {size:,}", *itertools.chain(*cells)])
