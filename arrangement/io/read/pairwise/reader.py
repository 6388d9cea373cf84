"""Telling which kind of pairwise data a source holds, and finding its optimal rankings."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from arrangement.analysis import OptimalRankings, solve_orders
from arrangement.errors import InputError, quoted
from arrangement.io.read.cells import Typed, is_number, is_word
from arrangement.io.read.formats import preflib
from arrangement.io.read.formats.decoding import decode, looks_like_json
from arrangement.io.read.formats.delimited import delimited_grid
from arrangement.io.read.formats.loading import InputFile, load
from arrangement.io.read.infer.body import cut_table, wanted_records
from arrangement.io.read.infer.header import Header, first_full_row, given_header
from arrangement.io.read.infer.items import rows_where
from arrangement.io.read.layout import Layout
from arrangement.io.read.options import Picks
from arrangement.io.read.pairwise.ballots import ballot_wins, voter_row_wins
from arrangement.io.read.pairwise.games import find_games, game_wins, picked_games
from arrangement.io.read.pairwise.matrices import Wins, find_square, lolib_grid, matrix_wins
from arrangement.io.read.study import is_study
from arrangement.io.read.tables import Grid, Table
from arrangement.io.read.wording import advice, refusal
from arrangement.profile import Name, is_missing, named_columns

PAIRWISE_SHAPES = ("matrix", "games", "ballots")
PAIRWISE_KEYWORDS = ("sheet", "delimiter", "decimal", "encoding", "header", "rows", "where")
"""The keywords of `read` that also apply to pairwise data."""

TIME_LIMIT = 60
"""The seconds that the search for optimal orders may take, unless the user says otherwise."""

_EXPECTED = {
    "matrix": "a square of numbers, with or without names along the top and down the side",
    "games": "a winner and a loser in each row, or two sides with their scores",
    "ballots": "a voter in each row, with the candidates' positions or their names in order",
}


class NotPairwiseError(InputError):
    """The source holds no pairwise data at all, as opposed to faulty data.

    Attributes:
        is_square: Whether it is a square of numbers, which might be pairwise after all.
    """

    def __init__(self, is_square: bool = False) -> None:
        problem = (
            "The file is not a pairwise matrix, list of games or set of ballots. If it is one, "
            "say which with {shape}. For items by criteria, pass read(file)."
        )
        super().__init__(advice(problem))
        self.is_square = is_square


class PairwiseFile(NamedTuple):
    """The evidence in a file, and how it was read.

    Attributes:
        preflib_voters: The number of voters if it is a PrefLib file, and otherwise 0.
    """

    wins: Wins
    notes: list[str]
    preflib_voters: int = 0

    def optimal_rankings(self, **keywords: Any) -> OptimalRankings:
        return solve_orders(self.wins.rows, items=self.wins.items, notes=self.notes, **keywords)


class _Request(NamedTuple):
    """The options that say what the data is. `games` or `margins` implies the shape "games"."""

    shape: str | None
    games: Picks | None
    margins: bool

    @classmethod
    def of(cls, shape: str | None, games: Picks | None, margins: bool) -> _Request:
        if shape is not None and (not isinstance(shape, str) or shape not in PAIRWISE_SHAPES):
            raise refusal("{shape} is 'matrix', 'games' or 'ballots', not {}.", quoted(shape))
        if (games is not None or margins) and shape not in (None, "games"):
            raise refusal("{games} and {margins} apply to games alone. Leave them out.")
        return cls("games" if games is not None or margins else shape, games, margins)

    def allow(self, shape: str) -> bool:
        return self.shape in (None, shape)


def read_pairwise(
    source: InputFile,
    shape: str | None = None,
    games: Picks | None = None,
    margins: bool = False,
    **keywords: Any,
) -> PairwiseFile:
    """Read a matrix, games or ballots. The `keywords` are among `PAIRWISE_KEYWORDS`."""
    request, layout = _Request.of(shape, games, margins), Layout(keywords)
    content, path = load(source)
    if is_study(content, path):
        raise NotPairwiseError
    data = decode(content, layout)
    if isinstance(data, str) and preflib.looks_like_preflib(data) and request.allow("ballots"):
        items, ballots = preflib.ballots_in(data, Path(path or "").suffix, layout)
        voters = sum(count for count, _ in ballots)
        return PairwiseFile(ballot_wins(items, ballots, layout), layout.notes, voters)
    if isinstance(data, str) and looks_like_json(data):
        from arrangement.io.read.formats.json_tables import json_cells

        data = json_cells(data, layout)
    elif isinstance(data, str):
        data = lolib_grid(data) or delimited_grid(data, layout)
    wins = _wins(data, request, layout)
    return PairwiseFile(wins, layout.notes + layout.assumptions)


def _wins(data: Grid | Table, request: _Request, layout: Layout) -> Wins:
    """Try each shape that the user allows: a matrix with sure signs, games, and then ballots."""
    if not data.rows:
        raise NotPairwiseError
    grid = data if isinstance(data, Grid) else _as_grid(data)
    square = find_square(grid) if request.allow("matrix") else None
    if square and (request.shape or square.is_pairwise()):
        layout.options.reject("a pairwise matrix", "header", "rows", "where")
        return matrix_wins(square, layout)
    try:
        table = _table(data, layout)
    except InputError:
        if request.shape:
            raise
        raise NotPairwiseError from None  # the reader of tables has the better message
    if request.games is not None:
        return game_wins(table, picked_games(table, request.games), request.margins, layout)
    if request.allow("games") and (games := find_games(table, bool(request.shape))):
        return game_wins(table, games, request.margins, layout)
    if request.allow("ballots") and (wins := voter_row_wins(table, bool(request.shape), layout)):
        return wins
    if request.shape:
        raise refusal("The data should have {}, but does not. Check it.", _EXPECTED[request.shape])
    raise NotPairwiseError(bool(square))


def _as_grid(table: Table) -> Grid:
    columns = sorted(table.columns, key=lambda column: not column.is_index)
    return Grid.of([[c.heading for c in columns], *zip(*(c.cells for c in columns))])


def _table(data: Grid | Table, layout: Layout) -> Table:
    """Return the wanted rows under the header. A first row like the others is no header."""
    if isinstance(data, Table):
        return rows_where(wanted_records(data, layout), layout)[0]
    if layout.options.header is not None:
        header = given_header(data, layout, [])
    else:
        header = first_full_row(data)
        first = set(data.rows[header.rows[0]]) - {""}
        later = {cell for row in data.rows[header.first_data :][:400] for cell in row}
        are_numbers = all(map(is_number, first | later - {""})) and "1st" not in first - later
        if are_numbers or any(map(is_word, first & later)):
            header = Header([], None, header.rows[0])
    return rows_where(cut_table(data, header, layout), layout)[0]


def _table_in_memory(source: Any) -> Table:
    """Return rows, a dict of columns or a DataFrame as cells of text."""

    def text(cell: object) -> str:
        is_plain_number = not isinstance(cell, str | bool) and is_number(str(cell))
        return "" if is_missing(cell) else Typed(cell) if is_plain_number else str(cell)

    if hasattr(source, "column_names") or hasattr(source, "get_columns"):  # Arrow or Polars
        source = {name: source[name] for name in getattr(source, "column_names", source.columns)}
    elif isinstance(source, list | tuple) and all(isinstance(r, list | tuple) for r in source):
        source = list(zip(*zip_longest(*source)))  # ballots may differ in length
    _, names, columns = named_columns(source, None, None)
    headings = [name if isinstance(name, str) else "" for name in names]
    cells = [(heading, list(map(text, column))) for heading, column in zip(headings, columns)]
    table = Table.of(cells, lambda index: f"Row {index + 1}")
    return replace(table, columns=[replace(c, name=str(n)) for c, n in zip(table.columns, names)])


def optimal_rankings(
    pairwise: Any,
    *,
    items: Iterable[Name] | None = None,
    exact: bool = False,
    shape: str | None = None,
    games: Picks | None = None,
    margins: bool = False,
    weighted: bool = False,
    time_limit: float = TIME_LIMIT,
) -> OptimalRankings:
    """Find every order that agrees best with pairwise data: the linear ordering problem, exactly.

    An order is optimal if it has the greatest sum of `pairwise[a][b]` over all a above b. The
    optimum is proved in integers. Any 20 items are solved, real leagues and input-output tables of
    about 100 usually are, and at most 1,000 are accepted.

    Args:
        pairwise: A square matrix of the evidence for the row above the column, whose diagonal is
            ignored: rows, an array, a DataFrame, or a networkx digraph with edges from winner
            to loser, each of its "weight" or 1. Or a file of a matrix, of games or of ballots. Or a
            `Profile`, whose criteria have one vote each, for the Kemeny consensus. A float is the
            decimal that it prints as.
        items: Names for the rows, if the matrix has none.
        exact: Give the pairwise frequencies as fractions.
        shape: "matrix", "games" or "ballots". A file usually shows which it is, and data in memory
            is a matrix unless this says otherwise. A game is a winner and a loser, or two sides
            with their scores; a draw counts for neither. A ballot is a row of the candidates'
            positions, or of their names from the best down.
        games: The columns of the winner and the loser, or of the two sides and their scores.
        margins: Count each win by its margin, and not as 1.
        weighted: Let each criterion of a profile vote with its current weight.
        time_limit: The most seconds to search for, or `math.inf`. Twenty items ignore it.

    Returns:
        The optimum and the set P of the orders that reach it, over which it iterates. If they are
        too many to count, `count` is None, and a note says what is missing.

    Raises:
        InputError: If the data are not a square matrix of finite numbers.
        TooLargeError: If there are more than 1,000 items.
        NotProvedError: If time runs out before the optimum is proved. This `TooLargeError` has
            the best order found, its sum and a bound.

    References:
        Anderson, Chartier and Langville, The Rankability of Data, for k and p.

    Examples:
        >>> import arrangement as ar
        >>> best = ar.optimal_rankings([[0, 1, 0], [0, 0, 1], [1, 0, 0]], items="ABC")
        >>> best.value, best.count, best.greatest_distance
        (2, 3, 2)
        >>> ["".join(order) for order in best]
        ['ABC', 'BCA', 'CAB']
        >>> list(ar.optimal_rankings([("Ash", "Bay", 0, 2), ("Cove", "Bay", 3, 1)], shape="games"))
        [('Cove', 'Bay', 'Ash')]
    """
    request = _Request.of(shape, games, margins)
    is_file = isinstance(pairwise, str | os.PathLike) or hasattr(pairwise, "readline")
    if not is_file and request.allow("matrix"):
        return solve_orders(
            pairwise, items=items, exact=exact, weighted=weighted, time_limit=time_limit
        )
    if items is not None:
        raise InputError("Files, games and ballots name their own items. Leave out items=.")
    if weighted:
        raise refusal("{weighted} applies to the criteria of a profile. Leave it out.")
    if is_file:
        found = read_pairwise(pairwise, *request)
    else:
        layout = Layout({})
        found = PairwiseFile(_wins(_table_in_memory(pairwise), request, layout), layout.notes)
    return found.optimal_rankings(exact=exact, time_limit=time_limit)
