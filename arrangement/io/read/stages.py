"""The forms that input takes on its way to a profile: a grid, a table, then its entries."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, filterfalse, islice

from arrangement.io.read.ceilings import require_table_fits
from arrangement.io.read.naming import letters, quoted
from arrangement.io.read.values.notation import is_gap, is_number

Row = Sequence[str]


@dataclass(frozen=True)
class Grid:
    """The rows of a file that hold anything, with their cells trimmed."""

    rows: Sequence[Row]
    numbers: Sequence[int]
    """Each row's number in the file, from 1."""
    empty: Sequence[int] = ()
    """The numbers of the rows that hold nothing."""
    delimiter: str | None = None

    @classmethod
    def of(
        cls, rows: Sequence[Row], numbers: Iterable[int] = (), delimiter: str | None = None
    ) -> Grid:
        numbers, filled = list(numbers or range(1, len(rows) + 1)), list(map(any, rows))
        kept = list(compress(rows, filled))
        require_table_fits(len(kept), max(map(len, kept), default=0))
        empty = [number for number, is_filled in zip(numbers, filled) if not is_filled]
        return cls(kept, list(compress(numbers, filled)), empty, delimiter)


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    number: int
    """From 1, as the user counts."""
    cells: Sequence[str]
    where: Callable[[int], str]
    """The place in the file of the cell with this index."""
    heading: str = ""
    """All the text above the column, which may be more than its name. Empty if there is none."""
    unselected: Sequence[str] = ()
    """Its cells in the rows that the user left out, which can show that it is a ranking."""
    holds_positions: bool = False
    """True where it was made from an order."""

    @cached_property
    def sample(self) -> list[str]:
        """The first values, enough to tell what kind of column it is."""
        return list(islice(filterfalse(is_gap, self.cells), 200))

    def share(self, test: Callable[[str], bool]) -> float:
        """Of the values that pass the test."""
        return sum(map(test, self.sample)) / max(len(self.sample), 1)

    @cached_property
    def is_numeric(self) -> bool:
        return self.share(is_number) >= 1 / 2

    @property
    def is_text(self) -> bool:
        return bool(self.sample) and not self.is_numeric

    def cell(self, index: int) -> str:
        """The start of a sentence about one cell."""
        text = self.cells[index]
        return f"{self.where(index)} ({quoted(self.name)}) is {quoted(text) if text else 'empty'}"


@dataclass(frozen=True)
class Table:
    """Named columns over the rows that hold data."""

    columns: list[Column]
    rows: Sequence[int]
    """Each row's number in the file."""
    ordinals: Sequence[int]
    """Each row's place among the data, from 1, counting the rows that the user left out."""
    may_hold_totals: bool = False
    """True for a sheet whose rows the user did not pick."""


@dataclass(frozen=True)
class Entries:
    """The items, and for each criterion one cell an item."""

    items: list[str]
    criteria: list[Column]
    columns: Sequence[Column]
    """All that could have been picked as criteria."""
    delimiter: str | None = None


def cell_at(row: Row, index: int) -> str:
    return row[index] if index < len(row) else ""


def sheet_places(number: int, rows: Sequence[int]) -> Callable[[int], str]:
    """`Column.where` for a column of a grid."""
    return lambda index: f"Row {rows[index]}, column {letters(number)}"
