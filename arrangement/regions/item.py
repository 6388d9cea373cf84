"""One item's position everywhere, from its own tie lines alone."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from arrangement.arrays import frozen
from arrangement.exact import Array, total
from arrangement.profile import Name, ProfileLike
from arrangement.regions.arranged import ArrangedDecomposition
from arrangement.regions.decomposition import Decomposition
from arrangement.regions.pairs import advising, size_limit
from arrangement.regions.region import Region
from arrangement.regions.weight_set import Slice, WeightSet, Within, weight_set


class ItemRegion(Region):
    """Weights at which the same items beat the chosen one."""

    @property
    def position(self) -> int:
        return self.label


class ItemDecomposition(ArrangedDecomposition):
    """The convex regions between one item's tie lines. Several may give it the same position."""

    kind = "item"
    _title = "One-item decomposition"
    _region_type = ItemRegion

    def __init__(self, weight_set: WeightSet, item: Name, max_regions: int | None = None):
        self._row = weight_set.profile.index(item)
        self.item = weight_set.profile.items[self._row]
        table, limit = weight_set._table, size_limit(max_regions, len(weight_set.axes))
        others = np.arange(len(table.distinct))
        pairs = np.stack([np.full_like(others, table.group_of[self._row]), others])
        with advising(
            "Narrow the weights with within= (--within), or use estimate() (--samples N)."
        ):
            super().__init__(weight_set, pairs, limit)
        self._copies = int(table.group_sizes[table.group_of[self._row]])
        if self._copies > 1:
            self._notes = (
                f"{self.item} is one of {self._copies:,} identical items. They share the best of "
                "their places as their position, and split their places evenly in the shares.",
            )

    @cached_property
    def positions(self) -> Array:
        """The item's position in each region."""
        return frozen(super()._item_positions(self._row))

    def position_shares(self, *, exact: bool = False) -> Array:
        """The item's share of each position, from the first; fractions if `exact`."""
        return frozen(shares_by_position(self, self.positions, self._copies, exact))

    def _item_positions(self, item: int) -> Array:
        if item != self._row:
            self._refuse(f"positions of items other than {self.item!r}")
        return self.positions

    def _label(self, region: int) -> int:
        return self.positions.item(region)

    def _describe(self, region: int) -> str:
        return f"{self.item} in position {self._label(region)}"

    def _facts(self, region: int) -> dict[str, Any]:
        return {"position": self._label(region)}


def shares_by_position(d: Decomposition, positions: Array, copies: int, exact: bool) -> Array:
    """An item's share of each position, given its position in each region of `d`.

    If it is one of several identical `copies`, they split the places that they fill evenly.
    """
    if exact:
        parts: list[list[Fraction]] = [[] for _ in d.items]
        for region, position in enumerate(positions.tolist()):
            parts[position - 1].append(Fraction(d._share(region)))
        shares = np.array([total(part) for part in parts], object)
    else:
        shares = np.bincount(positions - 1, d.shares, len(d.items))
    if copies == 1:
        return shares
    spread = shares * 0
    for place in np.flatnonzero(shares):
        spread[place : place + copies] += shares[place] / copies
    return spread


def decompose_item(
    profile: ProfileLike,
    item: Name,
    *,
    within: Within = None,
    slice: Slice | None = None,
    max_regions: int | None = None,
) -> ItemDecomposition:
    """One item's position at all weights, exactly. The options are those of `decompose`.

    >>> d = decompose_item([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]], 0)
    >>> d.position_shares(exact=True)[:2].tolist()
    [Fraction(24, 25), Fraction(1, 25)]
    """
    return ItemDecomposition(weight_set(profile, within, slice), item, max_regions)
