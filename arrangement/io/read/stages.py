"""The forms that input takes on its way to a profile: a grid, a table, then its entries."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, filterfalse, groupby, islice

from arrangement.io.read.ceilings import require_table_fits
from arrangement.io.read.naming import quoted, tidy
from arrangement.io.read.values.notation import is_attempted_number, is_gap, is_number
from arrangement.profile import Direction
from arrangement.support.words import letters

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
    header: int | None = None
    """The number of the header's row, in a format that marks it."""
    terms: Mapping[int, Row] = field(default_factory=dict)
    """By number, the rows of directions and weights that were taken out of `rows`."""
    merged: Mapping[tuple[int, int], tuple[int, int]] = field(default_factory=dict)
    """From each cell that a merged one covers to that one, by row number and column index."""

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
    direction: Direction | None = None
    weight: str = ""
    unit: str = ""
    """The direction, weight and unit that the file gives it, apart from its heading."""
    levels: Sequence[str] = ()
    """Its words, from lowest to highest."""
    companions: Sequence[tuple[str, Column]] = ()
    """The columns of its errors and bounds, each after what it holds."""

    def only(self, kept: Sequence[int], others_count: bool = True) -> Column:
        """With the cells at these indexes. The others become `unselected`, if they count."""
        dropped = set(range(len(self.cells))) - set(kept) if others_count else ()
        return replace(
            self,
            cells=[self.cells[k] for k in kept],
            where=lambda index: self.where(kept[index]),
            unselected=[*self.unselected, *(self.cells[k] for k in dropped)],
        )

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

    @cached_property
    def holds_quantities(self) -> bool:
        """Even if many are spoilt. That should stop the run, rather than be skipped as text."""
        return self.share(is_attempted_number) >= 1 / 4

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
    """True if the user did not pick its rows."""
    all_rows: Sequence[int] = ()
    """`rows`, with those that have since been taken out."""
    is_turned: bool = False
    """True if its rows are the file's columns."""

    @classmethod
    def of(cls, columns: Sequence[tuple[str, Sequence[str]]], place: Callable[[int], str]) -> Table:
        """From a format that names its columns. One with no name holds the rows' keys."""
        numbers = range(1, len(columns[0][1]) + 1)
        made = [
            Column(tidy(name) or "key", number, cells, place, tidy(name))
            for number, (name, cells) in enumerate(columns, 1)
        ]
        return cls(made, numbers, numbers, True, numbers)

    def only(self, kept: Sequence[int], others_count: bool = True) -> Table:
        if len(kept) == len(self.rows):
            return self
        return replace(
            self,
            columns=[column.only(kept, others_count) for column in self.columns],
            rows=[self.rows[k] for k in kept],
            ordinals=[self.ordinals[k] for k in kept],
        )

    def leaving_out(self, indexes: Collection[int]) -> tuple[str, str]:
        """The keyword and the value that leave out these rows."""
        if self.is_turned:
            return "exclude", ",".join(self.columns[0].cells[k] for k in sorted(indexes))
        numbers = {self.rows[k] for k in indexes}
        runs = [list(run) for out, run in groupby(self.all_rows, numbers.__contains__) if not out]
        return "rows", ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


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
