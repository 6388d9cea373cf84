"""One criterion's cells to exact numbers where smaller is better."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np

from arrangement.errors import InputError, TooLargeError, quoted
from arrangement.profile.rounding import (
    ColumnRounding,
    Precision,
    differ_by_noise,
    precision_of,
    snapped,
)
from arrangement.profile.scales import ValueFunction
from arrangement.profile.scores import best_positions
from arrangement.profile.table_types import is_missing
from arrangement.profile.values import RawScale
from arrangement.remedies import Message, Option
from arrangement.support import exact

Direction = Literal["min", "max"]
Scaling = Literal["minmax", "none", "rank", "max", "zscore", "fixed", "function"]
Missing = Literal["error", "drop", "worst"]
"""A missing value is an error, drops its item, or counts as the worst of its criterion."""

_DIGITS = 15
"""The digits to which an irrational standard deviation is rounded."""

MAX_COLUMN_BITS = 2 * 10**9
"""The limit on a criterion's items times the bits of their common denominator."""

SCALING_WORDS = {
    "minmax": "min-max scaled",
    "none": "unscaled",
    "rank": "turned into ranks",
    "max": "divided by the largest",
    "zscore": "as z-scores",
    "fixed": "fixed",
    "function": "by a value function",
}


@dataclass(frozen=True)
class Reading:
    """How one criterion's numbers are understood.

    Attributes:
        kind: "rank" or "rating".
        direction: "min" where lower is better, and "max" where higher is.
        scaling: "minmax", "max", "zscore", "none" or "rank"; or, from `scales`, "fixed" for a
            range and "function" for a value function, which need not keep to one direction.
    """

    kind: Literal["rank", "rating"]
    direction: Direction
    scaling: Scaling

    def __str__(self) -> str:
        if self.scaling == "function":
            return f"{self.kind}, {SCALING_WORDS[self.scaling]}"
        return f"{self.kind}, {preference(self)}, {SCALING_WORDS[self.scaling]}"


def preference(reading: Reading) -> str:
    return "lower is better" if reading.direction == "min" else "higher is better"


def is_fixed(reading: Reading) -> bool:
    """Return whether the user gave the scale, so that it does not depend on the items."""
    return reading.scaling in ("fixed", "function")


RANKS = Reading("rank", "min", "none")
PLAIN = Reading("rating", "min", "none")


def direction_of(objective: object) -> Direction:
    if isinstance(objective, str):
        objective = objective.strip().lower()
    if not isinstance(objective, Hashable):
        objective = str(objective)
    if objective in ("max", max, np.max, 1, "+1"):
        return "max"
    if objective in ("min", min, np.min, -1, "-1"):
        return "min"
    raise InputError(f"An objective is 'max' or 'min' (or +1 or -1), not {quoted(objective)}.")


def scaling_of(normalize: object) -> Scaling:
    if not isinstance(normalize, Hashable):
        normalize = str(normalize)
    if normalize in ("minmax", "min-max", True):
        return "minmax"
    if normalize in ("none", None, False):
        return "none"
    if normalize in ("rank", "ranks"):
        return "rank"
    if normalize == "max":
        return "max"
    if normalize in ("zscore", "z-score"):
        return "zscore"
    raise InputError(
        f"normalize is 'minmax', 'max', 'zscore', 'none' or 'rank', not {quoted(normalize)}."
    )


class ScaledColumn(NamedTuple):
    """A criterion's exact scores, as numerators over one denominator.

    Attributes:
        rounding: How far the values may have been rounded, or None if they cannot have been.
        raw: The way back to the values.
        rule: The function from values to scores, unless the scores depend on the items alone.
        magnifies_noise: Whether the scaling turns a difference in the last digits into a real one.
    """

    numerators: list[int]
    denominator: int
    rounding: ColumnRounding | None
    magnifies_noise: bool
    raw: RawScale
    rule: ValueFunction | None = None


def exact_column(
    cells: Sequence[Any],
    reading: Reading,
    missing: Missing,
    criterion: Hashable,
    items: Sequence[Hashable],
    snap: bool,
    scale: ValueFunction | None = None,
) -> ScaledColumn:
    """Apply a criterion's direction and scaling to its cells, with any gaps put last."""
    gaps: list[int] = []
    precision = precision_of(cells)
    found = None if snap and precision else exact.decimal_numerators(cells)
    if found is None:
        ratios, gaps = _ratios(cells, reading, missing, criterion, items)
        if snap and precision:
            values = snapped([Fraction(*ratio) for ratio in ratios], precision)
            ratios = [value.as_integer_ratio() for value in values]
        _refuse_long_denominator(ratios, criterion)
        found = exact.common_denominator(ratios)
    numerators, denominator = found
    if reading.direction == "max":
        numerators = [-value for value in numerators]
    if gaps:
        numerators = _with_gaps_last(numerators, denominator, gaps, reading)
    return _scaled(numerators, denominator, reading, precision, gaps, scale)


def _refuse_long_denominator(ratios: list[tuple[int, int]], criterion: Hashable) -> None:
    common = 1
    for denominator in {bottom for _, bottom in ratios}:
        common = math.lcm(common, denominator)
        if common.bit_length() * len(ratios) > MAX_COLUMN_BITS:
            raise TooLargeError(
                Message(
                    f"The fractions of {criterion!r} have so many different denominators that "
                    "their common one is too long. Give decimals, and leave out ",
                    Option("snap", True),
                    ".",
                )
            )


def _ratios(
    cells: Sequence[Any],
    reading: Reading,
    missing: Missing,
    criterion: Hashable,
    items: Sequence[Hashable],
) -> tuple[list[tuple[int, int]], list[int]]:
    """Return the values as (numerator, denominator), and the rows of the permitted gaps."""
    ratios, gaps = [], []
    for row, cell in enumerate(cells):
        try:
            ratios.append(exact.ratio(cell))
        except InputError as error:
            where = f"Item {items[row]!r}, criterion {criterion!r}"
            if not is_missing(cell):
                raise InputError(f"{where}: {error}. Give a finite number.") from None
            if missing != "worst" and not (cell is None and reading.kind == "rank"):
                raise InputError(
                    Message(
                        f"{where}: the value is missing (NaN, None or masked). Fill it in, or use ",
                        Option("missing", "drop"),
                        " to leave the item out or ",
                        Option("missing", "worst"),
                        " to put it last.",
                    )
                ) from None
            gaps.append(row)
    if not ratios and reading.kind == "rating":
        raise InputError(f"Criterion {criterion!r} has no values. Fill it in or leave it out.")
    return ratios, gaps


def _with_gaps_last(known: list[int], unit: int, gaps: list[int], reading: Reading) -> list[int]:
    """Fill the gaps: a rating with the worst, and a rank with k + 1 or one after the last rank."""
    filler = max([len(known) * unit, *known]) + unit if reading.kind == "rank" else max(known)
    rest, absent = iter(known), set(gaps)
    return [filler if row in absent else next(rest) for row in range(len(known) + len(gaps))]


def _scaled(
    numerators: list[int],
    denominator: int,
    reading: Reading,
    precision: Precision | None,
    gaps: list[int],
    scale: ValueFunction | None,
) -> ScaledColumn:
    least, most, scaling = min(numerators), max(numerators), reading.scaling
    signed_unit = -denominator if reading.direction == "max" else denominator
    raw = RawScale(
        Fraction(least, signed_unit),
        Fraction(most, signed_unit),
        frozenset(gaps if reading.kind == "rating" else ()),
        exact.integer_array([n - least for n in numerators])
        if scale or scaling == "rank"
        else None,
    )
    if precision and max(-least, most) < 10**precision.short_digits:
        precision = None

    def is_noise(rising: list[int]) -> bool:
        return precision is not None and differ_by_noise(rising, denominator, precision)

    if scaling == "rank":
        positions = best_positions(exact.integer_array(numerators)).tolist()
        return ScaledColumn(positions, 1, None, is_noise(sorted(numerators)), raw)
    largest = Fraction(max(-least, most), denominator)
    if scale:
        rounding = None
        if precision and len(scale.slopes) == 1:
            stretch = 1 / abs(scale.slopes[0])
            shift = Fraction(least, denominator) - stretch * scale.score(raw.best)
            rounding = ColumnRounding(precision, largest, shift, stretch)
        signed = [-n for n in numerators] if reading.direction == "max" else numerators
        scores, common = scale.whole_scores(signed, denominator)
        for row in gaps:
            scores[row] = int(max(scale.scores) * common)
        return ScaledColumn(scores, common, rounding, False, raw, scale)

    zero, unit = _zero_and_unit(numerators, denominator, reading)
    ends = [(zero / signed_unit, Fraction(0)), ((zero + unit) / signed_unit, Fraction(1))]
    rule = ValueFunction(*zip(*sorted(ends))) if unit else None
    unit = unit or Fraction(1)
    rounding = None
    if precision:
        rounding = ColumnRounding(precision, largest, zero / denominator, unit / denominator)
    (start, length), common = exact.common_denominator([x.as_integer_ratio() for x in (zero, unit)])
    if (start, common) != (0, 1):
        numerators = [n * common - start for n in numerators]
    magnifies_noise = scaling in ("minmax", "zscore") and is_noise([least, most])
    return ScaledColumn(numerators, length, rounding, magnifies_noise, raw, rule)


def _zero_and_unit(
    numerators: list[int], denominator: int, reading: Reading
) -> tuple[Fraction, Fraction]:
    """Return the numerator that scores 0, and the distance to 1, which is 0 for equal values."""
    least, most = min(numerators), max(numerators)
    if reading.scaling == "minmax":
        return Fraction(least), Fraction(most - least)
    if reading.scaling == "zscore":
        return Fraction(sum(numerators), len(numerators)), standard_deviation(numerators)
    if reading.scaling == "max":
        largest = max(-least, most)
        return Fraction(-largest if reading.direction == "max" else 0), Fraction(largest)
    return Fraction(0), Fraction(denominator)


def reading_on(scale: ValueFunction | None, reading: Reading) -> Reading:
    """Return the kind, direction and scaling that a fixed scale implies, or else `reading`."""
    if scale is None:
        return reading
    is_range = len(scale.values) == 2 and set(scale.scores) == {0, 1}
    direction: Direction = "max" if scale.scores[-1] < scale.scores[0] else "min"
    return Reading("rating", direction, "fixed" if is_range else "function")


def standard_deviation(values: Sequence[int]) -> Fraction:
    """Return the population's standard deviation: exact if it is rational, and else rounded.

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
    reciprocal = Context(_DIGITS).divide(1, Context(2 * _DIGITS).sqrt(square))
    return Fraction(step, count) / Fraction(reciprocal)
