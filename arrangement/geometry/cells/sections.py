"""Flat cuts through the cells of four weights, in floats, for pictures."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from arrangement.geometry.cells.polygons import Polygons
from arrangement.geometry.polytope import Polytope
from arrangement.geometry.size_limits import INDEX_LIMIT
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import offsets

Section = tuple[Array, Array, Array]
"""Polygons' weights end to end, where each starts, and the cell that each is of."""

NUDGE = 1e-9
"""A cut is made just off the corners that ranks put on its level."""


def section_of_solids(outlines: tuple[Array, Array], level: float) -> Section:
    """Cut convex solids, given by their corners, where the last weight is `level`."""
    from scipy.spatial import ConvexHull

    corners, starts = outlines
    heights = corners[:, 3] - (level + NUDGE)
    lowest = np.minimum.reduceat(heights, starts[:-1])
    highest = np.maximum.reduceat(heights, starts[:-1])
    solids, rings = np.flatnonzero((lowest < 0) & (highest > 0)), [np.empty((0, 4))]
    for solid in solids:
        span = slice(starts[solid], starts[solid + 1])
        points, height = corners[span], heights[span, None]
        low = height[:, 0] < 0
        along = height[low, None] / (height[low, None] - height[~low])
        cuts = (points[low, None] + along * (points[~low] - points[low, None])).reshape(-1, 4)
        rings.append(cuts[ConvexHull(cuts[:, :2], qhull_options="QJ Pp").vertices])
    return np.concatenate(rings), offsets(np.array([len(r) for r in rings[1:]], int)), solids


def section_of_planes(planes: Array, domain: Polytope, level: float) -> Section:
    """The planar arrangement at `level`. In place of its cell, each face has weights inside it."""
    height = Fraction(level + NUDGE).limit_denominator(10**12)

    def flattened(forms: Array) -> Array:
        forms = forms.astype(object).reshape(-1, 4)
        rest = height.denominator - height.numerator
        return exact.integer_array((rest * forms[:, :3] + height.numerator * forms[:, 3:]).tolist())

    def raised(points: Array) -> Array:
        return np.column_stack([points * float(1 - height), np.full(len(points), float(height))])

    triangle = Polytope.simplex(3).within(flattened(exact.integer_array(domain.bounds())).tolist())
    faces = Polygons(flattened(planes), (1, 1, 1), triangle, INDEX_LIMIT)
    every = np.arange(len(faces))
    points, starts = faces.outlines(every)
    return raised(points), starts, raised(faces.centers(every))
