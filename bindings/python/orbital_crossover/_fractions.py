"""Fractions to and from the text `p/q`. Decimal spares them the limit that `int` sets on the digits of a text."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction

# The limit on the exponent of a number that is read exactly.
_MOST_DIGITS = 10_000


def of(number: object) -> Fraction:
    """A float is its shortest decimal, as in an exact solve."""
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if not isinstance(number, Decimal):
        return Fraction(Decimal(repr(float(number))))  # type: ignore[arg-type]
    if number and abs(number.adjusted()) > _MOST_DIGITS:
        raise ValueError(f"{number} is past the limit of {_MOST_DIGITS} digits for exact arithmetic")
    return Fraction(number)


def read(text: str) -> Fraction:
    numerator, denominator = text.split("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator)))


def read_any(text: str | None) -> Fraction | None:
    return None if text is None else read(text)


def spell(number: object) -> str:
    """A float is its shortest decimal, as in an exact solve."""
    if isinstance(number, numbers.Rational):
        return f"{Decimal(int(number.numerator))}/{Decimal(int(number.denominator))}"
    if isinstance(number, Decimal) or (isinstance(number, numbers.Real) and math.isfinite(number)):
        return str(number)
    raise ValueError(f"{number!r} is not a finite number")
