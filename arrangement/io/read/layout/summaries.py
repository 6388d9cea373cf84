"""Rows and columns that are worked out from the others, told by their names and their values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from arrangement.io.read.doubts import Doubt
from arrangement.io.read.layout.terms import near_the_ends
from arrangement.io.read.naming import bare, folded, named
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column, Table
from arrangement.io.read.values.directions import sum_to_whole, weight_values
from arrangement.io.read.values.numerals import loose_numbers, median, whole_numbers
from arrangement.io.read.values.places import is_ranking_text
from arrangement.io.read.vocabulary import (
    DIRECTION_NAME,
    EXTREME_ROW,
    ID_HEADING,
    RANK_HEADING,
    SUMMARY_HEADING,
    SUMMARY_ROW,
    WEIGHT_NAME,
)
from arrangement.remedies import Message, Option
from arrangement.support.exact import Array

_MOST_ROWS = 2_000
"""The values of a longer table are compared only if a row towers over the others."""
_MOST_COLUMNS = 30
_ROWS_FOR_A_COLUMN = 200
_BY_CHANCE = 5e-4
"""A match that is likelier than this to be an accident is taken for one."""

_TERM = lazy_pattern(r"(criteria )?types?|directions?|objectives?")
_COMMONEST = {"total", "subtotal", "sum", "mean", "average", "median", "overall", "world"}
"""The names that are looked for in the middle of a long table."""


class Block(NamedTuple):
    """Lines of floats with NaN for gaps, and the size of each one's last digit.

    These only raise questions. The numbers that count are read exactly, later.
    """

    values: Array
    digits: Array

    @classmethod
    def of(cls, columns: Sequence[Column], rows: int) -> Block:
        """One line a column."""
        numbers = [loose_numbers(column.cells[:rows]) for column in columns]
        values = [[np.nan if x is None else float(x) for x in line] for line in numbers]
        return cls(np.array(values), np.array([list(map(_last_digit, line)) for line in numbers]))

    def lines(self, which: Sequence[int] | int) -> Block:
        return Block(self.values[which], self.digits[which])


def _last_digit(number: Decimal | None) -> float:
    return np.nan if number is None else 10.0 ** int(number.as_tuple().exponent)


@np.errstate(all="ignore")
def _chance(line: Block, parts: Block, made: Array, slack: float) -> float:
    """How likely the line is to be this near to what was `made` of the parts by accident.

    It is 1 unless they differ by no more than rounding: the line's own, and `slack` of the parts'.
    """
    known = np.isfinite(line.values) & np.isfinite(made)
    if 2 * known.sum() <= len(known):
        return 1
    both = np.vstack([parts.values, line.values])[:, known]
    finest = np.fmin.reduce(np.vstack([parts.digits, line.digits])[:, known])
    finest = np.maximum(finest, np.nanmax(abs(both), axis=0) * 1e-12)
    errors = abs(line.values - made)[known]
    rounding = line.digits[known] + slack * np.fmin.reduce(parts.digits)[known] + finest / 100
    if np.any(errors > rounding / 2):
        return 1
    # 10, 20 and 30 move in steps of 10, and so match more easily than 11, 23 and 34.
    steps = finest * np.gcd.reduce(np.nan_to_num(both / finest).round().astype(np.int64))
    spans = np.nanmax(both, axis=0) - np.nanmin(both, axis=0)
    return float(np.prod(np.fmin(1, np.maximum(steps, 2 * errors) / spans)))


@np.errstate(all="ignore")
def _sums_and_means(parts: Block) -> Iterator[tuple[Array, float]]:
    """Each with the slack that the parts' rounding gives it."""
    total, count = np.nansum(parts.values, axis=0), np.isfinite(parts.values).sum(axis=0)
    yield np.where(count > 1, total, np.nan), len(parts.values) ** 0.5
    yield total / np.where(count > 1, count, np.nan), 1


def require_only_items(table: Table, names: Column | None, picked: Sequence[Column]) -> None:
    """Ask about the rows that may be totals, means, ideals or weights."""
    valued = picked or [c for c in table.columns if c is not names and c.holds_quantities]
    found = set(_after_the_items(table, picked))
    if names:
        count = len(names.cells)
        looked_at = range(count) if count <= _MOST_ROWS else near_the_ends(count)
        found.update(k for k in looked_at if _is_no_item(names.cells[k], table))
        found.update(k for k, name in enumerate(names.cells) if name.lower() in _COMMONEST)
    if 1 < len(valued) <= 200 and (len(table.rows) <= _MOST_ROWS or all(map(_towers, valued))):
        found.update(_derived_rows(names, valued, found))
    if not found or len(found) == len(table.rows):
        return
    first, *others = sorted(found)
    more = f", as may {named(names.cells[k] for k in others)}" if others and names else ""
    keyword, value = table.leaving_out(found)
    raise Doubt(
        f"{(names or table.columns[0]).cell(first)}, which may be a summary or weights rather "
        f"than an item{more}. Keep only the items with ",
        Option(keyword, value),
        Message(", or all with ", Option("rows", "1-"), "."),
        **{keyword: value},
    )


def _is_no_item(name: str, table: Table) -> bool:
    """A row called Type is none, even if its values are no directions."""
    patterns = [SUMMARY_ROW, WEIGHT_NAME, _TERM]
    if table.is_turned:
        patterns += [DIRECTION_NAME, ID_HEADING, SUMMARY_HEADING]
    return any(pattern.fullmatch(bare(name)) for pattern in patterns)


def _after_the_items(table: Table, picked: Sequence[Column]) -> range:
    """A column that stops where a new block of rows starts shows that those are something else."""
    rows = table.rows
    for column in table.columns if picked else table.columns[:2]:
        if column in picked or column.cells[-1] or not column.is_numeric:
            continue
        end = column.cells.index("")
        if 2 * end > len(rows) and rows[end] > rows[end - 1] + 1 and not any(column.cells[end:]):
            return range(end, len(rows))
    return range(0)


def _towers(column: Column) -> bool:
    """Whether a value at one end is more than the others there together, as a total is."""
    ends = loose_numbers([*column.cells[:50], *column.cells[-50:]])
    sizes = [abs(number) for number in ends if number]
    return 2 * max(sizes, default=0) > sum(sizes)


def _derived_rows(names: Column | None, valued: Sequence[Column], known: set[int]) -> set[int]:
    by_column = Block.of(valued, len(valued[0].cells))
    block = Block(by_column.values.T, by_column.digits.T)
    count, found = len(block.values), set(known)
    lacks_weights = any(c.direction for c in valued) and not any(c.weight for c in valued)
    for k in sorted({0, 1, *range(max(count - 6, 0), count)} - known):
        # A summary stands before or after all the items, perhaps beside other summaries.
        sides = [range(k), range(k + 1, count)] if k < 2 else [range(k)]
        items = [i for i in max(sides, key=len) if i not in found]
        if len(items) < (2 if k == 0 or k >= count - 2 else 3):
            continue
        is_called_extreme = bool(names and EXTREME_ROW.fullmatch(bare(names.cells[k])))
        cells = [column.cells[k] for column in valued if column.cells[k]]
        line, parts = block.lines(k), block.lines(items)
        are_expected = lacks_weights and k in (0, count - 1)
        may_be_weights = _may_be_weights(cells, line, parts, are_expected)
        if may_be_weights or _is_derived(line, parts, is_called_extreme):
            found.add(k)
    return found


@np.errstate(all="ignore")
def _is_derived(line: Block, parts: Block, is_called_extreme: bool) -> bool:
    values = parts.values
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    extreme: Array = np.select([line.values == low], [low], high)
    if is_called_extreme and np.all((line.values == extreme) | np.isnan(line.values)):
        return True
    if len(values) < 3 or (values == line.values).all(axis=1).any():
        return False
    made = list(_sums_and_means(parts))
    squares, count = np.nansum((values - made[1][0]) ** 2, axis=0), np.isfinite(values).sum(axis=0)
    is_fine = high - low > 20 * line.digits  # marks of 1 to 10 are near anything by accident
    if is_fine.any():
        made += [(np.sqrt(squares / (count - lost)), 1) for lost in (0, 1)]
        made.append((np.sqrt(np.nansum(values**2, axis=0)), 1))  # TOPSIS divides by this
    if is_fine.all() and count.all():
        made.append((np.array([median(own[np.isfinite(own)]) for own in values.T]), 0))
    if is_fine.all() and np.all((values == extreme).sum(axis=0) == 1):
        made.append((extreme, 0))
    # Several rows are each tried in several ways, which makes an accident likelier.
    return any(10 * _chance(line, parts, *one) < _BY_CHANCE for one in made)


@np.errstate(all="ignore")
def _may_be_weights(cells: list[str], line: Block, parts: Block, are_expected: bool) -> bool:
    """They sum to 1 or 100, as the items' values do not, and lie far from those.

    Beside directions, where weights are expected, points up to 10 need no such sum.
    """
    own, low, high = line.values, np.fmin.reduce(parts.values), np.fmax.reduce(parts.values)
    outside = (own < low) | (own > high)
    far = (own > 0) & ((2 * own < low) | (own > 2 * high))
    if np.all(line.digits >= 1):
        # Whole numbers often sum to 100, so the gap must also be wider than the items' range.
        far &= (low / own > np.minimum(high / low, 10)) | (own - high > high - low)
        outside &= far.sum() > 1
    if are_expected and np.all(own <= 10) and 2 * (far & (own < low)).sum() > len(cells):
        return True
    # The range of two or three items is soon left.
    is_apart = 2 * far.sum() > len(cells) or (far.any() and outside.all() and len(parts.values) > 3)
    sums = np.nansum(parts.values, axis=1)
    is_usual = np.isclose(sums, np.nansum(line.values), rtol=0.02).mean() > 0.5
    is_telling = len(cells) > 2 or np.any(high > 1)
    return bool(is_apart and is_telling and not is_usual and sum_to_whole(cells))


def odd_columns(numeric: Sequence[Column], first: Column) -> list[Column]:
    """Those that may be an id or a summary. `first` is the table's first column."""
    block = Block.of(numeric, _ROWS_FOR_A_COLUMN)
    headed = [column for column in numeric if column.heading]
    odd = {c for j, c in enumerate(numeric) if c in headed and _is_id(c, j, block, first)}
    if first in numeric and _is_serial(first):
        odd.add(first)
    if headed:
        odd.update(column for column in numeric if not column.heading)
    if len(numeric) > 3:
        odd.update(column for column in headed if SUMMARY_HEADING.fullmatch(bare(column.name)))
        ranks = [column for column in numeric if RANK_HEADING.search(folded(column.name))]
        odd.update(ranks if 2 * len(ranks) < len(numeric) else [])
    # A weight and a direction show that the author means it as a criterion.
    odd = {column for column in odd if not (column.weight and column.direction)}
    if len(numeric) <= _MOST_COLUMNS:
        for j in reversed(range(len(numeric))):
            parts = [k for k, column in enumerate(numeric) if k != j and column not in odd]
            if numeric[j] not in odd and _follows_from(j, parts, numeric, block):
                odd.add(numeric[j])
    return [column for column in numeric if column in odd]


def _is_id(column: Column, index: int, block: Block, first: Column) -> bool:
    """A benchmark may be called code, and its values then lie among those of the others."""
    name = bare(column.name)
    if name not in ("code", "index", "key", "number") or column is first:
        return bool(ID_HEADING.fullmatch(name))
    low, high = np.fmin.reduce(block.values, axis=1), np.fmax.reduce(block.values, axis=1)
    is_whole = np.all(block.digits[index] >= 1)
    alike = (low <= 2 * high[index]) & (low[index] <= 2 * high) & (high[index] <= 2 * high)
    return bool(is_whole and (2 * alike.sum() <= len(alike) + 1 or _is_serial(column, start=None)))


def _is_serial(column: Column, start: int | None = 1) -> bool:
    """Such as 101, 102, 103, unless it runs from `start`. From 1, it would be a ranking."""
    numbers = whole_numbers(column.sample)
    if len(numbers) < max(3, len(column.sample)) or numbers[0] == start:
        return False
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _is_ranking(column: Column) -> bool:
    is_whole = len(whole_numbers(column.sample)) == len(column.sample)
    return is_whole and len(column.cells) <= _MOST_ROWS and is_ranking_text(column.cells)


def _follows_from(index: int, others: list[int], numeric: Sequence[Column], block: Block) -> bool:
    """Whether a column is the sum, mean or rank of all the others, or of a run beside it."""
    line, rows = block.lines(index), block.values.shape[1]
    left, right = [k for k in others if k < index], [k for k in others if k > index]
    runs = [
        others,
        *(left[k:] for k in range(len(left))),
        *(right[:k] for k in range(len(right) + 1)),
    ]
    scores = [block.values[k] for k in others]
    for run in runs:
        if len(run) < 2:
            continue
        parts = block.lines(run)
        made = list(_sums_and_means(parts))
        if weights := weight_values([numeric[k].weight for k in run]):
            weighted = np.array(weights, float) @ parts.values
            made += [(weighted, 1), (weighted / float(sum(weights) or 1), 1)]
        if rows > 2 and any(_chance(line, parts, *one) < _BY_CHANCE for one in made):
            return True
        if run is others:
            scores += [values for values, _ in made]
    # Rankings may well agree with each other, and a few items may fall in order by accident.
    if not _is_ranking(numeric[index]) or len(others) < 2:
        return False
    if any(_is_ranking(numeric[k]) for k in others):
        return False
    places = line.values
    is_sorted = bool(np.all(np.diff(places) > 0))
    if len(set(places[np.isfinite(places)])) < (5 if is_sorted else 8):
        return False
    steps = (np.diff(values[np.argsort(places)]) for values in scores)
    return any(np.any(step) and (np.all(step >= 0) or np.all(step <= 0)) for step in steps)
