"""One run of another solver on an integer program: mip_peers.py SOLVER MODEL SECONDS GAP. It prints an `Outcome` as JSON.

Each solver is imported only in its own run, as HiGHS and OR-Tools cannot share a process.
"""

import gzip
import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

THREADS = 2
# CP-SAT needs this many workers for its whole portfolio, on any number of cores.
WORKERS = 8
# A solver that overruns its limit by this many seconds is ended.
OVERRUN = 5.0


class Outcome(NamedTuple):
    """The seconds are infinite unless it has a verdict."""

    seconds: float = math.inf
    objective: float | None = None
    bound: float | None = None

    def gap(self) -> float:
        """Relative to the larger of the two, so that it is 1 with no solution and never more."""
        if self.seconds < math.inf or (self.objective is not None and self.objective == self.bound):
            return 0.0
        if self.objective is None or self.bound is None or not math.isfinite(self.bound):
            return 1.0
        return min(1.0, abs(self.objective - self.bound) / max(abs(self.objective), abs(self.bound)))


def by_highs(model: str, limit: float, gap: float) -> Outcome:
    import highspy

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    highs.readModel(model)
    highs.setOptionValue("threads", THREADS)
    highs.setOptionValue("time_limit", limit)
    highs.setOptionValue("mip_rel_gap", gap)
    start = time.perf_counter()
    highs.run()
    took, info = time.perf_counter() - start, highs.getInfo()
    has_verdict = highs.getModelStatus() in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    best = info.objective_function_value if highs.getSolution().value_valid else None
    return Outcome(took if has_verdict else math.inf, best, info.mip_dual_bound)


def by_scip(model: str, limit: float, gap: float) -> Outcome:
    import pyscipopt  # type: ignore[import-untyped, unused-ignore]

    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(model)
    scip.setParam("limits/time", limit)
    scip.setParam("limits/gap", gap)
    scip.optimize()
    took = scip.getSolvingTime() if scip.getStatus() in ("optimal", "gaplimit", "infeasible") else math.inf
    return Outcome(took, scip.getPrimalbound() if scip.getNSols() else None, scip.getDualbound())


def by_cp_sat(model: str, limit: float, gap: float) -> Outcome:
    from ortools.linear_solver.python import model_builder

    program = model_builder.Model()  # type: ignore[no-untyped-call, unused-ignore]
    program.import_from_mps_file(model)
    sat = model_builder.Solver("sat")
    sat.set_solver_specific_parameters(f"max_time_in_seconds:{limit} relative_gap_limit:{gap} num_workers:{WORKERS}")
    start = time.perf_counter()
    status = sat.solve(program).name
    took = time.perf_counter() - start if status in ("OPTIMAL", "INFEASIBLE") else math.inf
    if status not in ("OPTIMAL", "FEASIBLE"):
        return Outcome(took)
    return Outcome(took, float(sat.objective_value), float(sat.best_objective_bound))


SOLVERS = {"HiGHS": by_highs, "SCIP": by_scip, "CP-SAT": by_cp_sat}


def unpacked(model: Path, folder: Path) -> Path:
    """A plain copy, which every solver reads."""
    plain = folder / "model.mps"
    plain.write_bytes(gzip.decompress(model.read_bytes()) if model.suffix == ".gz" else model.read_bytes())
    return plain


def outcome(solver: str, model: Path, limit: float, gap: float) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, __file__, solver, str(unpacked(model, Path(folder))), str(limit), str(gap)]
        try:
            printed = subprocess.run(command, stdout=subprocess.PIPE, timeout=limit + OVERRUN, check=True).stdout
        except subprocess.TimeoutExpired:
            return Outcome()
    return Outcome(*json.loads(printed.splitlines()[-1]))


if __name__ == "__main__":
    print(json.dumps(SOLVERS[sys.argv[1]](sys.argv[2], float(sys.argv[3]), float(sys.argv[4]))))
