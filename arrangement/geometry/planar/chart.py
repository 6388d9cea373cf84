"""Float coordinates for a frame's polygon, whose origin lies where they are needed most."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from arrangement.geometry.linear_algebra import adjugate, unit_vectors
from arrangement.geometry.planar.frame import Frame, polygon_area
from arrangement.support import exact
from arrangement.support.exact import Array, Vector


class Chart:
    """Barycentric coordinates (x, y, 1 - x - y) over a triangle. A point is the complex x + y i.

    The triangle is the frame's, unless there is a `hub` inside the polygon. That takes the place of
    the corner with the most weight in it, and becomes the origin.

    Attributes:
        reach: No coordinate in the polygon is larger.
        share: The share of the polygon's area that the triangle has.
    """

    def __init__(self, frame: Frame, hub: Vector | None):
        self.hub, self.reach = hub, 1 if hub is None else 2
        self._corners = unit_vectors(3)
        if hub is not None:
            replaced = max(range(3), key=lambda k: hub[k] * frame.masses[k])
            self._corners = [self._corners[replaced - 2], self._corners[replaced - 1], hub]
        self._placed = [frame.to_plane(corner) for corner in self._corners]
        self._masses = [corner[2] for corner in self._placed]
        self.share = float(polygon_area(self._placed) / frame.area)

    def forms(self, lines: Array) -> Array:
        """The frame's lines as integers, in proportion to their values at the three corners."""
        if self.hub is not None:
            lines = exact.product(lines, exact.integer_array(self._corners).T)
        return exact.divided(lines, self._masses)

    def points(self, points: Array) -> Array:
        """The frame's points, correctly rounded."""
        if self.hub is not None:
            points = exact.product(points, exact.integer_array(adjugate(self._corners)).T)
        return rounded(exact.scaled(points, self._masses))

    def to_plane(self, points: Array) -> Array:
        """The points as rows (x, y) of the plane."""
        a, b, c = np.array([(Fraction(x, w), Fraction(y, w)) for x, y, w in self._placed], float)
        return c + points.real[:, None] * (a - c) + points.imag[:, None] * (b - c)


def rounded(coordinates: Array) -> Array:
    """Rows of integers in proportion to barycentric coordinates, as correctly rounded points."""
    wide = exact.widen(coordinates, exact.bits(coordinates) + 2)
    x, y = exact.quotients(wide[:, :2], wide.sum(axis=1, keepdims=True)).T
    return x + 1j * y
