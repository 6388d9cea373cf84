"""`decompose_item`: one item's position at all weights, from its own tie lines alone."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from arrangement.profile import Name, ProfileLike
from arrangement.regions.cells import TieLines
from arrangement.regions.decomposition import Decomposition, Region
from arrangement.regions.partition import Partition
from arrangement.regions.sizes import adding_remedy, chamber_limit
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array, total
from arrangement.support.records import frozen
from arrangement.weights import Domain, Slice, Within

_WHAT_FITS = Message(
    "Narrow the weights with ", Option("within"), ", or use ", Call("estimate"), "."
)


class ItemPartition(TieLines):
    """The arrangement of the tie planes between one item and each of the others."""

    kind = "item"
    title = "One-item decomposition"
    label_heading = "position"
    item_row: int

    def __init__(self, domain: Domain, item: Name, max_regions: int | None = None, jobs: int = 1):
        self.item_row = domain.profile.index(item)
        self.item = domain.items[self.item_row]
        table = domain.table
        limit = chamber_limit(max_regions, domain)
        others = np.arange(len(table.distinct))
        pairs = np.stack([np.full_like(others, table.group_of[self.item_row]), others])
        with adding_remedy(_WHAT_FITS):
            super().__init__(domain, pairs, limit, jobs)
        self._copies = int(table.group_sizes[table.group_of[self.item_row]])
        if self._copies > 1:
            self.own_notes += (
                f"{self.item} is one of {self._copies:,} identical items. Each is given the "
                "best of the positions that they fill, and an equal part of each in the shares.",
            )

    @cached_property
    def own_positions(self) -> Array:
        return frozen(super().item_positions(self.item_row))

    def item_positions(self, item: int) -> Array:
        if item != self.item_row:
            raise self.refusal(f"positions of items other than {self.item!r}")
        return self.own_positions

    def position_shares(self, as_fractions: bool) -> Array:
        return shares_by_position(self, self.own_positions, self._copies, as_fractions)[None]

    def details(self) -> dict[str, Any]:
        return {**super().details(), "item": self.item}

    def label(self, region: int) -> int:
        return self.own_positions.item(region)

    def describe(self, region: int) -> str:
        return f"{self.item} in position {self.label(region)}"

    def facts(self, region: int) -> dict[str, Any]:
        return {"position": self.label(region)}


def shares_by_position(d: Partition, positions: Array, copies: int, exact: bool) -> Array:
    """Return an item's share of each position, given its position in each region of `d`.

    If it is one of several identical `copies`, they divide the positions that they fill evenly.
    """
    if exact:
        d.require_exact()
        parts: list[list[Fraction]] = [[] for _ in d.items]
        for region, position in enumerate(positions.tolist()):
            parts[position - 1].append(Fraction(d.share(region)))
        shares = np.array([total(part) for part in parts], object)
    else:
        shares = np.bincount(positions - 1, d.shares, len(d.items))
    if copies == 1:
        return shares
    spread = shares * 0
    for first in np.flatnonzero(shares):
        spread[first : first + copies] += shares[first] / copies
    return spread


class ItemRegion(Region):
    """Weights at which the same items beat the chosen one."""

    @property
    def position(self) -> int:
        """The chosen item's position here, from 1."""
        return self.label


class ItemDecomposition(Decomposition):
    """The convex regions between one item's tie lines. Several may give it the same position.

    Attributes:
        item: The chosen item.
        line_count: The number of its distinct tie lines that cut the weight set.
    """

    _internal: ItemPartition
    _region_type = ItemRegion

    def __init__(self, partition: ItemPartition):
        super().__init__(partition)
        self.item, self.line_count = partition.item, partition.line_count

    @property
    def positions(self) -> Array:
        """The item's position in each region."""
        return self._internal.own_positions

    def position_shares(self, *, exact: bool = False) -> Array:
        """Return the item's share of each position.

        Args:
            exact: Give fractions.

        Returns:
            A share for each position, from the first.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose_item([[1, 1, 2], [2, 3, 3], [5, 5, 1]], 2)
            >>> print(*d.position_shares(exact=True))
            1/25 4/25 4/5
        """
        return frozen(self._internal.position_shares(exact)[0])


def decompose_item(
    profile: ProfileLike,
    item: Name,
    *,
    within: Within = None,
    slice: Slice | None = None,
    max_regions: int | None = None,
) -> ItemDecomposition:
    """Find one item's position at all weights, exactly, from its own tie lines alone.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        item: The item's name.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        slice: Let only some criteria vary.
        max_regions: The estimated size past which the work is refused.

    Returns:
        The regions in which the same items beat it.

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose_item([[1, 1, 2], [2, 3, 3], [5, 5, 1]], 0)
        >>> [(region.position, region.share) for region in d.largest()]
        [(1, Fraction(24, 25)), (2, Fraction(1, 25))]
    """
    domain = Domain(profile, within, slice).varying()
    return ItemDecomposition(ItemPartition(domain, item, max_regions))
