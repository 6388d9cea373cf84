"""Cells as polytopes in any dimension: floats in bulk, and each one's exact form on demand."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement.errors import InvalidArrangementError, TooLargeError
from arrangement.geometry.cells.by_dimension import PlanarCells
from arrangement.geometry.cells.interface import Cells, Walls
from arrangement.geometry.error_bounds import SHARE_ERROR, UNDERFLOW
from arrangement.geometry.limits import INDEX_LIMIT
from arrangement.geometry.polytope import Polytope
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import offsets, ranges
from arrangement.support.progress import tracked
from arrangement.support.records import frozen

MANY_DIMENSIONS = 8
"""From here on, the exact mean of a cell's vertices has thousands of digits."""

MOST_REMEMBERED = 2_000
MAX_CORNERS = 20_000_000
"""Of all the cells together, for the questions that need them all at once."""


class CellList(Cells):
    """Polytopes that divide `domain` and meet facet to facet. Each is the domain within its walls.

    Args:
        errors: Bounds on the relative errors of the shares.
        centers: The mean of each cell's vertices.
        polytopes: Every cell, if they are at hand; otherwise none.
    """

    def __init__(
        self,
        domain: Polytope,
        shares: Array,
        errors: Array,
        centers: Array,
        walls: Walls,
        polytopes: list[Polytope],
    ):
        self.domain, self.shares, self._errors = domain, frozen(shares), errors
        self._centers, self._walls, self._polytopes = centers, walls, polytopes
        self._remembered: dict[int, Polytope] = {}

    @abstractmethod
    def wall_form(self, wall: int) -> Vector:
        """The wall's plane, positive in its near cell."""

    @abstractmethod
    def cell_near(self, point: Point) -> int:
        """One cell whose closure holds the point."""

    @property
    def has_all_corners(self) -> bool:
        return bool(self._polytopes)

    def polytope(self, cell: int) -> Polytope:
        if self._polytopes:
            return self._polytopes[cell]
        if cell not in self._remembered:
            if len(self._remembered) >= MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[cell] = self.domain.within(self._bounds(cell))
        return self._remembered[cell]

    def _bounds(self, cell: int) -> Iterator[Vector]:
        for wall in self.neighbors(cell).values():
            form = self.wall_form(wall)
            yield form if self.walls.near[wall] == cell else exact.negated(form)

    def every_polytope(self) -> Iterator[Polytope]:
        return map(self.polytope, range(len(self)))

    def _all_polytopes(self) -> list[Polytope]:
        if not self._polytopes:
            corners = len(self) * len(self.polytope(len(self) // 2).vertices)
            if corners > MAX_CORNERS:
                raise TooLargeError(
                    Message(
                        f"These regions have about {corners:,} corners, past the limit of "
                        f"{MAX_CORNERS:,} for all at once. Ask for some regions, or narrow the "
                        "weights with ",
                        Option("within"),
                        ".",
                    ),
                    corners,
                    MAX_CORNERS,
                )
            self._polytopes = list(tracked(self.every_polytope(), "Finding corners", len(self)))
        return self._polytopes

    def corners(self, cell: int) -> list[Vector]:
        return self.polytope(cell).outline()

    @cached_property
    def _whole(self) -> Fraction:
        return self.domain.volume()

    def share(self, cell: int) -> Fraction:
        return self.polytope(cell).volume() / self._whole

    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        errors = self.shares[cells] * self._errors[cells] + UNDERFLOW
        return self.shares[cells] - errors, self.shares[cells] + errors

    def centroid(self, cell: int) -> Point:
        return self.polytope(cell).centroid()

    def float_centroid(self, cell: int) -> tuple[float, ...]:
        return self.polytope(cell).float_centroid()

    def centers(self, cells: Array) -> Array:
        return self._centers[cells]

    def inside(self, cell: int) -> Point:
        if self.domain.dimension >= MANY_DIMENSIONS:
            near = [round(x * 10**14) for x in self._centers[cell].tolist()]
            bounds = [*self._bounds(cell), *self.domain.bounds()]
            if min([*near, *(exact.dot(form, near) for form in bounds)]) > 0:
                return exact.normalized(near)
        return super().inside(cell)

    def locate(self, point: Point) -> list[int]:
        found, vector = {self.cell_near(point)}, exact.direction(point)
        pending = list(found)
        while pending:
            for other, wall in self.neighbors(pending.pop()).items():
                if other not in found and not exact.dot(self.wall_form(wall), vector):
                    found.add(other)
                    pending.append(other)
        return sorted(found)

    @property
    def walls(self) -> Walls:
        return self._walls

    def wall_corners(self, wall: int) -> list[Vector]:
        form, near = self.wall_form(wall), self.polytope(self.walls.near.item(wall))
        return sorted(vertex for vertex in near.vertices if not exact.dot(form, vertex))

    def outlines(self, cells: Array) -> tuple[Array, Array]:
        if self._polytopes or len(cells) > len(self) // 4:
            return super().outlines(cells)
        chosen = tracked(cells.tolist(), "Finding corners", len(cells))
        rings = [_ring(self.polytope(cell)) for cell in chosen]
        corners = exact.integer_array([corner for ring in rings for corner in ring])
        counts = np.array([len(ring) for ring in rings], np.intp)
        return exact.unit_sums(corners.reshape(-1, self.domain.dimension + 1)), offsets(counts)

    def section(self, level: float) -> Section:
        """For four weights: the flat cut where the last is `level`."""
        return section_of_solids(self.outlines(np.arange(len(self))), level)

    @cached_property
    def _incidence(self) -> tuple[Array, Array, Array]:
        numbers: dict[Vector, int] = {}
        rings = list(map(_ring, self._all_polytopes()))
        lists = [numbers.setdefault(vertex, len(numbers)) for ring in rings for vertex in ring]
        counts = np.array([len(ring) for ring in rings])
        return exact.integer_array(list(numbers)), np.array(lists), offsets(counts)

    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        _, lists, starts = self._incidence
        counts = starts[cells + 1] - starts[cells]
        return lists[ranges(starts[cells], counts)], offsets(counts)

    def vertices(self, numbers: Array) -> Array:
        return self._incidence[0][numbers]

    @cached_property
    def points(self) -> Array:
        return frozen(exact.unit_sums(self._incidence[0]))

    def validate(self) -> None:
        """Each facet inside the domain must be a facet of exactly one neighbour."""
        inner_bit = self.domain.next_bit
        owners: dict[frozenset[Vector], list[int]] = {}
        for number, cell in enumerate(self._all_polytopes()):
            for bit, members in cell.facets().items():
                if bit >= inner_bit:
                    owners.setdefault(frozenset(cell.face(members)), []).append(number)
        listed = np.sort([self.walls.near, self.walls.far], axis=0).T.tolist()
        if sorted(owners.values()) != sorted(listed):
            raise InvalidArrangementError("This invariant fails: the walls are the shared facets.")
        if abs(math.fsum(self.shares) - 1) > SHARE_ERROR:
            raise InvalidArrangementError("This invariant fails: the cells fill the whole once.")


def _ring(cell: Polytope) -> list[Vector]:
    return cell.outline() if cell.dimension <= 2 else cell.vertices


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
    faces = PlanarCells(flattened(planes), (1, 1, 1), triangle, INDEX_LIMIT)
    every = np.arange(len(faces))
    points, starts = faces.outlines(every)
    return raised(points), starts, raised(faces.centers(every))
