"""Rows and columns that are worked out from the others, such as a total or an overall rank.

Floats will do here, as a match only raises a warning or a question.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from arrangement.io.read import vocabulary
from arrangement.io.read.cells import (
    is_ranking_text,
    loose_numbers,
    sum_to_whole,
    weight_values,
    whole_numbers,
)
from arrangement.io.read.layout import Decision, Evidence, Layout
from arrangement.io.read.tables import Column, described
from arrangement.io.read.wording import bare, named
from arrangement.support.exact import Array

MOST_ROWS = 2_000
"""In a longer table, rows are compared only if each column has a value as large as a total."""
_MOST_COLUMNS = 30
_BY_CHANCE = 5e-4
"""A match that is likelier than this to be an accident is taken for one."""


class NumberLines(NamedTuple):
    """Lines of numbers, which are a table's rows or its columns.

    Attributes:
        values: Floats, with NaN for a gap.
        steps: The size of each value's last digit: 0.1 for 81.2.
    """

    values: Array
    steps: Array

    @classmethod
    def of(cls, columns: Sequence[Column], count: int) -> NumberLines:
        """Make a line of each column's first `count` cells."""
        lines = [loose_numbers(column.cells[:count]) for column in columns]
        values = [[np.nan if x is None else float(x) for x in line] for line in lines]
        powers = [[np.nan if x is None else x.as_tuple().exponent for x in line] for line in lines]
        return cls(np.array(values), 10.0 ** np.array(powers, float))

    def at(self, which: Sequence[int] | int) -> NumberLines:
        return NumberLines(self.values[which], self.steps[which])


Formula = tuple[Array, float]
"""What a formula makes of some lines, and by how many of their steps rounding may have moved it."""


def _chance(line: NumberLines, parts: NumberLines, formula: Formula) -> float:
    """Estimate the chance that a line is as near as this to a formula of the parts by accident.

    It is 1 if they differ by more than rounding explains.
    """
    made, slack = formula
    known = np.isfinite(line.values) & np.isfinite(made)
    if 2 * known.sum() <= len(known):
        return 1
    both = np.vstack([parts.values, line.values])[:, known]
    own_steps, part_steps = line.steps[known], np.fmin.reduce(parts.steps)[known]
    finest = np.maximum(np.fmin(own_steps, part_steps), np.fmax.reduce(abs(both)) * 1e-12)
    errors = abs(line.values - made)[known]
    rounding = own_steps + slack * part_steps + finest / 100
    if (errors > rounding / 2).any():
        return 1
    # 10, 20 and 30 move in steps of 10, and so match more easily than 11, 23 and 34.
    steps = finest * np.gcd.reduce(np.nan_to_num(both / finest).round().astype(np.int64))
    spans = np.fmax.reduce(both) - np.fmin.reduce(both)
    return float(np.prod(np.fmin(1, np.maximum(steps, 2 * errors) / spans)))


def _sum_and_mean(parts: NumberLines) -> list[Formula]:
    total, count = np.nansum(parts.values, axis=0), np.isfinite(parts.values).sum(axis=0)
    total = np.where(count > 1, total, np.nan)
    return [(total, len(parts.values) ** 0.5), (total / count, 1)]


@np.errstate(all="ignore")
def derived_rows(
    valued: Sequence[Column], known: Collection[int], called_extreme: Collection[int]
) -> set[int]:
    """Return `known`, with the indexes of rows at either end that may be summaries or weights.

    Args:
        valued: The columns of numbers.
        known: The rows that are already known to be no items.
        called_extreme: The rows with names such as Best or Min.
    """
    if not 1 < len(valued) <= 200:
        return set()
    count, found = len(valued[0].cells), set(known)
    if count > MOST_ROWS and not all(map(_has_dominant_value, valued)):
        return set()
    rows = NumberLines(*(part.T for part in NumberLines.of(valued, count)))
    has_directions = any("direction" in column.decisions for column in valued)
    lacks_weights = has_directions and not any("weight" in column.decisions for column in valued)
    for k in sorted({0, 1, *range(max(count - 6, 0), count)} - found):
        # A summary stands before or after all the items, perhaps beside other summaries.
        sides = [range(k), range(k + 1, count)] if k < 2 else [range(k)]
        items = [i for i in max(sides, key=len) if i not in found]
        if len(items) < (2 if k == 0 or k >= count - 2 else 3):
            continue
        line, parts = rows.at(k), rows.at(items)
        is_whole = sum_to_whole([column.cells[k] for column in valued if column.cells[k]])
        are_expected = lacks_weights and k in (0, count - 1)
        may_be_weights = _may_be_weights(line, parts, is_whole, are_expected)
        if may_be_weights or _is_summary(line, parts, k in called_extreme):
            found.add(k)
    return found


def _has_dominant_value(column: Column) -> bool:
    """Return whether a value at one end is more than the others there together, as a total is."""
    ends = loose_numbers([*column.cells[:50], *column.cells[-50:]])
    sizes = [abs(number) for number in ends if number]
    return 2 * max(sizes, default=0) > sum(sizes)


def _is_summary(line: NumberLines, parts: NumberLines, is_called_extreme: bool) -> bool:
    """Return whether the line is the parts' sum, mean, deviation, norm, median or extreme."""
    values = parts.values
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    extreme: Array = np.select([line.values == low], [low], high)
    if is_called_extreme and np.all((line.values == extreme) | np.isnan(line.values)):
        return True
    if len(values) < 3 or (values == line.values).all(axis=1).any():
        return False
    formulas, count = _sum_and_mean(parts), np.isfinite(values).sum(axis=0)
    is_fine = high - low > 20 * line.steps  # marks of 1 to 10 are near anything by accident
    if is_fine.any():
        squares = np.nansum((values - formulas[1][0]) ** 2, axis=0)
        formulas += [(np.sqrt(squares / (count - lost)), 1) for lost in (0, 1)]
        formulas.append((np.sqrt(np.nansum(values**2, axis=0)), 1))  # TOPSIS divides by this
    if is_fine.all():
        formulas.append((np.array([median(own[np.isfinite(own)]) for own in values.T]), 0))
    if is_fine.all() and np.all((values == extreme).sum(axis=0) == 1):
        formulas.append((extreme, 0))
    # Several rows are each tried in several ways, which makes an accident likelier.
    return any(10 * _chance(line, parts, formula) < _BY_CHANCE for formula in formulas)


def _may_be_weights(
    line: NumberLines, parts: NumberLines, is_whole: bool, are_expected: bool
) -> bool:
    """Return whether the line sums to 1 or 100, unlike the items, and lies far from them.

    Where weights are expected, points up to 10 need no such sum.
    """
    own, low, high = line.values, np.fmin.reduce(parts.values), np.fmax.reduce(parts.values)
    size = np.isfinite(own).sum()
    outside = (own < low) | (own > high)
    far = (own > 0) & ((2 * own < low) | (own > 2 * high))
    if np.all(line.steps >= 1):
        # Whole numbers often sum to 100, so the gap must also be wider than the items' range.
        far &= (low / own > np.minimum(high / low, 10)) | (own - high > high - low)
        outside &= far.sum() > 1
    if are_expected and np.all(own <= 10) and 2 * (far & (own < low)).sum() > size:
        return True
    # With under four items, a value outside their range is common, so it is no evidence.
    is_apart = 2 * far.sum() > size or (far.any() and outside.all() and len(parts.values) > 3)
    sums = np.nansum(parts.values, axis=1)
    is_usual = np.isclose(sums, np.nansum(own), rtol=0.02).mean() > 0.5
    is_telling = size > 2 or np.any(high > 1)
    return bool(is_whole and is_apart and is_telling and not is_usual)


@np.errstate(all="ignore")
def doubt_derived_columns(layout: Layout) -> None:
    """Ask about criteria that are headed as ids or summaries. Warn of those that only add up."""
    criteria = layout.with_role("criterion")
    numeric = [column for column in criteria if column.holds_quantities]
    if not (unstated := list(filter(_is_unstated, numeric))) or len(numeric) > 200:
        return
    lines, first = NumberLines.of(numeric, 200), next(c for c in layout.columns if any(c.cells))
    odd = {column for column in unstated if _is_id(column, numeric, lines, first)}
    odd.update(column for column in unstated if _is_headed_summary(column, numeric))
    for column in reversed(unstated):
        kept = [k for k, other in enumerate(numeric) if other not in odd]
        if column not in odd and _is_unstated(column):
            rest = [numeric[k] for k in kept]
            odd.update(_derived_with(column, rest, lines.at(kept), layout))
    if not (doubted := [column for column in unstated if column in odd]):
        return
    facts = described(doubted), described(criteria, 70)
    question = "{} may be an id or a summary rather than a criterion. "
    if len(doubted) == len(criteria):
        layout.ask(question + "Pick the criteria with {criteria} from: {}.", *facts)
    else:
        question += "Give {exclude}, or pick the criteria with {criteria} from: {}."
        layout.ask_to_exclude(doubted, question, *facts)


def _is_unstated(column: Column) -> bool:
    """Return whether this is a criterion only because it holds numbers."""
    decisions = column.decisions
    return decisions["role"].reason == "it holds numbers" and "direction" not in decisions


def _is_id(column: Column, numeric: list[Column], lines: NumberLines, first: Column) -> bool:
    name = bare(column.name)
    if column is first and _is_serial(column) and whole_numbers(column.sample)[0] != 1:
        return True  # from 1, it may be a ranking
    if not column.heading:
        return any(other.heading for other in numeric)
    if name not in ("code", "index", "key", "number") or column is first:
        return bool(vocabulary.ID_HEADING.fullmatch(name))
    # A benchmark may be called code too, and its values then lie among those of the others.
    own = numeric.index(column)
    low, high = np.fmin.reduce(lines.values, axis=1), np.fmax.reduce(lines.values, axis=1)
    alike = (low <= 2 * high[own]) & (low[own] <= 2 * high) & (high[own] <= 2 * high)
    is_whole = np.all(lines.steps[own] >= 1)
    return bool(is_whole and (2 * alike.sum() <= len(alike) + 1 or _is_serial(column)))


def _is_serial(column: Column) -> bool:
    """Return whether the column counts up, as in 101, 102, 103."""
    numbers = whole_numbers(column.sample)
    return len(numbers) >= max(3, len(column.sample)) and set(np.diff(numbers)) == {1}


def _is_headed_summary(column: Column, numeric: list[Column]) -> bool:
    """Return whether it is headed as a total, or as the odd rank among several ratings."""
    if len(numeric) <= 3 or not column.heading:
        return False
    ranks = [other for other in numeric if other.mentions(vocabulary.RANK_HEADING)]
    is_odd_rank = column in ranks and 2 * len(ranks) < len(numeric)
    return is_odd_rank or bool(vocabulary.SUMMARY_HEADING.fullmatch(bare(column.name)))


def _derived_with(
    column: Column, rest: list[Column], lines: NumberLines, layout: Layout
) -> list[Column]:
    """Look for a formula that gives this column from the `rest`, whose numbers are `lines`.

    Return the columns whose heading agrees that they are derived. Of others, only warn.
    """
    index = rest.index(column)
    if _is_ranking(column):
        ratings = [k for k, other in enumerate(rest) if not _is_ranking(other)]
        positions = lines.values[index]
        sources = [rest[k] for k in ratings if _are_in_step(positions, lines.values[k])]
        # A few items may fall in order by accident.
        is_telling = any(column.distinct > 4 or _stem(other) == _stem(column) for other in sources)
        if is_telling and column.mentions(vocabulary.RANK_HEADING):
            return [column]
        is_long = column.distinct >= (5 if _is_serial(column) else 8)
        if is_long and len(ratings) == len(rest) - 1 > 1:
            sums = (made for made, _ in _formulas(rest, ratings, lines))
            if sources or any(_are_in_step(positions, made) for made in sums):
                _warn([column], "only ranks the items by other criteria", layout)
                return []
    if not (parts := [rest[k] for k in _summed_columns(index, rest, lines)]):
        return []
    # In a + b = c, any of the three may be the one that was worked out.
    involved = sorted([column, *parts], key=lambda other: other.number)
    suspects = involved if len(parts) == 2 else [column]
    if headed := [other for other in suspects if other.mentions(vocabulary.DERIVED_HEADING)]:
        suspects = [column] if column in headed else headed[-1:]
    elif column is involved[-1]:
        suspects = [column]
    if len(suspects) == 1 and vocabulary.SUMMARY_HEADING.fullmatch(bare(suspects[0].name)):
        return suspects
    others = named(other.name for other in involved if other not in suspects)
    _warn(suspects, f"is derived from {others or 'the other two'}", layout)
    return []


def _warn(suspects: list[Column], fact: str, layout: Layout) -> None:
    if all(map(_is_unstated, suspects)):
        assumption = (
            "Assumed: {} is a criterion, though it {}, and so counts twice. {criteria} confirms "
            "that, and {exclude} changes it."
        )
        names = named(column.name for column in suspects)
        if len(suspects) == 1:
            layout.assume(assumption, names, fact, exclude=layout.pick(suspects))
        else:
            layout.assume(assumption, f"each of {names}", fact)
        for column in suspects:
            column.decisions["role"] = Decision("criterion", Evidence.ASSUMED, f"it {fact}")


def _is_ranking(column: Column) -> bool:
    is_whole = len(whole_numbers(column.sample)) == len(column.sample)
    return is_whole and len(column.cells) <= MOST_ROWS and is_ranking_text(column.cells)


def _stem(column: Column) -> str:
    return re.sub(r"rank(ing)?|position|place|score|rating|value|\W", "", column.folded_name)


def _are_in_step(positions: Array, scores: Array) -> bool:
    """Return whether the scores only rise, or only fall, with the positions."""
    steps = np.diff(scores[np.argsort(positions)])
    return bool(np.any(steps) and (np.all(steps >= 0) or np.all(steps <= 0)))


def _summed_columns(index: int, columns: Sequence[Column], lines: NumberLines) -> Sequence[int]:
    """Return the indexes of the columns whose sum, mean or weighted sum is column `index`.

    The candidates are all the others, each run of columns next to it, and its two neighbours.
    """
    line, count = lines.at(index), len(columns)
    if len(line.values) < 3 or not 3 <= count <= _MOST_COLUMNS:
        return ()
    runs: list[Sequence[int]] = [[k for k in range(count) if k != index]]
    runs += [range(start, index) for start in range(index - 1)]
    runs += [range(index + 1, stop) for stop in range(index + 3, count + 1)]
    runs += [[index - 1, index + 1]] if 0 < index < count - 1 else []
    for run in runs:
        chances = (_chance(line, lines.at(run), f) for f in _formulas(columns, run, lines))
        if min(chances) < _BY_CHANCE:
            return run
    return ()


def _formulas(columns: Sequence[Column], run: Sequence[int], lines: NumberLines) -> list[Formula]:
    parts = lines.at(run)
    formulas = _sum_and_mean(parts)
    if weights := weight_values([columns[k].decided("weight") or "" for k in run]):
        weighted = np.array(weights, float) @ parts.values
        formulas += [(weighted, 1), (weighted / float(sum(weights) or 1), 1)]
    return formulas
