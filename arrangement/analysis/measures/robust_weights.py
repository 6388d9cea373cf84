"""The weights in a region that are farthest from any other region."""

from __future__ import annotations

import heapq
import math
from fractions import Fraction
from itertools import combinations, count
from typing import NamedTuple

import numpy as np

from arrangement.analysis.measures.robustness import nearest_failure
from arrangement.errors import InputError
from arrangement.geometry import squared_distance
from arrangement.regions import ConvexCells, Region
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector, negated
from arrangement.support.facade import internal_of
from arrangement.support.progress import progress
from arrangement.support.records import abridged
from arrangement.weights import Domain

RELATIVE_TOLERANCE = 1e-7

Simplex = tuple[Point, ...]


class RobustWeights(NamedTuple):
    """Weights deep inside a region.

    Attributes:
        weights: The weights of all criteria.
        distance: From them to the nearest other region; infinite if there is none.
    """

    weights: Point
    distance: float

    def __repr__(self) -> str:
        return abridged(self)


def most_robust_weights(region: Region) -> RobustWeights:
    """The region's weights that are farthest from any other region.

    Args:
        region: A region of a full, top-k or one-item decomposition.

    Returns:
        The `weights` and their own `distance`, which is within a relative 1e-7 of the greatest.

    Raises:
        UnsupportedError: If the region is of another kind.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> print(*ar.most_robust_weights(d.at((6, 4, 2))[0]).weights)
        1 0 0
    """
    if not isinstance(region, Region):
        raise InputError("most_robust_weights() takes a region, such as d[0] or d.largest(1)[0].")
    d = internal_of(region.decomposition).require(ConvexCells, "most robust weights")
    allowed, inside, forms = d.domain, d.inside(region.id), []
    cell = allowed.polytope
    for edge in d.neighbors(region.id).values():
        form = allowed.table.advantage(*map(allowed.profile.index, d.swaps(edge)[0]))
        forms.append(form if exact.dot(form, inside) > 0 else negated(form))
        cell = cell.split(forms[-1], cell.next_bit)[0] or cell
    if not forms:
        return RobustWeights(region.centroid, math.inf)
    simplices = [tuple(map(exact.normalized, simplex)) for simplex in cell.simplices()]
    point, squared = _Search(forms, allowed).farthest(simplices)
    return RobustWeights(allowed.lift(point), exact.square_root(squared * allowed.p1**2))


class _Plan(NamedTuple):
    """The best point of a simplex if distances were linear in it, and what it would reach."""

    bound: float
    point: Point


class _Search:
    """Branch and bound. The distance to each wall is convex, so in a simplex it is at most its
    linear interpolation, and equal to it unless the wall's nearest point is on the set's edge."""

    def __init__(self, walls: list[Vector], allowed: Domain):
        self._walls, self._allowed = walls, allowed
        self._known: dict[Point, list[Fraction]] = {}

    def farthest(self, simplices: list[Simplex]) -> tuple[Point, Fraction]:
        """The best point, and its squared distance from the nearest wall."""
        best, ticket = exact.mean(simplices[0]), count()
        self._unit = min(self._squares(best))
        pending: list[tuple[float, int, Simplex, _Plan]] = []
        with progress("Searching the region", None) as advance:
            while True:
                for simplex in simplices:
                    if plan := self._plan(simplex):
                        best = max(best, plan.point, key=lambda point: min(self._squares(point)))
                        heapq.heappush(pending, (-plan.bound, next(ticket), simplex, plan))
                reached = self._distances(best).min()
                if not pending or -pending[0][0] <= reached * (1 + RELATIVE_TOLERANCE):
                    return best, min(self._squares(best))
                simplices = self._halves(*heapq.heappop(pending)[2:])
                advance(1)

    def _squares(self, point: Point) -> list[Fraction]:
        if point not in self._known:
            nearest = (nearest_failure(wall, point, self._allowed) for wall in self._walls)
            self._known[point] = [squared_distance(point, other) for other in nearest]
        return self._known[point]

    def _distances(self, point: Point) -> Array:
        """To each wall, in a unit of the region's own size, which suits the solver."""
        far = Fraction(10**18)
        return np.sqrt([float(min(square / self._unit, far)) for square in self._squares(point)])

    def _plan(self, simplex: Simplex) -> _Plan | None:
        from scipy.optimize import linprog

        size, walls = len(simplex), len(self._walls)
        below = np.column_stack([*(-self._distances(corner) for corner in simplex), np.ones(walls)])
        found = linprog([0] * size + [-1], below, [0] * walls, [[1] * size + [0]], [1])
        if found.x is None:
            return None
        mix = exact.normalized(
            [Fraction(max(x, 0)).limit_denominator(10**12) for x in found.x[:-1]]
        )
        point = tuple(exact.dot(mix, axis) for axis in zip(*simplex))
        return _Plan(-found.fun, point)

    def _halves(self, simplex: Simplex, plan: _Plan) -> list[Simplex]:
        """Cut the edge on which the nearest wall's distance sags most, to keep a ridge whole."""
        at_plan = self._distances(plan.point)
        wall = at_plan.argmin()

        def sag(ends: tuple[Point, Point]) -> float:
            chord = (self._distances(ends[0]) + self._distances(ends[1])) / 2
            return (chord - self._distances(exact.mean(ends)))[wall]

        ends = max(combinations(simplex, 2), key=sag)
        if sag(ends) < (plan.bound - at_plan[wall]) / 4:
            ends = max(combinations(simplex, 2), key=lambda pair: squared_distance(*pair))
        middle = exact.mean(ends)
        return [tuple(middle if corner == end else corner for corner in simplex) for end in ends]
