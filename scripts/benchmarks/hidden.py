"""What rounding and reflections gain and cost, beside our own runs without them."""

import json
import random
import statistics
import subprocess
from pathlib import Path
from typing import Any

import peers
from runs import line, median, name, once, ours, seconds, short, summarize

BLIND = ["--symmetry", "equitable", "--round", "0"]
DISGUISES = ["+flip", "+noise", "+flip+noise"]
ERRORS = [1e-9, 1e-7, 1e-5, 1e-3]
COARSE = "1e-2"
# A solve uses a hidden fold that has at most this share of the plain one's classes.
MARKEDLY = 0.9


def classes(fold: dict[str, Any]) -> int:
    return int(fold["row_classes"] + fold["column_classes"])


def folded(orbx: Path, model: Path, *flags: str) -> dict[str, Any]:
    command: list[str | Path] = [orbx, "fold", model, "--json", *flags]
    fold: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return fold


def disguised(orbx: Path, models: list[Path]) -> None:
    """Each plain model is followed by its disguises."""
    line(["model", "classes", "plain", *DISGUISES, "both, unseen"])
    for first in range(0, len(models), 1 + len(DISGUISES)):
        forms = models[first : first + 1 + len(DISGUISES)]
        rounds = [[once(orbx, "solve", form) for form in forms] for _ in range(5)]
        plain, *others = (median(runs, lambda run: run["time"]) for runs in zip(*rounds, strict=True))
        others.append(once(orbx, "solve", forms[-1], *BLIND))
        cells = [short(run["time"] / plain["time"]) for run in others]
        counts = sorted({classes(run) for run in [plain, *others[:-1]]})
        line([name(forms[0]), ", ".join(map(str, counts)), seconds(plain), *cells])


def write_perturbed(model: Path, error: float, target: Path) -> None:
    highs, rng = peers.load(model), random.Random(1)
    for column, cost in enumerate(highs.getLp().col_cost_):
        highs.changeColCost(column, cost * (1 + rng.uniform(-error, error)))
    highs.writeModel(str(target))


def perturbed(orbx: Path, models: list[Path], folder: Path) -> None:
    """The default's time over that with a rounding which covers the errors of the costs."""
    line(["model", *(f"{error:.0e}".replace("e-0", "e-") for error in ERRORS)])
    for model in models:
        cells, target = [], folder / "perturbed.mps"
        for error in ERRORS:
            writer = peers.PROCESSES.Process(target=write_perturbed, args=(model, error, target))
            writer.start()
            writer.join()
            plain, rounded = (once(orbx, "solve", target, *flags) for flags in ([], ["--round", str(2 * error)]))
            cells.append(short(plain["time"] / rounded["time"]))
        line([name(model), *cells])


def looking(orbx: Path, models: list[Path]) -> None:
    """The default beside a run that does not look, and beside one that rounds coarsely where that folds further."""
    costs, gains, coarse = [], {}, {}
    line(["model", "default", "its search", "blind", "its search"])
    for model in models:
        default, blind = ours(orbx, "solve", model), ours(orbx, "solve", model, *BLIND)
        times = [short(time) for run in (default, blind) for time in (run["time"], run["seconds"]["partition"])]
        line([name(model), *times])
        if classes(default) < classes(blind):
            gains[name(model)] = blind["time"] / default["time"]
        else:
            # The rest of the two runs is the same work, and would only add the machine's noise.
            costs.append(1 + (default["seconds"]["partition"] - blind["seconds"]["partition"]) / blind["time"])
        fold = folded(orbx, model, "--symmetry", "signed", "--round", COARSE, "--time-limit", "2")
        if classes(fold) <= MARKEDLY * classes(default):
            coarse[name(model)] = default["time"] / ours(orbx, "solve", model, "--round", COARSE)["time"]
    summarize(f"Looking in vain: {statistics.geometric_mean(costs) - 1:.1%} over {len(costs)} models.")
    for title, ratios in [("Found by default", gains), (f"With `--round {COARSE}`", coarse)]:
        summarize(f"{title}: " + (", ".join(f"{model} {short(ratio)}" for model, ratio in ratios.items()) or "none"))


def gaining(orbx: Path, models: list[Path]) -> None:
    line(["model", "classes", "with rounding", "with reflections", "with both"])
    for model in models:
        fold = folded(orbx, model)
        if classes(fold["with_both"]) <= MARKEDLY * classes(fold):
            hidden = (classes(fold[key]) for key in ("with_rounding", "with_reflections", "with_both"))
            line([name(model), classes(fold), *hidden])
    summarize(f"Of {len(models)} models.")
