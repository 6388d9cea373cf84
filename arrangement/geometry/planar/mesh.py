"""The finished arrangement as flat arrays, with its exact queries by index and its invariants."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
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


def estimate_faces(lines: Array, basis: Basis) -> int:
    chords = clip(basis.lines(lines), basis.corners)
    return CrossingSorter(chords, Chart(basis, find_cluster(chords, basis.masses))).estimate_faces()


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
        face, shares = trace_faces(self.links, points, len(chords.ports), least_share)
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
        half = self.links.vertex_edge[vertices]
        edges = np.stack([half, self.next[half ^ 1]]) >> 1
        return np.searchsorted(self.links.line_start, edges, "right") - 1

    def vertices(self, vertices: Array) -> Array:
        """Do `vertex` for many, as rows."""
        first, second = self._line_array[self._lines_through(vertices)]
        ports = self.chords.ports
        is_port = vertices[:, None] < len(ports)
        points = np.where(
            is_port, ports.take(vertices, 0, mode="clip"), exact_crossings(first, second)
        )
        return self.basis.all_to_plane(points)

    @cached_property
    def _line_array(self) -> Array:
        return exact.integer_array(self.lines)

    @cached_property
    def points(self) -> Array:
        """Every vertex as a row of floats (x, y)."""
        return frozen(self.chart.to_plane(self.chart_points()))

    def chart_points(self) -> Array:
        inner = np.arange(len(self.chords.ports), len(self.links.vertex_edge))
        return float_vertices(self.chart, self.chords, self._lines_through(inner))

    def corners(self, face: int) -> list[Vector]:
        return [self.vertex(self.origin.item(half)) for half in self.face_ring(face)]

    def share(self, face: int) -> Fraction:
        return polygon_area(self.corners(face)) / self.basis.area

    def share_ranges(self, faces: Array) -> tuple[Array, Array]:
        """Return floats below and above each face's exact share, within a hundredth of it."""
        shares = self.shares[faces]
        errors = np.full(len(faces), error_bounds.SHARE_ERROR)
        vague = np.flatnonzero(errors > shares / 100)
        if len(vague) > len(self.shares) // 100:  # enough to repay placing every vertex again
            errors[vague] = self.share_errors(faces[vague])
            vague = np.flatnonzero(errors > shares / 100)
        remeasure(shares, vague, lambda rows: self._accurate_shares(faces[rows]))
        errors[vague] = error_bounds.rounded_sum_error(shares[vague], len(self.lines))
        return shares - errors, shares + errors

    def share_errors(self, faces: Array) -> Array:
        """Bound the error of each face's float share, more tightly for a smaller face."""
        points = self.chart_points()
        chart = self.chart

        def bound(block: slice) -> Array:
            rings, starts = self.face_rings(faces[block])
            corners = points[self.origin[rings]]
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
        """A sample of the vertices, from the nearest of which a walk is short."""
        count = len(self.links.vertex_edge)
        vertices = np.arange(0, count, count // min(count, math.isqrt(count) * 2))
        points = [self.basis.from_plane(*plane_point(self.vertex(v))) for v in vertices.tolist()]
        return vertices, self.chart.points(exact.integer_array(points))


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


def _check_links(mesh: Mesh) -> None:
    links = mesh.links
    half = np.arange(len(mesh.face), dtype=np.int32)
    vertices, faces = np.arange(len(links.vertex_edge)), np.arange(len(links.face_edge))
    _require((mesh.next >= 0) & (mesh.next < len(half)), "next is a half-edge", half)
    _require((mesh.origin >= 0) & (mesh.origin < len(vertices)), "origin is a vertex", half)
    _require(np.bincount(mesh.next, minlength=len(half)) == 1, "next is a permutation", half)
    _require(mesh.origin[mesh.next] == mesh.origin[half ^ 1], "next starts where one ends", half)
    _require(mesh.face[mesh.next] == mesh.face, "next has the same face", half)
    _require(mesh.face[links.face_edge] == faces, "a face's half-edge has that face")
    _require(mesh.origin[links.vertex_edge] == vertices, "a vertex's half-edge leaves it")
    outside = (half >= 2 * mesh.inner_edges) & (half & 1 == 1)
    _require((mesh.face == OUTER) == outside, "the outer face lies beyond the sides", half)
    in_rings = mesh.face_rings(faces)[1][-1] + len(mesh.face_ring(OUTER))
    _require(in_rings == len(half), "each face has one ring of half-edges")
    _require(len(vertices) - len(half) // 2 + len(faces) == 1, "V - E + F = 2")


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
    lines = exact.integer_array([mesh.basis.plane_line(line) for line in mesh.lines])
    points = mesh.vertices(np.arange(len(mesh.links.vertex_edge)))
    _require(points[:, 2] > 0, "a vertex lies on two lines that cross")

    def line(half: Array) -> Array:
        return lines[mesh.edge_lines[half >> 1]] * (1 - 2 * (half[:, None] & 1))

    blocks = spans(len(mesh.face), 1 << 16)
    for block in tracked(blocks, "Checking the geometry", len(blocks)):
        half = np.arange(block.start, block.stop)
        on_line = exact.row_dots(line(half), points[mesh.origin[half]]) == 0
        _require(on_line, "a half-edge starts on its line", half)
        half = half[mesh.face[half] != OUTER]
        this = line(half)
        following = mesh.next[half]
        turn = exact.row_dots(this[:, :2], line(following)[:, [1, 0]] * [1, -1])
        ahead = exact.row_dots(this, points[mesh.origin[following ^ 1]])
        _require((turn > 0) & (ahead > 0), "a face turns left at each corner", half)
