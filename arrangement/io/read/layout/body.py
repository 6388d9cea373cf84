"""A grid to a table: the rows of data under the header, without titles, sections and notes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import filterfalse, zip_longest
from operator import itemgetter

from arrangement.errors import InputError
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.header import Header, column_names
from arrangement.io.read.naming import both, choice, folded, quoted, refusal, spans
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column, Grid, Row, Table, cell_at, sheet_places
from arrangement.io.read.values.notation import is_gap, is_quantity, is_word
from arrangement.io.read.vocabulary import NOTE_ROW
from arrangement.remedies import Message, Option
from arrangement.support.words import counted, listed

_UNSPLIT_VALUE = lazy_pattern(r"[,;|\t] ?-?[\d.]+(?=[,;|\t]|$)")


def cut_table(
    grid: Grid,
    header: Header,
    numeric: Sequence[int],
    is_aside: Callable[[int], bool],
    options: Options,
    notes: list[str],
) -> Table:
    """The wanted rows under the header. `is_aside` tells, by index, the rows that are no data."""
    below = range(header.first_data, len(grid.rows))
    asides = list(filter(is_aside, below))
    data = list(filterfalse(set(asides).__contains__, below))
    ordinals: Sequence[int] = range(1, len(data) + 1)
    kept, unwanted = data, []
    if options.rows is not None:
        ordinals = [k for k in ordinals if options.wants_row(grid.numbers[data[k - 1]])]
        kept = [data[k - 1] for k in ordinals]
        unwanted = sorted(set(data) - set(kept))
    if not kept:
        raise refusal(
            "There are no rows of data under the header. Check the file, ",
            both("header", "rows"),
            ".",
        )
    rows, numbers = [grid.rows[i] for i in kept], [grid.numbers[i] for i in kept]
    _require_aligned(grid, header, rows, numbers)
    if terms := [term for term in grid.terms.items() if options.wants_row(term[0])]:
        numbers, rows = map(list, zip(*sorted([*zip(numbers, rows), *terms])))
        ordinals = range(ordinals[0], ordinals[0] + len(rows))
    if grid.merged:
        rows = _with_merged_filled(grid, header, dict(zip(numbers, rows)))
    notes.extend(_row_notes(grid, header, asides, unwanted, options))

    width = max(map(len, [*rows, *(grid.rows[i] for i in header.rows)]))
    cells = _transposed(rows, width)
    unselected = _transposed([grid.rows[i] for i in unwanted], width)
    columns = [
        Column(name, j + 1, cells[j], sheet_places(j + 1, numbers), heading, unselected[j])
        for j, (name, heading) in enumerate(column_names(grid, header, width, numeric))
    ]
    return Table(columns, numbers, ordinals, options.rows is None, numbers)


def _with_merged_filled(grid: Grid, header: Header, rows: dict[int, Row]) -> list[Row]:
    """Only the data is filled: a title would seem to head each column. Spacers stay empty."""
    above = set(grid.numbers[: header.first_data])
    sources = {number: row for number, row in zip(grid.numbers, grid.rows) if number not in above}
    used = {j for row in grid.rows for j, cell in enumerate(row) if cell}
    filled = {number: list(row) for number, row in rows.items()}
    for (number, j), (first_row, first_column) in grid.merged.items():
        if number in filled and first_row in sources and j in used:
            filled[number][j] = sources[first_row][first_column]
    return list(filled.values())


def _transposed(rows: Sequence[Row], width: int) -> list[Sequence[str]]:
    if set(map(len, rows)) == {width}:  # much faster than an iterator for each row
        return [tuple(map(itemgetter(j), rows)) for j in range(width)]
    columns: list[Sequence[str]] = list(zip_longest(*rows, fillvalue=""))
    return columns + [("",) * len(rows)] * (width - len(columns))


def _require_aligned(grid: Grid, header: Header, rows: Sequence[Row], numbers: list[int]) -> None:
    """A stray delimiter moves every later value of its row into the wrong column."""
    if grid.delimiter is None:
        return
    guides = [grid.rows[i] for i in header.rows] or rows[:1]
    fields = max(map(len, guides))
    if set(map(len, rows)) == {fields}:
        return
    labelled = max(j + 1 for row in guides for j, cell in enumerate(row) if cell)
    for row, number in zip(rows, numbers):
        if len(row) == fields:
            continue
        # Between spaces, an empty cell cannot be told from none.
        if grid.delimiter == " " or (len(row) > fields and any(row[labelled:])):
            guide = "the header" if header.rows else f"row {numbers[0]}"
            raise refusal(
                f"Row {number} has {counted(len(row), 'cell')} and {guide} has {fields}. Put "
                f"quotes around values that hold {grid.delimiter!r}, name every column, or check ",
                both("delimiter", "header"),
                ".",
            )


def _row_notes(
    grid: Grid, header: Header, asides: list[int], unwanted: list[int], options: Options
) -> Iterable[str]:
    def at(indexes: Iterable[int]) -> str:
        return listed(spans(grid.numbers[i] for i in indexes))

    if options.header is None and not header.rows:
        yield Message(
            "There is no header, so columns are named by letter; ", Option("header"), " sets one."
        )
    elif options.header is None and list(header.rows) != [0]:
        word = "row" if len(header.rows) == 1 else "rows"
        yield choice(f"The header is {word} {at(header.rows)}", "header")
    if above := [i for i in range(header.first_data) if i not in header.rows]:
        yield f"Skipped {counted(len(above), 'row')} above the table: {at(above)}."
    if asides := [i for i in asides if options.wants_row(grid.numbers[i])]:
        texts = [f"{grid.numbers[i]} {quoted(next(filter(None, grid.rows[i])))}" for i in asides]
        yield f"Skipped {counted(len(asides), 'row')} without data: {listed(texts, 4)}."
    inside = range(grid.numbers[header.first_data], grid.numbers[-1])
    if empty := [number for number in grid.empty if number in inside and options.wants_row(number)]:
        yield f"Skipped {counted(len(empty), 'empty row')}: {listed(spans(empty))}."
    if unwanted:
        yield Message(
            f"Left out {counted(len(unwanted), 'row')} by ", Option("rows"), f": {at(unwanted)}."
        )


def is_note(row: Row) -> bool:
    return bool(NOTE_ROW.match(next(filter(None, row))))


class Asides:
    """Tells the rows that stand among numbers and are no items: sections, notes, the header again.

    A name with no values that shows no sign of being a heading is an item, whose values are
    missing.
    """

    def __init__(self, grid: Grid, header: Header, numeric: Sequence[int]):
        self._grid, self._first, self._numeric = grid, header.first_data, numeric
        # A header of numbers alone cannot be told from a row with those values.
        worded = [grid.rows[i] for i in header.rows if any(map(is_word, grid.rows[i]))]
        self._header_rows = set(map(_folded_row, worded))
        self._header_starts = {cell_at(row, numeric[0]).casefold() for row in worded}
        self._empty = set(grid.empty)

    def __call__(self, index: int) -> bool:
        row = self._grid.rows[index]
        if len(row) > self._numeric[-1] and row[self._numeric[-1]]:
            start = row[self._numeric[0]]
            if start[-1:].isdigit() and start.casefold() not in self._header_starts:
                return False
        count = self._count_numbers(row)
        if 2 * count <= len(self._numeric) and is_note(row):
            return True
        if _folded_row(row) in self._header_rows:
            return True
        if count:
            return False
        if self._stands_alone(row):
            self._require_split(index)
            return self._is_heading(index) or self._has_sections
        has_prose = any(is_word(cell_at(row, j)) for j in self._numeric)
        return has_prose and index >= self._footer

    def _count_numbers(self, row: Row) -> int:
        return sum(is_quantity(cell_at(row, j)) for j in self._numeric)

    @staticmethod
    def _stands_alone(row: Row) -> bool:
        filled = list(filter(None, row))
        return len(filled) == 1 and is_word(filled[0])

    def _require_split(self, index: int) -> None:
        text = "".join(self._grid.rows[index])
        if len(_UNSPLIT_VALUE.findall(text)) >= max(2, len(self._numeric)):
            raise InputError(
                f"Row {self._grid.numbers[index]} is the one cell {quoted(text)}, which looks like "
                "a whole row. Check its quotes and delimiters, or put '# ' before it."
            )

    def _is_heading(self, index: int) -> bool:
        row = self._grid.rows[index]
        place, text = next((j, cell) for j, cell in enumerate(row) if cell)
        return (
            len(row) == 1
            or (self._grid.numbers[index], place + 2) in self._grid.merged
            or place in self._numeric
            or text.endswith(":")
            or len(text.split()) > 6
            or index >= self._footer
            or self._grid.numbers[index] - 1 in self._empty
        )

    @cached_property
    def _has_sections(self) -> bool:
        """A table in sections starts with a heading. Top-k lists may just start with a loser."""
        rows = self._grid.rows[self._first :]
        valued = [row for row in rows[:400] if self._count_numbers(row)]
        is_complete = (not any(is_gap(cell_at(row, j)) for row in valued) for j in self._numeric)
        return self._stands_alone(rows[0]) and any(is_complete)

    @cached_property
    def _footer(self) -> int:
        """The index of the first row that an empty one sets off below all the numbers."""
        rows, numbers = self._grid.rows, self._grid.numbers
        footer = len(rows)
        for index in reversed(range(self._first, len(rows))):
            if self._count_numbers(rows[index]) and not is_note(rows[index]):
                break
            if numbers[index] - 1 in self._empty:
                footer = index
        return footer


def _folded_row(row: Row) -> tuple[str, ...]:
    return tuple(folded(cell) for cell in row if cell)
