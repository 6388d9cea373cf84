"""Cells as polytopes in any dimension, and flat sections through them for pictures.

Shares and centers are kept as floats, and a cell's exact polytope is made on demand.
"""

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
from arrangement.geometry.polytope import Polytope, float_mean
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
"""The most corners of all the cells together, for questions that need them all at once."""

Section = tuple[Array, Array, Array]
"""Polygons: their corners' weights end to end, where each starts, and the cell that it lies in."""

NUDGE = 1e-9
"""A section is taken this far off its level, to miss the corners that ranks put exactly on it."""


class CellList(Cells):
    """Polytopes that tile `domain`, facet to facet. Each can be rebuilt from its walls.

    Args:
        errors: Bounds on the relative errors of the shares.
        centers: The mean of each cell's vertices, or NaN where it is to be found on demand.
        polytopes: Every cell's exact polytope if those are already made, and otherwise empty.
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
        self.domain = domain
        self.shares, self._errors = frozen(shares), errors
        self._centers = centers
        self._walls = walls
        self._polytopes = polytopes
        self._remembered: dict[int, Polytope] = {}

    @abstractmethod
    def cell_at(self, point: Point) -> int:
        """Return one cell whose closure holds the point."""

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
                cause = (
                    f"These regions have about {corners:,} corners, past the limit of "
                    f"{MAX_CORNERS:,} for all at once. "
                )
                way_out = "Ask for some regions, or narrow the weights with ", Option("within"), "."
                raise TooLargeError(Message(cause, *way_out), corners, MAX_CORNERS)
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
        centers = self._centers[cells]
        for row in np.flatnonzero(np.isnan(centers[:, 0])):
            centers[row] = float_mean(self.polytope(int(cells[row])).vertices)
        return centers

    def inside(self, cell: int) -> Point:
        if self.domain.dimension >= MANY_DIMENSIONS:
            near = [round(x * 10**14) for x in self.centers(np.array([cell]))[0].tolist()]
            bounds = [*self._bounds(cell), *self.domain.bounds()]
            if min([*near, *(exact.dot(form, near) for form in bounds)]) > 0:
                return exact.normalized(near)
        return super().inside(cell)

    def locate(self, point: Point) -> list[int]:
        vector = exact.direction(point)
        found = {self.cell_at(point)}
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
        form = self.wall_form(wall)
        near = self.polytope(self.walls.near.item(wall))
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
        """Slice the cells of four weights where the last weight is `level`."""
        return section_of_solids(self.outlines(np.arange(len(self))), level)

    @cached_property
    def _incidence(self) -> tuple[Array, Array, Array]:
        """The distinct vertices, followed by the `vertex_lists` of all the cells."""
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
        """Check that each facet inside the domain is a facet of exactly one neighbour."""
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


def section_of_solids(outlines: tuple[Array, Array], level: float) -> Section:
    """Cut convex solids, given by their corners, where the last weight is `level`."""
    from scipy.spatial import ConvexHull

    corners, starts = outlines
    heights = corners[:, 3] - (level + NUDGE)
    lowest = np.minimum.reduceat(heights, starts[:-1])
    highest = np.maximum.reduceat(heights, starts[:-1])
    solids = np.flatnonzero((lowest < 0) & (highest > 0))
    rings = [np.empty((0, 4))]
    for solid in solids:
        span = slice(starts[solid], starts[solid + 1])
        points, height = corners[span], heights[span, None]
        low = height[:, 0] < 0
        along = height[low, None] / (height[low, None] - height[~low])
        cuts = (points[low, None] + along * (points[~low] - points[low, None])).reshape(-1, 4)
        rings.append(cuts[ConvexHull(cuts[:, :2], qhull_options="QJ Pp").vertices])
    return np.concatenate(rings), offsets(np.array([len(r) for r in rings[1:]], int)), solids


def section_of_planes(planes: Array, domain: Polytope, level: float) -> Section:
    """Return the polygons into which planes cut the slice where the fourth weight is `level`.

    The last array holds a point inside each polygon, in place of the number of its cell.
    """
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
