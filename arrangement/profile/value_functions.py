"""Rules that take a criterion's raw values to scores."""

from __future__ import annotations

import math
from bisect import bisect_right
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from arrangement.support.exact import Array, Point, common_denominator


@dataclass(frozen=True)
class ValueFunction:
    """Straight pieces through the rising raw `values` and their `scores`. Smaller is better.

    The first and the last piece go on without end.
    """

    values: Point
    scores: Point

    @cached_property
    def slopes(self) -> Point:
        knots = pairwise(zip(self.values, self.scores))
        return tuple((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in knots)

    def score(self, value: Fraction) -> Fraction:
        piece = bisect_right(self.values, value, 1, len(self.slopes)) - 1
        return self.scores[piece] + self.slopes[piece] * (value - self.values[piece])

    def whole_scores(self, numerators: list[int], denominator: int) -> tuple[list[int], int]:
        """`score` of many fractions, as numerators over one denominator. No fraction is made."""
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


def with_unit(numbers: str, unit: str) -> str:
    return numbers + unit if unit in ("", "%") else f"{numbers} {unit}"


def span_text(low: Fraction, high: Fraction, unit: str) -> str:
    ends = short_text(low) if low == high else f"{short_text(low)} to {short_text(high)}"
    return with_unit(ends, unit)


def observed_span(low: Fraction, high: Fraction, unit: str) -> str:
    """To four digits, or as many as keep the units and tell the two ends apart."""
    digits = 4
    while low != high and digits < 17 and _rounded(low, digits) == _rounded(high, digits):
        digits += 1
    ends = dict.fromkeys(rounded_text(end, digits) for end in (low, high))
    return with_unit(" to ".join(ends), unit)


def rounded_text(value: Fraction, digits: int) -> str:
    """To so many digits, or as many more as come before the decimal point."""
    whole_digits = _rounded(value, digits).adjusted() + 1
    rounded = _rounded(value, max(digits, whole_digits) if whole_digits <= 10 else digits)
    return f"{rounded:f}" if abs(rounded.adjusted()) < 10 else f"{rounded:g}"


def short_text(value: Fraction) -> str:
    """A decimal as it was typed. One that does not end, such as a third, has seven digits."""
    return rounded_text(value, 17 if _rounded(value, 17) == value else 7)


def _rounded(value: Fraction, digits: int) -> Decimal:
    context = Context(digits)
    return context.divide(value.numerator, value.denominator).normalize(context)
