"""The checks of `verify` that need no regions: which pairs of items share a tie line.

They rest on the theorem `edge_swaps`: regions that share an edge differ by exactly the pairs that
tie along it. Every tie line carries an edge, so `one_swap` holds just when each has a single pair.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterable
from itertools import islice, product

import numpy as np

from arrangement.analysis.measures import kendall
from arrangement.analysis.theorems.checks import Outcome, Witness, line_cause, swap_cause
from arrangement.geometry import Polytope
from arrangement.regions import Pair, contested_pairs, tie_planes
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import spans
from arrangement.support.threads import map_blocks
from arrangement.weights import Domain

MAX_PAIRS = 50_000_000
"""The most contested pairs: all those of 10,000 items."""

MOST_LISTED = 1_000
"""The most pairs in one witness."""


class TieLineChecks:
    """For the two claims that the tie lines settle, a method that gives the `Outcome`."""

    def __init__(self, domain: Domain):
        self._domain, self._table = domain, domain.table.distinct
        self._pairs = contested_pairs(self._table, domain.polytope, MAX_PAIRS)
        self._line_of = self._number_lines()
        sizes = domain.table.group_sizes
        self._swaps = np.bincount(self._line_of, sizes[self._pairs[0]] * sizes[self._pairs[1]])

    def _number_lines(self) -> Array:
        """Give each pair the number of its tie line.

        Pairs share a line if their forms are multiples of each other. Those multiples are positive,
        since a pair's first member wins at the first corner where the two do not tie. So the forms
        round to the same floats. A hash of the floats proposes such pairs, and integers decide.
        """
        integers, pairs = self._table.integers, self._pairs
        factors = np.random.default_rng(0).integers(-(2**63), 2**63, integers.shape[1])

        def hashes(block: slice) -> Array:
            forms = integers[pairs[1, block]] - integers[pairs[0, block]]
            return exact.unit_rows(forms).view(np.int64) @ factors

        found = map_blocks(hashes, spans(pairs.shape[1], 1 << 16), "Comparing tie lines")
        lines = exact.dense_ranks(np.concatenate([np.zeros(0, np.int64), *found]))
        suspects = np.flatnonzero(np.bincount(lines)[lines] > 1)
        forms = tie_planes(self._table, pairs[:, suspects])
        forms //= np.gcd.reduce(forms, axis=1, keepdims=True)
        lines[suspects] = len(lines) + exact.distinct_rows(forms)[1]
        return np.cumsum(np.bincount(lines) > 0)[lines] - 1

    def one_swap(self) -> Outcome:
        def explain(line: int) -> Witness:
            pairs = self._pairs[:, self._line_of == line]
            groups = self._domain.table.groups
            rows = (pair for g, h in pairs.T for pair in product(groups[g], groups[h]))
            weights = tuple(self._domain.lift(exact.normalized(w)) for w in self._beside(pairs))
            swaps = int(self._swaps[line])
            cause = swap_cause(swaps, pairs.shape[1]) + _how_many_listed(swaps)
            return Witness((), weights, self._named(rows), cause)

        return len(self._swaps), np.flatnonzero(self._swaps != 1), explain

    def line_bound(self) -> Outcome:
        lines, items = len(self._swaps), len(self._domain.items)

        def explain(_: int) -> Witness:
            one_of_each = np.empty(lines, np.intp)
            one_of_each[self._line_of] = np.arange(len(self._line_of))
            rows = self._domain.table.representatives[self._pairs[:, one_of_each[:MOST_LISTED]]]
            cause = line_cause(lines, items) + _how_many_listed(lines)
            return Witness((), (), self._named(rows.T.tolist()), cause)

        return 1, np.flatnonzero([2 * lines > math.comb(items, 2)]), explain

    def _named(self, rows: Iterable[Iterable[int]]) -> tuple[Pair, ...]:
        items = self._domain.items
        listed = sorted(map(sorted, islice(rows, MOST_LISTED)))
        return tuple((items[a], items[b]) for a, b in listed)

    def _beside(self, pairs: Array) -> tuple[Vector, Vector]:
        """Find weights on the two sides of the line of `pairs` that swap those and no others.

        Try ever closer weights, until the scores show that no other line comes between them.
        """
        table, whole = self._table, self._domain.polytope
        form, bounds = table.advantage(*pairs[:, 0]), whole.bounds()
        generator, digits = random.Random(0), 1
        while True:
            digits += 1 + digits // 8
            sides = _across(form, whole, 10**digits, generator)
            if not all(min(w) > 0 and all(exact.dot(b, w) > 0 for b in bounds) for w in sides):
                continue
            here, there = (table.positions(w)[None].astype(np.int32) for w in sides)
            has_ties = any(len(np.unique(positions)) < len(table) for positions in (here, there))
            if has_ties or kendall.total_shifts(here, there)[0] > 2 * pairs.shape[1]:
                continue
            if kendall.distances(here, there)[0] == pairs.shape[1]:
                return sides


def _across(
    form: Vector, whole: Polytope, total: int, generator: random.Random
) -> tuple[Vector, Vector]:
    """Return integer weights just on each side of the plane of `form`, summing to about `total`."""
    corners = [exact.normalized(corner) for corner in whole.vertices]
    mix = [generator.randint(1, total) for _ in corners]
    inner = [exact.dot(mix, coordinates) for coordinates in zip(*corners)]
    value = exact.dot(form, inner)
    beyond = min(corners, key=lambda corner: (value or 1) * exact.dot(form, corner))
    reach = abs(exact.dot(form, beyond))
    zero = exact.normalized([reach * x + abs(value) * y for x, y in zip(inner, beyond)])
    # Rounding moves each weight by at most a half, so a step of 1 puts it on the side wanted.
    near = [(round(total * x), (f > 0) - (f < 0)) for x, f in zip(zero, form)]
    return tuple(x + step for x, step in near), tuple(x - step for x, step in near)


def _how_many_listed(pairs: int) -> str:
    return f"; {MOST_LISTED:,} pairs are listed" if pairs > MOST_LISTED else ""
