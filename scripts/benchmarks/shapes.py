"""LPs of awkward shapes, which show whether time and memory grow with the size and no faster."""

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from pathlib import Path

# A row's terms, as columns and coefficients, then its sense and its side.
Row = tuple[Iterable[tuple[int, float]], str, float]
# The costs of columns between 0 and 1, and the rows.
Lp = tuple[list[int], Iterable[Row]]


def ones(columns: Iterable[int]) -> list[tuple[int, float]]:
    return [(column, 1) for column in columns]


def cycles(columns: int, length: int) -> Iterator[Row]:
    for j in range(columns):
        yield ones([j, j - j % length + (j + 1) % length]), ">=", 1


def dense_column(n: int) -> Lp:
    """Cycles of five, and one column in every row."""
    return [1] * n + [n], (([*terms, (n, 1)], sense, side) for terms, sense, side in cycles(n, 5))


def separate_cycles(n: int) -> Lp:
    """Cycles of four, with nothing between them."""
    return [1] * n, cycles(n, 4)


def linking_row(n: int) -> Lp:
    """Cycles of four, and one tight row over every column."""
    return [1] * n, [*cycles(n, 4), (ones(range(n)), ">=", 0.55 * n)]


def path(n: int) -> Lp:
    """The vertex cover of a path, whose only symmetry is its mirror."""
    return [1] * n, ((ones([j, j + 1]), ">=", 1) for j in range(n - 1))


def ring(n: int) -> Lp:
    """The vertex cover of one cycle, which folds to a single column."""
    return [1] * n, cycles(n, n)


def assignment_face(n: int) -> Lp:
    """An assignment with equal costs, so that every feasible point is optimal."""
    k = round(n**0.5)
    lines = [range(i * k, (i + 1) * k) for i in range(k)] + [range(i, k * k, k) for i in range(k)]
    return [1] * k * k, ((ones(line), "=", 1) for line in lines)


def random_face(n: int) -> Lp:
    """No costs and no symmetry, and far more columns than rows."""
    rng = random.Random(0)
    rows: list[list[tuple[int, float]]] = [[] for _ in range(300)]
    for j in range(n):
        for row in rng.sample(rows, 3):
            row.append((j, rng.randint(1, 9)))
    return [0] * n, ((row, "=", sum(a for _, a in row) // 3) for row in rows)


def dense_blocks(n: int) -> Lp:
    """Copies of one covering design of 792 columns, in three prices."""
    sets = list(combinations(range(12), 7))
    covers = [[j for j, block in enumerate(sets) if set(part) <= set(block)] for part in combinations(range(12), 5)]
    copies = range(n // 3000)
    rows = ((ones(copy * len(sets) + j for j in cover), ">=", 1) for copy in copies for cover in covers)
    return [1 + copy % 3 for copy in copies for _ in sets], rows


SHAPES: list[Callable[[int], Lp]] = [
    separate_cycles,
    dense_column,
    linking_row,
    path,
    ring,
    assignment_face,
    random_face,
    dense_blocks,
]
SIZES = [10_000, 100_000]


def write(lp: Lp, file: Path) -> None:
    costs, rows = lp
    with file.open("w") as out:
        print("Minimize", *(f" + {cost} x{j}" for j, cost in enumerate(costs)), "Subject To", sep="\n", file=out)
        for i, (terms, sense, side) in enumerate(rows):
            print(f" r{i}:", *(f" + {a} x{j}" for j, a in terms), f" {sense} {side}", sep="\n", file=out)
        print("Bounds", *(f" x{j} <= 1" for j in range(len(costs))), "End", sep="\n", file=out)


def write_all(folder: Path) -> list[Path]:
    files = {folder / f"{shape.__name__}-{n}.lp".replace("_", "-"): (shape, n) for shape in SHAPES for n in SIZES}
    for file, (shape, n) in files.items():
        write(shape(n), file)
    return list(files)
