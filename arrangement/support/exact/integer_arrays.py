"""Integer arrays that never overflow.

An integer array is int64 while its values are known to fit, and holds Python integers
(dtype object) otherwise. `widen` is the one place that chooses.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from arrangement.support.exact.vectors import Vector, reduced

Array = NDArray[Any]


def bits(integers: Array) -> int:
    """The bit length of the largest magnitude."""
    return int(np.abs(integers).max()).bit_length() if integers.size else 0


def widen(integers: Array, result_bits: int) -> Array:
    """The array in the narrowest type that holds results below `2**result_bits`."""
    return integers.astype(np.int64 if result_bits <= 62 else object, copy=False)


def integer_array(values: object) -> Array:
    array = np.array(values, dtype=object)
    return widen(array, bits(array))


def product(left: Array, right: Array) -> Array:
    """The exact matrix product."""
    needed = bits(left) + bits(right) + left.shape[-1].bit_length()
    return widen(left, needed) @ widen(right, needed)


def row_dots(left: Array, right: Array) -> Array:
    """The exact dot product of each row of `left` with the same row of `right`."""
    needed = bits(left) + bits(right) + left.shape[-1].bit_length()
    return (widen(left, needed) * widen(right, needed)).sum(axis=-1)


def scaled(rows: Array, factors: Sequence[int]) -> Array:
    """Each column times its factor, once the factors' common divisor is taken out."""
    multipliers = integer_array(reduced(factors))
    needed = bits(rows) + bits(multipliers) + len(factors).bit_length()
    return widen(rows, needed) * widen(multipliers, needed)


def divided(rows: Array, divisors: Sequence[int]) -> Array:
    """Each column over its divisor, all times one positive number that keeps them whole."""
    common = math.lcm(*divisors)
    return scaled(rows, [common // divisor for divisor in divisors])


def signs(integers: Array) -> Array:
    return (integers > 0).astype(np.int8) - (integers < 0)


def quotients(top: Array, bottom: Array) -> Array:
    """Correctly rounded quotients, which therefore never reverse the order of two fractions."""
    if top.dtype != object and bottom.dtype != object and max(bits(top), bits(bottom)) <= 53:
        return top / bottom
    return (top.astype(object) / bottom.astype(object)).astype(float)


def unit_rows(rows: Array) -> Array:
    """Each row over its largest magnitude, correctly rounded."""
    return quotients(rows, np.maximum(np.abs(rows).max(axis=1, keepdims=True), 1))


def unit_sums(rows: Array) -> Array:
    """Each row over its sum, correctly rounded."""
    wide = widen(rows, bits(rows) + rows.shape[1].bit_length())
    return quotients(rows, wide.sum(axis=1, keepdims=True))


def fraction_keys(top: Array, bottom: Array) -> Array:
    """Integers that order and tie as the fractions `top / bottom` do, whose bottoms are positive.

    Different fractions with denominators up to d differ by at least 1 / d**2.
    """
    return (top.astype(object) << 2 * bits(bottom)) // bottom.astype(object)


def dense_ranks(keys: Array) -> Array:
    """Ranks from 0 with no gaps. Python integers sort quickly if they are nearly in order."""
    order = np.argsort(keys, kind="stable" if keys.dtype == object else None)
    ranks = np.zeros(len(keys), np.int64)
    ranks[order[1:]] = np.cumsum(keys[order[1:]] != keys[order[:-1]])
    return ranks


def fraction_ranks(top: Array, bottom: Array) -> Array:
    """Dense ranks, from 0, of the fractions `top / bottom`, which lie in [0, 1]."""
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
    """The index of each distinct row's first occurrence, and each row's number among them."""
    if integers.dtype == object or len(integers) < 64:
        seen: dict[Vector, int] = {}
        numbers = [seen.setdefault(tuple(row), len(seen)) for row in integers.tolist()]
        inverse = np.array(numbers, dtype=np.intp)
        return np.unique(inverse, return_index=True)[1], inverse
    order = np.lexsort(integers.T)
    new = np.append(True, (integers[order[1:]] != integers[order[:-1]]).any(axis=1))
    first, inverse = np.sort(order[new]), np.empty(len(order), np.intp)
    inverse[order] = np.searchsorted(first, order[new])[np.cumsum(new) - 1]
    return first, inverse


def with_fractions(integers: Array) -> Array:
    return np.frompyfunc(Fraction, 1, 1)(integers.astype(object))
