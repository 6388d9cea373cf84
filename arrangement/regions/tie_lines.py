"""Regions that are the arrangement of some pairs' tie lines."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from arrangement.errors import UnsupportedError
from arrangement.geometry import (
    POINT_ERROR,
    Mesh,
    PlanarCells,
    SpanningTree,
    cut_cells,
    strictly_inside,
)
from arrangement.profile import bulk_positions
from arrangement.regions.capabilities import ItemPositions, Pair, Rankings
from arrangement.regions.contested_pairs import tie_planes
from arrangement.regions.convex import ConvexCells
from arrangement.regions.refusals import chamber_shape, most_orders
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import offsets, stable_order
from arrangement.weights import Domain


class TieLines(ConvexCells, ItemPositions):
    """The cells are those of the tie planes of some pairs.

    Attributes:
        pairs: Shape (2, pairs): the groups of identical items whose plane cuts the domain.
        pair_planes, pair_starts: Each pair's plane, and where each plane's pairs start.
    """

    offers = "tie lines"

    def __init__(self, domain: Domain, pairs: Array, limit: int, jobs: int = 1):
        table, whole = domain.table, domain.polytope
        planes, scales = tie_planes(table.distinct, pairs), exact.direction(table.scales)
        most = most_orders(len(table.distinct), len(domain.axes)) if whole.dimension > 2 else None
        cells = cut_cells(planes, scales, whole, limit, most, jobs)
        super().__init__(domain, cells, chamber_shape(domain))
        cutting = np.flatnonzero(cells.plane_of >= 0)
        by_plane = cutting[stable_order(cells.plane_of[cutting])]
        self.pairs, self.pair_planes = pairs[:, by_plane], cells.plane_of[by_plane]
        self.pair_starts = offsets(np.bincount(self.pair_planes, minlength=cells.plane_count))

    @property
    def line_count(self) -> int:
        """The number of distinct tie lines (hyperplanes, in other dimensions) that cut the set."""
        return self.cells.plane_count

    @property
    def mesh(self) -> Mesh:
        if not isinstance(self.cells, PlanarCells):
            raise UnsupportedError(
                Message(
                    f"A DCEL needs three varying criteria, and there are {len(self.domain.axes)}. "
                    "Use graph for the adjacency, or vary three with ",
                    Option("slice"),
                    ".",
                )
            )
        return self.cells.mesh

    def details(self) -> dict[str, Any]:
        return {"line_count": self.line_count}

    @cached_property
    def tree(self) -> SpanningTree:
        return SpanningTree(self.cells)

    def second_wins(self, region: int) -> Array:
        """For each of the pairs, whether its second member is the better in this region."""
        places = self.table.distinct.positions(self.inside(region))
        return places[self.pairs[1]] < places[self.pairs[0]]

    def item_positions(self, item: int) -> Array:
        table, root, (first, second) = self.table, self.tree.root, self.pairs
        group, direction = table.group_of[item], np.where(self.second_wins(root), -1, 1)
        passing = np.where(first == group, table.group_sizes[second], 0)
        passing -= np.where(second == group, table.group_sizes[first], 0)
        passing *= direction
        changes = np.bincount(self.pair_planes, passing, self.line_count).astype(np.int32)
        return self.tree.path_sums(changes) + int(table.positions(self.inside(root))[item])

    def _plane_swaps(self, plane: int) -> list[tuple[int, int]]:
        """The pairs of items that tie on a plane, each pair in input order."""
        members = self.table.groups
        pairs = self.pairs[:, self.pair_starts[plane] : self.pair_starts[plane + 1]].T.tolist()
        return sorted(
            (min(a, b), max(a, b)) for g, h in pairs for a in members[g] for b in members[h]
        )

    @cached_property
    def plane_swap_counts(self) -> Array:
        sizes = self.table.group_sizes[self.pairs].prod(axis=0)
        return np.bincount(self.pair_planes, sizes, self.line_count).astype(np.intp)

    def swaps(self, edge: int) -> tuple[Pair, ...]:
        swaps = self._plane_swaps(self.cells.wall_plane(edge))
        return tuple((self.items[a], self.items[b]) for a, b in swaps)

    def count_swaps(self) -> Array:
        return self.plane_swap_counts[self.cells.walls.plane]


class Faces(Rankings):
    """Each region stands for one face of the arrangement of all tie lines.

    Attributes:
        arrangement: That arrangement.
        faces: Each region's face in it; None if every face is the region of the same number.
    """

    offers = "arrangement of all tie lines"
    arrangement: FullArrangement
    faces: Array | None


class FullArrangement(TieLines, Faces):
    """The cells of the tie planes of every contested pair."""

    faces = None

    @property
    def arrangement(self) -> FullArrangement:  # type: ignore[override]
        return self

    def positions(self, region: int) -> tuple[int, ...]:
        if not self.cells.has_all_corners:
            return super().positions(region)
        return tuple(self.places(region))

    def bulk_positions(self, regions: Array) -> Array:
        return bulk_positions(
            self.table,
            self.cells.centers(regions),
            POINT_ERROR,
            lambda row: self.inside(int(regions[row])),
            self.domain.interior,
        )

    def find(self, order: list[int]) -> int | None:
        forms = [self.table.advantage(*pair) for pair in pairwise(order)]
        bounds = [form for form in forms if any(form)] + self.domain.forms
        inside = strictly_inside(bounds, len(self.domain.axes))
        return None if inside is None else self.locate(inside)[0]
