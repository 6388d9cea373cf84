"""Finds the regions of the top k by walking from each to its neighbours.

They are the cones of a polytope's normal fan, so they meet facet to facet, and the region beyond
a facet is the one just past the facet's middle. Items are rows of the table.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from arrangement.geometry import CellList, Polytope, score_error, too_many
from arrangement.profile import ScoreTable
from arrangement.regions.contested_pairs import corner_places
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import spans
from arrangement.support.progress import progress

MAX_DOMINATORS = 2_000
"""Comparing with more of the best items would drop few others, and cost quadratic time."""

ESTIMATE_AFTER = 2_000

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
        surely_in = (scores < cut - self.margin) & (not self.ordered)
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

    def region(self, top: Top) -> tuple[Polytope, dict[int, Vector]]:
        """The region, and by their bits the forms that cut it, which are positive inside."""
        cell, members = self.domain, np.array(top)
        forms: dict[int, Vector] = {}
        first_bit = cell.next_bit

        def require(better: int, worse: int) -> None:
            nonlocal cell
            form = tuple(b - a for a, b in zip(self.values[better], self.values[worse]))
            bit = first_bit + len(forms)
            forms[bit] = form
            cell = cell.split(form, bit)[0] or cell

        if self.ordered:
            for pair in pairwise(top):
                require(*pair)
        checked: set[Vector] = set()
        while vertex := next((v for v in cell.vertices if v not in checked), None):
            checked.add(vertex)
            if broken := self._intruder(vertex, members):
                require(*broken)
        return cell, forms

    def estimate(self) -> int:
        """The number of regions, as the mean of 1 / share at random weights. It tends to be low."""
        mixes = np.random.default_rng(0).geometric(1e-6, (200, len(self.domain.vertices)))
        axes = list(zip(*map(exact.normalized, self.domain.vertices)))
        points = [
            exact.direction([exact.dot(mix, axis) for axis in axes]) for mix in mixes.tolist()
        ]
        cells = [self.region(self.top(p, self.interior))[0] for p in points]
        return sum(self.domain.volume() // cell.volume() for cell in cells) // len(cells)


class TopCells(CellList):
    """The regions of the top k. `tops` has each one's items, as rows of the search's table."""

    def __init__(self, search: TopSearch, limit: int):
        self.search = search
        self.tops = [search.top(search.interior, search.interior)]
        self._numbers = {self.tops[0]: 0}
        self._forms: list[Vector] = []
        cells: list[Polytope] = []
        walls: list[Vector] = []
        crossed: set[frozenset[Vector]] = set()
        with progress("Finding the top regions", None) as advance:
            for number, top in enumerate(self.tops):  # the list grows as neighbours are found
                cell, forms = search.region(top)
                cells.append(cell)
                for bit, members in cell.facets().items():
                    facet = frozenset(cell.face(members))
                    if bit in forms and facet not in crossed:
                        crossed.add(facet)
                        beyond = search.top([*map(sum, zip(*facet))], [-x for x in forms[bit]])
                        walls.append((number, self._number(beyond), len(self._forms)))
                        self._forms.append(forms[bit])
                if number == ESTIMATE_AFTER or len(self.tops) > limit:
                    estimate = max(search.estimate(), len(self.tops))
                    if estimate > limit:
                        raise too_many(estimate, limit)
                advance(1)
        super().__init__(cells, walls, search.domain)

    def _number(self, top: Top) -> int:
        if top not in self._numbers:
            self._numbers[top] = len(self.tops)
            self.tops.append(top)
        return self._numbers[top]

    def locate(self, point: Point) -> list[int]:
        vector = exact.direction(point)
        found = [self._numbers[self.search.top(vector, self.search.interior)]]
        for cell in found:
            for other, wall in self.neighbors(cell).items():
                if other not in found and not exact.dot(self._forms[wall], vector):
                    found.append(other)
        return sorted(found)
