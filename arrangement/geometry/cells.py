"""A convex set of weights divided into convex cells: what every dimension has in common.

An exact point is a vector of nonnegative integers, which stands for its multiple that sums to 1.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import NamedTuple

import numpy as np

from arrangement import exact
from arrangement.arrays import offsets, spans, stable_order
from arrangement.exact import Array, Point, Vector
from arrangement.geometry.error_bounds import MOST_CORNERS
from arrangement.progress import tracked
from arrangement.results import ReadOnlyArrays


class Walls(NamedTuple):
    """The pairs of cells that share a facet. The root cell is on the near side of every plane."""

    near: Array
    far: Array
    plane: Array


class Cells(ReadOnlyArrays, ABC):
    shares: Array
    """Each cell's share of the whole, as floats."""
    plane_of: Array
    """For each hyperplane given, its number among the distinct ones that cut, or -1."""
    plane_count: int

    def __len__(self) -> int:
        return len(self.shares)

    @abstractmethod
    def corners(self, cell: int) -> list[Vector]:
        """The cell's vertices, counterclockwise in the plane."""

    @abstractmethod
    def share(self, cell: int) -> Fraction: ...

    @abstractmethod
    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        """Floats just below and just above each cell's exact share, however small that is."""

    @abstractmethod
    def centroid(self, cell: int) -> Point: ...

    @abstractmethod
    def locate(self, point: Point) -> list[int]:
        """The cells whose closure holds this point of the whole."""

    @property
    @abstractmethod
    def walls(self) -> Walls: ...

    @abstractmethod
    def wall_corners(self, wall: int) -> list[Vector]: ...

    @abstractmethod
    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        """The numbers of these cells' vertices, end to end, and where each cell's start."""

    @abstractmethod
    def vertices(self, numbers: Array) -> Array:
        """The vertices as rows of integers."""

    @property
    @abstractmethod
    def points(self) -> Array:
        """Every vertex as a row of floats."""

    @abstractmethod
    def validate(self) -> None:
        """Raise `InvalidArrangementError` unless the cells fit together."""

    def neighbors(self, cell: int) -> dict[int, int]:
        """The cells that share a facet with this one, each with the number of that wall."""
        return self._adjacency(cell)

    @cached_property
    def _adjacency(self) -> Adjacency:
        return Adjacency(len(self), self.walls.near, self.walls.far)

    def wall_plane(self, wall: int) -> int:
        return self.walls.plane.item(wall)

    def wall_cells(self, wall: int) -> tuple[int, int]:
        return self.walls.near.item(wall), self.walls.far.item(wall)

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        """The exact share and centroid of these cells together."""
        numbers = tracked(cells.tolist(), "Adding up regions", len(cells))
        return combined([(self.share(cell), self.centroid(cell)) for cell in numbers])

    def centers(self, cells: Array) -> Array:
        """The mean of each cell's vertices, in floats."""
        vertices, starts = self.vertex_lists(cells)
        sums, corners = np.add.reduceat(self.points[vertices], starts[:-1]), np.diff(starts)
        for row in np.flatnonzero(corners > MOST_CORNERS):
            weights = self.points[vertices[starts[row] : starts[row + 1]]]
            sums[row] = [math.fsum(axis) for axis in weights.T]
        return sums / corners[:, None]


def combined(parts: list[tuple[Fraction, Point]]) -> tuple[Fraction, Point]:
    """The mass and centroid of parts that each have a mass, of either sign, and a centroid."""
    masses, centroids = zip(*parts)
    whole = exact.total(masses)
    return whole, tuple(exact.total(map(mul, masses, axis)) / whole for axis in zip(*centroids))


class Adjacency:
    """Looks up a node's neighbours in a list of edges. Each comes with the edge's number."""

    def __init__(self, count: int, first: Array, second: Array):
        ends = np.concatenate([first, second])
        order = stable_order(ends)
        self.starts = offsets(np.bincount(ends, minlength=count))
        self.others = np.concatenate([second, first])[order]
        self.edges = order % max(len(first), 1)

    def __call__(self, node: int) -> dict[int, int]:
        span = slice(self.starts[node], self.starts[node + 1])
        return dict(zip(self.others[span].tolist(), self.edges[span].tolist()))


def least_trusted_share(cells: int) -> float:
    """Cancellation leaves smaller shares few digits, and few of this many cells are smaller."""
    return max(1e-15, 1e-3 / cells**2)


def remeasure(shares: Array, cells: Array, from_integers: Callable[[Array], Array]) -> None:
    """Work out the shares of these cells again, in place."""
    blocks = spans(len(cells), 1 << 12)
    for block in tracked(blocks, "Measuring small regions", len(blocks)):
        shares[cells[block]] = from_integers(cells[block])
