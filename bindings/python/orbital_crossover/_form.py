"""Holzbaur's incremental solved form."""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, NoReturn, TypeAlias, TypeVar

from . import _fractions, _native
from ._basis import Basis, codes_of
from ._model import Model, handle_of
from ._native import Cancel, Constraint, Unsatisfiable, Variable

Number: TypeAlias = float | Fraction
Expression: TypeAlias = Mapping[Variable, Number]
Relation: TypeAlias = Literal["<", "<=", "==", "!=", ">=", ">"]
_Handle = TypeVar("_Handle", Variable, Constraint)


class Extremum(NamedTuple):
    """An infimum or a supremum. A strict inequality or a disequation can keep it from being attained."""

    value: Number
    is_attained: bool


class Projection(NamedTuple):
    """What the constraints say of some variables. It is not exact only if a disequation had to be left out."""

    constraints: list[tuple[dict[Variable, Number], Relation, Number]]
    is_exact: bool


@dataclass(frozen=True, eq=False)
class Checkpoint:
    """A solved form as it once was."""

    _state: object
    _maximizes: bool
    _exact: bool


def _double(number: Any) -> float:
    try:
        return math.fsum((number,))
    except (TypeError, OverflowError):
        raise ValueError(f"a {type(number).__name__} is given that no float can hold") from None


class SolvedForm:
    """A satisfiable system of linear constraints, which takes one at a time and tells at once whether it can hold.

    With `exact=True` it takes int and Fraction, gives Fraction, and has no tolerance. Otherwise it works in floats.
    Either gives infinity as a float. It starts empty, or from a model and a basis. `time_limit` holds for each call, and
    raises `LimitError`. It is for one thread at a time: a call from another, meanwhile, raises RuntimeError.

    >>> form = SolvedForm(exact=True)
    >>> x = form.add_variable()
    >>> form.add({x: 3}, ">=", 1), form.add({x: 1}, "<", 0), form.minimize({x: 1})
    (True, False, Fraction(1, 3))
    """

    def __init__(
        self,
        model: Model | None = None,
        basis: Basis | None = None,
        *,
        exact: bool = False,
        tolerance: float | None = None,
        time_limit: float | None = None,
        cancel: Cancel | None = None,
    ) -> None:
        if (model is None) != (basis is None):
            raise ValueError("give a model together with a basis, or neither")
        start = None if model is None or basis is None else (handle_of(model), codes_of(basis))
        settings = {"tolerance": tolerance, "time_limit": time_limit, "cancel": cancel}
        self._handle = (_native.Rationals if exact else _native.Doubles)(start, settings)
        self._in: Callable[[Any], Any] = _fractions.spell if exact else _double
        self._out: Callable[[Any], Number] = _fractions.read if exact else float
        self._exact, self._maximizes = bool(exact), model is not None and model.sense == "max"

    def _terms(self, expression: Expression) -> list[tuple[Variable, Any]]:
        if not all(isinstance(variable, Variable) for variable in expression):
            raise ValueError("the keys of an expression must be variables, from add_variable")
        return [(variable, self._in(number)) for variable, number in expression.items()]

    def _statement(self, expression: Expression, relation: Relation, number: Number) -> tuple[Any, ...]:
        return self._terms(expression), relation, self._in(number)

    def _ends(self, lower: Number | None, upper: Number | None) -> tuple[Any, Any]:
        return (
            None if lower is None or lower == -math.inf else self._in(lower),
            None if upper is None or upper == math.inf else self._in(upper),
        )

    def _sum(self, terms: Iterable[tuple[Any, Any]]) -> dict[Any, Number]:
        return {key: self._out(number) for key, number in terms}

    def _extended(self, number: Any, rises: bool) -> Number:
        return self._out(number) if number is not None else math.inf if rises else -math.inf

    def _optimize(self, expression: Expression, rises: bool) -> Number:
        optimum = self._handle.optimize(self._terms(expression), rises)
        self._maximizes = rises
        return self._extended(optimum, rises)

    def _extremum(self, expression: Expression, rises: bool) -> Extremum:
        value, is_attained = self._handle.extremum(self._terms(expression), rises) or (None, False)
        return Extremum(self._extended(value, rises), is_attained)

    @property
    def variables(self) -> int:
        """The number of variables."""
        return self._handle.counts()[0]

    @property
    def rows(self) -> int:
        """The number of constraints that needed a row, rather than a bound."""
        return self._handle.counts()[1]

    @property
    def pivots(self) -> int:
        """Those that the form has made. Queries take theirs back."""
        return self._handle.counts()[2]

    def add_variable(self) -> Variable:
        """Adds a variable with no bounds."""
        return self._handle.add_variable()

    def variable(self, index: int) -> Variable:
        """The variable with this index: in a form of a model, that column."""
        return _found("variable", index, self._handle.variable)

    def constraint(self, index: int) -> Constraint:
        """The constraint that was taken as this one, counted from 0: in a form of a model, that row."""
        return _found("constraint", index, self._handle.constraint)

    def add(self, expression: Expression, relation: Relation, number: Number) -> bool:
        """Adds a constraint, and returns True; or, if it cannot hold, changes nothing and returns False."""
        try:
            self.require(expression, relation, number)
        except Unsatisfiable:
            return False
        return True

    def require(self, expression: Expression, relation: Relation, number: Number) -> Constraint:
        """As `add`, but it returns the constraint, or raises `Unsatisfiable`."""
        return self._handle.add(self._statement(expression, relation, number))

    def conflict(self, expression: Expression, relation: Relation, number: Number) -> list[Constraint] | None:
        """The constraints for which `add` would refuse this one, of which none can be left out; None if it would not."""
        return self._handle.conflict(self._statement(expression, relation, number))

    def entails(self, expression: Expression, relation: Relation, number: Number) -> bool:
        """Whether every solution satisfies this."""
        return self._handle.entails(self._statement(expression, relation, number))

    def minimize(self, expression: Expression) -> Number:
        """Makes an expression the objective, moves to its infimum, and returns that."""
        return self._optimize(expression, False)

    def maximize(self, expression: Expression) -> Number:
        """Likewise for its supremum."""
        return self._optimize(expression, True)

    def resolve(self) -> Number:
        """Optimises the objective again. After edits that no point satisfies it raises `Unsatisfiable`."""
        return self._extended(self._handle.resolve(), self._maximizes)

    def infimum(self, expression: Expression) -> Extremum:
        """The greatest number that an expression is never below. The form stays where it is."""
        return self._extremum(expression, False)

    def supremum(self, expression: Expression) -> Extremum:
        """Likewise the least that it is never above."""
        return self._extremum(expression, True)

    def fixed(self) -> dict[Variable, Number]:
        """All the variables that the constraints fix, with their values."""
        return self._sum(self._handle.fixed())

    def fixed_value(self, expression: Expression) -> Number | None:
        """The value of an expression, if it is the same in every solution."""
        value = self._handle.fixed_value(self._terms(expression))
        return None if value is None else self._out(value)

    def witness(self) -> list[Number]:
        """A value for each variable, by index, that satisfies the strict inequalities and the disequations too."""
        return list(map(self._out, self._handle.witness()))

    def project(self, variables: Iterable[Variable]) -> Projection:
        """The constraints with all other variables eliminated. Their number can grow exponentially."""
        statements, is_exact = self._handle.project(list(variables))
        return Projection([(self._sum(terms), sign, self._out(side)) for terms, sign, side in statements], is_exact)

    def checkpoint(self) -> Checkpoint:
        """The form as it is now, in constant time."""
        return Checkpoint(self._handle.checkpoint(), self._maximizes, self._exact)

    def rollback(self, checkpoint: Checkpoint) -> None:
        """Returns to a checkpoint, earlier or later."""
        if checkpoint._exact != self._exact:
            raise ValueError("the checkpoint is one of a form in other numbers")
        self._handle.rollback(checkpoint._state)
        self._maximizes = checkpoint._maximizes

    def value(self, variable: Variable) -> Number:
        """A variable's value at the current basis, which may lie on a strict inequality."""
        return self._out(self._handle.value(variable))

    def values(self) -> list[Number]:
        """That of every variable, by index."""
        return list(map(self._out, self._handle.values()))

    def bounds(self, variable: Variable) -> tuple[Number, Number]:
        """A variable's bounds, with the constraints that became bounds on it."""
        lower, upper = self._handle.bounds(variable)
        return self._extended(lower, False), self._extended(upper, True)

    def express(self, expression: Expression) -> dict[Variable | Constraint, Number]:
        """An expression in terms of what is nonbasic. A constraint stands for the value of its own expression."""
        return self._sum(self._handle.express(self._terms(expression)))

    def dual(self, constraint: Constraint) -> Number:
        """The rate at which the objective changes with a constraint's number."""
        return self._out(self._handle.dual(constraint))

    def reduced_cost(self, variable: Variable) -> Number:
        """A variable's reduced cost at the current basis."""
        return self._out(self._handle.reduced_cost(variable))

    def set_bounds(self, variable: Variable, lower: Number | None, upper: Number | None) -> None:
        """Replaces a variable's bounds. Like the other edits it checks nothing, which is left to `resolve`."""
        self._handle.set_bounds(variable, self._ends(lower, upper))

    def add_row(self, expression: Expression, lower: Number | None = None, upper: Number | None = None) -> Constraint:
        """Adds a row, such as a cut, whether or not the values satisfy it."""
        return self._handle.add_row(self._terms(expression), self._ends(lower, upper))

    def remove(self, constraint: Constraint) -> None:
        """Removes a constraint."""
        self._handle.remove(constraint)

    def basis(self) -> Basis:
        """A status for each variable, and one for each row that the form has ever made."""
        return Basis._of(self._handle.basis())

    def load_basis(self, basis: Basis) -> None:
        """Moves to any basis. Newer rows are basic, and one that is singular is repaired."""
        self._handle.load_basis(codes_of(basis))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a SolvedForm cannot be copied or pickled: see checkpoint")

    def __repr__(self) -> str:
        return f"<SolvedForm: {'exact, ' if self._exact else ''}{self.variables} variables, {self.rows} rows>"


def _found(what: str, index: int, find: Callable[[int], _Handle | None]) -> _Handle:
    found = find(index) if 0 <= operator.index(index) <= sys.maxsize else None
    if found is None:
        raise ValueError(f"the form has no {what} {index}")
    return found
