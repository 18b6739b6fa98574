"""Fits the weights that turn the counts of HiGHS's runs into work: fit_work.py ORBX MODEL... scripts/fit-work calls it.

Each run of a method logs its terms and its seconds as it goes. The weights minimise the squared logarithms of estimate over time.
They are then scaled by the work that our own simplex counts in a second, so that the two compare on any machine.
"""

import json
import math
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
import scipy.optimize
from runs import LIMIT

# A shorter run says more of the clock than of the method.
SHORTEST = 0.02
# Our simplex runs this long on each model.
OWN_LIMIT = 0.5
COMMANDS = [("mip", "--search", "highs"), ("solve", "--method", "simplex"), ("solve", "--method", "barrier")]


class Sample(NamedTuple):
    terms: list[float]
    seconds: float


def logged(orbx: Path, limit: float, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    command = [orbx, *arguments, "--json", "--time-limit", str(limit)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | {"ORBX_LOG": "trace"}, check=False)


def own_rates(orbx: Path, model: Path, facts: dict[str, dict[str, float]], columns: int) -> list[float]:
    """The work that our simplex counts in a second, from the origin."""
    with tempfile.TemporaryDirectory() as folder:
        origin = Path(folder, "origin.txt")
        origin.write_text("0\n" * columns)
        limit = facts["seconds"]["read"] + OWN_LIMIT
        log = logged(orbx, limit, "crossover", model, "--from", origin, "--symmetry", "none").stderr
    runs = re.findall(r"the simplex from the rough point ends .* at the work (\d+) after (\S+) s", log)
    return [int(work) / float(seconds) for work, seconds in runs if float(seconds) > SHORTEST]


def fit(samples: list[Sample]) -> tuple[npt.NDArray[np.float64], float]:
    """The weights in seconds, and the factor by which an estimate is typically off."""
    terms, seconds = np.array([sample.terms for sample in samples]), np.array([sample.seconds for sample in samples])
    start = np.log(np.median(seconds) / np.maximum(terms.mean(axis=0), 1) / terms.shape[1])
    found = scipy.optimize.least_squares(lambda logs: np.log(terms @ np.exp(logs) / seconds), start)
    return np.exp(found.x), math.exp(math.sqrt(np.mean(found.fun**2)))


def main() -> None:
    orbx, *models = map(Path, sys.argv[1:])
    samples: dict[str, list[Sample]] = defaultdict(list)
    rates = []
    for model in models:
        for command, *flags in COMMANDS:
            run = logged(orbx, LIMIT, command, model, *flags)
            for name, terms, seconds in re.findall(r"HiGHS's (\w+) has the terms (\[.*\]) after (\S+) s", run.stderr):
                if float(seconds) > SHORTEST:
                    samples[name].append(Sample(json.loads(terms), float(seconds)))
        facts = json.loads(run.stdout)
        if "columns" in facts:
            rates += own_rates(orbx, model, facts, facts["columns"])
    rate = statistics.geometric_mean(rates)
    print(f"// Our simplex counts {rate:.3g} a second, over {len(rates)} runs.")
    for name, runs in samples.items():
        weights, error = fit(runs)
        listed = ", ".join(repr(float(f"{rate * weight:.3g}")) for weight in weights)
        print(
            f"const {name.upper()}_WEIGHTS: &[f64] = &[{listed}]; // {len(runs)} runs, off by a factor of {error:.2f}"
        )


if __name__ == "__main__":
    main()
