"""What only some kinds of result can do. A measure, path or figure asks for these, not for a kind.

Three more come with their implementation: `ConvexCells`, `TieLines` and `Faces`.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from arrangement.profile import Name
from arrangement.regions.partition import Partition
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked
from arrangement.support.records import frozen

Pair = tuple[Name, Name]


class ExactShares(Partition):
    """`share` gives fractions, and `shares` are floats close to them."""

    offers = "exact fractions"

    @abstractmethod
    def share_error(self) -> float:
        """Bounds the error of every float share."""

    @abstractmethod
    def share_ranges(self, regions: Array) -> tuple[Array, Array]:
        """Floats just below and just above each exact share."""


class Leaders(Partition):
    offers = "leaders"

    @abstractmethod
    def leaders(self, regions: Array) -> Array:
        """The item that is first in each region. Of identical items, the first as input."""

    @abstractmethod
    def ranked_rows(self, region: int) -> list[int]:
        """Return the region's items, best first, as far as it ranks them."""

    def leader_centroids(self, as_fractions: bool) -> dict[int, Point]:
        """For each item that leads somewhere, the mean of the weights at which it does."""
        leaders = self.leaders(np.arange(len(self)))
        return {i: self.union(np.flatnonzero(leaders == i))[1] for i in np.unique(leaders).tolist()}


class ItemPositions(Partition):
    offers = "positions of items"

    @abstractmethod
    def item_positions(self, item: int) -> Array:
        """The item's position in each region."""

    def in_top(self, item: int, places: int) -> Array:
        """For each region, whether the item is among the best so many."""
        return self.item_positions(item) <= places


class Rankings(ItemPositions, Leaders):
    """Each region has one order of all the items."""

    offers = "full rankings"

    @abstractmethod
    def bulk_positions(self, regions: Array) -> Array:
        """Shape (regions, items)."""

    @abstractmethod
    def find(self, order: list[int]) -> int | None: ...

    def positions(self, region: int) -> tuple[int, ...]:
        return tuple(self.bulk_positions(np.array([region]))[0].tolist())

    def position_blocks(self, description: str) -> Iterator[tuple[slice, Array]]:
        """Every region's positions, a block of regions at a time."""
        blocks = spans(len(self), (1 << 20) // len(self.items))
        for block in tracked(blocks, description, len(blocks)):
            yield block, self.bulk_positions(np.arange(block.start, block.stop))

    def item_positions(self, item: int) -> Array:
        return np.concatenate([p[:, item].copy() for _, p in self.position_blocks("Ranking")])

    def leaders(self, regions: Array) -> Array:
        blocks = spans(len(regions), (1 << 20) // len(self.items))
        return np.concatenate([self.bulk_positions(regions[b]).argmin(axis=1) for b in blocks])

    def ranked_rows(self, region: int) -> list[int]:
        return np.argsort(self.bulk_positions(np.array([region]))[0], kind="stable").tolist()

    def label(self, region: int) -> tuple[Name, ...]:
        return self.domain.names(_order(self.positions(region)))

    def labels(self) -> Iterator[Any]:
        for _, positions in self.position_blocks("Labelling regions"):
            yield from map(self.domain.names, np.argsort(positions, kind="stable").tolist())

    def describe(self, region: int) -> str:
        return self.chain(_order(self.positions(region)))

    def facts(self, region: int) -> dict[str, Any]:
        positions = self.positions(region)
        return {"order": self.domain.names(_order(positions)), "positions": positions}


def _order(positions: Sequence[int]) -> list[int]:
    return sorted(range(len(positions)), key=positions.__getitem__)


class PositionSummary(NamedTuple):
    """What is known of the positions of the items in `rows`. Each array has a row for each."""

    rows: Array
    position_shares: Array | None = None
    top_shares: Array | None = None


class SomePositions(ItemPositions):
    """It follows only some items or some places, and its measures keep to those."""

    @abstractmethod
    def position_shares(self, as_fractions: bool) -> Array: ...

    def followed_item(self) -> int | None:
        """The one item whose position it knows everywhere, if there is one."""
        return None

    def followed_top(self) -> tuple[int, bool] | None:
        """How many first places it knows, and whether in order, if it stops at a top."""
        return None

    @abstractmethod
    def summary(self, as_fractions: bool) -> PositionSummary: ...


class Adjacency(Partition):
    """Regions share numbered edges (facets, in other dimensions), across which items swap."""

    offers = "adjacency"

    @abstractmethod
    def neighbors(self, region: int) -> dict[int, int]:
        """Each neighbour, with the number of the shared edge."""

    @abstractmethod
    def edge_ends(self) -> tuple[Array, Array]: ...

    @abstractmethod
    def swaps(self, edge: int) -> tuple[Pair, ...]: ...

    @abstractmethod
    def swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        """The edge's swaps, each with the item that is the better in `region` first."""

    @abstractmethod
    def segment(self, edge: int) -> tuple[Point, ...]: ...

    def crossing(self, edge: int) -> Point:
        """Weights inside the edge."""
        return exact.mean(self.segment(edge))

    def count_swaps(self) -> Array:
        return np.array([len(self.swaps(edge)) for edge in range(len(self.edges))], np.intp)

    @cached_property
    def swap_counts(self) -> Array:
        return frozen(self.count_swaps())

    @cached_property
    def edges(self) -> Array:
        return frozen(np.column_stack(self.edge_ends()))

    def pieces(self) -> tuple[Adjacency, Array]:
        """The regions' connected pieces, through which paths go, and the region of each."""
        return self, np.arange(len(self))


class Outlines(Partition):
    offers = "outlines"

    @abstractmethod
    def vertices(self, region: int) -> tuple[Point, ...]: ...

    @abstractmethod
    def polygons(self, regions: Array) -> tuple[Array, Array]:
        """Local float weights round each region, end to end, and where each region's start."""


class Contacts(Partition):
    offers = "point contacts"

    @abstractmethod
    def point_contacts(self) -> Array:
        """Shape (contacts, 2): the regions that touch but share no edge."""
