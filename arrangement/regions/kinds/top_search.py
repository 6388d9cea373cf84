"""One region of the top k at a time, in integers. Items are rows of the table."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from arrangement.geometry import Polytope, score_error
from arrangement.profile import ScoreTable
from arrangement.regions.contested_pairs import corner_places
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import spans

MAX_DOMINATORS = 2_000
"""Comparing with more of the best items would drop few others, and cost quadratic time."""


Top = tuple[int, ...]


def contenders(table: ScoreTable, domain: Polytope, k: int) -> Array:
    """The items that may reach the top k: all but some that k others dominate."""
    places = corner_places(table, domain)
    order = np.argsort(places.sum(axis=0), kind="stable")  # a dominator comes first
    kept = order[:0]
    for block in spans(len(order), 512):
        rows = order[block]
        leaders = kept[: max(MAX_DOMINATORS, 4 * k)]
        rows = rows[_dominates(places, leaders, rows).sum(axis=0) < k]
        beaten = _dominates(places, leaders, rows).sum(axis=0)
        beaten += np.triu(_dominates(places, rows, rows), 1).sum(axis=0)
        kept = np.append(kept, rows[beaten < k])
    return np.sort(kept)


def _dominates(places: Array, ones: Array, others: Array) -> Array:
    return np.logical_and.reduce([row[ones, None] <= row[others] for row in places])


class TopSearch:
    def __init__(self, table: ScoreTable, domain: Polytope, k: int, ordered: bool):
        self.domain, self.k, self.ordered = domain, k, ordered
        self.items = contenders(table, domain, k)
        self.table = table.rows(self.items)
        self.values: list[list[int]] = self.table.uniform.tolist()
        self.interior = tuple(map(sum, zip(*domain.vertices)))
        self.bounds = domain.bounds()
        self.margin = 2 * score_error(len(table.scales))
        """Float scores that are further apart than this are in the right order."""

    def _float_scores(self, point: Sequence[int]) -> Array:
        whole = sum(point)
        return self.table.floats @ [x / whole for x in point]

    def top(self, point: Sequence[int], toward: Sequence[int]) -> Top:
        """The top k just past `point` in the direction `toward`."""

        def key(row: int) -> tuple[int, int, list[int]]:
            values = self.values[row]
            return exact.dot(values, point), exact.dot(values, toward), values

        scores = self._float_scores(point)
        cut = np.partition(scores, self.k - 1)[self.k - 1]
        surely_in = np.zeros(len(scores), bool) if self.ordered else scores < cut - self.margin
        unsure = np.flatnonzero((scores <= cut + self.margin) & ~surely_in).tolist()
        rows = (np.flatnonzero(surely_in).tolist() + sorted(unsure, key=key))[: self.k]
        return tuple(rows if self.ordered else sorted(rows))

    def _intruder(self, point: Vector, members: Array) -> tuple[int, int] | None:
        """A member and an outsider that beats it at this point, if there are such."""
        scores = self._float_scores(point)
        inside, scores[members] = scores[members], np.inf
        worst, best = int(inside.argmax()), int(scores.argmin())
        if abs(inside[worst] - scores[best]) > self.margin:
            return (members.item(worst), best) if inside[worst] > scores[best] else None
        last, first = (
            choose((exact.dot(self.values[row], point), row) for row in rows.tolist())
            for choose, rows in (
                (max, members[inside >= scores[best] - self.margin]),
                (min, np.flatnonzero(scores <= inside[worst] + self.margin)),
            )
        )
        return (last[1], first[1]) if last[0] > first[0] else None

    def form(self, better: int, worse: int) -> Vector:
        """It is positive where `better` beats `worse`."""
        return tuple(b - a for a, b in zip(self.values[better], self.values[worse]))

    def region(self, top: Top) -> tuple[Polytope, dict[int, tuple[int, int]]]:
        """The region, and by their bits the pairs that cut it, the better inside first."""
        cell, members = self.domain, np.array(top)
        pairs: dict[int, tuple[int, int]] = {}
        first_bit = cell.next_bit

        def require(better: int, worse: int) -> None:
            nonlocal cell
            bit = first_bit + len(pairs)
            pairs[bit] = better, worse
            cell = cell.split(self.form(better, worse), bit)[0] or cell

        if self.ordered:
            for pair in pairwise(top):
                require(*pair)
        checked: set[Vector] = set()
        while vertex := next((v for v in cell.vertices if v not in checked), None):
            checked.add(vertex)
            if broken := self._intruder(vertex, members):
                require(*broken)
        return cell, pairs
