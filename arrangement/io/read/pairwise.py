"""A file that holds a square matrix of pairwise data, and the optimal rankings of any such data."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from arrangement.analysis import OptimalRankings, solve_orders
from arrangement.errors import InputError
from arrangement.io.read.cells import is_gap, is_number
from arrangement.io.read.formats.decoding import decode
from arrangement.io.read.formats.delimited import delimited_grid
from arrangement.io.read.formats.loading import InputFile, load
from arrangement.io.read.formats.preflib import looks_like_preflib
from arrangement.io.read.infer.notation import Notations
from arrangement.io.read.layout import Layout
from arrangement.io.read.tables import Column, Grid, Row, cell_at, sheet_locations
from arrangement.profile import Name
from arrangement.support.words import listed


class NotPairwiseError(InputError):
    """The file is no pairwise matrix at all, rather than a faulty one."""

    def __init__(self) -> None:
        super().__init__(
            "The file is no pairwise matrix: a square of numbers, bare or with the same names "
            "along the top and down the side. For items by criteria, pass read(file)."
        )


@dataclass(frozen=True)
class MatrixFile:
    items: list[str]
    rows: list[tuple[Any, ...]]
    path: Path | None
    notes: list[str]


def read_matrix(source: InputFile, **keywords: Any) -> MatrixFile:
    """The keywords are those of `read` that say how cells are written. The diagonal is not read."""
    layout = Layout(keywords)
    content, path = load(source)
    grid = decode(content, layout)
    if isinstance(grid, str) and not _is_json_or_preflib(grid):
        grid = delimited_grid(grid, layout)
    if not isinstance(grid, Grid) or not grid.rows:
        raise NotPairwiseError
    margin = min(next(index for index, cell in enumerate(row) if cell) for row in grid.rows)
    items, indexes = _items_and_columns([row[margin:] for row in grid.rows])
    indexes = [margin + index for index in indexes]
    rows, numbers = grid.rows[-len(items) :], grid.numbers[-len(items) :]
    columns = []
    for own, (item, index) in enumerate(zip(items, indexes)):
        cells = [cell_at(row, index) for row in rows]
        cells[own] = ""
        columns.append(Column(item, index + 1, cells, sheet_locations(index + 1, numbers)))
    values = list(map(Notations(columns, layout).numbers, columns))
    for own, column in enumerate(columns):
        for row, value in enumerate(values[own]):
            if value is None and row != own:
                raise InputError(f"{column.cell(row)}. Write 0 where nothing is known.")
    return MatrixFile(items, list(zip(*values)), path, layout.notes)


def _is_json_or_preflib(text: str) -> bool:
    return text.lstrip().startswith(("{", "[")) or looks_like_preflib(text)


def _items_and_columns(rows: list[Row]) -> tuple[list[str], list[int]]:
    """Return the items in the order of the rows, and the index of each one's column."""
    header, *body = rows
    width = max(index for row in rows for index, cell in enumerate(row) if cell) + 1
    side = [row[0] for row in body]
    top = [cell_at(header, index) for index in range(1, width)]
    if header[0] and not cell_at(header, width - 1) and list(header[: width - 1]) == side:
        top = side  # R writes no cell for the corner
    elif all(is_number(cell) or is_gap(cell) for row in rows for cell in row):
        is_named = not header[0] and top == side and len(set(side)) == len(side)
        if not is_named and width == len(rows):
            return [str(index + 1) for index in range(width)], list(range(width))
    if not side or 2 * len(set(side) & set(top)) < max(len(set(side)), len(set(top))):
        raise NotPairwiseError
    if unmatched := sorted(set(side) ^ set(top)):
        raise InputError(
            "A pairwise matrix has a row and a column for each item, but these have only one: "
            f"{listed([repr(name) for name in unmatched])}. Correct the names, or remove them."
        )
    if repeated := [name for name in side if side.count(name) + top.count(name) > 2]:
        raise InputError(f"Two items are named {repeated[0]!r}. Give each its own name.")
    return side, [top.index(name) + 1 for name in side]


def optimal_rankings(
    pairwise: Any, *, items: Iterable[Name] | None = None, exact: bool = False
) -> OptimalRankings:
    """Every order that agrees best with pairwise data: the linear ordering problem, exactly.

    An order is optimal if it has the greatest sum of `pairwise[a][b]` over all a above b. Any 20
    items are solved. So are up to 1,000 that split into parts, each of which beats the next.

    Args:
        pairwise: A square matrix of the evidence for the row above the column, whose diagonal is
            ignored: rows, an array, a DataFrame, or a CSV, Markdown or workbook file. Or a networkx
            digraph with edges from winner to loser, each of its "weight" or 1. Or a `Profile`,
            whose criteria have one vote each, for the Kemeny consensus. A float is the decimal
            that it prints as.
        items: Names for the rows, if the matrix has none.
        exact: Give the pairwise frequencies as fractions.

    Returns:
        The optimum and the set P of the orders that reach it, over which it iterates.

    Raises:
        InputError: If the data are not a square matrix of finite numbers.
        TooLargeError: If cycles and ties join too many of the items.

    References:
        Anderson, Chartier and Langville, The Rankability of Data, for k and p.

    Examples:
        >>> import arrangement as ar
        >>> best = ar.optimal_rankings([[0, 1, 0], [0, 0, 1], [1, 0, 0]], items="ABC")
        >>> best.value, best.count, best.greatest_distance
        (2, 3, 2)
        >>> ["".join(order) for order in best]
        ['ABC', 'BCA', 'CAB']
    """
    if isinstance(pairwise, str | os.PathLike) or hasattr(pairwise, "readline"):
        if items is not None:
            raise InputError("A file names its own items. Leave out items=.")
        matrix = read_matrix(pairwise)
        pairwise, items = matrix.rows, matrix.items
    return solve_orders(pairwise, items=items, exact=exact)
