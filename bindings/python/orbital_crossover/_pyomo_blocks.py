"""Pyomo's two kinds of model behind one interface: those of `pyomo.environ`, and those of `pyomo.kernel`."""

from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.core.kernel.block import IBlock
from pyomo.core.kernel.constraint import IConstraint
from pyomo.core.kernel.objective import IObjective
from pyomo.core.kernel.sos import ISOS
from pyomo.core.kernel.suffix import import_suffix_generator

_KNOWN = {pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix, pyo.Var, pyo.Param, pyo.Expression}
_FILLED = ("dual", "rc", "slack")


class Environ:
    def __init__(self, block: Any) -> None:
        """Special ordered sets, disjunctions, and whatever is not built yet would otherwise be left out in silence."""
        for component in [block, *block.component_objects(active=True)]:
            if not component.is_constructed():
                raise ValueError(f"{component.name} is not constructed: give orbx the model's create_instance()")
        for kind in block.collect_ctypes(active=True) - _KNOWN:
            # A derivative and an integral become a plain variable and expression once they are discretised.
            if hasattr(kind, "deactivate") or issubclass(kind, pyo.Var | pyo.Expression):
                for component in block.component_data_objects(kind, active=True):
                    raise ValueError(f"orbx cannot solve a model with the {kind.__name__} {component.name}")
        self._block = block
        self.constraints = list(block.component_data_objects(pyo.Constraint, active=True))
        self.objectives = list(block.component_data_objects(pyo.Objective, active=True))

    def forget(self) -> None:
        """Drops the solutions and the suffixes of an earlier solve."""
        self._block.model().solutions.clear()
        outermost = self._block.model().component_objects(pyo.Suffix, descend_into=False)
        for suffix in [*outermost, *self._block.component_objects(pyo.Suffix, active=True)]:
            if suffix.local_name in _FILLED and suffix.import_enabled():
                suffix.clear_all_values()

    def load(self, results: Any) -> None:
        solution, symbols = results.solution(0), results._smap
        self._block.model().solutions.load_from(results)
        # Pyomo itself fills only the suffixes of the outermost block.
        for label, entry in [*solution.variable.items(), *solution.constraint.items()]:
            for key, number in entry.items() if self._block is not self._block.model() else ():
                suffix = self._block.component(key.lower())
                if isinstance(suffix, pyo.Suffix) and suffix.import_enabled():
                    suffix[symbols.getObject(label)] = number


class Kernel:
    def __init__(self, block: Any) -> None:
        for component in block.components(ISOS, active=True):
            raise ValueError(f"orbx cannot solve a model with the special ordered set {component.name}")
        self._block = block
        self.constraints = list(block.components(IConstraint, active=True))
        self.objectives = list(block.components(IObjective, active=True))

    def forget(self) -> None:
        """Drops the suffixes of an earlier solve."""
        for suffix in import_suffix_generator(self._block):
            if suffix.storage_key in _FILLED:
                suffix.clear()

    def load(self, results: Any) -> None:
        self._block.load_solution(results.solution(0))


def block_of(model: Any) -> Environ | Kernel:
    if not isinstance(model, BlockData | IBlock):
        raise ValueError(f"orbx solves a model or a block of Pyomo's, and not a {type(model).__name__}")
    if not model.active:
        raise ValueError(f"orbx cannot solve {model.name}, which is deactivated")
    return Environ(model) if isinstance(model, BlockData) else Kernel(model)
