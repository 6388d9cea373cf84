"""Short exact vectors, as tuples."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from arrangement.support.exact.numbers import common_denominator

Vector = tuple[int, ...]


Point = tuple[Fraction, ...]


def reduced(vector: Sequence[int]) -> Vector:
    """The integers divided by their greatest common divisor."""
    divisor = math.gcd(*vector) or 1
    return tuple(part // divisor for part in vector)


def direction(values: Iterable[Fraction | int]) -> Vector:
    """The smallest integer vector that is a positive multiple of `values`."""
    return reduced(common_denominator([(v.numerator, v.denominator) for v in values])[0])


def normalized(vector: Sequence[Fraction | int]) -> Point:
    """The multiple of `vector` that sums to 1."""
    total = sum(vector)
    return tuple(Fraction(part, total) for part in vector)


def mean(points: Sequence[Point]) -> Point:
    return tuple(Fraction(sum(parts), len(points)) for parts in zip(*points))


def dot(left: Iterable[Any], right: Iterable[Any]) -> Any:
    return sum(map(operator.mul, left, right))


def negated(vector: Vector) -> Vector:
    return tuple(-part for part in vector)
