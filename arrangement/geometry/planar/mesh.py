"""The finished arrangement as flat arrays, with its exact queries by index and its invariants."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from arrangement.errors import InvalidArrangementError
from arrangement.geometry import error_bounds
from arrangement.geometry.limits import WORK_FACTOR, too_many
from arrangement.geometry.linear_algebra import cross, orientation
from arrangement.geometry.planar.chords import clip, find_cluster
from arrangement.geometry.planar.coordinates import Basis, Chart, plane_point, polygon_area
from arrangement.geometry.planar.crossings import CrossingSorter
from arrangement.geometry.planar.faces import (
    BLOCK,
    OUTER,
    exact_crossings,
    float_vertices,
    radii,
    trace_faces,
)
from arrangement.geometry.planar.links import link
from arrangement.geometry.polytope import combined_centroid, least_trusted_share, remeasure
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import offsets, ranges, spans
from arrangement.support.progress import tracked
from arrangement.support.records import ReadOnlyArrays, frozen
from arrangement.support.threads import map_blocks

MANY_FACES = 16
"""For up to this many faces, measuring from integers is quicker than bounding the errors."""


class Mesh(ReadOnlyArrays):
    """The DCEL of `lines` in the polygon of a basis. `Links` states the conventions.

    Attributes:
        next, origin, face: For each half-edge, the next one, its first vertex, and its face.
        shares: Each face's part of the polygon's area, in floats.
    """

    def __init__(self, lines: Array, basis: Basis, limit: int):
        self.basis = basis
        self.chords = chords = clip(basis.lines(lines), basis.corners)
        self.chart = Chart(basis, find_cluster(chords, basis.masses))
        sorter = CrossingSorter(chords, self.chart)
        _refuse_if_large(sorter, limit)
        self.links, vertex_chords = link(sorter)
        self.next, self.origin = frozen(self.links.steps).T
        points = float_vertices(self.chart, chords, vertex_chords)
        del vertex_chords
        least_share = least_trusted_share(len(self.links.face_edge))
        has_cluster = self.chart.cluster is not None
        face, shares = trace_faces(self.links, points, len(chords.ports), least_share, has_cluster)
        del points
        remeasured = np.flatnonzero(shares == 0)
        shares *= self.chart.share
        remeasure(shares, remeasured, self._accurate_shares)
        self.face, self.shares = frozen(face), frozen(shares)

    @property
    def inner_edges(self) -> int:
        """The number of edges on chords. They come before those on the boundary."""
        return len(self.face) // 2 - len(self.chords.ports)

    @cached_property
    def lines(self) -> list[Vector]:
        """The chords' lines, then the sides', each positive on its left."""
        corners = self.basis.corners
        sides = [cross(a, b) for a, b in zip(corners, corners[1:] + corners[:1])]
        return [*map(tuple, self.chords.lines.tolist()), *sides]

    @cached_property
    def _line_starts(self) -> list[int]:
        return self.links.line_start.tolist()

    def line_of(self, half: int) -> int:
        """Return the index in `lines` of a half-edge's line."""
        return bisect_right(self._line_starts, half >> 1) - 1

    @cached_property
    def edge_lines(self) -> Array:
        lengths = np.diff(self.links.line_start)
        return np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)

    def edge_vertices(self, edges: Array) -> Array:
        """Return the vertices at which each edge starts and ends: shape (edges, 2)."""
        return self.origin[2 * edges[:, None] + [0, 1]]

    def face_ring(self, face: int) -> list[int]:
        """Return the half-edges round a face, which lies on their left."""
        ring = [len(self.face) - 1 if face == OUTER else self.links.face_edge.item(face)]
        while (half := self.next.item(ring[-1])) != ring[0]:
            ring.append(half)
        return ring

    def vertex_ring(self, vertex: int) -> list[int]:
        """Return the half-edges that leave a vertex, counterclockwise."""
        ring = [self.links.vertex_edge.item(vertex)]
        while (half := self.next.item(ring[-1] ^ 1)) != ring[0]:
            ring.append(half)
        return ring[:1] + ring[:0:-1]

    def face_rings(self, faces: Array) -> tuple[Array, Array]:
        """Return the half-edges round each of `faces`, end to end, and where each ring starts."""
        steps = []
        counts = np.zeros(len(faces), np.intp)
        rows = np.arange(len(faces))
        half = start = self.links.face_edge[faces]
        while len(rows):
            steps.append((rows, half))
            counts[rows] = len(steps)
            half = self.next[half]
            going = np.flatnonzero(half != start)
            rows, half, start = rows[going], half[going], start[going]
        starts = offsets(counts)
        rings = np.empty(starts[-1], np.int32)
        for step, (rows, half) in enumerate(steps):
            rings[starts[rows] + step] = half
        return rings, starts

    def vertex(self, vertex: int) -> Vector:
        """Return a vertex exactly, as (X, Y, W)."""
        if vertex < len(self.chords.ports):
            return self.basis.to_plane(self.chords.ports[vertex].tolist())
        half = self.links.vertex_edge.item(vertex)
        first, second = self.line_of(half), self.line_of(self.next.item(half ^ 1))
        return self.basis.to_plane(cross(self.lines[first], self.lines[second]))

    def _lines_through(self, vertices: Array) -> Array:
        half = self.links.vertex_edge.take(vertices)
        edges = np.stack([half, self.next[half ^ 1]]) >> 1
        # Listing every edge's line pays for many vertices, or if it is already done.
        if len(vertices) > len(self.next) // 100 or "edge_lines" in vars(self):
            return self.edge_lines.take(edges)
        return np.searchsorted(self.links.line_start, edges, "right") - 1

    def vertices(self, vertices: Array) -> Array:
        """Return these vertices exactly, as rows (X, Y, W)."""
        points = exact_crossings(*self._line_array.take(self._lines_through(vertices), axis=0))
        ports = self.chords.ports
        if (is_port := vertices[:, None] < len(ports)).any():
            points = np.where(is_port, ports.take(vertices, 0, mode="clip"), points)
        return self.basis.all_to_plane(points)

    @cached_property
    def _line_array(self) -> Array:
        return exact.integer_array(self.lines)

    @cached_property
    def points(self) -> Array:
        """Every vertex as a row of floats (x, y)."""
        return frozen(self.chart.to_plane(self.chart_points()))

    def chart_points(self, vertices: Array | None = None) -> Array:
        """Return these vertices, or all of them, as points of the chart."""
        ports = len(self.chords.ports)
        if vertices is None:
            inner = np.arange(ports, len(self.links.vertex_edge))
            return float_vertices(self.chart, self.chords, self._lines_through(inner))
        is_inner = vertices >= ports
        points = float_vertices(self.chart, self.chords, self._lines_through(vertices[is_inner]))
        return points[np.where(is_inner, ports + np.cumsum(is_inner) - 1, vertices)]

    def corners(self, face: int) -> list[Vector]:
        return [self.vertex(self.origin.item(half)) for half in self.face_ring(face)]

    def share(self, face: int) -> Fraction:
        return polygon_area(self.corners(face)) / self.basis.area

    def share_ranges(self, faces: Array, narrow: bool = False) -> tuple[Array, Array]:
        """Return floats below and above each face's exact share, within a hundredth of it.

        With `narrow` and over `MANY_FACES` faces, each gets a tighter bound, by a walk round it.
        """
        shares = self.shares[faces]
        errors = np.full(len(faces), error_bounds.SHARE_ERROR)
        vague = np.flatnonzero(narrow | (errors > shares / 100))
        if len(vague) > MANY_FACES:
            errors[vague] = self.share_errors(faces[vague])
        vague = np.flatnonzero(errors > shares / 100)
        remeasure(shares, vague, lambda rows: self._accurate_shares(faces[rows]))
        errors[vague] = error_bounds.rounded_sum_error(shares[vague], len(self.lines))
        return shares - errors, shares + errors

    def share_errors(self, faces: Array) -> Array:
        """Bound the error of each face's float share, more tightly for a smaller face."""
        points = self.chart_points() if len(faces) > len(self.shares) // 4 else None
        chart = self.chart

        def bound(block: slice) -> Array:
            rings, starts = self.face_rings(faces[block])
            vertices = self.origin[rings]
            corners = self.chart_points(vertices) if points is None else points.take(vertices)
            firsts = starts[:-1]
            width, height = (
                np.maximum.reduceat(axis, firsts) - np.minimum.reduceat(axis, firsts)
                for axis in (corners.real, corners.imag)
            )
            radius = np.maximum.reduceat(radii(corners), firsts)
            moved = error_bounds.VERTEX_ERROR * radius / chart.reach**2
            return chart.share * error_bounds.area_error(np.diff(starts), width, height, moved)

        return np.concatenate(map_blocks(bound, spans(len(faces), BLOCK), "Bounding shares"))

    def _accurate_shares(self, faces: Array) -> Array:
        """Measure faces as sums of triangles, whose exact shares are each correctly rounded."""
        rings, starts = self.face_rings(faces)
        numbers, corner = np.unique(self.origin[rings], return_inverse=True)
        points = self.vertices(numbers).astype(object)
        triangles = np.diff(starts) - 2
        middle = ranges(starts[:-1] + 1, triangles)
        a, b, c = (
            points[corner[k]] for k in (np.repeat(starts[:-1], triangles), middle, middle + 1)
        )
        top, bottom = (2 * self.basis.area).as_integer_ratio()
        parts = orientation(a.T, b.T, c.T) * bottom / (a[:, 2] * b[:, 2] * c[:, 2] * top)
        return np.add.reduceat(parts.astype(float), offsets(triangles)[:-1])

    def centroid(self, face: int) -> Point:
        apex, *rest = self.corners(face)
        fan = [(apex, p, q) for p, q in pairwise(rest)]
        areas = [Fraction(orientation(*corners), corners[1][2] * corners[2][2]) for corners in fan]
        centers = [exact.mean([plane_point(corner) for corner in corners]) for corners in fan]
        return tuple(exact.dot(areas, axis) / sum(areas) for axis in zip(*centers))

    def union(self, faces: Array) -> tuple[Fraction, Point]:
        """Return the share and centroid of these faces together, from their outline alone."""
        rings = np.sort(self.face_rings(faces)[0])
        outline = rings[~np.isin(rings ^ 1, rings, kind="table" if len(rings) > 10_000 else None)]
        apex = self.vertex(self.origin.item(outline[0]))
        parts = []
        for backward in (0, 1):
            halves = outline[outline & 1 == backward]
            # Edges that follow each other on a line are one side.
            breaks = (np.diff(halves) != 2) | (np.diff(self.edge_lines[halves >> 1]) != 0)
            sides = np.split(halves, np.flatnonzero(breaks) + 1) if len(halves) else []
            for side in tracked(sides, "Adding up regions", len(sides)):
                first, last = (side[-1], side[0]) if backward else (side[0], side[-1])
                triangle = [apex, *map(self.vertex, self.origin[[first, last ^ 1]].tolist())]
                parts.append((polygon_area(triangle), exact.mean([*map(plane_point, triangle)])))
        area, centroid = combined_centroid(parts)
        return area / self.basis.area, centroid

    def locate(self, x: Fraction, y: Fraction) -> tuple[int, list[int]]:
        """Return a face whose closure holds the point, and those of its half-edges that hold it.

        Each step of the walk crosses a line that has the point beyond it, so it ends.
        """
        point = self.basis.from_plane(x, y)
        if any(exact.dot(side, point) < 0 for side in self.lines[len(self.chords) :]):
            return OUTER, []
        face = self._face_near(point)
        while True:
            holding = []
            for half in self.face_ring(face):
                value = exact.dot(self.lines[self.line_of(half)], point)
                if value > 0 if half & 1 else value < 0:
                    face = self.face.item(half ^ 1)
                    break
                if value == 0:
                    holding.append(half)
            else:
                return face, holding

    def validate(self) -> None:
        """Check the invariants exactly; `InvalidArrangementError` names the first that fails.

        Together they prove that the faces tile the polygon. If every face turns left at every
        corner and Euler's formula holds, then by the sum of the angles every face and every vertex
        winds once. The map to the plane is then locally one to one, and as it takes the boundary
        to the polygon's, it is one to one everywhere.
        """
        _check_links(self)
        _check_lines(self)
        _check_geometry(self)

    def _face_near(self, point: Sequence[int]) -> int:
        if len(self.shares) < 1000:
            return 0
        vertices, points = self._landmarks
        target = self.chart.points(exact.integer_array([point]))
        half = self.links.vertex_edge[vertices[np.abs(points - target).argmin()]]
        return self.face.item(half)

    @cached_property
    def _landmarks(self) -> tuple[Array, Array]:
        """A sample of the vertices, and their chart points. `locate` starts at the nearest."""
        count = len(self.links.vertex_edge)
        vertices = np.arange(0, count, count // min(count, math.isqrt(count) * 2))
        return vertices, self.chart_points(vertices)


def _refuse_if_large(sorter: CrossingSorter, limit: int) -> None:
    crossings = int(sorter.counts.sum()) // 2
    if 1 + len(sorter.chords) + crossings <= limit:
        return
    estimate = sorter.estimate_faces()
    if estimate > limit:
        raise too_many(estimate, limit)
    if crossings > WORK_FACTOR * max(limit, 10**6):
        raise too_many(estimate, limit, f"Sorting {crossings:,} crossings")


def _require(holds: Array | bool, invariant: str, numbers: Array | None = None) -> None:
    if not np.all(holds):
        first = int(np.argmin(holds))
        where = "" if numbers is None else f" (at half-edge {numbers[first]})"
        raise InvalidArrangementError(f"This invariant fails{where}: {invariant}.")


def _require_of_each(count: int, holds: Callable[[Array], Array], invariant: str) -> None:
    """Require that `holds` is true of the half-edges from 0 to `count`, a block at a time."""

    def check(block: slice) -> None:
        half = np.arange(block.start, block.stop)
        _require(holds(half), invariant, half)

    map_blocks(check, spans(count, 2 * BLOCK), "Checking the geometry")


def _check_links(mesh: Mesh) -> None:
    links, following, origin, face = mesh.links, mesh.next, mesh.origin, mesh.face
    count, vertices, faces = len(face), len(links.vertex_edge), len(links.face_edge)
    require = partial(_require_of_each, count)
    require(lambda h: (following[h] >= 0) & (following[h] < count), "next is a half-edge")
    require(lambda h: (origin[h] >= 0) & (origin[h] < vertices), "origin is a vertex")
    is_reached = np.zeros(count, bool)
    is_reached[following] = True
    require(is_reached.take, "next is a permutation")
    require(lambda h: origin[following[h]] == origin[h ^ 1], "next starts where one ends")
    require(lambda h: face.take(following[h]) == face[h], "next has the same face")
    _require(face[links.face_edge] == np.arange(faces), "a face's half-edge has that face")
    _require(origin[links.vertex_edge] == np.arange(vertices), "a vertex's half-edge leaves it")
    outside = np.arange(2 * mesh.inner_edges + 1, count, 2)
    is_outside = np.array_equal(np.flatnonzero(face == OUTER), outside)
    _require(is_outside, "the outer face lies beyond the sides")

    def ring_lengths(block: slice) -> int:
        return len(mesh.face_rings(np.arange(block.start, block.stop))[0])

    in_rings = sum(map_blocks(ring_lengths, spans(faces, BLOCK), "Checking the geometry"))
    _require(in_rings + len(mesh.face_ring(OUTER)) == count, "each face has one ring of half-edges")
    _require(vertices - count // 2 + faces == 1, "V - E + F = 2")


def _check_lines(mesh: Mesh) -> None:
    ports = len(mesh.chords.ports)
    forward = 2 * np.flatnonzero(mesh.edge_lines[1:] == mesh.edge_lines[:-1])
    _require(mesh.origin[forward + 1] == mesh.origin[forward + 2], "a line is unbroken", forward)
    starts = 2 * mesh.links.line_start
    ends = np.concatenate([starts[:-1], starts[1:] - 1])
    _require(mesh.origin[ends] < ports, "a line ends on the boundary", ends)
    boundary = mesh.origin[2 * mesh.inner_edges :: 2]
    _require(boundary == np.arange(ports), "the boundary visits each of its vertices once")


def _check_geometry(mesh: Mesh) -> None:
    """Check that each edge lies on its line and runs along it, and that the lines turn left."""
    lines = exact.integer_array([mesh.basis.plane_line(line) for line in mesh.lines])
    line_starts = mesh.links.line_start

    def check_edges(block: slice) -> tuple[Array, Array]:
        """Test some lines' vertices, in the order in which their edges list them."""
        bounds = line_starts[block.start : block.stop + 1]
        half = 2 * np.arange(bounds[0], bounds[-1])
        lasts = bounds[1:] - bounds[0]
        half = np.insert(half, lasts, half[lasts - 1] + 1)
        line = np.repeat(lines[block], np.diff(bounds) + 1, axis=0)
        points = vertices.take(mesh.origin[half], axis=0)
        _require(exact.row_dots(line, points) == 0, "a half-edge starts on its line", half)
        # The line a x + b y + c = 0 runs toward (b, -a).
        a, b = exact.signs(line[:, :2]).T
        along = np.where(b != 0, points[:, 0] * b, points[:, 1] * -a)
        return half[:-1], _rises(along, points[:, 2]) | (half[:-1] & 1 == 1)

    def place(block: slice) -> Array:
        return mesh.vertices(np.arange(block.start, block.stop))

    blocks = spans(len(mesh.links.vertex_edge), BLOCK)
    vertices = np.concatenate(map_blocks(place, blocks, "Checking the geometry"))
    _require(vertices[:, 2] > 0, "a vertex lies on two lines that cross")
    blocks = spans(len(lines), BLOCK // int(np.diff(line_starts).max()))
    turns_left = "a face turns left at each corner"
    for half, runs_forward in map_blocks(check_edges, blocks, "Checking the geometry"):
        _require(runs_forward, turns_left, half)

    angles, half_turn = _angle_ranks(lines[:, :2])
    headings = np.column_stack([angles, angles + half_turn]).astype(np.int32) % (2 * half_turn)
    heading = np.repeat(headings, np.diff(line_starts), axis=0).ravel()

    def is_left_turn(half: Array) -> Array:
        turn = heading.take(mesh.next[half]) - heading[half]
        is_left = ((turn > 0) & (turn < half_turn)) | (turn < -half_turn)
        return is_left | (mesh.face[half] == OUTER)

    _require_of_each(len(mesh.face), is_left_turn, turns_left)


def _rises(top: Array, bottom: Array) -> Array:
    """Tell whether each of the fractions `top / bottom` is less than the next, for `bottom` > 0."""
    needed = exact.bits(top) + exact.bits(bottom)
    top, bottom = exact.widen(top, needed), exact.widen(bottom, needed)
    return top[:-1] * bottom[1:] < top[1:] * bottom[:-1]


def _angle_ranks(vectors: Array) -> tuple[Array, int]:
    """Rank plane vectors by angle. Also return the number of ranks in half a turn."""
    x, y = vectors.astype(object).T
    is_lower = (y < 0) | ((y == 0) & (x < 0))
    length = np.abs(x) + np.abs(y)
    ranks = exact.fraction_ranks(length - np.where(is_lower, -x, x), 2 * length)
    half_turn = int(ranks.max()) + 1
    return ranks + half_turn * is_lower, half_turn
