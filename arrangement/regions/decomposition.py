"""The public classes that every kind of result shares: `Decomposition` and `Region`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, ClassVar, overload

import numpy as np

from arrangement.errors import InputError, quoted
from arrangement.geometry import DCEL
from arrangement.profile import Name, Weights, is_list
from arrangement.regions.cells import TieLines
from arrangement.regions.partition import (
    Adjacency,
    Partition,
    Rankings,
    Share,
    largest_regions,
    letters_of,
)
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.facade import Facade, internal_of
from arrangement.support.indexing import Lazy, spans
from arrangement.support.progress import tracked
from arrangement.support.records import Displayed, displays, frozen
from arrangement.weights import WeightSet

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, repr=False)
class Region(Displayed):
    """The weights that give one result. Its values are worked out when they are asked for.

    Its numbers are fractions if the decomposition is exact. What its kind lacks raises
    `UnsupportedError`.

    Attributes:
        decomposition: The result that it belongs to.
        id: Its index there.
    """

    decomposition: Decomposition
    id: int

    @property
    def _partition(self) -> Partition:
        return internal_of(self.decomposition)

    @property
    def label(self) -> Any:
        """What is constant here: the order, the top items, a position or a group's value."""
        return self._partition.label(self.id)

    @property
    def letter(self) -> str:
        """Its name in tables and pictures: A for the largest, B for the next, and AA after Z."""
        return letters_of(self._partition, [self.id])[0]

    @property
    def order(self) -> tuple[Name, ...]:
        """The items, best first. Identical items are listed as input."""
        return self._partition.require(Rankings).label(self.id)

    @property
    def positions(self) -> tuple[int, ...]:
        """Each item's position, from 1. Identical items share the best of theirs."""
        return self._partition.require(Rankings).positions(self.id)

    @property
    def share(self) -> Share:
        """The region's part of the weight set's area or volume."""
        return self._partition.share(self.id)

    @property
    def vertices(self) -> tuple[Point, ...]:
        """The weights at the corners, counterclockwise if three criteria vary."""
        return self._partition.vertices(self.id)

    @property
    def centroid(self) -> Point:
        """The mean of all weights in the region."""
        return self._partition.centroid(self.id)

    @property
    def weights(self) -> Point:
        """Weights strictly inside the region."""
        return self._partition.weights(self.id)

    @property
    def neighbors(self) -> tuple[Region, ...]:
        """The regions that share an edge with this one (a facet, in other dimensions)."""
        ids = self._partition.require(Adjacency).neighbors(self.id)
        return tuple(self.decomposition[i] for i in sorted(ids))

    def __index__(self) -> int:
        return self.id

    def __str__(self) -> str:
        return self._partition.describe(self.id)

    def __repr__(self) -> str:
        """One line, since regions come in lists."""
        return displays().region_line(self)


class Decomposition(Displayed, Facade[Partition], Sequence[Region]):
    """The weights, divided into regions. It is a sequence of them, indexed by id.

    What its kind cannot answer raises `UnsupportedError`.

    Attributes:
        kind: "full", "top", "item", "grouped", "nonlinear" or "estimate".
        exact: Whether shares and vertices are exact fractions.
        is_estimate: Whether the regions come from samples, so that some may be missing.
        profile, items, criteria, weight_set: What was decomposed.
    """

    _region_type: ClassVar[type[Region]] = Region

    def __init__(self, partition: Partition):
        super().__init__(partition)
        self.kind, self.is_estimate = partition.kind, partition.is_estimate
        self.exact = partition.is_exact
        self.weight_set, self.profile = WeightSet(partition.domain), partition.domain.profile
        self.items, self.criteria = self.profile.items, self.profile.criteria

    @property
    def shares(self) -> Array:
        """Each region's share, as floats."""
        return self._internal.shares

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the result should know, one sentence each."""
        return self._internal.notes

    def __len__(self) -> int:
        return len(self._internal)

    @overload
    def __getitem__(self, index: int) -> Region: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Region]: ...
    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice) and not hasattr(index, "__index__"):
            raise InputError(
                f"A region is picked by its id, not by {quoted(index)}. Use find(order) or "
                "at(weights) for a region, or item_positions(item) for an item."
            )
        return Lazy(len(self), partial(self._region_type, self))[index]

    def __iter__(self) -> Iterator[Region]:
        return (self._region_type(self, i) for i in range(len(self)))

    def __contains__(self, region: object) -> bool:
        return isinstance(region, Region) and region.decomposition is self

    def largest(self, count: int = 10) -> tuple[Region, ...]:
        """Return the largest regions.

        Args:
            count: The most regions to give.

        Returns:
            The regions, largest first, in exact order. Equal shares go by id.

        Raises:
            InputError: If `count` is not a whole number.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
            >>> d.largest(1)
            (<Region A: 0 > 1 > 2 (80%)>,)
        """
        count = exact.whole_number(count, "The number of regions", 0)
        return tuple(self[i] for i in largest_regions(self._internal, count))

    def at(self, weights: Weights) -> tuple[Region, ...]:
        """Find the region that holds some weights.

        Args:
            weights: A list or a dict by criterion. In a slice, the varying ones alone will do.

        Returns:
            One region, or on a boundary all that touch it. An estimate may have seen none.

        Raises:
            InputError: If the weights are not among those that this result covers.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
            >>> [region.order for region in d.at((1, 1, 8))]
            [(2, 0, 1), (0, 2, 1)]
        """
        return tuple(self[i] for i in self._internal.locate(self.weight_set.local(weights)))

    def find(self, order: Iterable[Name]) -> Region:
        """Find the region that has an order.

        Args:
            order: All the items, best first.

        Returns:
            The region.

        Raises:
            InputError: If no region has this order.
            UnsupportedError: If the regions have no full rankings.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
            >>> d.find([2, 0, 1]).share
            Fraction(1, 25)
        """
        if not is_list(order) or isinstance(order, Set | Mapping):
            raise InputError(
                f"find() takes a list of all items, best first, not {quoted(order)}. "
                "For a region by its id, use d[id]."
            )
        rows = [self.profile.index(item) for item in order]
        if sorted(rows) != list(range(len(self.items))):
            raise InputError(f"An order lists each of the {len(self.items):,} items once.")
        found = self._internal.require(Rankings).find(rows)
        if found is None:
            reason = "was not seen in the samples" if self.is_estimate else "has no region"
            raise InputError(f"This order {reason}. See largest() for orders that have one.")
        return self[found]

    def item_positions(self, item: Name) -> Array:
        """Return one item's position in every region.

        Args:
            item: The item's name.

        Returns:
            Its position in each region. That is k + 1 outside a top k, and 1 inside an unordered
            one.

        Raises:
            InputError: If there is no such item.
            UnsupportedError: If the regions do not fix its position.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
            >>> d.item_positions(2).tolist()
            [1, 2, 3]
        """
        return frozen(self._internal.item_positions(self.profile.index(item)))

    @cached_property
    def graph(self) -> nx.Graph:
        """The frozen adjacency graph on the regions' ids.

        A node has its region's `share` and ranking. An edge has `swaps`, the pairs of items that
        change order across it; `distance`, their number; and the shared `segment`.
        """
        from arrangement.support.frozen_graphs import undirected

        linked = self._internal.require(Adjacency)
        nodes, edges = partial(_node_data, linked), partial(_edge_data, linked)
        return undirected(len(self), nodes, linked.neighbors, edges)

    @property
    def edges(self) -> Array:
        """Shape (edges, 2): the ids of the regions on the two sides of each shared edge."""
        return self._internal.require(Adjacency).edges

    @property
    def swap_counts(self) -> Array:
        """The number of swaps across each of `edges`."""
        return self._internal.require(Adjacency).swap_counts

    def point_contacts(self) -> Array:
        """Find the pairs of regions that touch but share no edge.

        Returns:
            Shape (contacts, 2): their ids.

        Raises:
            UnsupportedError: If this kind of result cannot tell.
            TooLargeError: If very many regions meet in one point.

        Examples:
            >>> import arrangement as ar
            >>> len(ar.decompose([[1, 2, 3], [2, 3, 1], [3, 1, 2]]).point_contacts())
            9
        """
        return frozen(self._internal.point_contacts())

    def polygons(self, regions: Iterable[Any] | None = None) -> tuple[Array, Array]:
        """Return the regions' outlines, as local float weights.

        Args:
            regions: Regions or their ids. By default, all.

        Returns:
            `points` and `starts`: the i-th region has `points[starts[i]:starts[i + 1]]`.

        Raises:
            UnsupportedError: If the regions have no outlines.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]])
            >>> points, starts = d.polygons()
            >>> points.shape, starts.tolist()
            ((11, 3), [0, 3, 7, 11])
        """
        ids = np.arange(len(self)) if regions is None else self._ids(regions)
        points, starts = self._internal.polygons(ids)
        return self._internal.domain.named(frozen(points)), frozen(starts)

    @cached_property
    def centers(self) -> Array:
        """Shape (regions, axes): local float weights inside each region."""
        partition = self._internal
        blocks = spans(len(self), 1 << 16)
        parts = tracked(blocks, "Finding centers", len(blocks))
        centers = np.concatenate([partition.centers(np.arange(b.start, b.stop)) for b in parts])
        return partition.domain.named(frozen(centers))

    @cached_property
    def dcel(self) -> DCEL:
        """The arrangement itself, whose (x, y) are the first two local weights."""
        return DCEL(self._internal.require(TieLines, "DCEL").mesh)

    def _ids(self, regions: Iterable[Any]) -> Array:
        if not is_list(regions):
            raise InputError(f"Give a list of regions or of their ids, not {quoted(regions)}.")
        if isinstance(regions, np.ndarray) and regions.dtype.kind in "biu":
            return np.arange(len(self))[regions]
        return np.array([self[region].id for region in regions], np.intp)


def _node_data(partition: Partition, region: int) -> dict[str, Any]:
    return {**partition.facts(region), "share": partition.share(region)}


def _edge_data(partition: Adjacency, edge: int) -> dict[str, Any]:
    swaps = partition.swaps(edge)
    return {"swaps": swaps, "distance": len(swaps), "segment": partition.segment(edge)}


def require_decomposition(value: object) -> Decomposition:
    if not isinstance(value, Decomposition):
        raise InputError(
            f"Expected a decomposition, not {quoted(value)}. Pass the result of decompose(profile)."
        )
    return value


def partition_of(value: object) -> Partition:
    """Return the internal object of a decomposition that a user passed, after checking its type."""
    return internal_of(require_decomposition(value))
