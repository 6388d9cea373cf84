"""What cells have in common in every dimension, and sums over all of them.

An exact point is a vector of nonnegative integers, which stands for its multiple that sums to 1.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from arrangement.geometry.error_bounds import MOST_CORNERS
from arrangement.geometry.polytope import combined_centroid, vertex_mean
from arrangement.support.exact import Array, Point, Vector, direction, dot
from arrangement.support.indexing import NeighborIndex, grouped, ranges
from arrangement.support.progress import tracked
from arrangement.support.records import ReadOnlyArrays


class Walls(NamedTuple):
    """The shared facets: wall i lies on `plane[i]`, between the cells `near[i]` and `far[i]`.

    One cell, the *root*, is on the near side of every plane.
    """

    near: Array
    far: Array
    plane: Array


class Cells(ReadOnlyArrays, ABC):
    """Convex cells that divide a domain, numbered from 0.

    Attributes:
        shares: Each cell's share of the domain, in floats.
        plane_of: For each hyperplane given, its number among the distinct ones that cut, or -1.
        plane_count: The number of those distinct ones.
    """

    shares: Array
    plane_of: Array
    plane_count: int

    @property
    def has_all_corners(self) -> bool:
        """Whether the vertices of all the cells are known, or cheap to compute."""
        return True

    def __len__(self) -> int:
        return len(self.shares)

    @abstractmethod
    def corners(self, cell: int) -> list[Vector]:
        """Return the cell's exact vertices, counterclockwise in the plane."""

    @abstractmethod
    def share(self, cell: int) -> Fraction: ...

    @abstractmethod
    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        """Return a lower and an upper bound, in floats, on each cell's exact share."""

    @abstractmethod
    def centroid(self, cell: int) -> Point: ...

    @abstractmethod
    def locate(self, point: Point) -> list[int]:
        """Return the cells whose closure holds this point of the domain."""

    @property
    @abstractmethod
    def walls(self) -> Walls: ...

    @abstractmethod
    def wall_form(self, wall: int) -> Vector:
        """Return the wall's plane, signed to be positive in its near cell."""

    @abstractmethod
    def wall_corners(self, wall: int) -> list[Vector]: ...

    @abstractmethod
    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        """Return the numbers of these cells' vertices, concatenated, and each cell's offset."""

    @abstractmethod
    def vertices(self, numbers: Array) -> Array:
        """Return these vertices exactly, as rows of integers."""

    @property
    @abstractmethod
    def points(self) -> Array:
        """Every vertex as a row of floats."""

    @abstractmethod
    def validate(self) -> None:
        """Raise `InvalidArrangementError` unless the cells fit together."""

    @cached_property
    def cells_at_vertices(self) -> tuple[Array, Array]:
        """The cells at each vertex, sorted and concatenated, and each vertex's offset."""
        vertices, starts = self.vertex_lists(np.arange(len(self)))
        return grouped(np.repeat(np.arange(len(self), dtype=np.int32), np.diff(starts)), vertices)

    def neighbors(self, cell: int) -> dict[int, int]:
        """Map each cell that shares a facet with this one to the number of that wall."""
        return self._adjacency(cell)

    def walls_around(self, cells: Array) -> Array:
        """Return the walls of each of these cells, end to end."""
        starts = self._adjacency.starts
        return self._adjacency.edges[ranges(starts[cells], starts[cells + 1] - starts[cells])]

    def along(self, start: Point, end: Point) -> list[int]:
        """Return the cells whose closure meets the segment between two points of the domain."""
        here, there = direction(start), direction(end)
        found = set(self.locate(start))
        pending = list(found)
        while pending:
            cell = pending.pop()
            beyond, exits = [], {}
            for other, wall in self.neighbors(cell).items():
                form = self.wall_form(wall)
                sign = 1 if self.walls.near.item(wall) == cell else -1
                before, after = sign * dot(form, here), sign * dot(form, there)
                if before == after == 0:  # the segment runs along this wall
                    beyond.append(other)
                elif after <= 0:
                    exits[other] = Fraction(before, before - after)
            first = min(exits.values(), default=None)
            beyond += [other for other, part in exits.items() if part == first]
            pending += [other for other in beyond if other not in found]
            found.update(beyond)
        return sorted(found)

    @cached_property
    def _adjacency(self) -> NeighborIndex:
        return NeighborIndex(len(self), self.walls.near, self.walls.far)

    def wall_plane(self, wall: int) -> int:
        return self.walls.plane.item(wall)

    def wall_cells(self, wall: int) -> tuple[int, int]:
        return self.walls.near.item(wall), self.walls.far.item(wall)

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        """Return the exact share and centroid of these cells together."""
        numbers = tracked(cells.tolist(), "Adding up regions", len(cells))
        return combined_centroid([(self.share(cell), self.centroid(cell)) for cell in numbers])

    def inside(self, cell: int) -> Point:
        """Return an exact point strictly inside the cell, within `POINT_ERROR` of its center."""
        return vertex_mean(self.corners(cell))

    def points_at(self, vertices: Array) -> Array:
        """Return `points[vertices]`. A subclass may avoid computing the other rows."""
        return self.points.take(vertices, axis=0)

    def outlines(self, cells: Array) -> tuple[Array, Array]:
        """Return these cells' vertices as floats, concatenated, and each cell's offset."""
        vertices, starts = self.vertex_lists(cells)
        return self.points_at(vertices), starts

    def float_centroid(self, cell: int) -> tuple[float, ...]:
        return tuple(map(float, self.centroid(cell)))

    def centers(self, cells: Array) -> Array:
        """Return the mean of each cell's vertices, in floats."""
        vertices, starts = self.vertex_lists(cells)
        points = self.points_at(vertices)
        sums = np.add.reduceat(points, starts[:-1])
        corners = np.diff(starts)
        for row in np.flatnonzero(corners > MOST_CORNERS):
            weights = points[starts[row] : starts[row + 1]]
            sums[row] = [math.fsum(axis) for axis in weights.T]
        return sums / corners[:, None]


class SpanningTree:
    """A spanning tree of the cells' adjacency graph, for sums over all of them.

    Each cell's parent lies across a wall that separates the cell from the root. The way to the root
    therefore crosses every plane that separates them once, and no other plane. Sums are taken by
    pointer doubling, in a number of passes that is logarithmic in the depth:

        at first      a -> b -> c -> d -> root
        after a pass  a ------> c ------> root

    On a line the tree is a chain, with cell i just before plane i, and one pass does it.
    """

    def __init__(self, cells: Cells):
        near, far, plane = cells.walls
        wall = np.full(len(cells), -1, np.int32)
        wall[far] = np.arange(len(far), dtype=np.int32)
        self.root = int(wall.argmin())
        self.plane_count = cells.plane_count
        self._is_chain = np.array_equal(far - 1, near) and np.array_equal(near, plane)
        self._parent = np.append(near, np.int32(self.root))[wall]
        self._plane = np.append(plane, np.int32(self.plane_count))[wall]

    def path_sums(self, values: Array) -> Array:
        """For each cell, sum `values` over the planes that separate it from the root."""
        if self._is_chain:
            return np.append(values.dtype.type(0), values.cumsum(dtype=values.dtype))
        sums = np.append(values, values.dtype.type(0))[self._plane]
        ancestor = self._parent
        while (ancestor != self.root).any():
            sums += sums.take(ancestor)
            ancestor = ancestor.take(ancestor)
        return sums

    def far_sums(self, masses: Array) -> Array:
        """For each plane, sum `masses` over the cells that it separates from the root."""
        sums = masses.astype(float)
        if self._is_chain:
            return sums[:0:-1].cumsum()[::-1]
        ancestor = self._parent.astype(np.intp)
        while (ancestor != self.root).any():
            sums += np.bincount(ancestor, sums, len(sums))
            sums[self.root] = 0
            ancestor = ancestor.take(ancestor)
        return np.bincount(self._plane, sums, self.plane_count + 1)[:-1]
