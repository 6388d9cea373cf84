"""Converts a matrix, a DataFrame, a digraph or a profile to exact evidence on each pair."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from arrangement.errors import InputError, TooLargeError, quoted
from arrangement.profile import Name, Profile, best_positions, is_list, named_columns
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.support.records import Displayed

MOST_ITEMS = 1_000

_FOR_A_TABLE = "For items by criteria, pass a Profile, such as Profile.from_ranks(table)."


@dataclass(frozen=True, eq=False)
class PairwiseData:
    """`wins[a, b] / denominator` is the evidence for a above b. No sum of `wins` overflows."""

    items: tuple[Name, ...]
    wins: Array
    denominator: int = 1
    profile: Profile | None = None
    notes: tuple[str, ...] = ()


def pairwise_data(
    source: Any, items: Iterable[Name] | None = None, weighted: bool = False
) -> PairwiseData:
    """Convert a matrix, table, digraph or profile. With `weighted`, criteria vote by weight."""
    if weighted and not getattr(source, "current_weights", None):
        cause = " needs a table of items by criteria whose file gives weights. Leave it out."
        raise InputError(Message(Option("weighted", True), cause))
    is_graph, is_frame = hasattr(source, "is_directed"), hasattr(source, "iloc")
    if items is not None and (is_graph or is_frame or isinstance(source, Profile)):
        raise InputError(f"A {type(source).__name__} names its own items. Leave out items=.")
    if isinstance(source, Profile):
        return _of_profile(source, weighted)
    if is_graph:
        return _of_graph(source)
    if isinstance(source, Displayed):
        raise InputError(
            f"Optimal rankings need pairwise data or a profile, not {quoted(source)}. "
            "Pass the profile that it came from."
        )
    if is_frame and source.ndim == 2:
        # Column by column, so that none is converted to the type of another.
        columns = [source.iloc[:, j].to_numpy() for j in range(source.shape[1])]
        return _of_frame(list(source.index), list(source.columns), columns)
    if hasattr(source, "get_columns") or hasattr(source, "column_names"):  # Polars or Arrow
        require_few_items(len(source))
        rows, names, cells = named_columns(source, items, None)
        if items is not None and set(rows) != set(names):  # `items` renames the columns too
            names = tuple(range(len(names)))
        return _of_frame(list(rows), list(names), cells)
    if hasattr(source, "toarray"):  # a sparse matrix
        require_few_items(max(source.shape))
        source = source.toarray()
    return _of_rows(source, items)


def require_few_items(count: int) -> None:
    """Refuse more than `MOST_ITEMS` items, before their matrix is made."""
    if count > MOST_ITEMS:
        raise TooLargeError(
            f"Optimal rankings of {count:,} items are past the limit of {MOST_ITEMS:,}. "
            "Rank fewer items.",
            count,
            MOST_ITEMS,
        )


def _of_profile(profile: Profile, weighted: bool) -> PairwiseData:
    """Give each criterion's votes to the better of two items, and to neither if they tie."""
    require_few_items(len(profile.items))
    values, weights = internal_of(profile), profile.current_weights
    votes, denominator = [stated.voters for stated in values.stated], 1
    notes: tuple[str, ...] = ()
    if weights and weighted:
        votes, denominator = exact.common_denominator([w.as_integer_ratio() for w in weights])
        notes = ("Each criterion votes with its weight.",)
    elif weights and weights != exact.normalized(votes):
        way = "The file's weights do not count: each criterion has one vote. "
        notes = (Message(way, Option("weighted", True), " makes them count."),)
    size = len(profile.items)
    wins = exact.widen(np.zeros((size, size), int), (sum(votes) * size**2).bit_length() + 1)
    for vote, column in zip(votes, values.table.integers.T):
        positions = best_positions(column)
        wins[positions[:, None] < positions] += vote
    return PairwiseData(profile.items, wins, denominator, profile, notes)


def _of_graph(graph: Any) -> PairwiseData:
    if not graph.is_directed():
        raise InputError("An undirected graph does not say who beats whom. Pass a DiGraph.")
    require_few_items(len(graph))
    row = {node: i for i, node in enumerate(graph)}
    cells = np.zeros((len(row), len(row)), object)
    for winner, loser, weight in graph.edges(data="weight", default=1):
        what = f"The weight of the edge from {winner!r} to {loser!r}"
        cells[row[winner], row[loser]] += exact.fraction(weight, what)
    return _of_rows(cells, row)


def _of_frame(rows: list[Any], columns: list[Any], cells: Sequence[Any]) -> PairwiseData:
    """Match the columns of `cells` to the rows by name, unless one of the two has no names."""
    require_few_items(len(rows))
    row_texts, column_texts = list(map(str, rows)), list(map(str, columns))
    numbers = list(range(len(rows)))
    if sorted(row_texts) == sorted(column_texts):
        order = list(map(column_texts.index, row_texts))
    elif len(rows) == len(columns) and numbers in (rows, columns):
        rows, order = (columns if rows == numbers else rows), numbers
    else:
        raise InputError(
            f"A pairwise matrix has the same items as its rows and as its columns. {_FOR_A_TABLE}"
        )
    return _of_rows(list(zip(*(cells[j] for j in order))), rows)


def _is_sequence(value: object) -> bool:
    return is_list(value) and not isinstance(value, Mapping | Set)


def _of_rows(source: Any, items: Iterable[Name] | None) -> PairwiseData:
    if isinstance(source, np.matrix):
        source = np.asarray(source)
    rows = list(source) if _is_sequence(source) else []
    if not rows or not all(map(_is_sequence, rows)):
        raise InputError(
            "Give a square matrix with at least one item (rows of numbers, a DataFrame, a DiGraph "
            f"or a file) or a Profile. This {type(source).__name__} is neither."
        )
    require_few_items(len(rows))
    rows = [list(row) for row in rows]
    if widths := {len(row) for row in rows} - {len(rows)}:
        raise InputError(
            f"A pairwise matrix is square, but this has {len(rows):,} rows, and a row of "
            f"{min(widths):,}. {_FOR_A_TABLE}"
        )
    names = _names(items, len(rows))
    ratios = [
        (0, 1) if a == b else _ratio(cell, names[a], names[b])
        for a, row in enumerate(rows)
        for b, cell in enumerate(row)
    ]
    numerators, denominator = exact.common_denominator(ratios)
    wins = exact.integer_array(numerators).reshape(len(rows), -1)
    wins = exact.widen(wins, exact.bits(wins) + wins.size.bit_length() + 1)
    return PairwiseData(names, wins, denominator)


def _ratio(cell: object, row: Name, column: Name) -> tuple[int, int]:
    try:
        return exact.ratio(cell)
    except InputError as error:
        raise InputError(
            f"The entry for {row!r} above {column!r}: {error}. Give 0 where nothing is known."
        ) from None


def _names(items: Iterable[Name] | None, count: int) -> tuple[Name, ...]:
    if items is None:
        return tuple(range(count))
    names: Sequence[Name] = list(items) if isinstance(items, Iterable) else []
    if len(names) != count or not all(isinstance(name, Name) for name in names):
        raise InputError(f"The matrix has {count:,} rows. Give one name for each as items=.")
    if len(set(names)) < count:
        repeated = next(name for name in names if names.count(name) > 1)
        raise InputError(f"Two items are named {repeated!r}. Give each its own name.")
    return tuple(names)


def total_of(data: PairwiseData, order: Sequence[int]) -> int | Fraction:
    """Add up the evidence for an order, over all pairs."""
    value = Fraction(int(np.triu(data.wins[np.ix_(order, order)]).sum()), data.denominator)
    return value.numerator if value.denominator == 1 else value
