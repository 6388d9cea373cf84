"""Which pairs of items beat each other somewhere in a domain."""

from __future__ import annotations

import numpy as np

from arrangement.geometry import Polytope
from arrangement.profile import ScoreTable, best_places
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import pairs_within_reach
from arrangement.support.progress import tracked


def corner_places(table: ScoreTable, domain: Polytope) -> Array:
    """Shape (corners, items): the positions at the domain's corners, which decide dominance."""

    def keys(corner: Vector) -> Array:
        is_one_criterion = corner.count(0) == len(corner) - 1
        return (
            table.integers[:, corner.index(max(corner))] if is_one_criterion else table.keys(corner)
        )

    return np.array([best_places(keys(corner)) for corner in domain.vertices], np.int32)


def tie_planes(table: ScoreTable, pairs: Array) -> Array:
    """For each pair, the form in the table's integers that is zero where the two tie."""
    planes = table.integers[pairs[1]] - table.integers[pairs[0]]
    if planes.dtype != object:
        return planes
    # Fractions share one long denominator, most of which cancels from any two items.
    planes //= np.maximum(np.gcd.reduce(planes, axis=1, keepdims=True), 1)
    return exact.widen(planes, exact.bits(planes))


class Candidates:
    """The pairs that may be contested, which are counted far faster than they are listed.

    `places` has shape (corners, items), as from `corner_places`.
    """

    def __init__(self, places: Array):
        self._places, self._order = places, np.lexsort(places[::-1]).astype(np.int32)
        # For each item in that order, find how far on its last possible rival stands.
        last = np.arange(len(self._order))
        for row in places[1:, self._order]:
            best_from_here = np.minimum.accumulate(row[::-1])[::-1]
            last = np.maximum(last, np.searchsorted(best_from_here, row) - 1)
        self._reach = last - np.arange(len(last))
        self.count = int(self._reach.sum())

    def contested(self) -> Array:
        """Shape (2, pairs): the rows that beat each other at some corner."""
        ordered, found = self._places[:, self._order], []
        blocks = pairs_within_reach(self._reach)
        for first, second in tracked(blocks, "Comparing items", 1 + (self.count >> 20)):
            # The first of a pair wins at some corner, because the order is lexicographic.
            loses = np.any([row[first] > row[second] for row in ordered[1:]], axis=0)
            found.append(self._order[np.stack([first[loses], second[loses]])])
        return np.concatenate(found, axis=1)
