"""Cells on a line and in the plane, and the choice of a kind of cell by dimension."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement.errors import InvalidArrangementError
from arrangement.geometry.cells.interface import Cells, Walls
from arrangement.geometry.error_bounds import INTERVAL_ERROR
from arrangement.geometry.limits import too_many
from arrangement.geometry.planar.chords import clip, find_cluster
from arrangement.geometry.planar.coordinates import Basis, Chart
from arrangement.geometry.planar.crossings import CrossingSorter
from arrangement.geometry.planar.faces import BLOCK, OUTER
from arrangement.geometry.planar.mesh import Mesh
from arrangement.geometry.polytope import Polytope, least_trusted_share, remeasure, vertex_mean
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import grouped, spans
from arrangement.support.records import frozen


def cut_cells(
    planes: Array,
    scales: Vector,
    domain: Polytope,
    limit: int,
    most: int | None = None,
    jobs: int = 1,
) -> Cells:
    """Cut `domain` into cells by the hyperplanes `(planes * scales) @ weights = 0`.

    It is refused past an estimated `limit` of cells. `most` and `jobs` are for `Chambers`.
    """
    if domain.dimension > 2:
        from arrangement.geometry.cells.chambers import Chambers  # the plane starts without it

        return Chambers(planes, scales, domain, limit, most, jobs)
    return (Intervals if domain.dimension == 1 else PlanarCells)(planes, scales, domain, limit)


def estimate_flat_cells(planes: Array, scales: Vector, domain: Polytope) -> int:
    """Count the cells in one dimension, or closely estimate their number in two."""
    if domain.dimension == 1:
        return len(breakpoints(planes, scales, exact.integer_array(domain.outline()))[1]) + 1
    basis = planar_basis(scales, domain)
    chords = clip(basis.lines(planes), basis.corners)
    return CrossingSorter(chords, Chart(basis, find_cluster(chords, basis.masses))).estimate_faces()


class Intervals(Cells):
    """Cells in one dimension: the intervals between breakpoints, by rising first weight.

    A vertex is kept as a mix of the domain's two ends, so that the scales lengthen no integer.
    """

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, limit: int):
        ends = exact.integer_array(domain.outline())
        self.plane_of, distances = breakpoints(planes, scales, ends)
        self.plane_count = len(distances)
        if self.plane_count >= limit:
            raise too_many(self.plane_count + 1, limit)
        self._mixes = np.concatenate([[[1, 0]], distances[:, ::-1], [[0, 1]]])
        self._ends = exact.divided(ends.T, _end_forms(scales, ends)[1]).T
        totals = [sum(end) for end in self._ends.tolist()]

        def part_of_the_way(block: slice) -> Array:
            masses = exact.scaled(self._mixes[block], totals)
            return exact.quotients(masses[:, 1], masses[:, 0] + masses[:, 1])

        along = np.concatenate([*map(part_of_the_way, spans(len(self._mixes), BLOCK))])
        shares = np.diff(along)
        small = np.flatnonzero(shares < least_trusted_share(len(shares)))
        remeasure(shares, small, np.vectorize(self.share, [float]))
        self.shares = frozen(shares)

    def _vertex(self, vertex: int) -> Vector:
        mix = self._mixes[vertex].tolist()
        return tuple(exact.dot(mix, axis) for axis in self._ends.T.tolist())

    def first_weight(self, vertex: int) -> Fraction:
        x, y = self._vertex(vertex)
        return Fraction(x, x + y)

    def corners(self, cell: int) -> list[Vector]:
        return [self._vertex(cell), self._vertex(cell + 1)]

    def share(self, cell: int) -> Fraction:
        whole = self.first_weight(-1) - self.first_weight(0)
        return (self.first_weight(cell + 1) - self.first_weight(cell)) / whole

    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        return self.shares[cells] - INTERVAL_ERROR, self.shares[cells] + INTERVAL_ERROR

    def centroid(self, cell: int) -> Point:
        return vertex_mean(self.corners(cell))

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        """Return the union's share and centroid, taking each run of cells as one interval."""
        whole = self.first_weight(-1) - self.first_weight(0)
        ends = [*map(self.first_weight, np.setxor1d(cells, cells + 1).tolist())]
        runs = list(zip(ends[::2], ends[1::2]))
        length = exact.total(high - low for low, high in runs)
        middle = exact.total(high**2 - low**2 for low, high in runs) / (2 * length)
        return length / whole, (middle, 1 - middle)

    def locate(self, point: Point) -> list[int]:
        inner = range(1, len(self))
        first = bisect_left(inner, point[0], key=self.first_weight)
        return list(range(first, bisect_right(inner, point[0], key=self.first_weight) + 1))

    @cached_property
    def walls(self) -> Walls:
        numbers = np.arange(self.plane_count + 1, dtype=np.int32)
        return Walls(numbers[:-1], numbers[1:], numbers[:-1])

    def neighbors(self, cell: int) -> dict[int, int]:
        beside = {cell + 1: cell, cell - 1: cell - 1}
        return {other: wall for other, wall in beside.items() if 0 <= other < len(self)}

    def along(self, start: Point, end: Point) -> list[int]:
        ends = self.locate(start) + self.locate(end)
        return list(range(min(ends), max(ends) + 1))

    def wall_form(self, wall: int) -> Vector:
        x, y = self._vertex(wall + 1)
        return -y, x

    def wall_corners(self, wall: int) -> list[Vector]:
        return self.corners(wall)[1:]

    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        return np.column_stack([cells, cells + 1]).ravel(), 2 * np.arange(len(cells) + 1)

    def vertices(self, numbers: Array) -> Array:
        return exact.product(self._mixes[numbers], self._ends)

    @cached_property
    def points(self) -> Array:
        return frozen(exact.unit_sums(exact.product(self._mixes, self._ends)))

    def validate(self) -> None:
        vertices = exact.product(self._mixes, self._ends)
        earlier, later = vertices[:-1], vertices[1:]
        if not (exact.row_dots(later, earlier[:, ::-1] * [1, -1]) > 0).all():
            raise InvalidArrangementError("This invariant fails: the breakpoints rise.")


def _end_forms(scales: Vector, ends: Array) -> tuple[Array, list[int]]:
    """Return the two ends times the scales, in lowest terms, and what each was divided by."""
    scaled = exact.scaled(ends, scales).tolist()
    divisors = [math.gcd(*end) for end in scaled]
    return exact.integer_array([*map(exact.reduced, scaled)]), divisors


def breakpoints(planes: Array, scales: Vector, ends: Array) -> tuple[Array, Array]:
    """Sort the planes that cut the segment between two `ends`, and merge those that coincide.

    Return `Cells.plane_of`, and each distinct plane's absolute values at the two `_end_forms`.
    """
    values = exact.product(planes, _end_forms(scales, ends)[0].T)
    cutting = np.flatnonzero(exact.signs(values[:, 0]) * exact.signs(values[:, 1]) < 0)
    distances = np.abs(values.take(cutting, axis=0))
    del values
    distances = exact.widen(distances, exact.bits(distances) + 1)
    ranks = exact.fraction_ranks(distances[:, 0], distances[:, 0] + distances[:, 1])
    plane_of = np.full(len(planes), -1)
    plane_of[cutting] = ranks
    one_of_each = np.empty(ranks.max(initial=-1) + 1, np.intp)
    one_of_each[ranks] = np.arange(len(ranks))
    return plane_of, distances.take(one_of_each, axis=0)


class PlanarCells(Cells):
    """Cells in two dimensions: the faces of a mesh, with (x, y) as the first two weights."""

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, limit: int):
        self.mesh = Mesh(planes, planar_basis(scales, domain), limit)
        self.shares = self.mesh.shares
        self.plane_of = self.mesh.chords.chord_of
        self.plane_count = len(self.mesh.chords)

    def corners(self, cell: int) -> list[Vector]:
        return [_weights(corner) for corner in self.mesh.corners(cell)]

    def share(self, cell: int) -> Fraction:
        return self.mesh.share(cell)

    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        return self.mesh.share_ranges(cells)

    def centroid(self, cell: int) -> Point:
        x, y = self.mesh.centroid(cell)
        return x, y, 1 - x - y

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        share, (x, y) = self.mesh.union(cells)
        return share, (x, y, 1 - x - y)

    def locate(self, point: Point) -> list[int]:
        mesh = self.mesh
        face, holding = mesh.locate(*point[:2])
        if len(holding) == 2:  # the point is the vertex between them
            first, last = holding
            leaving = last if mesh.next[first] == last else first
            holding = mesh.vertex_ring(mesh.origin.item(leaving))
        return sorted({face, *(mesh.face.item(half ^ 1) for half in holding)} - {OUTER})

    @cached_property
    def walls(self) -> Walls:
        count = self.mesh.inner_edges
        near, far = self.mesh.face[: 2 * count].reshape(-1, 2).T
        return Walls(near, far, self.mesh.edge_lines[:count])

    def neighbors(self, cell: int) -> dict[int, int]:
        across = {self.mesh.face.item(half ^ 1): half >> 1 for half in self.mesh.face_ring(cell)}
        across.pop(OUTER, None)
        return across

    def walls_around(self, cells: Array) -> Array:
        edges = self.mesh.face_rings(cells)[0] >> 1
        return edges[edges < self.mesh.inner_edges]

    def wall_form(self, wall: int) -> Vector:
        a, b, c = self.mesh.basis.plane_line(self.mesh.lines[self.mesh.line_of(2 * wall)])
        return a + c, b + c, c

    def wall_corners(self, wall: int) -> list[Vector]:
        ends = self.mesh.origin[2 * wall : 2 * wall + 2].tolist()
        return [_weights(self.mesh.vertex(vertex)) for vertex in ends]

    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        rings, starts = self.mesh.face_rings(cells)
        return self.mesh.origin[rings], starts

    @cached_property
    def cells_at_vertices(self) -> tuple[Array, Array]:
        is_inner = self.mesh.face != OUTER
        return grouped(self.mesh.face[is_inner], self.mesh.origin[is_inner])

    def vertices(self, numbers: Array) -> Array:
        return np.stack(_weights(self.mesh.vertices(numbers).T), axis=1)

    @cached_property
    def points(self) -> Array:
        return frozen(_float_weights(self.mesh.points))

    def points_at(self, vertices: Array) -> Array:
        if "points" in vars(self) or len(vertices) > len(self) // 4:
            return super().points_at(vertices)
        return _float_weights(self.mesh.chart.to_plane(self.mesh.chart_points(vertices)))

    def validate(self) -> None:
        self.mesh.validate()


def _weights(point: Sequence[int] | Array) -> Vector:
    x, y, w = point
    return x, y, w - x - y


def _float_weights(xy: Array) -> Array:
    return np.column_stack([xy, 1 - xy[:, 0] - xy[:, 1]]).clip(0, 1)


def planar_basis(scales: Vector, domain: Polytope) -> Basis:
    """Return the domain's `Basis`. It absorbs the scales, so the lines keep small integers."""
    a, b, c = (math.lcm(*scales) // scale for scale in scales)
    ring = [exact.reduced([x * s for x, s in zip(corner, scales)]) for corner in domain.outline()]
    return Basis(ring, [(a, 0, 0), (0, b, 0), (a, b, c)])
