"""One criterion's cells to exact numbers where smaller is better."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from arrangement.errors import InputError, TooLargeError, quoted
from arrangement.profile.rounding import differ_by_noise, precision_of, snapped
from arrangement.profile.scales import (
    LOG_DECIMALS,
    RANK_OFFSET,
    Logarithm,
    ReciprocalRank,
    Rule,
    ValueFunction,
)
from arrangement.profile.scores import best_positions
from arrangement.profile.table_types import is_missing
from arrangement.profile.values import RawScale
from arrangement.remedies import Message, Option
from arrangement.support import exact

Direction = Literal["min", "max"]
Scaling = Literal["minmax", "none", "rank", "max", "zscore", "log", "rrf", "fixed", "function"]
Missing = Literal["error", "drop", "worst"]
"""A missing value is an error, drops its item, or counts as the worst of its criterion."""

ExactColumn = tuple[list[int], int]
"""A criterion's numbers, as numerators over one denominator."""

NORMALIZATIONS: tuple[Scaling, ...] = "minmax", "max", "zscore", "none", "rank", "log", "rrf"
_OTHER_SPELLINGS = {"min-max": "minmax", "z-score": "zscore", "ranks": "rank"}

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
    "log": "as logarithms, for a geometric mean",
    "rrf": f"as 1 / ({RANK_OFFSET} + rank)",
    "fixed": "fixed",
    "function": "by a value function",
}


@dataclass(frozen=True)
class Reading:
    """How one criterion's numbers are understood.

    Attributes:
        kind: "rank" or "rating".
        direction: "min" where lower is better, and "max" where higher is.
        scaling: A value of `normalize`, such as "minmax"; or, from `scales`, "fixed" for a range
            and "function" for a value function, which need not keep to one direction.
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


def scaling_of(normalize: object, has_scales: bool = False) -> Scaling:
    """Return the scaling that `normalize=` names. `has_scales` says that `scales=` is given too."""
    if isinstance(normalize, Hashable) and normalize in (True, False, None):
        return "minmax" if normalize else "none"
    name = _OTHER_SPELLINGS.get(str(normalize), str(normalize))
    if name not in NORMALIZATIONS:
        choices = ", ".join(map(repr, NORMALIZATIONS))
        raise InputError(f"normalize is one of {choices}, not {quoted(normalize)}.")
    if has_scales and name in ("log", "rrf"):
        both = Option("normalize", name), " and ", Option("scales")
        raise InputError(Message(*both, " give scores that cannot be added up. Leave one out."))
    return name


def exact_column(
    cells: Sequence[Any],
    reading: Reading,
    missing: Missing,
    criterion: Hashable,
    items: Sequence[Hashable],
    snap: bool,
    scale: ValueFunction | None,
) -> tuple[ExactColumn, RawScale]:
    """Convert one criterion's cells to scores, and return them with their `RawScale`."""
    gaps: list[int] = []  # the rows with no value, which get the worst score
    precision, scaling = precision_of(cells), reading.scaling
    found = None if snap and precision else exact.decimal_numerators(cells)
    if found is None:
        ratios, gaps = _ratios(cells, reading, missing, criterion, items)
        if snap and precision:
            values = snapped([Fraction(*ratio) for ratio in ratios], precision)
            ratios = [value.as_integer_ratio() for value in values]
        way_out = Message("Give decimals, and leave out ", Option("snap", True), ".")
        found = _over_one_denominator(ratios, criterion, way_out)
    known, denominator = found
    sign = -1 if reading.direction == "max" else 1
    keys = known if sign > 0 else [-n for n in known]
    if gaps:
        keys = _with_gaps_last(keys, denominator, gaps, reading)
    least, most = min(keys), max(keys)
    if precision and max(-least, most) < 10**precision.short_digits:
        precision = None

    rule: Rule | None
    if scale:
        rule, scores = scale, scale.exact_scores([sign * n for n in keys], denominator)
        for row in gaps:
            scores[0][row] = int(max(scale.scores) * scores[1])
    elif scaling == "log":
        _require_positive(cells, known, "a logarithm", criterion, items)
        rule = Logarithm(sign)
        scores = rule.exact_scores([sign * n for n in keys], denominator)
        _require_same_order(keys, scores[0], criterion)
    elif scaling == "rank":
        rule, scores = None, _ranks(keys)
    elif scaling == "rrf":
        rule = ReciprocalRank(sign, reading.kind == "rank")
        if rule.has_ranks:
            _require_positive(cells, known, "a reciprocal rank", criterion, items)
        ranks = (keys, denominator) if rule.has_ranks else _ranks(keys)
        scores = _reciprocals(ranks, set(gaps), criterion)
    else:
        rule, scores = _linear_scores(keys, sign * denominator, scaling)

    # Ranking spreads any two neighbours apart, and scaling by the spread does so to the two ends.
    is_ranked = scaling in ("rank", "rrf")
    magnifies_noise = False
    if precision and (is_ranked or scaling in ("minmax", "zscore")):
        neighbors = sorted(keys) if is_ranked else [least, most]
        magnifies_noise = differ_by_noise(neighbors, denominator, precision)
    is_linear = scaling in ("minmax", "max", "zscore", "none")
    return scores, RawScale(
        Fraction(least, sign * denominator),
        Fraction(most, sign * denominator),
        frozenset(() if _fills_in_ranks(reading) else gaps),
        None if is_linear else exact.integer_array([n - least for n in keys]),
        rule,
        None if is_ranked else precision,
        magnifies_noise,
    )


def _over_one_denominator(
    ratios: list[tuple[int, int]], criterion: Hashable, way_out: str
) -> ExactColumn:
    common = 1
    for denominator in {bottom for _, bottom in ratios}:
        common = math.lcm(common, denominator)
        if common.bit_length() * len(ratios) > MAX_COLUMN_BITS:
            cause = (
                f"The fractions of {criterion!r} have so many different denominators that "
                "their common denominator is too large. "
            )
            raise TooLargeError(Message(cause, way_out))
    return exact.common_denominator(ratios)


def _ratios(
    cells: Sequence[Any],
    reading: Reading,
    missing: Missing,
    criterion: Hashable,
    items: Sequence[Hashable],
) -> tuple[list[tuple[int, int]], list[int]]:
    """Return each known value as (numerator, denominator), and the rows that have none."""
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


def _fills_in_ranks(reading: Reading) -> bool:
    return reading.kind == "rank" and reading.scaling != "rrf"


def _with_gaps_last(known: list[int], unit: int, gaps: list[int], reading: Reading) -> list[int]:
    """Fill the gaps with the worst value. Ranks take k + 1, or one after the last rank."""
    filler = max(known, default=unit)
    if _fills_in_ranks(reading):
        filler = max([len(known) * unit, *known]) + unit
    rest, absent = iter(known), set(gaps)
    return [filler if row in absent else next(rest) for row in range(len(known) + len(gaps))]


def _require_positive(
    cells: Sequence[Any], known: list[int], use: str, criterion: Hashable, items: Sequence[Hashable]
) -> None:
    """Refuse a value of 0 or less. `known` has a number for each cell that is not missing."""
    if min(known, default=1) <= 0:
        having = (item for item, cell in zip(items, cells) if not is_missing(cell))
        item, value = next(pair for pair in zip(having, known) if pair[1] <= 0)
        cause = (
            f"Item {item!r}, criterion {criterion!r}: the value is {'negative' if value else 0}, "
            f"and {use} needs a positive one. Correct it, leave it out, or choose another "
        )
        raise InputError(Message(cause, Option("normalize"), "."))


def _require_same_order(keys: list[int], scores: list[int], criterion: Hashable) -> None:
    if any(a >= b for (_, a), (_, b) in pairwise(sorted(set(zip(keys, scores))))):
        raise InputError(
            f"Two values of {criterion!r} are too close for logarithms of {LOG_DECIMALS} decimals "
            "to keep their order. Round the values to 20 digits."
        )


def _ranks(keys: list[int]) -> ExactColumn:
    return best_positions(exact.integer_array(keys)).tolist(), 1


def _reciprocals(ranks: ExactColumn, gaps: set[int], criterion: Hashable) -> ExactColumn:
    numerators, unit = ranks
    ratios = [
        (0, 1) if row in gaps else (-unit, RANK_OFFSET * unit + rank)
        for row, rank in enumerate(numerators)
    ]
    return _over_one_denominator(ratios, criterion, "Keep the first few thousand of each ranking.")


def _linear_scores(keys: list[int], one: int, scaling: Scaling) -> tuple[Rule | None, ExactColumn]:
    """Scale the values `keys / one`. Return the rule (None if it divides by 0) and the scores."""
    least, most = min(keys), max(keys)
    zero, unit = Fraction(0), Fraction(abs(one))  # the key that scores 0, and the distance to 1
    if scaling == "minmax":
        zero, unit = Fraction(least), Fraction(most - least)
    elif scaling == "zscore":
        zero, unit = Fraction(sum(keys), len(keys)), standard_deviation(keys)
    elif scaling == "max":
        unit = Fraction(max(-least, most))
        zero = -unit if one < 0 else zero
    ends = [(zero / one, Fraction(0)), ((zero + unit) / one, Fraction(1))]
    rule = ValueFunction(*zip(*sorted(ends))) if unit else None
    ratios = [zero.as_integer_ratio(), (unit or 1).as_integer_ratio()]
    (start, length), common = exact.common_denominator(ratios)
    scores = keys if (start, common) == (0, 1) else [n * common - start for n in keys]
    return rule, (scores, length)


def reading_on(scale: ValueFunction | None, reading: Reading) -> Reading:
    """Return the kind, direction and scaling that a fixed scale implies, or else `reading`."""
    if scale is None:
        return reading
    is_range = len(scale.values) == 2 and set(scale.scores) == {0, 1}
    direction: Direction = "max" if scale.scores[-1] < scale.scores[0] else "min"
    return Reading("rating", direction, "fixed" if is_range else "function")


def standard_deviation(values: Sequence[int]) -> Fraction:
    """Return the population's standard deviation: exact if it is rational, and else rounded.

    Small square factors are taken out of the variance before its root is rounded. So a change of
    unit changes no z-score, and two deviations in a simple ratio keep that ratio.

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
