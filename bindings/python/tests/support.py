"""What the tests share. They test the package that is installed, and scripts/test installs the wheel."""

import subprocess
import sys
import textwrap
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import orbital_crossover as oc

PROJECT = Path(__file__).parents[3]
INPUTS = PROJECT / "tests" / "inputs"


def shop():
    """Its optimum is 39, at (8, 3), where the duals are (2.5, 0)."""
    return oc.Model.read(INPUTS / "shop.lp")


def random_program(seed, integer=False):
    """`A @ x` has the relations `signs` to `b`. Real data make the duals unique, and some have no optimum."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 7), rng.integers(3, 9)
    matrix = rng.uniform(-3, 3, (m, n)) * (rng.random((m, n)) < 0.7)
    matrix[np.arange(m), np.arange(m) % n] += 4
    matrix[np.arange(n) % m, np.arange(n)] += 0.5
    signs, point = rng.choice(["<=", ">=", "=="], m, p=[0.5, 0.35, 0.15]), rng.uniform(0, 3, n)
    slack = rng.uniform(-6 if seed % 4 == 0 else 0.1, 2, m) * ((signs == "<=") * 1.0 - (signs == ">="))
    kinds = [(0, None), (0, 4), (-2.5, 3.5), (None, 5), (None, None)]
    bounds = [kinds[k] for k in rng.choice(5, n, p=[0, 0.6, 0.4, 0, 0] if integer else [0.3, 0.3, 0.2, 0.1, 0.1])]
    return SimpleNamespace(
        c=rng.uniform(-2, 2, n),
        A=matrix,
        signs=signs,
        b=matrix @ point + slack,
        bounds=bounds,
        integers=(rng.random(n) < 0.6) | (np.arange(n) == 0) if integer else np.zeros(n, bool),
        maximizes=seed % 2 == 1,
    )


def slow_model(size=20000, each=6):
    """A random covering LP, which takes minutes."""
    from scipy.sparse import coo_array

    rng = np.random.default_rng(0)
    columns = np.repeat(np.arange(size), each)
    rows = np.where(np.arange(size * each) % each, rng.integers(0, size, size * each), columns)
    return oc.Model(rng.uniform(100, 110, size), coo_array((rng.uniform(10, 20, size * each), (rows, columns))), 1)


def python(program, folder=Path(__file__).parent):
    """The output of a program, which has to end well and in silence. One that hangs is cut off."""
    command = [sys.executable, "-c", textwrap.dedent(program)]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout
