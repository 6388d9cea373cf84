"""The standard deviation, which is seldom a fraction, as one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Context
from fractions import Fraction

DIGITS = 15


def standard_deviation(values: Sequence[int]) -> Fraction:
    """That of the whole population: exact if it is rational, and otherwise to `DIGITS` digits.

    Only the root of what is left without small square factors is rounded. So a change of unit
    changes no z-score, and two deviations in a simple ratio keep that ratio.

    >>> standard_deviation([1, 3]), standard_deviation([0, 3, 9]) / standard_deviation([0, 1, 3])
    (Fraction(1, 1), Fraction(3, 1))
    """
    count, step = len(values), math.gcd(*(value - values[0] for value in values)) or 1
    square = (count * sum(value * value for value in values) - sum(values) ** 2) // step**2
    if math.isqrt(square) ** 2 == square:
        return Fraction(step * math.isqrt(square), count)
    for factor in range(2, 1000):
        while square % factor**2 == 0:
            square, step = square // factor**2, step * factor
    # Scores are divided by it, so it is the reciprocal that should be a short decimal.
    reciprocal = Context(DIGITS).divide(1, Context(2 * DIGITS).sqrt(square))
    return Fraction(step, count) / Fraction(reciprocal)
