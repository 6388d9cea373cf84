"""Coordinates fitted to a polygon, so that floats are accurate wherever and however thin it is.

A `Basis` gives homogeneous integers, and a `Chart` gives floats.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from arrangement.geometry.linear_algebra import adjugate, cross, orientation, unit_vectors
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector

Matrix = Sequence[Sequence[int]]


class Basis:
    """Homogeneous integer coordinates over three corners of a convex polygon.

    The three span a triangle that no other corner can enlarge, so every barycentric coordinate
    in the polygon lies in [-1, 1].

    Args:
        polygon: Homogeneous corners, counterclockwise, no three in line.
        to_plane: Takes such a point to (X, Y, W), which stands for (X / W, Y / W), with W > 0.
    """

    def __init__(self, polygon: Sequence[Vector], to_plane: Matrix):
        placed = [_apply(to_plane, corner) for corner in polygon]
        chosen = _widest_triangle(placed)
        self._basis = [polygon[k] for k in chosen]
        self._to_plane = list(zip(*(placed[k] for k in chosen)))
        self._from_plane = adjugate([placed[k] for k in chosen])
        self.corners = [exact.reduced(_apply(self._from_plane, corner)) for corner in placed]
        self.masses: Vector = self._to_plane[2]
        """Barycentric coordinates are proportional to a point's coordinates times these."""

    def lines(self, lines: Array) -> Array:
        """Convert lines from the polygon's original coordinates to this basis."""
        return exact.product(lines, exact.integer_array(self._basis).T)

    def plane_line(self, line: Sequence[int]) -> Vector:
        """Convert a line of this basis to (a, b, c), for a x + b y + c = 0 in the plane."""
        return exact.reduced(_apply(list(zip(*self._from_plane)), line))

    def from_plane(self, x: Fraction, y: Fraction) -> Vector:
        return _apply(self._from_plane, exact.direction((x, y, 1)))

    def to_plane(self, point: Sequence[int]) -> Vector:
        """Convert a point of this basis, of either sign, to (X, Y, W) with W > 0."""
        x, y, w = _apply(self._to_plane, point)
        return (x, y, w) if w > 0 else (-x, -y, -w)

    def all_to_plane(self, points: Array) -> Array:
        """Do `to_plane` for each row."""
        placed = exact.product(points, exact.integer_array(self._to_plane).T)
        return placed * exact.signs(placed[:, 2:])

    @cached_property
    def area(self) -> Fraction:
        return polygon_area([self.to_plane(corner) for corner in self.corners])


def plane_point(point: Sequence[int]) -> Point:
    """Convert (X, Y, W) to (X / W, Y / W)."""
    return Fraction(point[0], point[2]), Fraction(point[1], point[2])


def polygon_area(ring: Sequence[Vector]) -> Fraction:
    """Return the signed area of a ring of (X, Y, W) points."""
    apex = ring[0]
    fan = (Fraction(orientation(apex, p, q), p[2] * q[2]) for p, q in pairwise(ring[1:]))
    return exact.total(fan) / (2 * apex[2])


def _apply(matrix: Matrix, point: Sequence[int]) -> Vector:
    x, y, z = point
    return tuple([a * x + b * y + c * z for a, b, c in matrix])


def _widest_triangle(ring: Sequence[Vector]) -> list[int]:
    """Return three corners whose triangle grows no larger if any one of them is exchanged."""
    chosen = [0, len(ring) // 3, 2 * len(ring) // 3]
    improved = len(ring) > 3
    while improved:
        improved = False
        for k in range(3):
            base = cross(ring[chosen[k - 2]], ring[chosen[k - 1]])
            heights = [Fraction(exact.dot(base, corner), corner[2]) for corner in ring]
            if max(heights) > heights[chosen[k]]:
                chosen[k] = heights.index(max(heights))
                improved = True
    return chosen


class Chart:
    """Barycentric coordinates (x, y, 1 - x - y) over a triangle. A point is the complex x + y i.

    The triangle is that of the basis, unless crossings crowd round a `cluster` point. That point
    then replaces the corner with the most weight in it, and becomes the origin, where floats are
    finest.

    Attributes:
        reach: A bound on the magnitude of the coordinates of any point in the polygon.
        share: The triangle's area over the polygon's.
    """

    def __init__(self, basis: Basis, cluster: Vector | None):
        self.cluster = cluster
        self.reach = 1 if cluster is None else 2
        self._corners = unit_vectors(3)
        if cluster is not None:
            replaced = max(range(3), key=lambda k: cluster[k] * basis.masses[k])
            self._corners = [self._corners[replaced - 2], self._corners[replaced - 1], cluster]
        self._placed = [basis.to_plane(corner) for corner in self._corners]
        self._masses = [corner[2] for corner in self._placed]
        self.share = float(polygon_area(self._placed) / basis.area)

    def forms(self, lines: Array) -> Array:
        """Convert lines of the basis to integers in proportion to their values at the corners."""
        if self.cluster is not None:
            lines = exact.product(lines, exact.integer_array(self._corners).T)
        return exact.divided(lines, self._masses)

    def points(self, points: Array) -> Array:
        """Convert points of the basis to correctly rounded points of the chart."""
        if self.cluster is not None:
            points = exact.product(points, exact.integer_array(adjugate(self._corners)).T)
        return rounded_points(exact.scaled(points, self._masses))

    def to_plane(self, points: Array) -> Array:
        """Convert points of the chart to rows (x, y) of the plane."""
        axes = np.array([plane_point(corner) for corner in self._placed], float).T
        return np.column_stack(
            [c + points.real * (a - c) + points.imag * (b - c) for a, b, c in axes]
        )


def rounded_points(coordinates: Array) -> Array:
    """Convert rows of homogeneous barycentric integers to correctly rounded points of a chart."""
    wide = exact.widen(coordinates, exact.bits(coordinates) + 2)
    x, y = exact.quotients(wide[:, :2], wide.sum(axis=1, keepdims=True)).T
    return x + 1j * y
