"""A grid to a table: the rows of data under the header, without titles, sections and notes."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import filterfalse, zip_longest
from operator import itemgetter

from arrangement.io.read.cells import is_gap, is_quantity, is_word
from arrangement.io.read.infer.header import (
    Header,
    HeaderSearch,
    column_names,
    first_full_row,
    given_header,
    numeric_columns,
    sample_rows,
)
from arrangement.io.read.infer.orders import looks_like_orders, orders_header
from arrangement.io.read.infer.rows import rows_that_hide_the_header, without_named_summaries
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.tables import Column, Grid, Row, Table, cell_at, sheet_locations
from arrangement.io.read.vocabulary import NOTE_ROW, lazy_pattern
from arrangement.io.read.wording import cited, folded, refusal, row_runs
from arrangement.support.words import counted, listed

_UNSPLIT_VALUE = lazy_pattern(r"[,;|\t] ?-?[\d.]+(?=[,;|\t]|$)")


def grid_table(grid: Grid, layout: Layout) -> Table:
    """Find the grid's header and its rows of data, and return them as named columns."""
    options = layout.options
    if not grid.rows:
        raise refusal("Every cell is empty. Give at least one item and one criterion.")
    sample = sample_rows(grid, options)
    numeric = numeric_columns(sample)
    is_open = not (options.shape or options.long or options.levels)
    if is_open and looks_like_orders(sample, numeric):
        layout.settings.propose(Evidence.FILE, "the columns share their names", shape="orders")
    are_orders = layout.settings.value("shape") == "orders"
    numeric = [] if are_orders else numeric or numeric_columns(sample, is_quantity)
    if not numeric and not are_orders and len(grid.rows) == 1:
        raise refusal("The file has one row, and no data under it. Add a row for each item.")

    if layout.study:
        apart = layout.skipped_by_study("row", zip(grid.numbers, grid.rows))
    else:
        apart = rows_that_hide_the_header(grid, numeric, options) if numeric else set()
    rejoining = {}
    if apart and len(apart) < len(grid.rows):
        rows = dict(zip(grid.numbers, grid.rows))
        taken = {number: rows.pop(number) for number in apart}
        rejoining = {} if layout.study else taken
        for number in filterfalse(options.wants_row, rejoining):  # so that a study skips it too
            layout.skip("row", number, taken[number], Evidence.FILE, "directions or weights")
        grid = replace(grid, rows=list(rows.values()), numbers=list(rows))

    if options.header is not None:
        header = given_header(grid, layout, numeric)
    elif numeric:
        header = HeaderSearch(grid, layout, numeric).header()
    else:
        is_marked = grid.header or not are_orders
        header = first_full_row(grid) if is_marked else orders_header(grid, layout)
    _record_header(grid, header, layout)
    asides = [] if layout.study else _rows_without_data(grid, header, numeric, layout)
    return cut_table(grid, header, layout, numeric, set(asides), rejoining)


def _record_header(grid: Grid, header: Header, layout: Layout) -> None:
    rows = row_runs(grid.numbers[i] for i in header.rows)
    if "header" not in layout.settings and not rows:
        layout.note("There is no header, so columns are named by letter; {header} sets one.")
    elif "header" not in layout.settings and list(header.rows) != [0]:
        word = "row" if len(header.rows) == 1 else "rows"
        layout.note("The header is {} {}; {header} changes that.", word, listed(rows))
    layout.settings.propose(Evidence.FILE, header=",".join(rows) or "0")
    if header.main is not None and len(header.rows) > 1:
        layout.settings.propose(Evidence.FILE, names_row=grid.numbers[header.main])
    if above := [i for i in range(header.first_data) if i not in header.rows]:
        at = listed(row_runs(grid.numbers[i] for i in above))
        layout.note("Skipped {} above the table: {}.", counted(len(above), "row"), at)
    if not header.rows:  # no header's number says where the table starts
        for i in above:
            layout.skip("row", grid.numbers[i], grid.rows[i], Evidence.FILE, "a title")


def _rows_without_data(
    grid: Grid, header: Header, numeric: Sequence[int], layout: Layout
) -> list[int]:
    """Return the indexes of the sections, notes and repeated headers, and report them."""
    is_aside = _Asides(grid, header, numeric) if numeric else lambda i: _is_note(grid.rows[i])
    found = filter(is_aside, range(header.first_data, len(grid.rows)))
    asides = [i for i in found if not layout.options.keeps_row(grid.numbers[i])]
    texts = []
    for i in asides:
        number, row = grid.numbers[i], grid.rows[i]
        layout.skip("row", number, row, Evidence.FILE, "no data")
        if layout.options.wants_row(number):
            texts.append(f"{number} {cited(next(filter(None, row)))}")
    if texts:
        layout.note("Skipped {} without data: {}.", counted(len(texts), "row"), listed(texts, 4))
    return asides


def cut_table(
    grid: Grid,
    header: Header,
    layout: Layout,
    numeric: Sequence[int] = (),
    asides: Collection[int] = (),
    rejoining: Mapping[int, Row] | None = None,
) -> Table:
    """Return the wanted rows under the header as a table.

    Args:
        numeric: The indexes of the columns of numbers, over which a heading may span.
        asides: The indexes of the rows to skip.
        rejoining: By their numbers, rows that were taken out of the grid and belong in the table.
    """
    options = layout.options
    data = [i for i in range(header.first_data, len(grid.rows)) if i not in asides]
    ordinals: Sequence[int] = range(1, len(data) + 1)
    kept, unwanted = data, []
    if options.rows is not None:
        ordinals = [k for k in ordinals if options.wants_row(grid.numbers[data[k - 1]])]
        kept = [data[k - 1] for k in ordinals]
        unwanted = sorted(set(data) - set(kept))
    if not kept:
        problem = "There are no rows of data under the header. Check the file, {header} and {rows}."
        raise refusal(problem)
    rows, numbers = [grid.rows[i] for i in kept], [grid.numbers[i] for i in kept]
    _require_aligned(grid, header, rows, numbers)
    if more := [(n, row) for n, row in (rejoining or {}).items() if options.wants_row(n)]:
        numbers, rows = map(list, zip(*sorted([*zip(numbers, rows), *more])))
        left_out = [grid.numbers[i] for i in unwanted]
        ordinals = [k + bisect(left_out, number) for k, number in enumerate(numbers, 1)]
    if grid.merged:
        rows = _with_merged_filled(grid, header, dict(zip(numbers, rows)))

    inside = range(grid.numbers[header.first_data], grid.numbers[-1])
    if empty := [number for number in grid.empty if number in inside and options.wants_row(number)]:
        layout.note("Skipped {}: {}.", counted(len(empty), "empty row"), listed(row_runs(empty)))
    if unwanted:
        at = listed(row_runs(grid.numbers[i] for i in unwanted))
        layout.note("Left out {} by {rows}: {}.", counted(len(unwanted), "row"), at)

    width = max(map(len, [*rows, *(grid.rows[i] for i in header.rows)]))
    cells = _transposed(rows, width)
    unselected = _transposed(without_named_summaries([grid.rows[i] for i in unwanted]), width)
    columns = [
        Column(name, j + 1, cells[j], sheet_locations(j + 1, numbers), heading, unselected[j])
        for j, (name, heading) in enumerate(column_names(grid, header, width, numeric))
    ]
    return Table(columns, numbers, ordinals, numbers)


def wanted_records(table: Table, layout: Layout) -> Table:
    """Return the wanted rows of a format that names its columns. Its records count from 1."""
    records = zip(table.rows, zip(*(column.cells for column in table.columns)))
    if skipped := layout.skipped_by_study("row", records):
        kept = [k for k, number in enumerate(table.rows) if number not in skipped]
        table = table.only(kept, as_unselected=False)
    kept = [k for k, number in enumerate(table.rows) if layout.options.wants_row(number)]
    if not kept:
        raise refusal("{rows} picks none of the {} records.", f"{len(table.rows):,}")
    return table.only(kept)


def _with_merged_filled(grid: Grid, header: Header, rows: dict[int, Row]) -> list[Row]:
    """Copy each merged cell of the data across its range. Empty spacer columns stay empty."""
    above = set(grid.numbers[: header.first_data])
    sources = {number: row for number, row in zip(grid.numbers, grid.rows) if number not in above}
    used = {j for row in grid.rows for j, cell in enumerate(row) if cell}
    filled = {number: list(row) for number, row in rows.items()}
    for (number, j), (first_row, first_column) in grid.merged.items():
        if number in filled and first_row in sources and j in used:
            filled[number][j] = sources[first_row][first_column]
    return list(filled.values())


def _transposed(rows: Sequence[Row], width: int) -> list[Row]:
    if set(map(len, rows)) == {width}:  # much faster than an iterator for each row
        return [tuple(map(itemgetter(j), rows)) for j in range(width)]
    columns: list[Row] = list(zip_longest(*rows, fillvalue=""))
    return columns + [("",) * len(rows)] * (width - len(columns))


def _require_aligned(grid: Grid, header: Header, rows: Sequence[Row], numbers: list[int]) -> None:
    """Refuse a row with a stray delimiter, which moves its later values into the wrong columns."""
    guides = [grid.rows[i] for i in header.rows] or rows[:1]
    fields = max(map(len, guides))
    if grid.delimiter is None or set(map(len, rows)) == {fields}:
        return
    labelled = max(j + 1 for row in guides for j, cell in enumerate(row) if cell)
    for row, number in zip(rows, numbers):
        spills_over = len(row) > fields and any(row[labelled:])
        # Between spaces, an empty cell cannot be told from none.
        if spills_over or (grid.delimiter == " " and len(row) != fields):
            guide = "the header" if header.rows else f"row {numbers[0]}"
            raise refusal(
                "Row {} has {} and {} has {}. Put quotes around values that hold {}, name every "
                "column, or check {delimiter} and {header}.",
                number,
                counted(len(row), "cell"),
                guide,
                fields,
                repr(grid.delimiter),
            )


def _is_note(row: Row) -> bool:
    return bool(NOTE_ROW.match(next(filter(None, row))))


class _Asides:
    """A test, by row index, for the section headings, notes and repeated headers among the data.

    A name with no values, and no other sign of a heading, is an item whose values are missing.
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
        if len(row) > self._numeric[-1] and row[self._numeric[-1]]:  # the quick test of plain data
            start = row[self._numeric[0]]
            if start[-1:].isdigit() and start.casefold() not in self._header_starts:
                return False
        count = self._count_numbers(row)
        if 2 * count <= len(self._numeric) and _is_note(row):
            return True
        if _folded_row(row) in self._header_rows:
            return True
        if count:
            return False
        if _is_one_word(row):
            self._require_split(index)
            return self._is_heading(index) or self._has_sections
        has_prose = any(is_word(cell_at(row, j)) for j in self._numeric)
        return has_prose and index >= self._footer

    def _count_numbers(self, row: Row) -> int:
        return sum(is_quantity(cell_at(row, j)) for j in self._numeric)

    def _require_split(self, index: int) -> None:
        text = "".join(self._grid.rows[index])
        if len(_UNSPLIT_VALUE.findall(text)) >= max(2, len(self._numeric)):
            raise refusal(
                "Row {} is the one cell {}, which looks like a whole row. Check its quotes and "
                "delimiters, or put '# ' before it.",
                self._grid.numbers[index],
                cited(text),
            )

    def _is_heading(self, index: int) -> bool:
        row, number = self._grid.rows[index], self._grid.numbers[index]
        column, text = next((j, cell) for j, cell in enumerate(row) if cell)
        return (
            len(row) == 1
            or (number, column + 2) in self._grid.merged
            or column in self._numeric
            or text.endswith(":")
            or len(text.split()) > 6
            or index >= self._footer
            or number - 1 in self._empty
        )

    @cached_property
    def _has_sections(self) -> bool:
        """Whether the table starts with a heading. Top-k lists may start with an unranked item."""
        rows = self._grid.rows[self._first :]
        valued = [row for row in rows[:400] if self._count_numbers(row)]
        is_complete = (not any(is_gap(cell_at(row, j)) for row in valued) for j in self._numeric)
        return _is_one_word(rows[0]) and any(is_complete)

    @cached_property
    def _footer(self) -> int:
        """The index of the first row that an empty one sets off below all the numbers."""
        rows, numbers = self._grid.rows, self._grid.numbers
        footer = len(rows)
        for index in reversed(range(self._first, len(rows))):
            if self._count_numbers(rows[index]) and not _is_note(rows[index]):
                break
            if numbers[index] - 1 in self._empty:
                footer = index
        return footer


def _is_one_word(row: Row) -> bool:
    filled = list(filter(None, row))
    return len(filled) == 1 and is_word(filled[0])


def _folded_row(row: Iterable[str]) -> tuple[str, ...]:
    return tuple(folded(cell) for cell in row if cell)
