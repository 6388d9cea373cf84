"""Regions that are exact convex cells, and among them those that tie lines cut out."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from arrangement.errors import TooLargeError, UnsupportedError
from arrangement.geometry import (
    SHARE_ERROR,
    CellCost,
    Cells,
    Mesh,
    PlanarCells,
    SpanningTree,
    cut_cells,
    score_error,
)
from arrangement.profile import Name, ScoreTable
from arrangement.regions.partition import Adjacency, Pair, Share
from arrangement.regions.sizes import chamber_cost, most_orders, tie_planes
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import offsets, spans, stable_order
from arrangement.support.threads import map_blocks, sort_in_threads
from arrangement.weights import Domain, RowPair, smallest_few

MAX_CONTACTS = 400_000_000

ALWAYS_FRACTIONS = 8
"""Past this many varying criteria, a share is a fraction only if that is quick to compute."""

LONGEST_FRACTION = 20_000
"""The most bits, roughly, in a share that is quick to compute."""


def _are_fractions_too_long(cost: CellCost, table: ScoreTable) -> bool:
    """Tell whether exact shares would be too long. A denominator has a factor for each vertex."""
    if cost.size <= ALWAYS_FRACTIONS:
        return False
    vertex_bits = exact.bits(table.uniform) * min(cost.size, len(table.distinct) - 1)
    return cost.vertices * vertex_bits > LONGEST_FRACTION


class ConvexCells(Adjacency):
    """The capability of regions that are the convex polytopes in `cells`."""

    offers = "exact convex regions"
    has_outlines = True
    _last_inside: tuple[int, Point] = -1, ()

    def __init__(self, domain: Domain, cells: Cells, cost: CellCost):
        super().__init__(domain)
        self.cells = cells
        self.table, self.shares = domain.table, cells.shares
        self.is_exact = not _are_fractions_too_long(cost, self.table)
        if self.is_exact:
            self.share_error = SHARE_ERROR
        else:
            self.why_inexact = "With so many criteria its shares are floats."
            self.own_notes = (
                "The regions, their corners and their neighbours are exact. With so many criteria "
                "their shares and centroids are floats, within 1e-9.",
            )

    def point_contacts(self) -> Array:
        count = len(self)
        cells, starts = self.cells.cells_at_vertices
        degrees = np.diff(starts)
        if (pairs := int(degrees @ (degrees - 1)) // 2) > MAX_CONTACTS:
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
        shift = count.bit_length() + 1
        near, far = self.edges.T

        def edge_keys(block: slice) -> Array:
            a, b = near[block], far[block]
            return np.minimum(a, b).astype(np.int64) << shift | np.maximum(a, b) << 1

        def contact_keys(block: slice) -> Array:
            keys = [np.zeros(0, np.int64)]
            for degree in np.flatnonzero(np.bincount(degrees[block])).tolist():
                firsts = starts[block][degrees[block] == degree]
                around = cells.take(firsts + np.arange(degree)[:, None])
                lower, higher = around.astype(np.int64) << shift, around << 1 | 1
                keys += [(lower[k] | higher[k + 1 :]).ravel() for k in range(degree - 1)]
            return np.concatenate(keys)

        keys = map_blocks(edge_keys, spans(len(near), 1 << 17), "Listing contacts")
        keys += map_blocks(contact_keys, spans(len(degrees), 1 << 16), "Listing contacts")
        found = np.concatenate(keys)
        del keys
        sort_in_threads(found)

        def contacts(block: slice) -> Array:
            own = found[block]
            before = found[block.start - 1] if block.start else -1
            is_first = np.diff(own >> 1, prepend=before >> 1) > 0
            own = own.take(np.flatnonzero(is_first & (own & 1 == 1)))
            return np.column_stack([own >> shift, (own & (1 << shift) - 1) >> 1])

        parts = map_blocks(contacts, spans(len(found), 1 << 16), "Listing contacts")
        return np.concatenate([np.zeros((0, 2), np.int64), *parts])

    def share(self, region: int) -> Share:
        return self.cells.share(region) if self.is_exact else super().share(region)

    def share_ranges(self, regions: Array) -> tuple[Array, Array]:
        return self.cells.share_ranges(regions) if self.is_exact else super().share_ranges(regions)

    def narrow_share_ranges(self, regions: Array) -> tuple[Array, Array]:
        if isinstance(self.cells, PlanarCells):
            return self.cells.mesh.share_ranges(regions, narrow=True)
        return self.share_ranges(regions)

    def union(self, regions: Array) -> tuple[Share, Point]:
        if not self.is_exact:
            return super().union(regions)
        share, centroid = self.cells.union(regions)
        return share, self.domain.lift(centroid)

    def has_noise(self) -> bool:
        def suspect(region: int) -> tuple[Point, list[RowPair]]:
            pairs = (self.swaps(edge)[0] for edge in self.neighbors(region).values())
            row = self.domain.profile.index
            return self.inside(region), [(row(a), row(b)) for a, b in pairs]

        search = self.domain.noise
        if not search.is_needed or len(self) == 1:
            return False
        return search.finds_in(map(suspect, smallest_few(self.shares)), len(self))

    def vertices(self, region: int) -> tuple[Point, ...]:
        return tuple(map(self.domain.lift, self.cells.corners(region)))

    def centroid(self, region: int) -> Point:
        if not self.is_exact:
            return self.float_centroid(region)
        return self.domain.lift(self.cells.centroid(region))

    def float_centroid(self, region: int) -> Point:
        return self.domain.lift_floats(np.array(self.cells.float_centroid(region)))

    def inside(self, region: int) -> Point:
        """Return exact local weights strictly inside the region."""
        # A region's weights, its order and its swaps are often asked for one after the other.
        last, point = self._last_inside
        if last != region:
            point = self.cells.inside(region)
            self._last_inside = region, point
        return point

    def positions_inside(self, region: int) -> list[int]:
        """Return the positions at one point of the region. They may differ at others."""
        return self.table.positions(self.inside(region)).tolist()

    def swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        inside, row = exact.direction(self.inside(region)), self.domain.profile.index

        def score(item: Name) -> int:
            return exact.dot(self.table.uniform[row(item)].tolist(), inside)

        return tuple((a, b) if score(a) < score(b) else (b, a) for a, b in self.swaps(edge))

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

    def edges_around(self, regions: Array) -> Array:
        return self.cells.walls_around(regions)

    def along(self, start: Point, end: Point) -> list[int]:
        return self.cells.along(start, end)

    def edge_ends(self) -> tuple[Array, Array]:
        return self.cells.walls.near, self.cells.walls.far

    def segment(self, edge: int) -> tuple[Point, ...]:
        return tuple(map(self.domain.lift, self.cells.wall_corners(edge)))


class TieLines(ConvexCells):
    """The capability of regions that are the arrangement of some pairs' tie planes.

    Args:
        pairs: Like the attribute, but in any order, and their planes may miss the domain.
        limit: The most regions allowed.
        jobs: How many such arrangements the caller builds, which may make compiling worth the wait.

    Attributes:
        pairs: Shape (2, pairs): the pairs whose plane cuts the domain, sorted by plane. Each member
            is a group of identical items.
        pair_planes, pair_starts: Each pair's plane, and the index of each plane's first pair.
    """

    offers = "tie lines"

    def __init__(self, domain: Domain, pairs: Array, limit: int, jobs: int = 1):
        table, whole = domain.table, domain.polytope
        planes = tie_planes(table.distinct, pairs)
        scales = exact.direction(table.scales)
        most = most_orders(len(table.distinct), len(domain.axes)) if whole.dimension > 2 else None
        cells = cut_cells(planes, scales, whole, limit, most, jobs)
        super().__init__(domain, cells, chamber_cost(domain))
        cutting = np.flatnonzero(cells.plane_of >= 0)
        by_plane = cutting[stable_order(cells.plane_of[cutting])]
        self.pairs, self.pair_planes = pairs.take(by_plane, axis=1), cells.plane_of[by_plane]
        self.pair_starts = offsets(np.bincount(self.pair_planes, minlength=cells.plane_count))

    @property
    def line_count(self) -> int:
        """The number of distinct tie lines (hyperplanes, in other dimensions) that cut the set."""
        return self.cells.plane_count

    @property
    def mesh(self) -> Mesh:
        """The planar arrangement. Only three varying criteria have one."""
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
        """Tell for each of `pairs` whether its second member is the better in this region."""
        return self._beats(region, self.pairs[1], self.pairs[0])

    def _beats(self, region: int, ones: Array, others: Array) -> Array:
        """Tell for each i whether group `ones[i]` beats `others[i]`, at one point of the region."""
        table, point = self.table.distinct, self.inside(region)
        scores = table.floats @ np.array(point, float)
        leads = scores.take(others) - scores.take(ones)
        close = np.flatnonzero(np.abs(leads) <= 2 * score_error(len(point)))
        forms = table.uniform[others[close]] - table.uniform[ones[close]]
        weights = exact.integer_array(exact.direction(point))
        leads[close] = exact.signs(exact.product(forms, weights))
        return leads > 0

    def reversal_sums(self, values: Array) -> Array:
        """For each region, add up `values` over the `pairs` whose second member is the better.

        Each sum is given minus that of `tree.root`, since they are added up along the tree.
        """
        signs = np.where(self.second_wins(self.tree.root), -1, 1).astype(values.dtype)
        by_plane = np.zeros(self.line_count, values.dtype)
        np.add.at(by_plane, self.pair_planes, signs * values)
        return self.tree.path_sums(by_plane)

    def item_positions(self, item: int) -> Array:
        (first, second), sizes = self.pairs, self.table.group_sizes
        group = self.table.group_of[item]
        passing = sizes[second] * (first == group) - sizes[first] * (second == group)
        is_ahead = self._beats(self.tree.root, np.arange(len(sizes)), np.full(len(sizes), group))
        at_root = 1 + int(sizes @ is_ahead)
        return at_root + self.reversal_sums(passing.astype(np.int32))

    def _plane_swaps(self, plane: int) -> list[tuple[int, int]]:
        """Return the pairs of items that tie on a plane, each pair in input order."""
        members = self.table.groups
        pairs = self.pairs[:, self.pair_starts[plane] : self.pair_starts[plane + 1]].T.tolist()
        return sorted(
            (min(a, b), max(a, b)) for g, h in pairs for a in members[g] for b in members[h]
        )

    @cached_property
    def plane_swap_counts(self) -> Array:
        """For each plane, the number of pairs of items that tie on it."""
        sizes = self.table.group_sizes.take(self.pairs).prod(axis=0)
        return np.bincount(self.pair_planes, sizes, self.line_count).astype(np.intp)

    def swaps(self, edge: int) -> tuple[Pair, ...]:
        swaps = self._plane_swaps(self.cells.wall_plane(edge))
        return tuple((self.items[a], self.items[b]) for a, b in swaps)

    def count_swaps(self) -> Array:
        return self.plane_swap_counts[self.cells.walls.plane]
