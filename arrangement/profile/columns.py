"""One criterion's cells to exact numbers where smaller is better."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np

from arrangement.errors import InputError, TooLargeError
from arrangement.profile.originals import RawScale
from arrangement.profile.rounding import (
    ColumnRounding,
    Precision,
    differ_by_noise,
    precision_of,
    snapped,
)
from arrangement.profile.scores import best_places
from arrangement.profile.spread import standard_deviation
from arrangement.profile.value_functions import ValueFunction
from arrangement.remedies import Message, Option
from arrangement.support import exact

Direction = Literal["min", "max"]
Scaling = Literal["minmax", "none", "rank", "max", "zscore", "fixed", "function"]
Missing = Literal["error", "drop", "worst"]

MAX_COLUMN_BITS = 2 * 10**9
"""Items times the bits of their common denominator."""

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
    """Whether the user gave the scale, so that it does not depend on the items."""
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
    raise InputError(f"An objective is 'max' or 'min' (or +1 or -1), not {objective!r}.")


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
        f"normalize is 'minmax', 'max', 'zscore', 'none' or 'rank', not {normalize!r}."
    )


def is_missing(cell: object) -> bool:
    if isinstance(cell, Decimal):
        return cell.is_nan()
    if isinstance(cell, float | np.floating):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ in ("NAType", "MaskedConstant")


class Column(NamedTuple):
    """A criterion's exact values.

    Attributes:
        rounding: None if no value can have been rounded.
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
) -> Column:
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
    """The values that are there, and the rows of those that may be missing."""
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
                        f"{where}: the value is missing (NaN, None or masked). Fill it in, or pass "
                        "",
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
    """Unranked items take k + 1, or come after the last rank if that is larger."""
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
) -> Column:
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
        places = best_places(exact.integer_array(numerators)).tolist()
        return Column(places, 1, None, is_noise(sorted(numerators)), raw)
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
        return Column(scores, common, rounding, False, raw, scale)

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
    return Column(numerators, length, rounding, magnifies_noise, raw, rule)


def _zero_and_unit(
    numerators: list[int], denominator: int, reading: Reading
) -> tuple[Fraction, Fraction]:
    """The numerator that scores 0, and how much more scores 1. That is 0 if nothing tells."""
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
    """The reading of a criterion that may have a scale of its own."""
    if scale is None:
        return reading
    is_range = len(scale.values) == 2 and set(scale.scores) == {0, 1}
    direction: Direction = "max" if scale.scores[-1] < scale.scores[0] else "min"
    return Reading("rating", direction, "fixed" if is_range else "function")
