"""Exact arithmetic: numbers, short vectors, and integer arrays that never overflow.

An integer array is int64 while its values are known to fit, and holds Python integers (dtype
object) otherwise. `widen` is the one place that chooses.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Sequence
from decimal import MAX_PREC, Context, Decimal, InvalidOperation, localcontext
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from arrangement.errors import InputError, quoted

Vector = tuple[int, ...]
Point = tuple[Fraction, ...]
Array = NDArray[Any]

MAX_EXPONENT = 10_000
"""A few characters such as 1e999999999 would otherwise ask for gigabytes."""


def ratio(value: object) -> tuple[int, int]:
    """Return a number's numerator and denominator. A float means the shortest decimal for it."""
    if isinstance(value, int):
        return int(value), 1
    if not isinstance(value, Decimal):
        if isinstance(value, float | np.floating):
            value = Decimal(str(value))
        elif isinstance(value, np.integer | np.bool_):
            return int(value), 1
        elif isinstance(value, Rational):
            return int(value.numerator), int(value.denominator)
        elif isinstance(value, str):
            return _text_ratio(value)
        else:
            raise InputError(f"{quoted(value)} is not a number")
    if not value.is_finite():
        raise InputError(f"{value} is not a finite number")
    if abs(value.adjusted()) > MAX_EXPONENT:
        raise InputError(f"the exponent of {value:.3g} is beyond ±{MAX_EXPONENT:,}")
    return value.as_integer_ratio()


def _text_ratio(text: str) -> tuple[int, int]:
    top, slash, bottom = text.partition("/")
    try:
        number = Fraction(*ratio(Decimal(top))) / Fraction(*ratio(Decimal(bottom if slash else 1)))
    except (InvalidOperation, ZeroDivisionError):
        raise InputError(f"{quoted(text)} is not a number") from None
    return number.numerator, number.denominator


def fraction(value: object, what: str) -> Fraction:
    """Convert `value` to an exact fraction; `what` names it in the error."""
    try:
        return Fraction(*ratio(value))
    except InputError as error:
        raise InputError(f"{what}: {error}. Give a finite number.") from None


def whole_number(value: object, what: str, least: int = 1) -> int:
    """Convert `value` to an int of at least `least`; `what` names it in the error."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {quoted(value)}.")
    return int(value)


def fraction_text(value: Fraction | int) -> str:
    """Return the number as text, even past the 4,300 digits at which `str` refuses."""
    top, bottom = (f"{Decimal(part):f}" for part in (value.numerator, value.denominator))
    return top if bottom == "1" else f"{top}/{bottom}"


def common_denominator(ratios: Sequence[tuple[int, int]]) -> tuple[list[int], int]:
    """Return the numerators over the least common denominator, and that denominator."""
    denominators = {bottom for _, bottom in ratios}
    common = math.lcm(*denominators)
    factor = {bottom: common // bottom for bottom in denominators}
    return [top * factor[bottom] for top, bottom in ratios], common


def decimal_numerators(values: Sequence[Any]) -> tuple[list[int], int] | None:
    """Return the numerators over a common power of ten, and that power.

    This is a fast path for finite ints, floats and Decimals. For other values it returns None.
    """
    types = set(map(type, values))
    if types == {int}:
        return list(values), 1
    if not values or not types <= {int, float, Decimal}:
        return None
    if types != {Decimal}:
        values = [Decimal(repr(value) if type(value) is float else value) for value in values]
    if not all(map(Decimal.is_finite, values)):
        return None
    if max(map(abs, map(Decimal.adjusted, values))) > MAX_EXPONENT:
        return None
    with localcontext(Context(prec=MAX_PREC)):  # so that nothing is rounded
        # A sum has as many decimal places as its finest term.
        decimals = -int(sum(values, Decimal(0)).as_tuple().exponent)
        return list(map(int, map(Decimal(f"1e{decimals}").__mul__, values))), 10**decimals


def total(values: Iterable[Fraction]) -> Fraction:
    """Sum fractions in pairs, so that most additions see small denominators."""
    terms = list(values) or [Fraction(0)]
    while len(terms) > 1:
        odd_one = terms[-1:] if len(terms) % 2 else []
        terms = [a + b for a, b in zip(terms[::2], terms[1::2])] + odd_one
    return terms[0]


def square_root(value: Fraction) -> float:
    """Return the root as a float, even if `value` itself is too small for one."""
    half = (value.denominator.bit_length() - value.numerator.bit_length()) // 2
    return math.ldexp(math.sqrt(value * Fraction(4) ** half), -half)


def reduced(vector: Sequence[int]) -> Vector:
    """Divide the integers by their greatest common divisor."""
    divisor = math.gcd(*vector)
    return tuple([part // divisor for part in vector] if divisor > 1 else vector)


def direction(values: Iterable[Fraction | int]) -> Vector:
    """Return the smallest integer vector that is a positive multiple of `values`."""
    return reduced(common_denominator([(v.numerator, v.denominator) for v in values])[0])


def normalized(vector: Sequence[Fraction | int]) -> Point:
    """Return the multiple of `vector` that sums to 1."""
    total = sum(vector)
    return tuple(Fraction(part, total) for part in vector)


def mean(points: Sequence[Point]) -> Point:
    return tuple(Fraction(sum(parts), len(points)) for parts in zip(*points))


def dot(left: Iterable[Any], right: Iterable[Any]) -> Any:
    return sum(map(operator.mul, left, right))


def negated(vector: Vector) -> Vector:
    return tuple(-part for part in vector)


def bits(integers: Array) -> int:
    """Return the bit length of the largest magnitude."""
    if 0 < integers.size < 4096:  # `max` and `min` are several times slower to start
        greatest, least = integers.item(integers.argmax()), integers.item(integers.argmin())
    else:
        greatest, least = integers.max(initial=0), integers.min(initial=0)
    return max(int(greatest), -int(least)).bit_length()


def widen(integers: Array, result_bits: int) -> Array:
    """Return the array as int64 if results below `2**result_bits` fit, else as Python integers."""
    return integers.astype(np.int64 if result_bits <= 62 else object, copy=False)


def integer_array(values: object) -> Array:
    array = np.array(values, dtype=object)
    return widen(array, bits(array))


def product(left: Array, right: Array) -> Array:
    """Return the exact matrix product."""
    needed = bits(left) + bits(right) + left.shape[-1].bit_length()
    return widen(left, needed) @ widen(right, needed)


def row_dots(left: Array, right: Array) -> Array:
    """Return the exact dot product of each row of `left` with the same row of `right`."""
    needed = bits(left) + bits(right) + left.shape[-1].bit_length()
    return np.einsum("...j,...j->...", widen(left, needed), widen(right, needed))


def scaled(rows: Array, factors: Sequence[int]) -> Array:
    """Multiply each column by its factor, once the factors' common divisor is taken out."""
    multipliers = integer_array(reduced(factors))
    needed = bits(rows) + bits(multipliers) + len(factors).bit_length()
    return widen(rows, needed) * widen(multipliers, needed)


def divided(rows: Array, divisors: Sequence[int]) -> Array:
    """Divide each column by its divisor, and scale them all by one number to keep them whole."""
    common = math.lcm(*divisors)
    return scaled(rows, [common // divisor for divisor in divisors])


def signs(integers: Array) -> Array:
    return (integers > 0).astype(np.int8) - (integers < 0)


def quotients(top: Array, bottom: Array) -> Array:
    """Divide into correctly rounded floats, which never reverse the order of two fractions."""
    if top.dtype != object and bottom.dtype != object and max(bits(top), bits(bottom)) <= 53:
        return top / bottom
    return (top.astype(object) / bottom.astype(object)).astype(float)


def unit_rows(rows: Array) -> Array:
    """Divide each row by its largest magnitude, into correctly rounded floats."""
    return quotients(rows, np.maximum(np.abs(rows).max(axis=1, keepdims=True), 1))


def unit_sums(rows: Array) -> Array:
    """Divide each row by its sum, into correctly rounded floats."""
    wide = widen(rows, bits(rows) + rows.shape[1].bit_length())
    return quotients(rows, wide.sum(axis=1, keepdims=True))


def fraction_keys(top: Array, bottom: Array) -> Array:
    """Return integers that order and tie as the fractions `top / bottom` do, for `bottom` > 0.

    Different fractions with denominators up to d differ by at least 1 / d**2.
    """
    return (top.astype(object) << 2 * bits(bottom)) // bottom.astype(object)


def dense_ranks(keys: Array) -> Array:
    """Rank the keys from 0, with no gaps. Python integers sort quickly if nearly in order."""
    order = np.argsort(keys, kind="stable" if keys.dtype == object else None)
    ranks = np.zeros(len(keys), np.int64)
    ranks[order[1:]] = np.cumsum(keys[order[1:]] != keys[order[:-1]])
    return ranks


def fraction_ranks(top: Array, bottom: Array) -> Array:
    """Rank the fractions `top / bottom`, which lie in [0, 1], exactly: from 0, with no gaps."""
    ranks = dense_ranks(quotients(top, bottom))
    if 2 * bits(bottom) <= 52:  # then different fractions round to different floats
        return ranks
    tied = np.flatnonzero(np.bincount(ranks)[ranks] > 1)
    if not len(tied):
        return ranks
    tied = tied[np.argsort(ranks[tied])]
    ranks *= len(tied)
    ranks[tied] += dense_ranks(fraction_keys(top[tied], bottom[tied]))
    return dense_ranks(ranks)


def distinct_rows(integers: Array) -> tuple[Array, Array]:
    """Return the first index of each distinct row, and for every row which of those it equals."""
    if integers.dtype == object or len(integers) < 64:
        seen: dict[Vector, int] = {}
        numbers = [seen.setdefault(tuple(row), len(seen)) for row in integers.tolist()]
        inverse = np.array(numbers, dtype=np.intp)
        return np.unique(inverse, return_index=True)[1], inverse
    order = np.lexsort(integers.T)
    new = np.append(True, (integers[order[1:]] != integers[order[:-1]]).any(axis=1))
    first = np.sort(order[new])
    inverse = np.empty(len(order), np.intp)
    inverse[order] = np.searchsorted(first, order[new])[np.cumsum(new) - 1]
    return first, inverse


def with_fractions(integers: Array) -> Array:
    """Convert integers to an array of `Fraction`s."""
    return np.frompyfunc(Fraction, 1, 1)(integers.astype(object))
