"""The linear ordering problem: the set P of the orders that agree best with pairwise data."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from arrangement.analysis.orders.pairwise_data import PairwiseData, pairwise_data, total_of
from arrangement.analysis.orders.parts import Part, solve_in_parts
from arrangement.errors import InputError, NotProvedError, UnsupportedError, quoted
from arrangement.profile import Name, Profile, is_list
from arrangement.remedies import Message, Option
from arrangement.support.exact import Array, fraction, with_fractions
from arrangement.support.records import Displayed, ReadOnlyArrays, frozen
from arrangement.support.words import counted, exact_number, joined


@dataclass(frozen=True, eq=False, repr=False)
class OptimalRankings(Displayed, ReadOnlyArrays):
    """The set P of optimal orders. Iterating gives each, best item first; `in` tests one.

    If the orders are too many to count, `count`, `p` and `pairwise_frequencies` are None, and
    iterating is refused. The rest still holds.

    Attributes:
        items: The items that the matrix's rows stand for.
        value: The greatest sum of the entries [a][b] over all a above b. It is exact.
        count: The number of orders that reach it, |P|.
        order: One of them.
        settled_pairs: True where all of them have the row above the column. A note says if time
            ran out before every such pair was found.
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
    count: int | None
    order: tuple[Name, ...]
    settled_pairs: Array
    pairwise_frequencies: Array | None
    greatest_distance: int | None
    distance_bounds: tuple[int, int]
    farthest: tuple[tuple[Name, ...], tuple[Name, ...]]
    k: int | None
    p: int | None
    notes: tuple[str, ...]
    profile: Profile | None = field(repr=False)
    _data: PairwiseData = field(repr=False)
    _parts: list[Part] = field(repr=False)

    def __iter__(self) -> Iterator[tuple[Name, ...]]:
        if self.count is None:
            raise UnsupportedError(
                "These optimal orders are too many to list. Use `order` for one of them, "
                "`settled_pairs` for what they share, or `in` to test any."
            )
        return self._orders()

    def _orders(self) -> Iterator[tuple[Name, ...]]:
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


def pairwise_data_of(optimal: OptimalRankings) -> PairwiseData:
    """Return the pairwise data from which the optimal orders were found."""
    return optimal._data  # noqa: SLF001


def solve_orders(
    pairwise: Any,
    *,
    items: Iterable[Name] | None = None,
    exact: bool = False,
    weighted: bool = False,
    time_limit: float,
    notes: Iterable[str] = (),
) -> OptimalRankings:
    """Find the optimal orders of data in memory. `optimal_rankings` also reads files."""
    seconds = _seconds(time_limit)
    data = pairwise_data(pairwise, items, weighted)
    data = replace(data, notes=(*notes, *data.notes))
    parts = solve_in_parts(data.wins, seconds)
    rows = [row for part in parts for row in part.order]
    if any(part.gap for part in parts):
        raise _not_proved(data, rows, sum(part.gap for part in parts), seconds)

    settled = np.zeros(data.wins.shape, bool)
    settled[np.ix_(rows, rows)] = np.triu(np.ones_like(settled), 1)
    frequencies = np.array([Fraction(0), Fraction(1)] if exact else [0.0, 1.0])[settled.view("i1")]
    for part in parts:
        block = np.ix_(part.rows, part.rows)
        settled[block] = part.settled
        if part.paths:
            frequencies[block] = with_fractions(part.paths.above) / part.paths.count
    counts = [part.paths.count for part in parts if part.paths]
    count = math.prod(counts) if len(counts) == len(parts) else None

    value, k = total_of(data, rows), None
    if data.denominator == 1 and ((data.wins == 0) | (data.wins == 1)).all():
        k = math.comb(len(rows), 2) + int(data.wins.sum()) - 2 * int(value)
    apart = [part.far_apart() for part in parts]
    least, most = sum(two.distance for two in apart), sum(two.at_most for two in apart)
    return OptimalRankings(
        items=data.items,
        value=value,
        count=count,
        order=_named(data, rows),
        settled_pairs=frozen(settled),
        pairwise_frequencies=None if count is None else frozen(frequencies),
        greatest_distance=least if least == most else None,
        distance_bounds=(least, most),
        farthest=(
            _named(data, chain.from_iterable(two.first for two in apart)),
            _named(data, chain.from_iterable(two.second for two in apart)),
        ),
        k=k,
        p=None if k is None else count,
        notes=(*data.notes, *_what_is_missing(parts, least, most)),
        profile=data.profile,
        _data=data,
        _parts=parts,
    )


def _seconds(time_limit: Any) -> float:
    if time_limit == math.inf:
        return math.inf
    if (seconds := fraction(time_limit, "The time limit")) <= 0:
        raise InputError(
            f"The time limit is a positive number of seconds, not {quoted(time_limit)}."
        )
    return float(min(seconds, Fraction(10**12)))


def _named(data: PairwiseData, rows: Iterable[int]) -> tuple[Name, ...]:
    return tuple(data.items[row] for row in rows)


def _not_proved(data: PairwiseData, rows: list[int], gap: int, seconds: float) -> NotProvedError:
    order, value = _named(data, rows), total_of(data, rows)
    bound = value + Fraction(gap, data.denominator)
    message = Message(
        f"The optimum was not proved in {seconds:g} s. The best order found has the sum "
        f"{exact_number(value)}, and none has more than {exact_number(bound)}. "
        "Allow more seconds with ",
        Option("time_limit"),
        f", or rank fewer items. The best order found is {joined(order, ' > ')}",
    )
    return NotProvedError(message, order, value, bound)


def _what_is_missing(parts: list[Part], least: int, most: int) -> Iterator[str]:
    if uncounted := sum(len(part.rows) for part in parts if not part.paths):
        yield (
            f"The optimum is proved, but {counted(uncounted, 'item')} can be arranged in too many "
            "optimal ways to count. So there is no count, no X* and no list of the orders."
        )
    if not all(part.has_all_settled for part in parts):
        yield Message(
            "Time ran out, so more pairs may be settled than were found. Allow more seconds with ",
            Option("time_limit"),
            ".",
        )
    if least < most:
        yield (
            "There are too many optimal orders to compare every two. The greatest distance "
            f"between two is at least {least:,} and at most {most:,}."
        )
