"""Certified optimal bases of linear programs, fastest where they are symmetric.

>>> import orbital_crossover as oc
>>> oc.solve(oc.generate("cov-7-3-2")).objective
7.0

Bad input raises ValueError, or OSError for a file. Infeasible, unbounded and a limit are statuses. Warnings go to the
logger "orbital_crossover". The modules `cvxpy`, `linopy`, `pyomo` and `pulp` serve those packages.
"""

import atexit as _atexit
import os as _os

from . import _hipo, _native
from ._basis import Basis, BasisStatus, Point
from ._editable import EditableModel
from ._fold import Fold, WhatIf, diagnose, fold
from ._form import Checkpoint, Extremum, Projection, SolvedForm
from ._linprog import linprog
from ._model import Model, generate
from ._native import Cancel, Constraint, LimitError, Unsatisfiable, Variable
from ._report import Group, Pivots, Report, Seconds, Tally
from ._results import Certificate, Conflict, Fault, MipSolution, Proof, Ranges, Solution
from ._settings import Partition, Progress, Settings
from ._solve import check, conflict, crossover, explain, mip, solve

__version__: str = _native.version
__all__ = [
    "Basis",
    "BasisStatus",
    "Cancel",
    "Certificate",
    "Checkpoint",
    "Conflict",
    "Constraint",
    "EditableModel",
    "Extremum",
    "Fault",
    "Fold",
    "Group",
    "LimitError",
    "MipSolution",
    "Model",
    "Partition",
    "Pivots",
    "Point",
    "Progress",
    "Projection",
    "Proof",
    "Ranges",
    "Report",
    "Seconds",
    "Settings",
    "Solution",
    "SolvedForm",
    "Tally",
    "Unsatisfiable",
    "Variable",
    "WhatIf",
    "check",
    "conflict",
    "crossover",
    "diagnose",
    "explain",
    "fold",
    "generate",
    "linprog",
    "mip",
    "solve",
]

# A pickle then names the package, and not the file in which a class happens to be.
for _name in __all__:
    if globals()[_name].__module__ != __name__:
        globals()[_name].__module__ = __name__

_hipo.load()
_atexit.register(_native.close)
if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(after_in_child=_native.forget_parent)
