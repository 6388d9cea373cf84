"""Each item's best and worst position for any number of criteria, with no arrangement."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry import Budget, min_cost_chamber, search_seconds, strictly_inside
from arrangement.regions import adding_remedy, corner_places
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.threads import map_blocks
from arrangement.weights import Domain

MOST_SECONDS = 600
LOADING_SECONDS = 2e-5
"""For each rival of an end that is searched."""

SAMPLES = 4_000
MOST_SCORES = 20_000_000

_WHAT_FITS = Message(
    "Narrow the weights with ",
    Option("within"),
    ", or take the positions seen by ",
    Call("estimate"),
    ".",
)

Extreme = tuple[int, Point]
"""A position, and local weights that give it with no tie."""


class ExtremeSearch:
    """Random weights give each end a first value. A search then betters it or proves it.

    An end is a group of identical items and a sign: 1 for its best position, and -1 for its worst.
    """

    def __init__(self, domain: Domain):
        self._domain, self._table = domain, domain.table.distinct
        self._sizes = domain.table.group_sizes
        self._places = corner_places(self._table, domain.polytope)
        self._ends = [(group, sign) for group in range(len(self._table)) for sign in (1, -1)]
        self._guesses = self._sampled_ends()

    @cached_property
    def seconds(self) -> float:
        """Roughly how long the searches take, on one core."""
        size, chosen = len(self._domain.axes), self._ends[:: 1 + 2 * (len(self._ends) // 400)]
        expected = 0.0
        for end in chosen:
            rivals, _ = self._rivals(*end)
            scores = end[1] * (self._table.floats @ self._guesses[end])
            cost = int(np.count_nonzero(scores[rivals] < scores[end[0]]))
            if cost:
                expected += search_seconds(size, len(rivals), cost) + LOADING_SECONDS * len(rivals)
        return expected * len(self._ends) / len(chosen)

    def run(self) -> list[tuple[Extreme, Extreme]]:
        """For each group, its best and its worst."""
        with adding_remedy(_WHAT_FITS):
            if self.seconds > MOST_SECONDS:
                raise TooLargeError(
                    f"Finding the extreme positions of {len(self._domain.items):,} items by "
                    f"{len(self._domain.axes)} criteria is past the limit of work."
                )
            budget = Budget(2 * MOST_SECONDS, self.seconds)
            found = map_blocks(lambda end: self._search(*end, budget), self._ends, "Placing items")
        return list(zip(found[::2], found[1::2]))

    def _sampled_ends(self) -> dict[tuple[int, int], Array]:
        """The extremes lie mostly near the corners and edges, so the samples do."""
        corners = exact.unit_sums(exact.integer_array(self._domain.polytope.vertices))
        count = max(8, min(SAMPLES, MOST_SCORES // len(self._table)))
        mixes = np.random.default_rng(0).gamma(0.25, size=(count, len(corners))) + 1e-4
        points = mixes / mixes.sum(axis=1, keepdims=True) @ corners
        order = np.argsort(points @ self._table.floats.T, axis=1)
        ahead = np.empty(order.shape, np.int32)
        np.put_along_axis(ahead, order, self._sizes[order].cumsum(axis=1), axis=1)
        rows = {1: ahead.argmin(axis=0), -1: ahead.argmax(axis=0)}
        return {(group, sign): points[rows[sign][group]] for group, sign in self._ends}

    def _rivals(self, group: int, sign: int) -> tuple[Array, int]:
        """The groups that can pass this one, and how many items are always on its wrong side."""
        gaps = sign * (self._places[:, [group]] - self._places)
        sometimes, not_always = (gaps > 0).any(axis=0), (gaps < 0).any(axis=0)
        return np.flatnonzero(sometimes & not_always), int(
            self._sizes[sometimes & ~not_always].sum()
        )

    def _search(self, group: int, sign: int, budget: Budget) -> Extreme:
        table, (rivals, settled) = self._table, self._rivals(group, sign)
        position, weights = self._without_tie(group, [], self._guesses[group, sign])
        last = len(self._domain.items) + 1 - int(self._sizes[group])
        ceiling = (position - 1 if sign == 1 else last - position) - settled
        if ceiling:
            planes = sign * (table.integers[group] - table.integers[rivals])
            scales, costs = exact.direction(table.scales), self._sizes[rivals]
            if lowest := min_cost_chamber(
                planes, scales, costs, ceiling, self._domain.polytope, budget
            ):
                better = position - sign * (ceiling - lowest.cost)
                position, weights = self._without_tie(group, lowest.forms, lowest.near)
                assert position == better, "the weights attain what the search found"
        return position, weights

    def _without_tie(self, group: int, forms: list[Vector], near: Array) -> Extreme:
        """The group's position at simple weights where the forms are positive and it has no tie."""
        bounds = [*forms, *self._domain.forms]

        def candidates() -> Iterator[Sequence[Fraction | int]]:
            for digits in (2, 3, 4, 6, 9, 14):
                parts = [max(1, round(x * 10**digits)) for x in near.tolist()]
                parts[int(near.argmax())] += 10**digits - sum(parts)
                yield parts
            inside, step = strictly_inside(bounds, len(near)), Fraction(1, 1000)
            assert inside is not None, "the forms bound a chamber"
            while True:
                yield [w + step ** (j + 1) for j, w in enumerate(inside)]
                step *= step

        for weights in candidates():
            if min([*weights, *(exact.dot(form, weights) for form in bounds)]) > 0:
                keys = self._table.keys(weights)
                if np.count_nonzero(keys == keys[group]) == 1:
                    break
        return 1 + int(self._sizes[keys < keys[group]].sum()), exact.normalized(weights)
