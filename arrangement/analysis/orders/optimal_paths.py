"""The optimal orders of some items, as paths: counted, summed and compared without listing them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from arrangement.analysis.orders.prefix_search import Layer
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import farthest_rows

MOST_COMPARED = 10_000
"""Up to this many orders, every two are compared to find the farthest."""

STARTS, HOPS = 4, 4
"""With more, a search from each random start hops to the order farthest from its last."""

Order = list[int]


class FarApart(NamedTuple):
    """Two orders that are `distance` swaps apart, and an upper bound for any two, `at_most`."""

    first: Order
    second: Order
    distance: int
    at_most: int


class OptimalPaths:
    """All the optimal orders of some items, stored as paths through the layers of prefixes.

    Attributes:
        count: The number of orders.
        above: How many of them have the row's item above the column's.
    """

    def __init__(self, layers: list[Layer]):
        self._layers, self._size = layers, len(layers)
        self._widths = [len(layer.prefixes) for layer in layers] + [1]
        ways_on = [np.ones(1, np.int64)]
        for layer in reversed(layers):
            ways = exact.widen(ways_on[0], exact.bits(ways_on[0]) + self._size.bit_length())
            ways_on.insert(0, _bin_sums(layer.sources, ways[layer.targets], len(layer.prefixes)))
        self.count = int(ways_on[0][0])
        self.above = self._count_above([exact.widen(w, self.count.bit_length()) for w in ways_on])

    def _count_above(self, ways_on: list[Array]) -> Array:
        """Compute `above`. An order that takes a step has its prefix above the step's item."""
        ways_here, byte_count = np.ones(1, ways_on[0].dtype), self._layers[0].prefixes.shape[1]
        # For each byte of a prefix: the orders through each item and each value of that byte.
        tallies = np.zeros((byte_count, self._size * 256), ways_here.dtype)
        for (prefixes, sources, items, targets), onward in zip(self._layers, ways_on[1:]):
            arriving = ways_here[sources]
            through = arriving * onward[targets]
            for tally, byte in zip(tallies, prefixes.T):
                np.add.at(tally, items * 256 + byte[sources], through)
            ways_here = _bin_sums(targets, arriving, len(onward))
        bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1)
        below = [tally.reshape(self._size, 256) @ bits for tally in tallies]
        return np.hstack(below)[:, : self._size].T

    def __iter__(self) -> Iterator[Order]:
        """Yield the orders, lexicographically."""
        pending: list[tuple[Order, int]] = [([], 0)]
        while pending:
            order, prefix = pending.pop()
            if len(order) == self._size:
                yield order
                continue
            layer = self._layers[len(order)]
            start, stop = layer.sources.searchsorted(np.array([prefix, prefix + 1], np.int32))
            for step in reversed(range(start, stop)):
                pending.append(([*order, layer.items.item(step)], layer.targets.item(step)))

    def far_apart(self) -> FarApart:
        """Return the two orders that are farthest apart; of very many, the farthest found."""
        a, b = np.nonzero(np.triu((self.above > 0) & (self.above.T > 0)))  # the open pairs
        if self.count <= MOST_COMPARED:
            orders = list(self)
            positions = np.argsort(orders, axis=1)
            one, other, distance = farthest_rows(positions[:, a] < positions[:, b])
            return FarApart(orders[one], orders[other], distance, distance)
        best, random = FarApart([], [], -1, len(a)), np.random.default_rng(0)
        for _ in range(STARTS):
            here = self._farthest_from(random.permutation(self._size).tolist())[0]
            for _ in range(HOPS):
                there, distance = self._farthest_from(here)
                if distance > best.distance:
                    best = FarApart(here, there, distance, best.at_most)
                if best.distance == best.at_most:
                    return best
                here = there
        return best

    def _farthest_from(self, order: Order) -> tuple[Order, int]:
        """Return the optimal order farthest from `order`, and its distance, as a longest path."""
        positions = np.argsort(order)
        below = np.packbits(positions[:, None] < positions, axis=1)
        longest, totals = np.zeros(1, np.int32), []
        for (prefixes, sources, items, targets), width in zip(self._layers, self._widths[1:]):
            totals.append(longest[sources])
            for placed, followers in zip(prefixes.T, below.T):  # a byte at a time
                totals[-1] += np.bitwise_count(placed[sources] & followers[items])
            longest = np.zeros(width, np.int32)
            np.maximum.at(longest, targets, totals[-1])
        backwards, prefix = [], 0
        for layer, total in zip(self._layers[::-1], totals[::-1]):
            entering = np.flatnonzero(layer.targets == prefix)
            step = entering[total[entering].argmax()]
            backwards.append(layer.items.item(step))
            prefix = layer.sources.item(step)
        return backwards[::-1], int(longest[0])


def _bin_sums(indexes: Array, values: Array, length: int) -> Array:
    """Add up `values` by index, as `bincount` does, but without rounding to floats."""
    sums = np.zeros(length, values.dtype)
    np.add.at(sums, indexes, values)
    return sums
