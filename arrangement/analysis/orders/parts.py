"""Splitting the items into parts that every optimal order keeps together, and solving each."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from arrangement.analysis.orders.branch_and_cut import BestOrders, cost_of, prove
from arrangement.analysis.orders.optimal_paths import HOPS, FarApart, OptimalPaths
from arrangement.analysis.orders.prefix_search import ALWAYS_COUNTED, optimal_layers
from arrangement.support import exact
from arrangement.support.exact import Array

COUNTED_FIRST = 30
"""Up to this many items, the search over prefixes is tried alone first: it is usually quicker."""

TIME_TO_PROVE, TIME_TO_COUNT = 0.8, 0.95
"""Each step stops when this much of the time limit has passed."""


class Part(NamedTuple):
    """Some items, with what is known of their own optimal orders.

    Attributes:
        rows: The items' rows in the whole matrix, ascending. `costs` and `settled` follow them.
        costs: What is paid if the row is above the column.
        order: The rows in the best order found.
        gap: How much less an order might cost. It is 0 if `order` is proved optimal.
        settled: Pairs that every optimal order has with the row above the column.
        has_all_settled: Whether those are all such pairs.
        paths: All the optimal orders, or None if they are too many.
    """

    rows: Array
    costs: Array
    order: list[int]
    gap: int
    settled: Array
    has_all_settled: bool
    paths: OptimalPaths | None = None

    def orders(self) -> Iterator[list[int]]:
        return (self.rows[order].tolist() for order in self.paths or ())

    def far_apart(self) -> FarApart:
        """Return the two optimal orders that are farthest apart, or the farthest found."""
        two = self.paths.far_apart() if self.paths else self._far_apart_by_local_search()
        return two._replace(
            first=self.rows[two.first].tolist(), second=self.rows[two.second].tolist()
        )

    def _far_apart_by_local_search(self) -> FarApart:
        # Agreeing with the last order costs 1 a pair, and any true cost outweighs all of that.
        pairs = math.comb(len(self.rows), 2)
        total_bits = ((int(self.costs.sum()) + 1) * (pairs + 1)).bit_length()
        weighty = exact.widen(self.costs, total_bits) * (pairs + 1)
        there = self.rows.searchsorted(self.order).tolist()
        for _ in range(HOPS):  # no hop is shorter than the one before
            here, positions = there, np.argsort(there)
            agreeing = (positions[:, None] < positions).astype(int)
            there = BestOrders(weighty + agreeing, here, time.monotonic() + 0.5).order
        distance = pairs - cost_of(agreeing, there)
        return FarApart(here, there, distance, pairs - int(self.settled.sum()))


def solve_in_parts(wins: Array, seconds: float) -> list[Part]:
    """Split the items into parts, best first, and solve each as far as the time limit allows.

    Args:
        wins: A square matrix of integers: the evidence for the row above the column.
        seconds: The time limit. It does not apply to parts of up to `ALWAYS_COUNTED` items.
    """
    start, costs = time.monotonic(), np.maximum(wins.T - wins, 0)
    end = start + TIME_TO_COUNT * seconds
    parts = []
    for rows in _split(costs.T > 0):  # an order that mixes these parts gains by sorting them
        own = costs[np.ix_(rows, rows)]
        part = Part(rows, own, rows.tolist(), int(own.sum()), np.zeros(own.shape, bool), False)
        if len(rows) <= COUNTED_FIRST:
            good = BestOrders(own, list(range(len(rows))), math.inf)
            part = _with_all_orders(part._replace(order=rows[good.order].tolist()), end)
        parts.append(part)

    hard = [number for number, part in enumerate(parts) if not part.paths]
    pieces = {}
    for done, number in enumerate(hard):  # each gets an even share of the time that is left
        now = time.monotonic()
        deadline = now + (start + TIME_TO_PROVE * seconds - now) / (len(hard) - done)
        pieces[number] = list(_proved_pieces(parts[number], deadline))
    return [
        piece if piece.paths else _with_all_orders(piece, end)
        for number, part in enumerate(parts)
        for piece in pieces.get(number, [part])
    ]


def _split(is_above: Array) -> list[Array]:
    """Split the items into as many parts as possible, such that each is above all later ones.

    An item is above more items than any of a later part, so the parts are runs in that order.
    """
    order = np.argsort(-is_above.sum(axis=1), kind="stable")
    not_below = ~is_above[np.ix_(order, order)]  # each row has one, on the diagonal
    last_not_below = len(order) - 1 - not_below[:, ::-1].argmax(axis=1)
    ends = np.flatnonzero(np.maximum.accumulate(last_not_below) == np.arange(len(order))) + 1
    return [np.sort(rows) for rows in np.split(order, ends[:-1])]


def _proved_pieces(part: Part, deadline: float) -> Iterator[Part]:
    """Run branch and cut on a part. If that proves its optimum, split it by its settled pairs."""
    rows, costs = part.rows, part.costs
    unit = int(np.gcd.reduce(costs, axis=None)) or 1  # a bound rounds up to a whole unit
    proof = prove(costs // unit, deadline)
    gap, order = (proof.cost - proof.bound) * unit, rows[proof.order]
    for members in [np.arange(len(rows))] if gap else _split(proof.settled):
        block = np.ix_(members, members)
        own_order = order[np.isin(order, rows[members])].tolist()
        yield Part(
            rows[members], costs[block], own_order, gap, proof.settled[block], proof.is_complete
        )


def _with_all_orders(part: Part, deadline: float) -> Part:
    """Find all the part's optimal orders if that is affordable, which also proves the optimum."""
    ceiling = cost_of(part.costs, part.rows.searchsorted(part.order).tolist())
    if len(part.rows) <= ALWAYS_COUNTED:
        deadline = math.inf
    if not (layers := optimal_layers(part.costs, ceiling, part.settled, deadline)):
        return part
    paths = OptimalPaths(layers)
    order = part.rows[next(iter(paths))].tolist()
    return Part(part.rows, part.costs, order, 0, paths.above == paths.count, True, paths)
