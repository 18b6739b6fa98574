"""Branch-and-bound beside HiGHS, SCIP and CP-SAT, and beside itself."""

import math
import os
import statistics
from pathlib import Path
from typing import Any

import highspy
import peers
from mip_peers import SOLVERS, Outcome, outcome
from runs import LIMIT, VERDICTS, line, name, ours, seconds, short, summarize, theirs

PEERS = os.environ.get("PEERS", ",".join(SOLVERS)).split(",")
# A gap is clearly smaller than another if it is at most this share of it.
CLEARLY = 0.8
# We are behind on a model if we need more than this many times a peer's time, and this many seconds more.
BEHIND_FACTOR, BEHIND_SECONDS = 1.5, 0.5


def cell(result: Outcome) -> str:
    """The seconds of a proof, or else the gap that is left."""
    if result.seconds < math.inf:
        return theirs(result.seconds)
    return "no solution" if result.objective is None else f"gap {result.gap():.2%}"


def outcome_of(run: dict[str, Any]) -> Outcome:
    return Outcome(run["time"] if run["status"] in VERDICTS else math.inf, run.get("objective"), run.get("bound"))


def standing(solver: str, results: list[Outcome]) -> str:
    proved = sum(result.seconds < math.inf for result in results)
    solved = sum(result.objective is not None for result in results)
    mean = statistics.geometric_mean(1 + min(result.seconds, LIMIT) for result in results) - 1
    return f"{solver}: proves {proved} of {len(results)}, has a solution on {solved}, shifted mean {short(mean)} s."


def comparison(peer: str, pairs: list[tuple[Outcome, Outcome]]) -> str:
    smaller = sum(own.gap() <= CLEARLY * other.gap() and other.gap() > 0 for own, other in pairs)
    larger = sum(other.gap() <= CLEARLY * own.gap() and own.gap() > 0 for own, other in pairs)
    behind = sum(own.seconds > BEHIND_FACTOR * other.seconds + BEHIND_SECONDS for own, other in pairs)
    return f"Beside {peer}: our gap is clearly smaller on {smaller} and larger on {larger}; we are behind on {behind}."


def against_peers(orbx: Path, models: list[Path], gap: float) -> None:
    results: dict[str, list[Outcome]] = {solver: [] for solver in ["orbx", *PEERS]}
    line(["model", *results, "best found", "found by", "proved by", "MiB"])
    for model in models:
        run = ours(orbx, "mip", model, "--gap", str(gap))
        results["orbx"].append(outcome_of(run))
        for peer in PEERS:
            results[peer].append(outcome(peer, model, LIMIT, gap))
        best = "none" if run.get("objective") is None else f"{run['objective']:.10g}"
        facts = [best, run.get("found_by") or "", run.get("proved_by") or "", run["MiB"]]
        line([name(model).replace("+integer", ""), *(cell(column[-1]) for column in results.values()), *facts])
    summarize(*(standing(solver, column) for solver, column in results.items()))
    summarize(*(comparison(peer, list(zip(results["orbx"], results[peer], strict=True))) for peer in PEERS))


def with_objective_in_a_column(model: Path, folder: Path) -> Path:
    """The model as `min z` with `z = cost·x`."""
    highs, path = peers.silent(), folder / f"{name(model)}-column.mps"
    highs.readModel(str(model))
    costs = list(highs.getLp().col_cost_)
    for column in range(len(costs)):
        highs.changeColCost(column, 0.0)
    highs.addCol(1.0, -highspy.kHighsInf, highspy.kHighsInf, 0, [], [])
    highs.addRow(0.0, 0.0, len(costs) + 1, list(range(len(costs) + 1)), [*costs, -1.0])
    highs.passColName(len(costs), "z")
    highs.passRowName(highs.getNumRow() - 1, "total")
    highs.writeModel(str(path))
    return path


def against_itself(orbx: Path, models: list[Path], folder: Path) -> None:
    """Each ratio is a variant's time over the default's."""
    ratios: dict[str, list[float]] = {"our search alone": [], "objective in a column": [], "no folded nodes": []}
    line(["model", "optimum", "default", *ratios])
    for model in models:
        run = ours(orbx, "mip", model)
        variants = [
            ours(orbx, "mip", model, "--search", "ours"),
            ours(orbx, "mip", with_objective_in_a_column(model, folder)),
            ours(orbx, "mip", model, "--no-folded-nodes") if run["symmetry"]["folded_nodes"] > 0 else run,
        ]
        for column, variant in zip(ratios.values(), variants, strict=True):
            column += [variant["time"] / run["time"]] if variant is not run else []
        line([name(model).replace("+integer", ""), f"{run['objective']:g}", *map(seconds, [run, *variants])])
    for title, column in ratios.items():
        mean, ends = short(statistics.geometric_mean(column)), f"{short(min(column))} to {short(max(column))}"
        summarize(f"{title}: {mean} times the default's time, from {ends}, on {len(column)} models.")
