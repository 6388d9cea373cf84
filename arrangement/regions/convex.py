"""Decompositions whose regions are exact convex cells."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from arrangement.arrays import frozen, pairs_within_reach, stable_order
from arrangement.errors import TooLargeError
from arrangement.exact import Array, Point
from arrangement.geometry.cells import Cells
from arrangement.geometry.polytope import vertex_mean
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.noise import Rows, smallest
from arrangement.regions.region import Share
from arrangement.regions.weight_set import WeightSet

MAX_CONTACTS = 400_000_000


class ConvexDecomposition(Decomposition):
    def __init__(self, weight_set: WeightSet, cells: Cells):
        super().__init__(weight_set)
        self._cells = cells
        self.shares = cells.shares

    def point_contacts(self) -> Array:
        count = len(self)
        vertices, starts = self._cells.vertex_lists(np.arange(count))
        by_vertex = stable_order(vertices)
        cells = np.repeat(np.arange(count, dtype=np.int64), np.diff(starts))[by_vertex]
        reach = np.cumsum(np.bincount(vertices))[vertices[by_vertex]] - 1 - np.arange(len(cells))
        if (pairs := int(reach.sum())) > MAX_CONTACTS:
            raise TooLargeError(
                f"So many regions meet in single points that there are {pairs:,} pairs to list, "
                f"past the limit of {MAX_CONTACTS:,}. Keep away from those points with within= "
                "(--within), or verify the other claims alone with claims= (--claims).",
                pairs,
                MAX_CONTACTS,
            )
        # Shared edges get even keys and contacts odd ones, so one sort puts an edge first.
        low, high = np.sort(self.edges, axis=1).astype(np.int64).T
        keys = [2 * (cells[i] * count + cells[j]) + 1 for i, j in pairs_within_reach(reach)]
        found = np.sort(np.concatenate([2 * (low * count + high), *keys]))
        found = found[(np.diff(found >> 1, prepend=-1) > 0) & (found & 1 == 1)]
        return frozen(np.column_stack(np.divmod(found >> 1, count)))

    def _share(self, region: int) -> Fraction:
        return self._cells.share(region)

    def _share_ranges(self, regions: Array) -> tuple[Array, Array]:
        return self._cells.share_ranges(regions)

    def _union(self, regions: Array) -> tuple[Share, Point]:
        share, centroid = self._cells.union(regions)
        return share, self.weight_set._lift(centroid)

    def _has_noise(self) -> bool:
        def suspect(region: int) -> tuple[Point, list[Rows]]:
            pairs = (self._swaps(edge)[0] for edge in self._neighbors(region).values())
            row = self.profile.index
            return self._inside(region), [(row(a), row(b)) for a, b in pairs]

        search = self.weight_set._noise
        if not search.is_needed or len(self) == 1:
            return False
        return search.finds_in(map(suspect, smallest(self.shares)), len(self))

    def _vertices(self, region: int) -> tuple[Point, ...]:
        return tuple(map(self.weight_set._lift, self._cells.corners(region)))

    def _centroid(self, region: int) -> Point:
        return self.weight_set._lift(self._cells.centroid(region))

    def _inside(self, region: int) -> Point:
        """Local weights strictly inside the region."""
        return vertex_mean(self._cells.corners(region))

    def _places(self, region: int) -> Sequence[int]:
        return self.weight_set._table.positions(self._inside(region)).tolist()

    def _weights(self, region: int) -> Point:
        return self.weight_set._lift(self._inside(region))

    def _locate(self, local: Point) -> list[int]:
        return self._cells.locate(local)

    def _polygons(self, regions: Array) -> tuple[Array, Array]:
        vertices, starts = self._cells.vertex_lists(regions)
        return self._cells.points[vertices], starts

    def _centers(self, regions: Array) -> Array:
        return self._cells.centers(regions)

    def _neighbors(self, region: int) -> dict[int, int]:
        return self._cells.neighbors(region)

    def _edge_ends(self) -> tuple[Array, Array]:
        return self._cells.walls.near, self._cells.walls.far

    def _segment(self, edge: int) -> tuple[Point, ...]:
        return tuple(map(self.weight_set._lift, self._cells.wall_corners(edge)))
