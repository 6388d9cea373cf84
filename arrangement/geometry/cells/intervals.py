"""Cells in one dimension: the intervals between breakpoints, by rising first weight."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement.errors import InvalidArrangementError
from arrangement.geometry.cells.interface import Cells, Walls
from arrangement.geometry.error_bounds import INTERVAL_ERROR
from arrangement.geometry.measuring import combined, least_trusted_share, remeasure
from arrangement.geometry.polytope import Polytope, vertex_mean
from arrangement.geometry.size_limits import too_many
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.records import frozen


class Intervals(Cells):
    """The cells that the points `(planes * scales) @ weights = 0` cut from `domain`."""

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, limit: int):
        ends = exact.integer_array(domain.outline())
        self.plane_of, distances = _breakpoints(planes, scales, ends)
        self.plane_count = len(distances)
        if self.plane_count >= limit:
            raise too_many(self.plane_count + 1, limit)
        mixes = np.concatenate([[[1, 0]], distances[:, ::-1], [[0, 1]]])
        self._vertices = exact.product(mixes, ends)
        masses = exact.scaled(mixes, [sum(end) for end in ends.tolist()])
        along = exact.quotients(masses[:, 1], masses.sum(axis=1))
        shares = np.diff(along)
        small = np.flatnonzero(shares < least_trusted_share(len(shares)))
        remeasure(shares, small, np.vectorize(self.share, [float]))
        self.shares = frozen(shares)

    @staticmethod
    def estimate(planes: Array, scales: Vector, domain: Polytope) -> int:
        return len(_breakpoints(planes, scales, exact.integer_array(domain.outline()))[1]) + 1

    def first_weight(self, vertex: int) -> Fraction:
        x, y = self._vertices[vertex].tolist()
        return Fraction(x, x + y)

    def corners(self, cell: int) -> list[Vector]:
        return list(map(tuple, self._vertices[cell : cell + 2].tolist()))

    def share(self, cell: int) -> Fraction:
        whole = self.first_weight(-1) - self.first_weight(0)
        return (self.first_weight(cell + 1) - self.first_weight(cell)) / whole

    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        return self.shares[cells] - INTERVAL_ERROR, self.shares[cells] + INTERVAL_ERROR

    def centroid(self, cell: int) -> Point:
        return vertex_mean(self.corners(cell))

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        """Each run of neighbours is one interval."""
        parts, whole = [], self.first_weight(-1) - self.first_weight(0)
        for run in np.split(np.sort(cells), np.flatnonzero(np.diff(np.sort(cells)) > 1) + 1):
            low, high = self.first_weight(run[0]), self.first_weight(run[-1] + 1)
            parts.append(((high - low) / whole, ((low + high) / 2, 1 - (low + high) / 2)))
        return combined(list(parts))

    def locate(self, point: Point) -> list[int]:
        inner = range(1, len(self))
        first = bisect_left(inner, point[0], key=self.first_weight)
        return list(range(first, bisect_right(inner, point[0], key=self.first_weight) + 1))

    @cached_property
    def walls(self) -> Walls:
        numbers = np.arange(self.plane_count)
        return Walls(numbers, numbers + 1, numbers)

    def wall_corners(self, wall: int) -> list[Vector]:
        return self.corners(wall)[1:]

    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        return np.column_stack([cells, cells + 1]).ravel(), 2 * np.arange(len(cells) + 1)

    def vertices(self, numbers: Array) -> Array:
        return self._vertices[numbers]

    @cached_property
    def points(self) -> Array:
        return frozen(exact.unit_sums(self._vertices))

    def validate(self) -> None:
        earlier, later = self._vertices[:-1], self._vertices[1:]
        if not (exact.row_dots(later, earlier[:, ::-1] * [1, -1]) > 0).all():
            raise InvalidArrangementError("This invariant fails: the breakpoints rise.")


def _breakpoints(planes: Array, scales: Vector, ends: Array) -> tuple[Array, Array]:
    """Each plane's breakpoint or -1, and each breakpoint's absolute values at the two ends."""
    values = exact.product(planes, exact.scaled(ends, scales).T)
    cutting = np.flatnonzero(exact.signs(values).prod(axis=1) < 0)
    distances = np.abs(exact.widen(values[cutting], exact.bits(values) + 1))
    ranks = exact.fraction_ranks(distances[:, 0], distances.sum(axis=1))
    plane_of = np.full(len(planes), -1)
    plane_of[cutting] = ranks
    return plane_of, distances[np.unique(ranks, return_index=True)[1]]
