"""The internal object of every decomposition, and what only some kinds of it can do.

Here an item is its row, a region is its id, and `local` weights list the domain's axes alone.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

import numpy as np

from arrangement.errors import InputError, UnsupportedError
from arrangement.profile import Name
from arrangement.remedies import Call, Message
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked
from arrangement.support.records import ReadOnlyArrays, frozen
from arrangement.support.threads import map_blocks
from arrangement.support.words import joined, letters, letters_number
from arrangement.weights import Domain

if TYPE_CHECKING:
    from arrangement.regions.kinds.full import FullArrangement

Share = Fraction | float
"""A part of the allowed weights, from 0 to 1: a fraction if it is exact."""

Pair = tuple[Name, Name]
Capability = TypeVar("Capability", bound="Partition")


class Top(NamedTuple):
    """The best `k` items, as a list if `ordered` and otherwise as a set."""

    k: int
    ordered: bool


class PositionSummary(NamedTuple):
    """The `rows` of the items that reach a top k, and their shares of each position and the top."""

    rows: Array
    position_shares: Array | None = None
    top_shares: Array | None = None


class Partition(ReadOnlyArrays, ABC):
    """The weights divided into numbered regions: the internal object of a `Decomposition`.

    A question that only some kinds can answer is refused here, and those kinds override it. Methods
    that go together form a *capability*: a subclass that callers get from `offering` or `require`.

    Attributes:
        shares: Each region's share, as floats.
        is_exact: Whether `share` and `centroid` give fractions.
        share_error: If so, a bound on the error of every float in `shares`.
        prior: In words, the distribution that the shares follow; None if it is uniform.
        top, item_row: The top k, or the one item, to which its regions are limited, if they are.
        lacking: The capabilities of its class that this one result lacks, each with the way out.
        own_notes: The notes that its kind adds to those of the domain.
    """

    kind: ClassVar[str]
    title: ClassVar[str]
    offers: ClassVar[str]
    """For a capability: what it gives, in the words of a refusal."""
    way_out: ClassVar[str] = Message("Use ", Call("decompose"), " for that.")
    label_heading: ClassVar[str] = "order, best first"
    noun: ClassVar[str] = "region"

    shares: Array
    is_exact = is_estimate = has_utilities = has_leaders = has_outlines = False
    share_error = 0.0
    why_inexact = ""
    prior: str | None = None
    top: Top | None = None
    item_row: int | None = None
    own_notes: tuple[str, ...] = ()

    def __init__(self, domain: Domain):
        self.domain, self.items = domain, domain.items
        self.lacking: dict[type[Partition], str] = {}

    def __len__(self) -> int:
        return len(self.shares)

    def offering(self, capability: type[Capability]) -> Capability | None:
        """Return the partition itself if it has the capability, and otherwise None."""
        return self if isinstance(self, capability) and capability not in self.lacking else None

    def require(self, capability: type[Capability], what: str = "") -> Capability:
        """Return the partition itself if it has the capability, and otherwise refuse `what`."""
        if capable := self.offering(capability):
            return capable
        raise self.refusal(what or capability.offers, self.lacking.get(capability, ""))

    def require_exact(self) -> None:
        if not self.is_exact:
            raise self.refusal("exact fractions", self.why_inexact)

    def refusal(self, what: str, way_out: str = "") -> UnsupportedError:
        """Build the error which says that this result has no `what`."""
        cause = f"This {self.title.lower()} has no {what}. "
        return UnsupportedError(Message(cause, way_out or self.way_out))

    @abstractmethod
    def label(self, region: int) -> Any:
        """Return what is constant in the region, such as its order."""

    def labels(self) -> Iterator[Any]:
        return tracked(map(self.label, range(len(self))), "Labelling regions", len(self))

    @abstractmethod
    def describe(self, region: int) -> str:
        """Return the region's label as text."""

    @abstractmethod
    def facts(self, region: int) -> dict[str, Any]:
        """Return the region's fields for a graph or a file, such as its order, but no geometry."""

    def share(self, region: int) -> Share:
        return float(self.shares[region])

    def share_ranges(self, regions: Array) -> tuple[Array, Array]:
        """Return floats below and above each exact share; without exact shares, `shares` twice."""
        return self.shares[regions] - self.share_error, self.shares[regions] + self.share_error

    def narrow_share_ranges(self, regions: Array) -> tuple[Array, Array]:
        """Return ranges as tight as floats allow, for comparing the shares with each other."""
        return self.share_ranges(regions)

    @abstractmethod
    def weights(self, region: int) -> Point:
        """Return weights of all criteria that lie strictly inside the region."""

    @abstractmethod
    def centroid(self, region: int) -> Point:
        """Return the mean of the region's weights, for all criteria."""

    @abstractmethod
    def centers(self, regions: Array) -> Array:
        """Return local float weights inside each region."""

    @abstractmethod
    def locate(self, local: Point) -> list[int]:
        """Return the regions that touch these weights."""

    def union(self, regions: Array) -> tuple[Share, Point]:
        """Return the share and the centroid of these regions together."""
        ids = regions.tolist()
        shares = [self.share(region) for region in ids]
        axes = zip(*map(self.centroid, tracked(ids, "Adding up regions", len(ids))))
        if not any(shares):  # they are too small for floats
            shares = [1.0] * len(ids)
        return self.shares[regions].sum(), tuple(exact.dot(shares, a) / sum(shares) for a in axes)

    def vertices(self, region: int) -> tuple[Point, ...]:
        raise self.refusal("vertices")

    def polygons(self, regions: Array) -> tuple[Array, Array]:
        """Return the regions' outlines end to end, as local floats, and where each one starts."""
        raise self.refusal("polygons")

    def point_contacts(self) -> Array:
        """Return the pairs of regions that touch but share no edge."""
        raise self.refusal("point contacts")

    def leaders(self, regions: Array) -> Array:
        """Return each region's leader. Of identical items, it is the first as input."""
        raise self.refusal("leaders")

    def leader_centroids(self, as_fractions: bool) -> dict[int, Point]:
        """Return, for each item that leads somewhere, the mean of the weights at which it does."""
        leaders = self.leaders(np.arange(len(self)))
        return {i: self.union(np.flatnonzero(leaders == i))[1] for i in np.unique(leaders).tolist()}

    def ranked_rows(self, region: int) -> list[int] | None:
        """Return the region's ranking or ordered top, best first; None if it has neither."""
        return None

    def item_positions(self, item: int) -> Array:
        """Return the item's position in each region."""
        raise self.refusal("positions of items")

    def in_top(self, item: int, k: int) -> Array:
        """Tell for each region whether the item is among the best `k`."""
        return self.item_positions(item) <= k

    def position_summary(self, as_fractions: bool) -> PositionSummary | None:
        """Return the shares of the items that reach the top k. Other kinds return None."""
        return None

    def position_shares(self, as_fractions: bool) -> Array | None:
        """Return shares by item and position for a top k or one item. Other kinds return None."""
        return None

    @property
    def origin(self) -> Partition:
        """The partition as it was before any grouping."""
        return self

    def originals(self, region: int) -> list[int]:
        """Return the regions of `origin` that make up this one."""
        return [region]

    def details(self) -> dict[str, Any]:
        """Return the JSON fields that only this kind has, such as the `k` of a top k."""
        return {}

    @cached_property
    def notes(self) -> tuple[str, ...]:
        notes = (*self.own_notes, *self.domain.notes)
        noise = self.domain.noise.note
        return (*notes, noise) if noise not in notes and self.has_noise() else notes

    def has_noise(self) -> bool:
        """Tell whether any of its smallest regions exists only because of rounding errors."""
        return False

    def order_text(self, rows: list[int]) -> str:
        """Join the items' names by ">", or by "=" where they are identical."""
        table = self.domain.table
        if len(table.distinct) == len(table):
            return joined(self.domain.names(rows), " > ")
        runs = groupby(rows, table.group_of.item)
        return " > ".join(" = ".join(str(self.items[row]) for row in run) for _, run in runs)


class Rankings(Partition):
    """The capability of regions that each have one order of all the items.

    Attributes:
        arrangement: The arrangement of all tie lines, if each region is one of its faces. Sums over
            the regions can then follow its spanning tree, and rank only one of them.
        faces: Each region's face in it; None if regions and faces have the same numbers.
    """

    offers = "full rankings"
    has_leaders = True
    faces: Array | None = None

    @property
    def arrangement(self) -> FullArrangement | None:
        return None

    @abstractmethod
    def bulk_positions(self, regions: Array) -> Array:
        """Return the positions in shape (regions, items)."""

    @abstractmethod
    def find(self, order: list[int]) -> int | None:
        """Return the region that has this order, if one has."""

    def positions(self, region: int) -> tuple[int, ...]:
        return tuple(self.bulk_positions(np.array([region]))[0].tolist())

    def position_blocks(self, description: str) -> Iterator[tuple[slice, Array]]:
        """Yield every region's positions, a block of regions at a time, with a progress bar."""
        blocks = spans(len(self), (1 << 20) // len(self.items))
        for block in tracked(blocks, description, len(blocks)):
            yield block, self.bulk_positions(np.arange(block.start, block.stop))

    def item_positions(self, item: int) -> Array:
        return np.concatenate([p[:, item].copy() for _, p in self.position_blocks("Ranking")])

    def leaders(self, regions: Array) -> Array:
        blocks = spans(len(regions), (1 << 20) // len(self.items))
        return np.concatenate([self.bulk_positions(regions[b]).argmin(axis=1) for b in blocks])

    def ranked_rows(self, region: int) -> list[int]:
        return _rows_best_first(self.positions(region))

    def label(self, region: int) -> tuple[Name, ...]:
        return self.domain.names(self.ranked_rows(region))

    def labels(self) -> Iterator[Any]:
        for _, positions in self.position_blocks("Labelling regions"):
            yield from map(self.domain.names, np.argsort(positions, kind="stable").tolist())

    def describe(self, region: int) -> str:
        return self.order_text(self.ranked_rows(region))

    def facts(self, region: int) -> dict[str, Any]:
        positions = self.positions(region)
        return {"order": self.domain.names(_rows_best_first(positions)), "positions": positions}


def _rows_best_first(positions: Sequence[int]) -> list[int]:
    return sorted(range(len(positions)), key=positions.__getitem__)


class Adjacency(Partition):
    """The capability of regions that share numbered edges (facets, in other dimensions)."""

    offers = "adjacency"

    @abstractmethod
    def neighbors(self, region: int) -> dict[int, int]:
        """Return each neighbour, with the number of the shared edge."""

    def edges_around(self, regions: Array) -> Array:
        """Return the edges of each of these regions, end to end."""
        edges = [edge for region in regions.tolist() for edge in self.neighbors(region).values()]
        return np.array(edges, np.intp)

    @abstractmethod
    def along(self, start: Point, end: Point) -> list[int]:
        """Return the regions that touch the straight line between two local weights."""

    @abstractmethod
    def edge_ends(self) -> tuple[Array, Array]:
        """Return the regions on the two sides of each edge."""

    @abstractmethod
    def swaps(self, edge: int) -> tuple[Pair, ...]:
        """Return the pairs of items that change order across the edge."""

    @abstractmethod
    def swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        """Return the same pairs, each starting with the item that is the better in `region`."""

    @abstractmethod
    def segment(self, edge: int) -> tuple[Point, ...]:
        """Return the weights of all criteria at the edge's corners."""

    def crossing(self, edge: int) -> Point:
        """Return weights inside the edge."""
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
        """Return a partition into the regions' connected pieces, and each piece's region id.

        Paths go through pieces. Unless a kind says otherwise, each region is one piece.
        """
        return self, np.arange(len(self))


def largest_regions(partition: Partition, count: int) -> list[int]:
    """Return the ids of up to `count` regions, largest first. Equal shares go by id."""
    if not (count := min(count, len(partition))):
        return []
    shares = partition.shares
    ids = np.flatnonzero(shares >= np.partition(shares, -count)[-count] - 2 * partition.share_error)
    if len(ids) > count:
        low, high = partition.share_ranges(ids)
        ids = ids[high >= np.partition(low, -count)[-count]]
    return ids[np.argsort(-share_keys(partition, ids), kind="stable")][:count].tolist()


def letters_of(partition: Partition, regions: Sequence[int]) -> list[str]:
    """Return these regions' letters: A for the largest region, B for the next, and so on.

    It counts the larger regions in three rounds, each for the regions that the last left in doubt:
    by the float shares, by each region's own error bounds, and by the exact shares.
    """
    if not len(regions):
        return []
    ids = np.array(regions)
    shares, margin = partition.shares, 2 * partition.share_error
    is_near = _overlapping(shares, shares, shares[ids] - margin, shares[ids] + margin)
    larger = _count_above(shares[~is_near], shares[ids])

    near = np.flatnonzero(is_near)
    low, high = partition.narrow_share_ranges(near)
    own = near.searchsorted(ids)
    is_close = _overlapping(low, high, low[own], high[own])
    larger += _count_above(low[~is_close], high[own])

    close = near[is_close]
    order = np.argsort(-share_keys(partition, close), kind="stable")
    larger += np.argsort(order)[close.searchsorted(ids)]
    return [letters(1 + count) for count in larger.tolist()]


def _overlapping(low: Array, high: Array, starts: Array, ends: Array) -> Array:
    """Tell for each range from `low` to `high` whether it meets one from `starts` to `ends`."""
    order = np.argsort(starts)
    reach = np.append(-np.inf, np.maximum.accumulate(ends[order]))
    starts = starts[order]

    def meets(block: slice) -> Array:
        return reach[starts.searchsorted(high[block], "right")] >= low[block]

    return np.concatenate(map_blocks(meets, spans(len(low), 1 << 17), "Comparing shares"))


def _count_above(values: Array, bounds: Array) -> Array:
    return len(values) - np.sort(values).searchsorted(bounds, "right")


def region_lettered(partition: Partition, text: str) -> int:
    """Return the id of the region that has this letter."""
    number = letters_number(text.upper()) if text.isascii() and text.isalpha() else 0
    if not 1 <= number <= len(partition):
        raise InputError(
            f"There is no region {text!r}. The letters run from A, the largest, to "
            f"{letters(len(partition))}."
        )
    return largest_regions(partition, number)[-1]


def share_keys(partition: Partition, regions: Array) -> Array:
    """Return numbers that order and tie these regions exactly as their shares do.

    Only shares whose ranges overlap are worked out exactly.
    """
    if not partition.is_exact:
        return partition.shares[regions]
    low, high = partition.narrow_share_ranges(regions)
    order = np.argsort(low)
    apart = low[order[1:]] > np.maximum.accumulate(high[order])[:-1]
    keys = np.zeros(len(regions), np.int64)
    keys[order[1:]] = np.cumsum(apart) * len(regions)
    doubtful = order[~(np.append(True, apart) & np.append(apart, True))]
    shares = map(partition.share, regions[doubtful].tolist())
    found = list(tracked(shares, "Comparing shares", len(doubtful)))
    keys[doubtful] += exact.dense_ranks(np.array(found, object))
    return keys
