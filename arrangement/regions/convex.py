"""Regions that are exact convex cells."""

from __future__ import annotations

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry import SHARE_ERROR, CellCost, Cells
from arrangement.profile import ScoreTable
from arrangement.regions.capabilities import Adjacency, Contacts, ExactShares, Outlines, Pair
from arrangement.regions.partition import Share
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import pairs_within_reach, stable_order
from arrangement.weights import Domain, Rows, suspects_among

MAX_CONTACTS = 400_000_000


ALWAYS_FRACTIONS = 8
"""Varying criteria. With more, a share is a fraction only if that is quick to work out."""

LONGEST_FRACTION = 20_000
"""In bits, roughly."""


def _are_fractions_too_long(shape: CellCost, table: ScoreTable) -> bool:
    """A share's denominator has a factor for each vertex, and the work is their square."""
    if shape.size <= ALWAYS_FRACTIONS:
        return False
    vertex_bits = exact.bits(table.uniform) * min(shape.size, len(table.distinct) - 1)
    return shape.vertices * vertex_bits > LONGEST_FRACTION


class ConvexCells(ExactShares, Adjacency, Outlines, Contacts):
    offers = "exact convex regions"

    def __init__(self, domain: Domain, cells: Cells, shape: CellCost):
        super().__init__(domain)
        self.cells = cells
        self.table, self.shares = domain.table, cells.shares
        if _are_fractions_too_long(shape, self.table):
            self.lacking[ExactShares] = "With so many criteria its shares are floats."
            self.own_notes = (
                "The regions, their corners and their neighbours are exact. With so many criteria "
                "their shares and centroids are floats, within 1e-9.",
            )

    def point_contacts(self) -> Array:
        count = len(self)
        vertices, starts = self.cells.vertex_lists(np.arange(count))
        by_vertex = stable_order(vertices)
        cells = np.repeat(np.arange(count, dtype=np.int64), np.diff(starts))[by_vertex]
        reach = np.cumsum(np.bincount(vertices))[vertices[by_vertex]] - 1 - np.arange(len(cells))
        if (pairs := int(reach.sum())) > MAX_CONTACTS:
            raise TooLargeError(
                Message(
                    f"So many regions meet in single points that there are {pairs:,} pairs to "
                    f"list, past the limit of {MAX_CONTACTS:,}. Keep away from those points with ",
                    Option("within"),
                    ", or verify the other claims alone with ",
                    Option("claims"),
                    ".",
                ),
                pairs,
                MAX_CONTACTS,
            )
        # Shared edges get even keys and contacts odd ones, so one sort puts an edge first.
        low, high = np.sort(self.edges, axis=1).astype(np.int64).T
        keys = [2 * (cells[i] * count + cells[j]) + 1 for i, j in pairs_within_reach(reach)]
        found = np.sort(np.concatenate([2 * (low * count + high), *keys]))
        found = found[(np.diff(found >> 1, prepend=-1) > 0) & (found & 1 == 1)]
        return np.column_stack(np.divmod(found >> 1, count))

    def share(self, region: int) -> Share:
        return super().share(region) if ExactShares in self.lacking else self.cells.share(region)

    def share_error(self) -> float:
        return SHARE_ERROR

    def share_ranges(self, regions: Array) -> tuple[Array, Array]:
        return self.cells.share_ranges(regions)

    def union(self, regions: Array) -> tuple[Share, Point]:
        if ExactShares in self.lacking:
            return super().union(regions)
        share, centroid = self.cells.union(regions)
        return share, self.domain.lift(centroid)

    def has_noise(self) -> bool:
        def suspect(region: int) -> tuple[Point, list[Rows]]:
            pairs = (self.swaps(edge)[0] for edge in self.neighbors(region).values())
            row = self.domain.profile.index
            return self.inside(region), [(row(a), row(b)) for a, b in pairs]

        search = self.domain.noise
        if not search.is_needed or len(self) == 1:
            return False
        return search.finds_in(map(suspect, suspects_among(self.shares)), len(self))

    def vertices(self, region: int) -> tuple[Point, ...]:
        return tuple(map(self.domain.lift, self.cells.corners(region)))

    def centroid(self, region: int) -> Point:
        if ExactShares in self.lacking:
            return self.float_centroid(region)
        return self.domain.lift(self.cells.centroid(region))

    def float_centroid(self, region: int) -> Point:
        return self.domain.lift_floats(np.array(self.cells.float_centroid(region)))

    def inside(self, region: int) -> Point:
        """Local weights strictly inside the region."""
        return self.cells.inside(region)

    def places(self, region: int) -> list[int]:
        """The positions at one point of the region, even if they are not the same throughout."""
        return self.table.positions(self.inside(region)).tolist()

    def swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        places, row = self.places(region), self.domain.profile.index
        return tuple(
            (a, b) if places[row(a)] < places[row(b)] else (b, a) for a, b in self.swaps(edge)
        )

    def weights(self, region: int) -> Point:
        return self.domain.lift(self.inside(region))

    def locate(self, local: Point) -> list[int]:
        return self.cells.locate(local)

    def polygons(self, regions: Array) -> tuple[Array, Array]:
        return self.cells.outlines(regions)

    def centers(self, regions: Array) -> Array:
        return self.cells.centers(regions)

    def neighbors(self, region: int) -> dict[int, int]:
        return self.cells.neighbors(region)

    def edge_ends(self) -> tuple[Array, Array]:
        return self.cells.walls.near, self.cells.walls.far

    def segment(self, edge: int) -> tuple[Point, ...]:
        return tuple(map(self.domain.lift, self.cells.wall_corners(edge)))
