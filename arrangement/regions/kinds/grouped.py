"""`group_regions`: regions merged by a function of their label."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Set
from functools import cached_property
from typing import Any

import numpy as np

from arrangement.errors import InputError, quoted
from arrangement.regions.decomposition import Decomposition, Region, require_decomposition
from arrangement.regions.partition import Adjacency, Pair, Partition, Rankings, Share
from arrangement.support.exact import Array, Point
from arrangement.support.facade import internal_of
from arrangement.support.indexing import NeighborIndex, offsets, stable_order
from arrangement.support.records import frozen
from arrangement.support.words import listed


class GroupPartition(Adjacency):
    """Groups of the regions of `source`. They are exact, and have neighbours, if those do.

    Where two groups share several edges, the one with the fewest swaps stands for them all.
    """

    kind = "grouped"
    title = "Grouped decomposition"
    way_out = "Ask a group's members, or the source, instead."
    label_heading, noun = "value", "group"

    def __init__(self, source: Partition, group_of: Array, values: list[Any]):
        super().__init__(source.domain)
        self.source, self._values = source, values
        self.group_of = frozen(group_of)
        self.is_estimate, self.has_utilities = source.is_estimate, source.has_utilities
        self.is_exact, self.why_inexact = source.is_exact, source.why_inexact or source.way_out
        self.prior = source.prior
        if not source.offering(Adjacency):
            self.lacking[Adjacency] = source.lacking.get(Adjacency, source.way_out)
        self.shares = frozen(np.bincount(group_of, source.shares))
        sizes = np.bincount(group_of)
        self._by_group, self._starts = stable_order(group_of), offsets(sizes)
        self._errors = 2 * source.share_error * sizes  # adding up the members rounds too
        self.share_error = float(self._errors.max())
        self._unions: dict[int, tuple[Share, Point]] = {}

    @cached_property
    def notes(self) -> tuple[str, ...]:
        identical = [rows for rows in self.domain.table.groups if len(rows) > 1]
        if not identical or not self.source.offering(Rankings):
            return self.source.notes
        sets = listed([self.order_text(rows) for rows in identical], 3)
        note = f"Some items are identical ({sets}), so no weights decide which of them comes first."
        return (*self.source.notes, note)

    def members(self, group: int) -> list[int]:
        return self._by_group[self._starts[group] : self._starts[group + 1]].tolist()

    def label(self, region: int) -> Any:
        return self._values[region]

    def describe(self, region: int) -> str:
        value = self._values[region]
        if isinstance(value, frozenset):
            return ", ".join(sorted(map(str, value)))
        return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)

    def facts(self, region: int) -> dict[str, Any]:
        return {"value": self._values[region]}

    def share(self, region: int) -> Share:
        return self._measured(region)[0] if self.is_exact else super().share(region)

    def centroid(self, region: int) -> Point:
        return self._measured(region)[1]

    def _measured(self, group: int) -> tuple[Share, Point]:
        if group not in self._unions:
            self._unions[group] = self.source.union(np.array(self.members(group)))
        return self._unions[group]

    def union(self, regions: Array) -> tuple[Share, Point]:
        return self.source.union(np.flatnonzero(np.isin(self.group_of, regions)))

    def share_ranges(self, regions: Array) -> tuple[Array, Array]:
        errors = self._errors[regions]
        return self.shares[regions] - errors, self.shares[regions] + errors

    @property
    def origin(self) -> Partition:
        return self.source.origin

    def originals(self, region: int) -> list[int]:
        return [i for member in self.members(region) for i in self.source.originals(member)]

    @property
    def _linked(self) -> Adjacency:
        return self.source.require(Adjacency)

    def pieces(self) -> tuple[Adjacency, Array]:
        return self._pieces

    @cached_property
    def _pieces(self) -> tuple[Adjacency, Array]:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import connected_components

        parts, member_of_part = self._linked.pieces()
        group_of = self.group_of[member_of_part]
        first, second = parts.edge_ends()
        inner = np.flatnonzero(group_of[first] == group_of[second])
        links = csr_matrix((np.ones(len(inner)), (first[inner], second[inner])), [len(parts)] * 2)
        count, piece_of = connected_components(links, directed=False)
        group_of_piece = np.empty(count, np.intp)
        group_of_piece[piece_of] = group_of
        values = [self._values[group] for group in group_of_piece]
        return GroupPartition(parts, piece_of.astype(np.intp), values), group_of_piece

    def _largest_member(self, group: int) -> int:
        members = self.members(group)
        return members[int(self.source.shares[members].argmax())]

    def weights(self, region: int) -> Point:
        return self.source.weights(self._largest_member(region))

    def centers(self, regions: Array) -> Array:
        return self.source.centers(np.array([self._largest_member(i) for i in regions]))

    def locate(self, local: Point) -> list[int]:
        return sorted(set(self.group_of[self.source.locate(local)].tolist()))

    def along(self, start: Point, end: Point) -> list[int]:
        return sorted(set(self.group_of[self._linked.along(start, end)].tolist()))

    @cached_property
    def _source_edges(self) -> Array:
        """For each edge between two groups, the edge of `source` that stands for it."""
        low, high = np.sort(self.group_of[self._linked.edges], axis=1).T
        between = np.flatnonzero(low != high)
        between = between[np.argsort(self._linked.swap_counts[between], kind="stable")]
        return between[np.unique((low * len(self) + high)[between], return_index=True)[1]]

    def edge_ends(self) -> tuple[Array, Array]:
        first, second = self.group_of[self._linked.edges[self._source_edges]].T
        return first, second

    @cached_property
    def _adjacency(self) -> NeighborIndex:
        return NeighborIndex(len(self), *self.edge_ends())

    def neighbors(self, region: int) -> dict[int, int]:
        return self._adjacency(region)

    def swaps(self, edge: int) -> tuple[Pair, ...]:
        return self._linked.swaps(self._source_edges.item(edge))

    def swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        crossed = self._source_edges.item(edge)
        first, second = self._linked.edges[crossed].tolist()
        return self._linked.swaps_into(crossed, first if self.group_of[first] == region else second)

    def segment(self, edge: int) -> tuple[Point, ...]:
        return self._linked.segment(self._source_edges.item(edge))

    def crossing(self, edge: int) -> Point:
        return self._linked.crossing(self._source_edges.item(edge))


class Group(Region):
    """The regions in which the function has one value. They need not be convex or connected."""

    decomposition: GroupedDecomposition
    _partition: GroupPartition

    @property
    def value(self) -> Any:
        """What the function gives here."""
        return self.label

    @property
    def members(self) -> tuple[Region, ...]:
        """The regions of the source that make up the group."""
        return tuple(self.decomposition.source[i] for i in self._partition.members(self.id))


class GroupedDecomposition(Decomposition):
    """Groups of regions. Neighbouring groups have one edge: that with the fewest swaps.

    Attributes:
        source: The decomposition whose regions were grouped.
        group_of: The group of each of those regions.
    """

    _region_type = Group

    def __init__(self, source: Decomposition, partition: GroupPartition):
        super().__init__(partition)
        self.source, self.group_of = source, partition.group_of


def _hashable(value: Any) -> Hashable:
    value = frozenset(value) if isinstance(value, Set) else value
    value = tuple(value) if isinstance(value, list) else value
    try:
        hash(value)
    except TypeError:
        raise InputError(
            f"The function gave {quoted(value)}, which cannot be a key. Return a number, text, "
            "or a tuple or set of those."
        ) from None
    return value


def group_regions(
    decomposition: Decomposition, function: Callable[[Any], Any]
) -> GroupedDecomposition:
    """Merge the regions in which a function has the same value.

    Args:
        decomposition: The regions.
        function: Takes a region's `label`: its order, or else its top items or the one item's
            position. It gives a number, text, or a tuple, list or set of those.

    Returns:
        One group for each value.

    Raises:
        InputError: If `function` cannot be called, or gives a value that cannot be a key.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> [(g.value, g.share) for g in ar.group_regions(d, lambda order: order[0]).largest()]
        [(0, Fraction(24, 25)), (4, Fraction(1, 25))]
    """
    source = require_decomposition(decomposition)
    if not callable(function):
        raise InputError(
            "group_regions() takes a function, such as lambda order: order[0], "
            f"not {quoted(function)}."
        )
    numbers: dict[Hashable, int] = {}
    values = (_hashable(function(label)) for label in internal_of(source).labels())
    group_of = np.array([numbers.setdefault(value, len(numbers)) for value in values], np.intp)
    groups = GroupPartition(internal_of(source), group_of, list(numbers))
    return GroupedDecomposition(source, groups)
