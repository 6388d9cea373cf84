"""Where a grid's header is, and what it calls each column."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import filterfalse, islice, pairwise, zip_longest
from typing import NamedTuple

from arrangement.io.read.cells import is_gap, is_number, is_quantity, is_word
from arrangement.io.read.layout import Layout
from arrangement.io.read.options import Options
from arrangement.io.read.tables import Grid, Row, cell_at
from arrangement.io.read.vocabulary import NAME_HEADING, UNIT, YEAR, lazy_pattern
from arrangement.io.read.wording import bare, folded, refusal, tidy
from arrangement.support.words import letters

_FOOTNOTE_MARK = lazy_pattern(r"[a-z](,[a-z])*|[*†‡]+")


class Header(NamedTuple):
    """The rows of a header, by their index in the grid.

    Attributes:
        main: The row that names the columns. The others hold groups, units and years.
        first_data: The first row below it. With no header, the first row of the table.
    """

    rows: Sequence[int]
    main: int | None
    first_data: int

    @classmethod
    def at(cls, index: int) -> Header:
        return cls([index], index, index + 1)


def sample_rows(grid: Grid, options: Options) -> list[Row]:
    """Return the first of the wanted rows, enough to tell what each column holds."""
    after = max((span[-1] for span in options.header or () if span), default=0)
    wanted = (row for row, n in zip(grid.rows, grid.numbers) if n > after and options.wants_row(n))
    rows = list(islice(wanted, 400))
    if not rows:
        problem = "No rows are left to read: the file has rows {} to {}. Check {rows} and {header}."
        raise refusal(problem, grid.numbers[0], grid.numbers[-1])
    return rows


def numeric_columns(rows: Sequence[Row], test: Callable[[str], bool] = is_number) -> list[int]:
    """Return the indexes of the columns of numbers. A third will do, as the rows include titles."""
    columns = (list(filterfalse(is_gap, cells)) for cells in zip_longest(*rows, fillvalue=""))
    return [j for j, cells in enumerate(columns) if 3 * sum(map(test, cells)) >= len(cells) > 0]


def given_header(grid: Grid, layout: Layout, numeric: Sequence[int]) -> Header:
    """Return the header that an option or a study points at."""
    spans = layout.options.header or ()
    if list(spans) == [range(1)]:
        return Header([], None, 0)
    rows = [i for i, number in enumerate(grid.numbers) if any(number in span for span in spans)]
    if not rows:
        raise refusal(
            "{header} points at no row that holds anything. Rows count from 1, and 0 means that "
            "there is no header."
        )
    stated = [i for i in rows if grid.numbers[i] == layout.settings.value("names_row")]
    main = max(stated or rows, key=lambda i: _merit(grid.rows[i], numeric))
    return Header(rows, main, rows[-1] + 1)


def first_full_row(grid: Grid) -> Header:
    """Return the header of a table in which no numbers show where the data starts."""
    widest = max(sum(map(bool, row)) for row in grid.rows)
    sizes = (sum(map(bool, row)) + (not row[0]) for row in grid.rows)  # a corner may be blank
    full = (i for i, size in enumerate(sizes) if size >= widest or grid.numbers[i] == grid.header)
    return Header.at(next(full))


def _merit(row: Row, numeric: Sequence[int]) -> tuple[int, int, int]:
    """Score a row as a header: count its labels over numbers, distinct ones, and filled cells."""
    labels = [cell_at(row, j) for j in numeric]
    names = [label for label in labels if label and not UNIT.fullmatch(label)]
    return len(names), len(set(names)), sum(map(bool, row))


class HeaderSearch:
    """Finds the row that best labels the numeric columns, above the first row of data."""

    def __init__(self, grid: Grid, layout: Layout, numeric: list[int]):
        self._grid, self._layout, self._numeric = grid, layout, numeric
        self._sample = sample_rows(grid, layout.options)

    def header(self) -> Header:
        rows, numbers = self._grid.rows, self._grid.numbers
        if numbers[0] == self._grid.header:
            return self._extended(0, len(rows))
        wanted = (i for i, number in enumerate(numbers) if self._layout.options.wants_row(number))
        first_data = next((i for i in wanted if self._is_data(rows[i])), 0)
        candidates: list[int] = []
        for i in reversed(range(first_data)):
            if self._labels_columns(rows[i]):
                candidates.append(i)
            elif candidates and self._is_data(rows[i]):  # the end of another table
                break
        if not candidates:
            return self._header_of_numbers()
        worded = [i for i in candidates if not self._numbers(rows[i])] or candidates
        main = max(worded, key=lambda i: _merit(rows[i], self._numeric))
        if main - 1 in worded and self._has_rival_above(main):
            upper, lower = numbers[main - 1], numbers[main]
            question = (
                "Row {} or row {} could be the header, as neither holds numbers. Say which, as in "
                "{header}, or give {}-{} for both."
            )
            self._layout.ask(question, upper, lower, upper, lower, header=upper)
            return Header.at(main - 1)
        return self._extended(main, first_data)

    def _extended(self, main: int, first_data: int) -> Header:
        """Add the groups above the main row, and the units below it."""
        rows, first, last = self._grid.rows, main, main
        while first and self._groups_columns(first - 1):
            first -= 1
        while last + 1 < first_data and self._continues(rows[last + 1], rows[main : last + 1]):
            last += 1
        return Header(range(first, last + 1), main, last + 1)

    def _cells(self, row: Row) -> list[str]:
        """Return the row's filled cells in the numeric columns."""
        return [row[j] for j in self._numeric if j < len(row) and row[j]]

    def _numbers(self, row: Row) -> list[str]:
        return list(filter(self._is_value, self._cells(row)))

    @cached_property
    def _is_value(self) -> Callable[[str], bool]:
        # A heading such as 3P looks like "3 kg", so units count only if all numbers have one.
        has_bare = any(is_number(cell) for row in self._sample for cell in self._cells(row))
        return is_number if has_bare else is_quantity

    def _name(self, row: Row) -> str:
        return "" if self._name_column is None else cell_at(row, self._name_column)

    @cached_property
    def _name_column(self) -> int | None:
        """The index of the column with the most different texts, if it has more than one."""
        numeric = set(self._numeric)
        texts = {(j, cell) for row in self._sample for j, cell in enumerate(row) if cell}
        variety = Counter(j for j, _ in sorted(texts) if j not in numeric)
        return next((j for j, count in variety.most_common(1) if count > 1), None)

    @cached_property
    def _most_numbers(self) -> int:
        return max(len(self._numbers(row)) for row in self._sample)

    @cached_property
    def _year_columns(self) -> set[int]:
        """The indexes of the columns in which a number such as 2020 is ordinary data."""
        years = Counter(
            j for row in self._sample for j, cell in enumerate(row) if YEAR.fullmatch(cell)
        )
        return {j for j, count in years.items() if count > max(1, len(self._sample) / 4)}

    def _has_values(self, row: Row) -> bool:
        """Return whether the row has numbers, other than years that label the columns."""
        numbers = self._numbers(row)
        if not all(map(YEAR.fullmatch, numbers)):
            return True
        if any(YEAR.fullmatch(cell_at(row, j)) for j in self._year_columns):
            return True
        name = self._name(row)
        are_in_order = sorted(set(numbers)) in (numbers, numbers[::-1])
        return not (are_in_order or not name or NAME_HEADING.fullmatch(folded(name)))

    def _is_data(self, row: Row) -> bool:
        return 2 * len(self._numbers(row)) > self._most_numbers and self._has_values(row)

    def _labels_columns(self, row: Row) -> bool:
        labels = [cell for cell in self._cells(row) if not is_gap(cell)]
        return 2 * len(labels) >= len(self._numeric) and not self._has_values(row)

    def _groups_columns(self, index: int) -> bool:
        row, numbers = self._grid.rows[index], self._grid.numbers
        is_adjacent = numbers[index] + 1 == numbers[index + 1]
        is_title = bool(row[0]) and len(self._cells(row)) < 2
        return is_adjacent and bool(self._cells(row)) and not is_title and not self._has_values(row)

    def _continues(self, row: Row, above: Sequence[Row]) -> bool:
        """Return whether the row holds units or years, and is not an item with bad values."""
        cells = self._cells(row)
        if not cells or self._has_values(row):
            return False
        labels = [cell for cell in cells if not is_gap(cell)]
        if labels and (all(map(UNIT.fullmatch, labels)) or bare(row[0]) in ("unit", "units")):
            return True
        if not self._name(row):
            return self._name_column is not None
        # A row with a name is an item, unless it completes a header that has only groups so far.
        only_groups = len(set(self._cells(above[0]))) < len(self._numeric)
        return only_groups and self._labels_columns(row) and not any(map(self._name, above))

    def _has_rival_above(self, main: int) -> bool:
        """Return whether the row above is as good. Rows whose labels repeat are one header."""
        rows, numbers = self._grid.rows, self._grid.numbers
        labels, different, _ = merit = _merit(rows[main], self._numeric)
        is_as_good = _merit(rows[main - 1], self._numeric) == merit
        return numbers[main - 1] + 1 == numbers[main] and is_as_good and different == labels

    def _header_of_numbers(self) -> Header:
        """Look for a header such as "item,1,2,3", as no row of words labels the columns."""
        rows = self._grid.rows
        first = next((i for i, row in enumerate(rows) if self._numbers(row)), 0)
        row, below = rows[first], rows[first + 1 :]
        is_blank_corner = not row[0] and bool(below) and all(other[0] for other in below)
        if NAME_HEADING.fullmatch(folded(row[0])) or (is_blank_corner and 0 not in self._numeric):
            return Header.at(first)
        values = self._numbers(row)
        counts = ([str(start + k) for k in range(len(values))] for start in (0, 1))
        has_words = any(is_word(cell) and not is_quantity(cell) for cell in self._cells(row))
        if has_words or (len(values) > 1 and values in counts):
            question = (
                "Row {} could be the header or the first item. Say which: {header}, or {header:0} "
                "if there is no header."
            )
            number = self._grid.numbers[first]
            self._layout.ask(question, number, header=number)
            return Header.at(first)
        return Header([], None, first)


def column_names(
    grid: Grid, header: Header, width: int, numeric: Sequence[int]
) -> list[tuple[str, str]]:
    """Return each column's name, and all the text above it. That text tells equal names apart."""
    rows = [[tidy(cell_at(grid.rows[i], j)) for j in range(width)] for i in header.rows]
    others = set(range(width)) - set(numeric)
    for row, index in zip(rows, header.rows):
        for j in others:
            if index != header.main and _FOOTNOTE_MARK.fullmatch(row[j]):
                row[j] = ""
    for row, below in pairwise(rows):
        for left, j in pairwise(numeric):
            if left + 1 == j < width and not row[j] and below[j] and below[left]:
                row[j] = row[left]  # a merged cell spans both
    headings = [" ".join(filter(None, (row[j] for row in rows))) for j in range(width)]
    main = headings if header.main is None else rows[header.rows.index(header.main)]
    names = [label or heading for label, heading in zip(main, headings)]
    times = Counter(names)
    return [
        ((heading if times[name] > 1 else name) or letters(j), heading)
        for j, (name, heading) in enumerate(zip(names, headings), 1)
    ]
