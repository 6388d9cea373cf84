"""The forms that a file takes on its way to a profile, and the limits on their size.

A `Grid` is rows of cells. Under its header it becomes a `Table` of named columns. Arranged by its
shape, that becomes `Entries`, in which each column has one cell for each item.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, filterfalse, islice
from typing import Any, NamedTuple

from arrangement.errors import TooLargeError
from arrangement.io.read.cells import is_attempted_number, is_gap, is_number
from arrangement.io.read.layout import Decisions
from arrangement.io.read.wording import cited, folded, tidy
from arrangement.support.words import letters, listed

MAX_BYTES = 256 * 2**20
"""The most bytes of a file, and of what it unpacks to."""
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000

Row = Sequence[str]


def require_at_most(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise TooLargeError(
            f"The input has more than {limit:,} {what}, which is the most that is read. "
            "Save only the rows and columns that you need.",
            count,
            limit,
        )


def require_table_fits(rows: int, columns: int) -> None:
    require_at_most(MAX_ROWS, rows, "rows")
    require_at_most(MAX_COLUMNS, columns, "columns")
    require_at_most(MAX_CELLS, rows * columns, "cells")


@dataclass(frozen=True)
class Grid:
    """The rows of a file that hold anything, with their cells trimmed.

    Attributes:
        numbers: Each row's number in the file, from 1.
        empty: The numbers of the rows that hold nothing.
        header: The number of the header's row, in a format that marks it.
        merged: Maps each cell of a merged range to its first. A cell is (row number, column index).
    """

    rows: Sequence[Row]
    numbers: Sequence[int]
    empty: Sequence[int] = ()
    delimiter: str | None = None
    header: int | None = None
    merged: Mapping[tuple[int, int], tuple[int, int]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, rows: Sequence[Row], numbers: Iterable[int] = (), delimiter: str | None = None
    ) -> Grid:
        """Make a grid from all rows, empty or not. By default they are numbered from 1."""
        numbers = list(numbers or range(1, len(rows) + 1))
        filled = list(map(any, rows))
        kept = list(compress(rows, filled))
        require_table_fits(len(kept), max(map(len, kept), default=0))
        empty = [number for number, is_filled in zip(numbers, filled) if not is_filled]
        return cls(kept, list(compress(numbers, filled)), empty, delimiter)


@dataclass(frozen=True, eq=False)
class Column:
    """One column's cells, and what has been decided about it.

    Attributes:
        number: From 1, as the user counts.
        where: Gives the location in the file, in words, of the cell with this index.
        heading: All the text above the column, which may be more than its name, or nothing.
        unselected: Its cells in the rows that the user left out. They can show a whole ranking.
        unit: Its unit, if the file gives one apart from the heading.
        is_index: Whether its format marks it as the index of a DataFrame.
        voters: How many equal ballots it stands for.
        decisions: Its role, direction and so on. A copy with fewer rows shares them.
    """

    name: str
    number: int
    cells: Sequence[str]
    where: Callable[[int], str]
    heading: str = ""
    unselected: Sequence[str] = ()
    unit: str = ""
    is_index: bool = False
    voters: int = 1
    decisions: Decisions = field(default_factory=Decisions)

    def decided(self, key: str) -> Any:
        """Return what is decided under this key, such as "kind", or None."""
        return self.decisions.value(key)

    @property
    def role(self) -> str | None:
        """Such as "criterion", "items" or "skip", or None while that is open."""
        return self.decided("role")

    def is_called(self, *headings: re.Pattern[str]) -> bool:
        """Return whether its whole name is one of these headings."""
        return any(heading.fullmatch(self.folded_name) for heading in headings)

    def mentions(self, words: re.Pattern[str]) -> bool:
        """Return whether its name holds one of these words."""
        return bool(words.search(self.folded_name))

    def only(self, kept: Sequence[int], as_unselected: bool = True) -> Column:
        """Keep the cells at these indexes. The others join `unselected`, or are forgotten."""
        dropped = set(range(len(self.cells))) - set(kept) if as_unselected else ()
        return replace(
            self,
            cells=[self.cells[k] for k in kept],
            where=lambda index: self.where(kept[index]),
            unselected=[*self.unselected, *(self.cells[k] for k in dropped)],
        )

    @cached_property
    def folded_name(self) -> str:
        return folded(self.name)

    @cached_property
    def sample(self) -> list[str]:
        """The first values, enough to tell what kind of column it is."""
        return list(islice(filterfalse(is_gap, self.cells), 200))

    def part(self, test: Callable[[str], object]) -> float:
        """Return the part of the sampled values, from 0 to 1, that pass the test."""
        return len(list(filter(test, self.sample))) / max(len(self.sample), 1)

    @cached_property
    def is_numeric(self) -> bool:
        return self.part(is_number) >= 1 / 2

    @cached_property
    def holds_quantities(self) -> bool:
        """Whether it is meant to hold numbers. Spoilt ones must stop the run, not be skipped."""
        return self.part(is_attempted_number) >= 1 / 4

    @property
    def is_text(self) -> bool:
        return bool(self.sample) and not self.is_numeric

    @cached_property
    def distinct(self) -> int:
        """The number of different cells."""
        return len(set(self.cells))

    @property
    def has_repeats(self) -> bool:
        return self.distinct < len(self.cells)

    @property
    def is_key(self) -> bool:
        """Whether it gives each row a whole number of its own."""
        return all(map(str.isdecimal, self.cells)) and not self.has_repeats

    def cell(self, index: int) -> str:
        """Start a sentence about one cell: "Row 3, column B ('price') is 'tbd'"."""
        text = self.cells[index]
        return f"{self.where(index)} ({cited(self.name)}) is {cited(text) if text else 'empty'}"


@dataclass(frozen=True)
class Table:
    """Named columns over the rows that hold data.

    Attributes:
        rows: Each row's number in the file. In a turned table these are the file's columns.
        ordinals: Each row's number among the data, from 1, counting those that the user left out.
        all_rows: `rows`, with those that have since been filtered out or used as weights.
        names: The column that names the items, once that is known.
        asked_out: The numbers of the rows that the likeliest answers leave out.
    """

    columns: list[Column]
    rows: Sequence[int]
    ordinals: Sequence[int]
    all_rows: Sequence[int]
    names: Column | None = None
    is_turned: bool = False
    asked_out: Sequence[int] = ()

    @classmethod
    def of(cls, columns: Sequence[tuple[str, Row]], where: Callable[[int], str]) -> Table:
        """Make a table from named columns. One with no name holds the rows' keys."""
        numbers = range(1, len(columns[0][1]) + 1)
        made = [
            Column(tidy(name) or "key", number, cells, where, tidy(name))
            for number, (name, cells) in enumerate(columns, 1)
        ]
        return cls(made, numbers, numbers, numbers)

    @property
    def filled(self) -> list[Column]:
        return [column for column in self.columns if any(column.cells)]

    def only(self, kept: Sequence[int], as_unselected: bool = True) -> Table:
        """Keep the rows at these indexes."""
        if len(kept) == len(self.rows):
            return self
        return replace(
            self,
            columns=[column.only(kept, as_unselected) for column in self.columns],
            names=self.names and self.names.only(kept),
            rows=[self.rows[k] for k in kept],
            ordinals=[self.ordinals[k] for k in kept],
        )


class Entries(NamedTuple):
    """The items, and the columns that may be criteria, each with one cell an item."""

    items: list[str]
    columns: list[Column]


def cell_at(row: Row, index: int) -> str:
    return row[index] if index < len(row) else ""


def sheet_locations(number: int, rows: Sequence[int]) -> Callable[[int], str]:
    """Return `Column.where` for the grid's column with this number."""
    return lambda index: f"Row {rows[index]}, column {letters(number)}"


def described(columns: Sequence[Column], most: int = 6) -> str:
    """List columns by letter and name, as in "B 'Country', D"."""
    texts = [letters(c.number) + (f" {cited(c.name)}" if c.heading else "") for c in columns]
    return listed(texts, most)


def propose_all(columns: Iterable[Column], *why: Any, **values: Any) -> None:
    """Propose the same for each column. The other arguments are those of `Decisions.propose`."""
    for column in columns:
        column.decisions.propose(*why, **values)


def open_columns(columns: Iterable[Column]) -> list[Column]:
    """Return the columns whose role is not yet decided."""
    return [column for column in columns if column.role is None]
