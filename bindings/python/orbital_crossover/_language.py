"""What the solvers for the modelling languages share."""

import contextlib
import logging
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ._arrays import Path
from ._model import Model
from ._results import MipSolution, Solution
from ._settings import Progress
from ._solve import mip, solve


def typed(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Options that were given as text, such as "60" or "false", as their values."""

    def value_of(text: str) -> Any:
        for kind in (int, float):
            with contextlib.suppress(ValueError):
                return kind(text)
        return {"true": True, "false": False}.get(text.lower(), text)

    return {
        name: value_of(value) if isinstance(value, str) and name != "partition" else value
        for name, value in settings.items()
    }


@contextlib.contextmanager
def _log(path: Path | None) -> Iterator[logging.Logger]:
    """A logger whose lines are appended to this file alone, as do the package's own meanwhile."""
    own, package = logging.Logger("orbx"), logging.getLogger("orbital_crossover")
    if path is None:
        yield own
        return
    with contextlib.closing(logging.FileHandler(path, "a", "utf-8")) as handler:
        own.addHandler(handler)
        package.addHandler(handler)
        try:
            yield own
        finally:
            package.removeHandler(handler)


def run(
    model: Model, start: Sequence[float] | None, settings: Mapping[str, Any], log_path: Path | None = None
) -> Solution | MipSolution:
    """Solves an LP or, from any `start`, an integer program."""
    keywords, watcher = typed(settings), settings.get("on_progress")
    with _log(log_path) as log:

        def follow(progress: Progress) -> None:
            if progress.phase == "branch":
                log.info("%d nodes, incumbent %s, bound %s", progress.done, progress.objective, progress.bound)
            if watcher is not None:
                watcher(progress)

        if log_path is not None:
            keywords["on_progress"] = follow
        log.info("%r", model)
        found = mip(model, start=start, **keywords) if model.integrality.any() else solve(model, **keywords)
        log.info("%r\n%r", found.report, found)
    return found
