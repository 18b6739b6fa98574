"""Pyomo's expressions as sums of terms, with nothing lost where constants cancel.

Pyomo itself would add in floats, in which 10000000.1 + 20000000.2 - 30000000.3 is -3.7e-9. A side or a coefficient of
that size is no zero to the certificate, as the numbers that it came from are gone.
"""

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import pyomo.environ as pyo
from pyomo.common.numeric_types import native_numeric_types
from pyomo.core import expr as nodes
from pyomo.core.expr.visitor import identify_variables
from pyomo.repn import generate_standard_repn

from . import _fractions
from ._arrays import Real

# What a float may be off by, relative to its size. The certificate allows as much for rounding.
_ROUNDING = 4 * sys.float_info.epsilon
# A sum that is this many times smaller than its addends has lost digits.
_CANCELLED = 16


class NotLinear(Exception):
    """An expression is not linear in the variables that are not fixed."""


@dataclass
class Sum:
    """The addends of each column's coefficient, and those of the constant, in which the fixed variables are."""

    terms: dict[int, list[Real]] = field(default_factory=dict)
    constants: list[Real] = field(default_factory=list)


def _is_fixed(node: Any) -> bool:
    return type(node) in native_numeric_types or bool(node.is_fixed())


def _without_noise(total: Fraction, addends: list[Real]) -> Fraction:
    """Floats of over 15 digits have been computed. Where they cancel, what their rounding left is dropped."""
    inexact = [addend for addend in addends if isinstance(addend, float) and not addend.is_integer()]
    size = math.fsum(map(math.fabs, inexact))
    if _CANCELLED * math.fabs(total) >= size or all(float(f"{addend:.15g}") == addend for addend in inexact):
        return total
    shorter = round(total, -math.ceil(math.log10(2 * _ROUNDING) + math.log10(size)))
    return shorter if abs(shorter - total) <= _ROUNDING * size else total


class Reader:
    """Reads the expressions of one model, and numbers their variables. For an exact solve it computes in fractions."""

    def __init__(self, is_exact: bool) -> None:
        self.is_exact = is_exact
        self.variables: list[Any] = []
        self._columns: dict[int, int] = {}

    def total(self, addends: Iterable[Real]) -> Real:
        """Their sum as decimals."""
        counted = [addend for addend in addends if addend]
        if len(counted) < 2 or not all(map(math.isfinite, counted)):
            return sum(counted)
        if all(addend % 1 == 0 and math.fabs(addend) < 1e15 for addend in counted):
            return sum(map(int, counted))
        total = sum(map(_fractions.of, counted), Fraction())
        return total if self.is_exact else float(_without_noise(total, counted))

    def value(self, fixed: Any) -> Real:
        """That of an expression with no variable that is free to move."""
        return self._number(fixed) if type(fixed) in native_numeric_types else self.total(self.read(fixed).constants)

    def read(self, expression: Any) -> Sum:
        found = Sum()
        waiting: list[tuple[Real, Any]] = [(1, expression)]
        while waiting:
            factor, node = waiting.pop()
            if type(node) in native_numeric_types:
                found.constants.append(factor * self._number(node))
            elif node.is_expression_type():
                waiting.extend(self._parts(factor, node))
            elif node.is_variable_type() and not node.fixed:
                found.terms.setdefault(self._column(node), []).append(factor)
            else:
                found.constants.append(factor * self._number(pyo.value(node)))
        return found

    def _number(self, number: Any) -> Real:
        if type(number) is int:
            return number
        return _fractions.of(number) if self.is_exact and math.isfinite(number) else float(number)

    def _column(self, variable: Any) -> int:
        column = self._columns.setdefault(id(variable), len(self.variables))
        if column == len(self.variables):
            self.variables.append(variable)
        return column

    def _parts(self, factor: Real, node: Any) -> list[tuple[Real, Any]]:
        """Simpler expressions with their factors, the last one first, which add up to `factor * node`."""
        args = node.args
        if isinstance(node, nodes.ProductExpression):
            for fixed, other in (args, args[::-1]):
                if _is_fixed(fixed):
                    factor *= self.value(fixed)
                    return [(factor, other)] if factor else self._unused(other)
        elif isinstance(node, nodes.SumExpression) or node.is_named_expression_type():
            return [(factor, arg) for arg in reversed(args)]
        elif isinstance(node, nodes.NegationExpression):
            return [(-factor, args[0])]
        elif isinstance(node, nodes.DivisionExpression) and _is_fixed(args[1]):
            return [((Fraction(factor) if self.is_exact else factor) / self.value(args[1]), args[0])]
        elif isinstance(node, nodes.MaxExpression | nodes.MinExpression) and all(map(_is_fixed, args)):
            extreme = max if isinstance(node, nodes.MaxExpression) else min
            return [(factor * extreme(map(self.value, args)), 1)]
        elif isinstance(node, nodes.Expr_ifExpression) and _is_fixed(args[0]):
            return self._unused(node) + [(factor, args[1] if pyo.value(args[0]) else args[2])]
        form = generate_standard_repn(node, quadratic=False)
        if not form.is_linear():
            raise NotLinear
        terms = [*zip(form.linear_coefs, form.linear_vars, strict=True), (form.constant, 1)]
        return self._unused(node) + [(factor * self._number(number), part) for number, part in terms]

    def _unused(self, node: Any) -> list[tuple[Real, Any]]:
        """A variable whose coefficient is 0 needs a value all the same."""
        return [(0, variable) for variable in identify_variables(node, include_fixed=False)]
