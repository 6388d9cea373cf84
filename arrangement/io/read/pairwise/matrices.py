"""Square matrices in which an entry is the evidence for its row above its column."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from arrangement.io.read.cells import Number, is_gap, is_number, is_word, loose_number
from arrangement.io.read.infer.notation import Notations
from arrangement.io.read.layout import Layout
from arrangement.io.read.tables import Column, Grid, cell_at, sheet_locations
from arrangement.io.read.vocabulary import SUMMARY_ROW
from arrangement.io.read.wording import bare, cited, folded, named, refusal, tidy


class Wins(NamedTuple):
    """Items, and `rows[a][b]`: the evidence for item a above item b."""

    items: list[str]
    rows: Sequence[Sequence[Any]]


def lolib_grid(text: str) -> Grid | None:
    """Return the matrix of a LOLIB file: perhaps a title, the size n, and n * n numbers."""
    match = re.match(r"(?:[^\n]*[^\d\s][^\n]*\n)?\s*(\d{1,4})[ \t]*\r?\n([-+\d.eE\s]*)\Z", text)
    size, numbers = (int(match[1]), match[2].split()) if match else (0, [])
    if size < 2 or len(numbers) != size * size:
        return None
    return Grid.of([numbers[start : start + size] for start in range(0, size * size, size)])


class Square(NamedTuple):
    """A square block of a grid.

    Attributes:
        rows: The indexes of its rows in the grid.
        left: The index of its first column.
        side, top: The names beside it and above it. Either is empty if there are none.
    """

    grid: Grid
    rows: range
    left: int
    side: list[str]
    top: list[str]

    def holds_numbers(self) -> bool:
        """Return whether at least half of the cells beside the diagonal are numbers or gaps."""
        rows = [self.grid.rows[i][self.left :] for i in self.rows[:20]]
        cells = [cell for k, row in enumerate(rows) for j, cell in enumerate(row[:20]) if j != k]
        return 2 * sum(map(is_word, cells)) <= len(cells)

    def shared_names(self) -> int:
        return len(set(map(folded, self.side)) & set(map(folded, self.top)))

    def is_pairwise(self) -> bool:
        """Return whether its names or its diagonal show items against items. Raise if unclear."""
        is_bare = not self.side and not self.top
        if is_bare or 2 * self.shared_names() >= len(self.rows):
            return True
        diagonal = (cell_at(self.grid.rows[i], self.left + k) for k, i in enumerate(self.rows))
        if any(is_number(cell) and loose_number(cell, ".") != 0 for cell in diagonal):
            return False
        if not self.side or all(map(str.isdecimal, self.top)):
            return True
        if len(self.rows) > 2 and is_number(self.grid.rows[self.rows[0]][-1]):
            raise refusal(
                "The square's diagonal is empty, but its rows and columns have different names. "
                "Give {shape:matrix} if they are the same items in one order, or {shape:table} "
                "for items by criteria."
            )
        return False


def find_square(grid: Grid) -> Square | None:
    """Find a square of numbers below any titles, with or without names. Notes may follow it.

    A block that is not quite square counts if most of its names are both beside and above it.
    """
    sizes = [max(j for j, cell in enumerate(row) if cell) + 1 for row in grid.rows]
    width = max(sizes)
    margin = min(next(j for j, cell in enumerate(row) if cell) for row in grid.rows)
    # A row may lack its last cell: the corner that R leaves out, or the diagonal.
    full = [i for i, size in enumerate(sizes) if size >= width - 1 and size > margin + 1]
    if not full:
        return None
    stop = full[-1] + 1
    if sizes[stop : stop + 1] == [width - 1]:
        stop += 1
    first, *lower = (_square_at(grid, range(start, stop), margin, width) for start in full[:3])
    # A title may have as many commas as a row. Then the names must show where the square starts.
    named_alike = [s for s in lower if s and s.shared_names() == len(s.rows) > 1]
    return next((s for s in (first, *named_alike) if s and s.holds_numbers()), None)


def _square_at(grid: Grid, rows: range, margin: int, width: int) -> Square | None:
    header = [tidy(cell_at(grid.rows[rows[0]], j)) for j in range(margin, width)]
    side = [tidy(grid.rows[i][margin]) for i in rows[1:]]
    if not header[-1] and header[:-1] == side:  # R writes no cell for the corner
        header = ["", *side]
    side_is_numbers = all(is_number(cell) or is_gap(cell) for cell in side)
    is_bare = side_is_numbers and all(is_number(cell) or is_gap(cell) for cell in header)
    is_named = not header[0] and header[1:] == side and len(set(side)) == len(side)
    if is_bare and not is_named and len(rows) == len(header):
        return Square(grid, rows, margin, [], [])
    if side_is_numbers and len(side) == len(header) and all(header) and not is_bare:
        return Square(grid, rows[1:], margin, [], header)
    square = Square(grid, rows[1:], margin + 1, side, header[1:])
    is_mostly_shared = 2 * square.shared_names() >= max(len(set(side)), len(set(square.top)))
    is_square = len(side) == len(square.top) and all(side) and all(square.top) and not is_bare
    return square if side and (is_mostly_shared or is_square) else None


def matrix_wins(square: Square, layout: Layout) -> Wins:
    """Read a square's numbers, with its columns matched to its rows by name if they can be."""
    side, top = square.side, square.top
    items = side or top or [str(k + 1) for k in range(len(square.rows))]
    if repeated := [name for names in (side, top) for name in names if names.count(name) > 1]:
        raise refusal("Two items are named {}. Give each its own name.", cited(repeated[0]))
    order: Sequence[int] = range(len(items))
    if square.shared_names():
        key = str if set(side) == set(top) else folded
        across = list(map(key, top))
        both = set(across) & set(map(key, side))
        if unmatched := [name for name in (*side, *top) if key(name) not in both]:
            raise refusal(
                "A pairwise matrix has a row and a column for each item, but these have only one: "
                "{}. Correct the names, or remove them. If it is not a matrix, give its {shape}.",
                named(unmatched),
            )
        order = [across.index(key(name)) for name in side]
    elif side and top:
        layout.note("The columns are taken to be the same items as the rows, in their order.")

    numbers, columns = [square.grid.numbers[i] for i in square.rows], []
    for own, j in enumerate(square.left + k for k in order):
        cells = [cell_at(square.grid.rows[i], j) for i in square.rows]
        cells[own] = ""  # the diagonal is not read
        columns.append(Column(items[own], j + 1, cells, sheet_locations(j + 1, numbers)))
    values = list(map(Notations(columns, layout).numbers, columns))
    for own, column in enumerate(columns):
        for row, value in enumerate(values[own]):
            if value is None and row != own:
                raise refusal("{}. Write 0 where nothing is known.", column.cell(row))
    layout.note("The file is a pairwise matrix: an entry favours its row over its column.")
    diagonal = (cell_at(square.grid.rows[i], square.left + j) for i, j in zip(square.rows, order))
    corners = [loose_number(x, c.decided("decimal")) or 0 for x, c in zip(diagonal, columns)]
    return _without_totals(Wins(items, list(zip(*values))), corners, layout)


def _without_totals(wins: Wins, diagonal: Sequence[Number], layout: Layout) -> Wins:
    """Drop a first or last item whose name and values are both a total's. Warn if only one is."""
    items, rows = wins
    for end, rest in ((-1, slice(-1)), (0, slice(1, None))):
        name = bare(items[end])
        is_named = SUMMARY_ROW.fullmatch(name) or name in ("all", "σ", "∑")
        # The totals of an input-output table include its diagonal.
        are_sums = len(items) > 2 and all(
            Fraction(line[end]) - sum(Fraction(x or 0) for x in line[rest]) in (0, own)
            for lines in (rows, list(zip(*rows)))
            for line, own in zip(lines[rest], diagonal[rest])
        )
        if is_named and are_sums:
            layout.note("{} sums up the others, and is not an item.", cited(items[end]))
            return Wins(items[rest], [row[rest] for row in rows[rest]])
        if is_named or (are_sums and len(items) > 3 and any(rows[end])):
            note = "{} is read as an item. If it sums up the others, remove its row and its column."
            layout.note(note, cited(items[end]))
    return wins
