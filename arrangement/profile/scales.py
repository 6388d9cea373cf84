"""The rules that take values to scores: value functions, logarithms and reciprocal ranks."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from arrangement.errors import InputError, quoted
from arrangement.profile.by_criterion import criterion_index
from arrangement.profile.rounding import to_decimal
from arrangement.profile.table_types import is_list, python_values
from arrangement.support import exact
from arrangement.support.exact import Array, Point, common_denominator
from arrangement.support.words import number

LOG_DECIMALS = 30
RANK_OFFSET = 60
"""The customary constant of reciprocal rank fusion."""


@dataclass(frozen=True)
class ValueFunction:
    """A piecewise linear function through rising `values` and their `scores`. Smaller is better.

    The first and the last piece go on without end.
    """

    values: Point
    scores: Point

    @cached_property
    def slopes(self) -> Point:
        knots = pairwise(zip(self.values, self.scores))
        return tuple((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in knots)

    def slope(self, value: Fraction) -> Fraction:
        return self.slopes[bisect_right(self.values, value, 1, len(self.slopes)) - 1]

    def exact_scores(self, numerators: list[int], denominator: int) -> tuple[list[int], int]:
        """Return the scores of the values `numerators / denominator`, in the same form."""
        pieces = zip(self.values, self.scores, self.slopes)
        terms = [t for x, y, slope in pieces for t in (y - slope * x, slope / denominator)]
        whole, common = common_denominator([t.as_integer_ratio() for t in (*terms, *self.scores)])
        lines = list(zip(whole[: len(terms) : 2], whole[1::2]))
        knots = [math.ceil(x * denominator) for x in self.values[1:-1]]
        own_lines = (lines[bisect_right(knots, n)] for n in numerators)
        return [start + step * n for n, (start, step) in zip(numerators, own_lines)], common

    def float_scores(self, raw: Array) -> Array:
        values, scores, slopes = (
            np.array(part, float) for part in (self.values, self.scores, self.slopes)
        )
        piece = np.searchsorted(values[1:-1], raw, "right") if len(slopes) > 1 else 0
        return scores[piece] + slopes[piece] * (raw - values[piece])

    def covers(self, value: Fraction) -> bool:
        return self.values[0] <= value <= self.values[-1]

    def span(self, unit: str) -> str:
        return span_text(self.values[0], self.values[-1], unit)

    def preference(self) -> str:
        if min(self.slopes) >= 0:
            return "lower is better"
        if max(self.slopes) <= 0:
            return "higher is better"
        best = [x for x, score in zip(self.values, self.scores) if score == min(self.scores)]
        return f"best at {' and '.join(map(short_text, best))}"


@dataclass(frozen=True)
class Logarithm:
    """The score ln x where lower is better and `sign` is 1, and -ln x where it is -1."""

    sign: int

    def exact_scores(self, numerators: list[int], denominator: int) -> tuple[list[int], int]:
        """Return the scores of the positive values `numerators / denominator`, in the same form.

        The values' common divisor is taken out first, so that their unit only shifts the scores.
        """
        step = math.gcd(*numerators)
        shift = _logarithm(step) - _logarithm(denominator)
        scores = {n: self.sign * (_logarithm(n // step) + shift) for n in set(numerators)}
        return [scores[n] for n in numerators], 10**LOG_DECIMALS

    def float_scores(self, raw: Array) -> Array:
        return self.sign * np.log(raw)

    def slope(self, value: Fraction) -> Fraction:
        return self.sign / value


def _logarithm(whole: int) -> int:
    """Return ln(whole) in units of the last decimal, as a sum over its factors.

    Rounding each factor's logarithm, and not the whole, keeps equal products equal:

    >>> _logarithm(2) + _logarithm(6) == _logarithm(3) + _logarithm(4)
    True
    """
    total = 0
    for prime in _small_primes():
        while whole % prime == 0:
            whole, total = whole // prime, total + _rounded_logarithm(prime)
    return total + _rounded_logarithm(whole)


@cache
def _small_primes() -> list[int]:
    return [n for n in range(2, 1000) if all(n % d for d in range(2, math.isqrt(n) + 1))]


@lru_cache(4096)
def _rounded_logarithm(factor: int) -> int:
    """Return ln(factor) in units of the last decimal. Unlike `math.log`, it rounds correctly."""
    whole_digits = Context(10).ln(factor).adjusted() + 1
    context = Context(whole_digits + LOG_DECIMALS, ROUND_HALF_EVEN)
    return int(context.ln(factor).scaleb(LOG_DECIMALS, context))


@dataclass(frozen=True)
class ReciprocalRank:
    """The score -1 / (60 + rank). Ratings are ranked first, by `sign` times their value."""

    sign: int
    has_ranks: bool

    def float_scores(self, raw: Array) -> Array:
        """Score draws in shape (items, draws). A NaN takes no rank from another item."""
        from scipy.stats import rankdata

        keys = np.nan_to_num(self.sign * raw, nan=np.inf)
        return -1 / (RANK_OFFSET + (raw if self.has_ranks else rankdata(keys, "min", axis=0)))


Rule = ValueFunction | Logarithm | ReciprocalRank


def with_unit(numbers: str, unit: str) -> str:
    return numbers + unit if unit in ("", "%") else f"{numbers} {unit}"


def span_text(low: Fraction, high: Fraction, unit: str) -> str:
    ends = short_text(low) if low == high else f"{short_text(low)} to {short_text(high)}"
    return with_unit(ends, unit)


def observed_span(low: Fraction, high: Fraction, unit: str) -> str:
    """Write a range to four digits, or to as many as tell its two ends apart."""
    digits = 4
    while low != high and digits < 17 and to_decimal(low, digits) == to_decimal(high, digits):
        digits += 1
    ends = dict.fromkeys(number(end, digits) for end in (low, high))
    return with_unit(" to ".join(ends), unit)


def short_text(value: Fraction) -> str:
    """Write a decimal as it was typed. One that does not end, such as a third, has seven digits."""
    return number(value, 17 if to_decimal(value, 17) == value else 7)


def fixed_scales(
    given: Mapping[Any, Any] | None, criteria: Sequence[Hashable], directions: Sequence[str]
) -> list[ValueFunction | None]:
    """Check the user's `scales=`, and return each criterion's scale or None."""
    scales: list[ValueFunction | None] = [None] * len(criteria)
    if given is None:
        return scales
    if not isinstance(given, Mapping):
        raise InputError('scales= takes a dict by criterion, such as {"bleeding": (0, 0.1)}.')
    for name, scale in given.items():
        j = criterion_index(name, criteria)
        if scales[j]:
            raise InputError(f"{criteria[j]!r} has two scales. Give it one.")
        scales[j] = _fixed_scale(scale, criteria[j], directions[j] == "max")
    return scales


def _fixed_scale(given: Any, criterion: Hashable, higher_is_better: bool) -> ValueFunction:
    """Make a scale from (low, high), or from [(value, worth), ...], which has its own direction."""
    name = f"The scale of {criterion!r}"
    parts = _members(given)
    if len(parts) == 2 and not any(map(is_list, parts)):
        low, high = (_number(part, name) for part in parts)
        if low >= high:
            raise InputError(
                f"{name} runs from {short_text(low)} to {short_text(high)}. Give the low end "
                "first and a higher one second, whichever way is better."
            )
        ends = Fraction(0), Fraction(1)
        return ValueFunction((low, high), ends[::-1] if higher_is_better else ends)
    pairs = list(map(_members, parts))
    if len(pairs) < 2 or any(len(pair) != 2 for pair in pairs):
        raise InputError(
            f"{name} is a low and a high end, or two or more pairs of a value and its worth, "
            f"not {quoted(given)}."
        )
    values, worths = zip(*sorted((_number(x, name), _number(y, name)) for x, y in pairs))
    if len(set(values)) < len(values):
        raise InputError(f"{name} repeats a value. Give each value one worth.")
    if not 0 <= min(worths) < max(worths) <= 1:
        raise InputError(
            f"{name} has worths of {span_text(min(worths), max(worths), '')}. Give worths that "
            "differ, between 0 for the worst and 1 for the best."
        )
    return ValueFunction(values, tuple(1 - worth for worth in worths))


def _members(given: Any) -> Sequence[Any]:
    if isinstance(given, Mapping):
        return list(given.items())
    return python_values(given) if is_list(given) else []


def _number(given: Any, what: str) -> Fraction:
    if isinstance(given, str) and given.strip().endswith("%"):
        return exact.fraction(given.strip()[:-1], what) / 100
    return exact.fraction(given, what)
