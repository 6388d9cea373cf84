"""The regions of the best k items, without the full arrangement."""

from __future__ import annotations

from typing import Any

import numpy as np

from arrangement import exact
from arrangement.arrays import frozen
from arrangement.exact import Array
from arrangement.profile import Name, ProfileLike
from arrangement.regions.convex import ConvexDecomposition
from arrangement.regions.decomposition import Pair
from arrangement.regions.pairs import advising, size_limit
from arrangement.regions.region import Region
from arrangement.regions.top_search import TopCells, TopSearch
from arrangement.regions.weight_set import Slice, WeightSet, Within, weight_set

DEFAULT_LIMIT = 500_000
"""A top-k region is cut on its own, which costs far more than a face of an arrangement."""


class TopRegion(Region):
    """The weights that give one top k."""

    decomposition: TopDecomposition

    @property
    def items(self) -> tuple[Name, ...]:
        """The k items: best first if the decomposition is ordered, and otherwise as input."""
        return self.label

    @property
    def tied_at_cut(self) -> tuple[Name, ...]:
        """Items left out although they are identical to one of `items`."""
        return self.decomposition._left_out(self.id)


class TopDecomposition(ConvexDecomposition):
    """One region for each top-k set, or for each top-k order if `ordered`."""

    kind = "top"
    _title = "Top-k decomposition"
    _region_type = TopRegion

    def __init__(
        self, weight_set: WeightSet, k: int, ordered: bool = False, max_regions: int | None = None
    ):
        self._table = table = weight_set._table
        self.k, self.ordered = min(exact.whole_number(k, "k"), len(table)), ordered
        limit = size_limit(max_regions, len(weight_set.axes))
        search = TopSearch(table, weight_set._polytope, self.k, ordered)
        with advising("Choose a smaller k, or use estimate() (--samples N)."):
            cells = TopCells(search, limit if max_regions else min(limit, DEFAULT_LIMIT))
        super().__init__(weight_set, cells)
        self._tops = search.items[np.array(cells.tops)]
        straddled = [i for i in range(len(self)) if self._left_out(i)]
        if straddled:
            self._notes = (
                f"Identical items straddle the cut in {len(straddled):,} of {len(self):,} regions "
                f"({100 * self.shares[straddled].sum():.3g}% of the weights). The first in input "
                "order are listed, and each region's tied_at_cut names the others.",
            )

    def top_shares(self, *, exact: bool = False) -> Array:
        """Each item's share of the weights that put it in the top k.

        Identical items that straddle the cut split their places evenly.
        """
        return frozen(self._place_shares(exact).sum(axis=1))

    def _place_shares(self, as_fractions: bool) -> Array:
        """Shape (items, k): each item's share of each column of the tops."""
        shares = np.array([region.share for region in self]) if as_fractions else self.shares
        table = self._table
        sums = np.full((len(table.distinct), self.k), shares[0] * 0)
        np.add.at(sums, (table.group_of[self._tops], np.arange(self.k)), shares[:, None])
        return (sums / table.group_sizes[:, None].astype(sums.dtype))[table.group_of]

    def _left_out(self, region: int) -> tuple[Name, ...]:
        table, rows = self._table, self._tops[region]
        groups = table.group_of[rows]
        if table.group_sizes[groups].max() == 1:
            return ()
        members = {item for group in set(groups.tolist()) for item in table.groups[group]}
        return self.profile._names(sorted(members - set(rows.tolist())))

    def _label(self, region: int) -> tuple[Name, ...]:
        return self.profile._names(self._tops[region].tolist())

    def _describe(self, region: int) -> str:
        names = map(str, self._label(region))
        return self._chain(self._tops[region].tolist()) if self.ordered else ", ".join(names)

    def _facts(self, region: int) -> dict[str, Any]:
        return {"items": self._label(region), "tied_at_cut": self._left_out(region)}

    def _item_positions(self, item: int) -> Array:
        """As in a top-k list: k + 1 outside the top, and in an unordered top all tie for first."""
        found = self._table.group_of[self._tops] == self._table.group_of[item]
        return np.where(found.any(axis=1), found.argmax(axis=1) * self.ordered + 1, self.k + 1)

    def _swaps(self, edge: int) -> tuple[Pair, ...]:
        near, far = (
            {item: place * self.ordered for place, item in enumerate(self._tops[cell].tolist())}
            for cell in self._cells.wall_cells(edge)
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


def decompose_top(
    profile: ProfileLike,
    k: int,
    *,
    ordered: bool = False,
    within: Within = None,
    slice: Slice | None = None,
    max_regions: int | None = None,
) -> TopDecomposition:
    """The exact regions of the top-k set, or with `ordered` of the top-k order.

    The other options are those of `decompose`.

    >>> d = decompose_top([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]], 1)
    >>> [(region.items, region.share) for region in d.largest()]
    [((0,), Fraction(24, 25)), ((4,), Fraction(1, 25))]
    """
    return TopDecomposition(weight_set(profile, within, slice), k, bool(ordered), max_regions)
