"""`decompose_top`: the regions of the best k items, found without the full arrangement."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.profile import Name, ProfileLike
from arrangement.regions.cells import ConvexCells
from arrangement.regions.decomposition import Decomposition, Region
from arrangement.regions.kinds.top_cells import TopCells, TopSearch, top_cost
from arrangement.regions.partition import Pair, PositionSummary, Top
from arrangement.regions.sizes import adding_remedy
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.records import frozen
from arrangement.weights import Domain, Slice, Within


class TopPartition(ConvexCells):
    """One region for each top k. `tops` has its rows: best first if `ordered`, else as input."""

    kind = "top"
    title = "Top-k decomposition"
    label_heading = "top items"

    def __init__(
        self,
        domain: Domain,
        k: int,
        ordered: bool = False,
        max_regions: int | None = None,
        seconds: float = math.inf,
    ):
        table = domain.table
        self.k, self.ordered = min(exact.whole_number(k, "k"), len(table)), ordered
        self.top = Top(self.k, ordered)
        self.has_leaders = ordered or self.k == 1
        search = TopSearch(table, domain.polytope, self.k, ordered)
        cost = top_cost(len(domain.axes), len(search.items), self.k)
        way_out = "Choose a smaller k, or use " if self.k > 1 else "Or sample the weights with "
        with adding_remedy(Message(way_out, Call("estimate"), ".")):
            cells = TopCells(search, max_regions, seconds)
        super().__init__(domain, cells, cost)
        self.tops = search.items[cells.tops]
        has_copies = (table.group_sizes[table.group_of[self.tops]] > 1).any(axis=1)
        straddled = [i for i in np.flatnonzero(has_copies).tolist() if self.left_out(i)]
        if straddled:
            self.own_notes += (
                f"Identical items straddle the cut in {len(straddled):,} of {len(self):,} regions "
                f"({100 * self.shares[straddled].sum():.3g}% of the weights). The first in input "
                "order are listed, and each region's tied_at_cut names the others.",
            )

    def details(self) -> dict[str, Any]:
        return {"k": self.k, "ordered": self.ordered}

    def leaders(self, regions: Array) -> Array:
        if not self.has_leaders:
            raise self.refusal("leaders", Message("Use ", Option("ordered", True), " for that."))
        return self.tops[regions, 0]

    def ranked_rows(self, region: int) -> list[int] | None:
        return self.tops[region].tolist() if self.has_leaders else None

    def leader_centroids(self, as_fractions: bool) -> dict[int, Point]:
        if self.k > 1:
            return super().leader_centroids(as_fractions)
        if as_fractions:
            self.require_exact()
        centroid = self.centroid if as_fractions else self.float_centroid
        return {row: centroid(region) for region, row in enumerate(self.tops[:, 0].tolist())}

    def in_top(self, item: int, k: int) -> Array:
        if k > self.k or (k < self.k and not self.ordered):
            raise self.refusal(f"knowledge of the top {k}")
        return super().in_top(item, k)

    def top_shares(self, as_fractions: bool) -> Array:
        return self._column_shares(as_fractions).sum(axis=1)

    def position_shares(self, as_fractions: bool) -> Array:
        if not self.has_leaders:
            way_out = Message("Use its top_shares(), or ", Option("ordered", True), ".")
            raise self.refusal("positions", way_out)
        return self._column_shares(as_fractions)

    def position_summary(self, as_fractions: bool) -> PositionSummary:
        shares = self._column_shares(as_fractions)
        rows = shares.sum(axis=1).nonzero()[0]
        shares = shares[rows]
        return PositionSummary(rows, shares if self.ordered else None, shares.sum(axis=1))

    def _column_shares(self, as_fractions: bool) -> Array:
        """Return each item's share of each column of `tops`, in shape (items, k)."""
        if as_fractions:
            self.require_exact()
        shares = np.array([*map(self.share, range(len(self)))]) if as_fractions else self.shares
        table = self.table
        sums = np.full((len(table.distinct), self.k), shares[0] * 0)
        np.add.at(sums, (table.group_of[self.tops], np.arange(self.k)), shares[:, None])
        return (sums / table.group_sizes[:, None].astype(sums.dtype))[table.group_of]

    def left_out(self, region: int) -> tuple[Name, ...]:
        """Return the items outside the region's top that are identical to one inside it."""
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
        return self.order_text(self.tops[region].tolist()) if self.ordered else ", ".join(names)

    def facts(self, region: int) -> dict[str, Any]:
        return {"items": self.label(region), "tied_at_cut": self.left_out(region)}

    def item_positions(self, item: int) -> Array:
        """Return its position in each region: k + 1 outside the top, 1 inside an unordered one."""
        found = self.table.group_of[self.tops] == self.table.group_of[item]
        inside = found.argmax(axis=1) + 1 if self.ordered else 1
        return np.where(found.any(axis=1), inside, self.k + 1)

    def swaps(self, edge: int) -> tuple[Pair, ...]:
        in_top = range(self.k) if self.ordered else [0] * self.k
        near, far = (dict(zip(self.tops[i].tolist(), in_top)) for i in self.cells.wall_cells(edge))
        # Each item's position on the two sides, from 0. Those outside the top all have k.
        positions = {i: (near.get(i, self.k), far.get(i, self.k)) for i in near | far}
        pairs = {
            (min(item, other), max(item, other))
            for item, (before, after) in positions.items()
            if before != after
            for other, (other_before, other_after) in positions.items()
            if (before - other_before) * (after - other_after) < 0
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
        """Return each item's share of the weights that put it in the top k.

        Args:
            exact: Give fractions.

        Returns:
            A share for each item. Identical items that straddle the cut get equal shares.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose_top([[1, 1, 2], [2, 3, 3], [5, 5, 1]], 2)
            >>> d.top_shares().round(2).tolist()
            [1.0, 0.8, 0.2]
        """
        return frozen(self._internal.top_shares(exact))


def quick_winners(domain: Domain, seconds: float) -> TopDecomposition | None:
    """Return the regions of first place, or None if they would take much over `seconds`."""
    try:
        return TopDecomposition(TopPartition(domain.varying(), 1, seconds=seconds))
    except TooLargeError:
        return None


def decompose_top(
    profile: ProfileLike,
    k: int,
    *,
    ordered: bool = False,
    within: Within = None,
    slice: Slice | None = None,
    max_regions: int | None = None,
) -> TopDecomposition:
    """Find the exact regions of the best k items, without the full arrangement.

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
