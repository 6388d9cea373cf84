"""The linear ordering problem: the set P of the orders that agree best with pairwise data."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from arrangement.analysis.orders.optimal_paths import OptimalPaths
from arrangement.analysis.orders.pairwise_data import PairwiseData, pairwise_data, total_of
from arrangement.analysis.orders.prefix_search import optimal_layers
from arrangement.profile import Name, Profile, is_list
from arrangement.support.exact import Array, with_fractions
from arrangement.support.records import Displayed, ReadOnlyArrays, frozen


class _Part(NamedTuple):
    """Items that every optimal order keeps together, and their own optimal orders."""

    rows: Array
    paths: OptimalPaths

    def orders(self) -> Iterator[list[int]]:
        return (self.rows[order].tolist() for order in self.paths)


@dataclass(frozen=True, eq=False, repr=False)
class OptimalRankings(Displayed, ReadOnlyArrays):
    """The set P of optimal orders. Iterating gives each, best item first; `in` tests one.

    Attributes:
        items: The items that the matrix's rows stand for.
        value: The greatest sum of the entries [a][b] over all a above b. It is exact.
        count: The number of orders that reach it, |P|.
        pairwise_frequencies: X*: the part of those orders with the row above the column.
        greatest_distance: The greatest Kendall distance between two of them; None if P is so
            large that only `distance_bounds` are known.
        distance_bounds: The least and the most that the greatest distance can be.
        farthest: Two optimal orders that are as far apart as the first of those bounds.
        k, p: For a matrix of 0 and 1, the fewest links to add or remove to leave a perfect
            ranking, and the number of rankings so reached. Otherwise None.
        profile: The profile whose Kemeny consensus this is, if any.
        notes: What a reader of the result should know, one sentence each.
    """

    items: tuple[Name, ...]
    value: int | Fraction
    count: int
    pairwise_frequencies: Array
    greatest_distance: int | None
    distance_bounds: tuple[int, int]
    farthest: tuple[tuple[Name, ...], tuple[Name, ...]]
    k: int | None
    p: int | None
    notes: tuple[str, ...]
    profile: Profile | None = field(repr=False)
    _data: PairwiseData = field(repr=False)
    _parts: list[_Part] = field(repr=False)

    def __iter__(self) -> Iterator[tuple[Name, ...]]:
        # An odometer, since `itertools.product` would first list each part's orders.
        wheels = [part.orders() for part in self._parts]
        shown = [next(wheel) for wheel in wheels]
        while True:
            yield tuple(self.items[row] for row in chain.from_iterable(shown))
            for number in reversed(range(len(wheels))):
                if following := next(wheels[number], None):
                    shown[number] = following
                    break
                wheels[number] = self._parts[number].orders()
                shown[number] = next(wheels[number])
            else:
                return

    def __contains__(self, order: Any) -> bool:
        row_of = {item: row for row, item in enumerate(self.items)}
        names = order if is_list(order) else ()
        rows = [row_of.get(name, -1) if isinstance(name, Name) else -1 for name in names]
        return sorted(rows) == list(row_of.values()) and total_of(self._data, rows) == self.value


def solve_orders(
    pairwise: Any,
    *,
    items: Iterable[Name] | None = None,
    exact: bool = False,
    weighted: bool = False,
    notes: Iterable[str] = (),
) -> OptimalRankings:
    """Find the optimal orders of data in memory. `optimal_rankings` also reads files."""
    data = pairwise_data(pairwise, items, weighted)
    margins = data.wins - data.wins.T
    # The largest part goes first, so that a refusal comes before any other work.
    split = _split(margins)
    solved = {
        number: OptimalPaths(optimal_layers(margins[np.ix_(rows, rows)]))
        for number, rows in sorted(enumerate(split), key=lambda entry: -len(entry[1]))
    }
    parts = [_Part(rows, solved[number]) for number, rows in enumerate(split)]
    first: list[int] = []
    second: list[int] = []
    least = most = 0
    for rows, paths in parts:
        apart = paths.far_apart()
        first += rows[apart.first].tolist()
        second += rows[apart.second].tolist()
        least, most = least + apart.distance, most + apart.at_most
    value, count = total_of(data, first), math.prod(part.paths.count for part in parts)
    k = None
    if data.denominator == 1 and ((data.wins == 0) | (data.wins == 1)).all():
        k = math.comb(len(margins), 2) + int(data.wins.sum()) - 2 * int(value)
    note = (
        "The optimal orders are too many to compare each with each. The greatest distance between "
        f"two is at least {least:,} and at most {most:,}."
    )
    return OptimalRankings(
        items=data.items,
        value=value,
        count=count,
        pairwise_frequencies=frozen(_frequencies(parts, first, exact)),
        greatest_distance=least if least == most else None,
        distance_bounds=(least, most),
        farthest=(tuple(data.items[i] for i in first), tuple(data.items[i] for i in second)),
        k=k,
        p=None if k is None else count,
        notes=(*notes, *data.notes, *[note] * (least < most)),
        profile=data.profile,
        _data=data,
        _parts=parts,
    )


def _split(margins: Array) -> list[Array]:
    """Split the items into parts, best first, whose items beat all those of later parts.

    Sorting any order by part then gains on each pair that it moves, so optimal orders are sorted.
    An item has more wins than any of a later part, so the parts are runs in the order by wins.
    """
    beats = margins > 0
    order = np.argsort(-beats.sum(axis=1), kind="stable")
    unbeaten = ~beats[np.ix_(order, order)]  # no item beats itself, so each row has one
    last_unbeaten = len(order) - 1 - unbeaten[:, ::-1].argmax(axis=1)
    ends = np.flatnonzero(np.maximum.accumulate(last_unbeaten) == np.arange(len(order))) + 1
    return [np.sort(rows) for rows in np.split(order, ends[:-1])]


def _frequencies(parts: list[_Part], order: list[int], as_fractions: bool) -> Array:
    positions = np.argsort(order)
    never_and_always = np.array([Fraction(0), Fraction(1)] if as_fractions else [0.0, 1.0])
    frequencies = never_and_always[(positions[:, None] < positions).astype(np.int8)]
    for rows, paths in parts:
        frequencies[np.ix_(rows, rows)] = with_fractions(paths.above) / paths.count
    return frequencies
