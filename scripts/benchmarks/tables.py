"""Prints the rows of a benchmark: tables.py KIND ORBX FOLDER [MODEL...]. scripts/bench calls it."""

import statistics
import sys
from pathlib import Path

import forms
import hand_over
import hidden
import integer
import lengths
import peers
import points
import shapes
import warm
from runs import JOBS, LIMIT, Ratios, line, median, name, once, ours, seconds, short, summarize, theirs

PLAIN = ["ipm", "simplex", "hipo"]
ALL = ["fold-simplex", "fold", *PLAIN]


def against_best(orbx: Path, models: list[Path], methods: list[str], variants: dict[str, list[str]]) -> None:
    ratios = {title: Ratios() for title in variants}
    titles = [cell for title in variants for cell in (title, "ratio")]
    line(["model", "size", "folded", "best", "by", *titles, "MiB"])
    for model in models:
        runs = {title: ours(orbx, "solve", model, *flags) for title, flags in variants.items()}
        best, method = peers.fastest(orbx, model, methods, LIMIT, JOBS)
        first = next(iter(runs.values()))
        sizes = [
            f"{first.get(a)} × {first.get(b)}" for a, b in [("rows", "columns"), ("row_classes", "column_classes")]
        ]
        cells = [cell for title, run in runs.items() for cell in (seconds(run), ratios[title].add(best, run))]
        line([name(model), *sizes, theirs(best), method or "none", *cells, first["MiB"]])
    summarize(*(column.summary(title) for title, column in ratios.items()))


def by_threads(orbx: Path, models: list[Path]) -> None:
    line(["model", "size", "one thread", "two threads", "ratio", "certificate", "MiB"])
    for model in models:
        rounds = [[once(orbx, "solve", model, "--threads", threads) for threads in "12"] for _ in range(5)]
        one, two = (median(runs, lambda run: run["time"]) for runs in zip(*rounds, strict=True))
        share = f"{two['seconds']['certificate'] / two['time']:.0%}"
        times = [seconds(one), seconds(two), short(one["time"] / two["time"])]
        line([name(model), f"{two['rows']} × {two['columns']}", *times, share, two["MiB"]])


def by_memory(orbx: Path, models: list[Path]) -> None:
    """The default's peak beside the sum of those of its two methods, each alone."""
    ratios = {}
    line(["model", "default, MiB", "simplex, MiB", "barrier, MiB"])
    for model in models:
        both, *alone = (once(orbx, "solve", model, "--method", way)["MiB"] for way in ("auto", "simplex", "barrier"))
        line([name(model), both, *alone])
        ratios[name(model)] = both / sum(alone)
    most, mean = max(ratios, key=lambda model: ratios[model]), statistics.geometric_mean(ratios.values())
    summarize(f"geometric mean {short(mean)}, at most {short(ratios[most])} (`{most}`), over {len(ratios)} models.")


def by_reading(orbx: Path, models: list[Path]) -> None:
    ratios = Ratios()
    line(["file", "nonzeros", "HiGHS", "orbx", "ratio"])
    for model in models:
        fold = hidden.folded(orbx, model)
        run, peer = (
            {"status": "optimal", "time": fold["seconds"]["read"]},
            peers.within(lambda: LIMIT, peers.time_reading, model),
        )
        line([model.name, fold["nonzeros"], theirs(peer), seconds(run), ratios.add(peer, run)])
    summarize(ratios.summary("Reading"))


def main() -> None:
    kind, (orbx, folder, *models) = sys.argv[1], map(Path, sys.argv[2:])
    race = {"race": ["--method", "race"]}
    peers.PROCESSES.set_forkserver_preload(["highspy"])
    match kind:
        case "folding":
            against_best(orbx, models, ALL, {"orbx": []})
        case "plain":
            against_best(orbx, models, PLAIN, {"orbx": [], **race})
        case "memory":
            by_memory(orbx, models)
        case "race":
            against_best(orbx, models, ALL, race)
        case "shapes":
            against_best(orbx, shapes.write_all(folder) + models, ALL, race)
        case "rough" | "pdlp":
            points.from_rough_points(orbx, models, folder, with_native=kind == "rough")
        case "forms-of-points":
            points.from_other_forms(orbx, models, folder)
        case "energy":
            against_best(orbx, models, PLAIN, {"orbx": []})
        case "hipo" | "ipx":
            points.from_barrier_points(orbx, models, folder, kind)
        case "lengths":
            lengths.growth(orbx, folder)
        case "threads":
            by_threads(orbx, models)
        case "disguised":
            hidden.disguised(orbx, models)
        case "perturbed":
            hidden.perturbed(orbx, models, folder)
        case "looking":
            hidden.looking(orbx, models)
        case "gaining":
            hidden.gaining(orbx, models)
        case "integer":
            integer.against_peers(orbx, models, gap=0.0)
        case "integer-to-a-gap":
            integer.against_peers(orbx, models, gap=1e-4)
        case "integer-variants":
            integer.against_itself(orbx, models, folder)
        case "hand-over":
            hand_over.end_to_end(orbx, models[0], models[1:])
        case "forms":
            forms.against_clpq(models[0], folder)
        case "growth":
            forms.growth(models[0], folder)
        case "reading":
            by_reading(orbx, models)
        case "warm":
            warm.against_cold(orbx, models, folder)
        case _:
            raise SystemExit(f"unknown kind of table: {kind}")


if __name__ == "__main__":
    main()
