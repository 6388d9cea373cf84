"""How far a float may lie from the number that was meant, and which simple number that was.

Only a long decimal bears the marks of rounding. Whole numbers, fractions and short decimals are
taken as they are.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np


def to_decimal(value: Fraction, digits: int) -> Decimal:
    """Round to `digits` significant digits, without trailing zeros."""
    context = Context(digits)
    return context.divide(value.numerator, value.denominator).normalize(context)


@dataclass(frozen=True)
class Precision:
    """A type of float. A decimal of over `short_digits` digits may be off by `relative_error`."""

    short_digits: int
    relative_error: Fraction

    def is_long(self, value: Fraction) -> bool:
        bottom = value.denominator
        is_decimal = bottom > 1 and pow(10, bottom.bit_length(), bottom) == 0
        return is_decimal and to_decimal(value, self.short_digits) != value

    def error(self, value: Fraction, largest: Fraction) -> Fraction:
        """Bound the rounding error of a value in a column whose largest magnitude is `largest`.

        The result of a subtraction, as in 1 - 0.8 - 0.2, carries the error of the larger numbers.
        It can be recognised by the zero bits at the end of its float.
        """
        if not self.is_long(value):
            return Fraction(0)
        error = self.relative_error * abs(value)
        if not 1e-300 < abs(value) < 1:
            return error
        last_bit = Fraction(1, float(value).as_integer_ratio()[1])
        return max(error, min(8 * last_bit, self.relative_error * largest))


DOUBLE = Precision(12, Fraction(1, 2**47))
"""Enough for a few operations, and for being saved with 15 digits, as spreadsheets and R do."""

SINGLE = Precision(5, Fraction(1, 2**21))


def precision_of(cells: Sequence[Any]) -> Precision | None:
    """Return the coarsest type of float among the cells. Text may be a printed float."""
    types = set(map(type, cells))
    if np.float32 in types:
        return SINGLE
    return DOUBLE if any(issubclass(t, float | Decimal | str) for t in types) else None


def snapped(values: Sequence[Fraction], precision: Precision) -> list[Fraction]:
    """Return each value as the simplest fraction within its rounding error.

    Every number has some fraction nearby, so a value changes only if the fraction is too simple and
    too close to be a coincidence. Random floats then stay, and keep a small common denominator.
    """
    largest = max(map(abs, values), default=Fraction(0))
    seldom = min(0.01, 10 / (len(values) + 1))

    def snap(value: Fraction) -> Fraction:
        error = precision.error(value, largest)
        if not error:
            return value
        if abs(value) <= error:
            return Fraction(0)
        # The chance of a coincidence is the distance times the density of fractions as simple.
        fraction = _first_convergent(value, error)
        decimal = to_decimal(value, precision.short_digits)
        chance = max(abs(fraction - value), error / 128) * fraction.denominator**2
        distance = abs(Fraction(decimal) - value)
        decimal_chance = distance / Fraction(10) ** int(decimal.as_tuple().exponent)
        if distance <= error and decimal_chance < chance:
            fraction, chance = Fraction(decimal), decimal_chance
        return fraction if chance < seldom else value

    return list(map(snap, values))


def _first_convergent(value: Fraction, error: Fraction) -> Fraction:
    """Return the first convergent of the value's continued fraction within `error` of it."""
    top, bottom = value.as_integer_ratio()
    p, q, earlier_p, earlier_q = 1, 0, 0, 1
    while bottom * error.denominator > error.numerator * q * value.denominator:
        whole, top, bottom = top // bottom, bottom, top % bottom
        p, q, earlier_p, earlier_q = whole * p + earlier_p, whole * q + earlier_q, p, q
    return Fraction(p, q)


def differ_by_noise(numerators: Sequence[int], denominator: int, precision: Precision) -> bool:
    """Return whether two neighbours among these rising values are the same but for rounding."""
    widest = max(-numerators[0], numerators[-1])
    largest, reach = Fraction(widest, denominator), int(2 * precision.relative_error * widest)
    for low, high in pairwise(numerators):
        if 0 < high - low <= reach:
            a, b = Fraction(low, denominator), Fraction(high, denominator)
            if b - a <= precision.error(a, largest) + precision.error(b, largest):
                return True
    return False
