"""The regions of the best k items, without the full arrangement."""

from __future__ import annotations

from typing import Any

import numpy as np

from arrangement.profile import Name, ProfileLike
from arrangement.regions.capabilities import (
    ExactShares,
    Leaders,
    Pair,
    PositionSummary,
    SomePositions,
)
from arrangement.regions.convex import ConvexCells
from arrangement.regions.decomposition import Decomposition, Region
from arrangement.regions.kinds.top_cells import TopCells, top_shape
from arrangement.regions.kinds.top_search import TopSearch
from arrangement.regions.refusals import adding_remedy
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.records import frozen
from arrangement.weights import Domain, Slice, Within


class TopPartition(ConvexCells, SomePositions, Leaders):
    """`tops` has each region's k items: best first if `ordered`, and otherwise as input."""

    kind = "top"
    title = "Top-k decomposition"
    label_heading = "top items"

    def __init__(
        self, domain: Domain, k: int, ordered: bool = False, max_regions: int | None = None
    ):
        table = domain.table
        self.k, self.ordered = min(exact.whole_number(k, "k"), len(table)), ordered
        search = TopSearch(table, domain.polytope, self.k, ordered)
        shape = top_shape(len(domain.axes), len(search.items), self.k)
        with adding_remedy(Message("Choose a smaller k, or use ", Call("estimate"), ".")):
            cells = TopCells(search, max_regions)
        super().__init__(domain, cells, shape)
        if not ordered and self.k > 1:
            self.lacking[Leaders] = Message("Use ", Option("ordered", True), " for that.")
        self.tops = search.items[cells.tops]
        with_twins = np.flatnonzero((table.group_sizes[table.group_of[self.tops]] > 1).any(axis=1))
        straddled = [i for i in with_twins.tolist() if self.left_out(i)]
        if straddled:
            self.own_notes += (
                f"Identical items straddle the cut in {len(straddled):,} of {len(self):,} regions "
                f"({100 * self.shares[straddled].sum():.3g}% of the weights). The first in input "
                "order are listed, and each region's tied_at_cut names the others.",
            )

    def size(self) -> str:
        return f"{super().size()} of the top-{self.k} {'order' if self.ordered else 'set'}"

    def details(self) -> dict[str, Any]:
        return {"k": self.k, "ordered": self.ordered}

    def followed_top(self) -> tuple[int, bool]:
        return self.k, self.ordered

    def leaders(self, regions: Array) -> Array:
        return self.tops[regions, 0]

    def ranked_rows(self, region: int) -> list[int]:
        return self.tops[region].tolist()

    def leader_centroids(self, as_fractions: bool) -> dict[int, Point]:
        if self.k > 1:
            return super().leader_centroids(as_fractions)
        centroid = self.require(ExactShares).centroid if as_fractions else self.float_centroid
        return {row: centroid(region) for region, row in enumerate(self.tops[:, 0].tolist())}

    def in_top(self, item: int, places: int) -> Array:
        if places > self.k or (places < self.k and not self.ordered):
            raise self.refusal(f"knowledge of the top {places}")
        return super().in_top(item, places)

    def top_shares(self, as_fractions: bool) -> Array:
        return self._place_shares(as_fractions).sum(axis=1)

    def position_shares(self, as_fractions: bool) -> Array:
        if Leaders in self.lacking:
            way_out = Message("Use its top_shares(), or ", Option("ordered", True), ".")
            raise self.refusal("positions", way_out)
        return self._place_shares(as_fractions)

    def summary(self, as_fractions: bool) -> PositionSummary:
        by_place = self._place_shares(as_fractions)
        rows = by_place.sum(axis=1).nonzero()[0]
        by_place = by_place[rows]
        return PositionSummary(rows, by_place if self.ordered else None, by_place.sum(axis=1))

    def _place_shares(self, as_fractions: bool) -> Array:
        """Shape (items, k): each item's share of each column of the tops."""
        if as_fractions:
            self.require(ExactShares)
        shares = np.array([*map(self.share, range(len(self)))]) if as_fractions else self.shares
        table = self.table
        sums = np.full((len(table.distinct), self.k), shares[0] * 0)
        np.add.at(sums, (table.group_of[self.tops], np.arange(self.k)), shares[:, None])
        return (sums / table.group_sizes[:, None].astype(sums.dtype))[table.group_of]

    def left_out(self, region: int) -> tuple[Name, ...]:
        table, rows = self.table, self.tops[region]
        groups = table.group_of[rows]
        if table.group_sizes[groups].max() == 1:
            return ()
        members = {item for group in set(groups.tolist()) for item in table.groups[group]}
        return self.domain.names(sorted(members - set(rows.tolist())))

    def label(self, region: int) -> tuple[Name, ...]:
        return self.domain.names(self.tops[region].tolist())

    def describe(self, region: int) -> str:
        names = map(str, self.label(region))
        return self.chain(self.tops[region].tolist()) if self.ordered else ", ".join(names)

    def facts(self, region: int) -> dict[str, Any]:
        return {"items": self.label(region), "tied_at_cut": self.left_out(region)}

    def item_positions(self, item: int) -> Array:
        """As in a top-k list: k + 1 outside the top, and in an unordered top all tie for first."""
        found = self.table.group_of[self.tops] == self.table.group_of[item]
        return np.where(
            found.any(axis=1), found.argmax(axis=1) + 1 if self.ordered else 1, self.k + 1
        )

    def swaps(self, edge: int) -> tuple[Pair, ...]:
        near, far = (
            dict(zip(self.tops[cell].tolist(), range(self.k) if self.ordered else [0] * self.k))
            for cell in self.cells.wall_cells(edge)
        )
        places = {i: (near.get(i, self.k), far.get(i, self.k)) for i in sorted(near | far)}
        moved = [(i, a, b) for i, (a, b) in places.items() if a != b]
        pairs = {
            (min(i, j), max(i, j))
            for i, a, b in moved
            for j, (c, d) in places.items()
            if (a - c) * (b - d) < 0
        }
        return tuple((self.items[a], self.items[b]) for a, b in sorted(pairs))


class TopRegion(Region):
    """The weights that give one top k."""

    decomposition: TopDecomposition
    _partition: TopPartition

    @property
    def items(self) -> tuple[Name, ...]:
        """The k items: best first if the decomposition is ordered, and otherwise as input."""
        return self.label

    @property
    def tied_at_cut(self) -> tuple[Name, ...]:
        """Items left out although they are identical to one of `items`."""
        return self._partition.left_out(self.id)


class TopDecomposition(Decomposition):
    """One region for each top-k set, or for each top-k order.

    Attributes:
        k: The number of items in a top.
        ordered: Whether the orders of one set are told apart.
    """

    _internal: TopPartition
    _region_type = TopRegion

    def __init__(self, partition: TopPartition):
        super().__init__(partition)
        self.k, self.ordered = partition.k, partition.ordered

    def top_shares(self, *, exact: bool = False) -> Array:
        """Each item's share of the weights that put it in the top k.

        Args:
            exact: Give fractions.

        Returns:
            A share for each item. Identical items that straddle the cut split their places evenly.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose_top([[1, 1, 2], [2, 3, 3], [5, 5, 1]], 2)
            >>> d.top_shares().round(2).tolist()
            [1.0, 0.8, 0.2]
        """
        return frozen(self._internal.top_shares(exact))


def decompose_top(
    profile: ProfileLike,
    k: int,
    *,
    ordered: bool = False,
    within: Within = None,
    slice: Slice | None = None,
    max_regions: int | None = None,
) -> TopDecomposition:
    """The exact regions of the best k items, without the full arrangement.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        k: The number of items in a top.
        ordered: Tell the orders of one set of items apart.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        slice: Let only some criteria vary.
        max_regions: The estimated size past which the work is refused.

    Returns:
        One region for each top-k set or order.

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose_top([[1, 1, 2], [2, 3, 3], [5, 5, 1]], 1)
        >>> [(region.items, region.share) for region in d.largest()]
        [((0,), Fraction(24, 25)), ((2,), Fraction(1, 25))]
    """
    domain = Domain(profile, within, slice).varying()
    return TopDecomposition(TopPartition(domain, k, bool(ordered), max_regions))
