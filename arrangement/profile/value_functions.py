"""Rules that take a criterion's raw values to scores."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from arrangement.support.exact import Array, Point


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


def span_text(low: Fraction, high: Fraction, unit: str) -> str:
    ends = short_text(low) if low == high else f"{short_text(low)} to {short_text(high)}"
    return f"{ends} {unit}".strip()


def observed_span(low: Fraction, high: Fraction, unit: str) -> str:
    """To four digits, or as many as keep the units and tell the two ends apart."""
    digits = 4
    while low != high and digits < 17 and _rounded(low, digits) == _rounded(high, digits):
        digits += 1
    ends = []
    for end in (low, high):
        whole_digits = _rounded(end, digits).adjusted() + 1
        kept = max(digits, whole_digits) if whole_digits <= 10 else digits
        ends.append(Fraction(_rounded(end, kept)))
    return span_text(ends[0], ends[1], unit)


def short_text(value: Fraction) -> str:
    """A decimal as it was typed. One that does not end, such as a third, has seven digits."""
    rounded = _rounded(value, 17)
    if rounded != value:
        rounded = _rounded(value, 7)
    return f"{rounded:f}" if abs(rounded.adjusted()) < 10 else f"{rounded:g}"


def _rounded(value: Fraction, digits: int) -> Decimal:
    context = Context(digits)
    return context.divide(value.numerator, value.denominator).normalize(context)
