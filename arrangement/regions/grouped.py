"""Regions merged by a function of their ranking."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Set
from functools import cached_property
from typing import Any

import numpy as np

from arrangement.arrays import frozen, offsets, stable_order
from arrangement.errors import InputError
from arrangement.exact import Array, Point
from arrangement.geometry.cells import Adjacency
from arrangement.regions.decomposition import Decomposition, Pair, require_decomposition
from arrangement.regions.region import Region, Share
from arrangement.words import listed


class Group(Region):
    """The regions in which the function has one value. They need not be convex or connected."""

    decomposition: GroupedDecomposition

    @property
    def value(self) -> Any:
        return self.label

    @property
    def members(self) -> tuple[Region, ...]:
        return tuple(self.decomposition.source[i] for i in self.decomposition._members(self.id))


class GroupedDecomposition(Decomposition):
    """Groups of the regions of `source`. `group_of` has the group of each of those regions.

    Where two groups share several edges, the one with the fewest swaps stands for them all.
    """

    kind = "grouped"
    _title = "Grouped decomposition"
    _way_out = "Ask a group's members, or the source, instead."
    _region_type = Group

    def __init__(self, source: Decomposition, group_of: Array, values: list[Any]):
        super().__init__(source.weight_set)
        self.source, self.exact, self.is_estimate = source, source.exact, source.is_estimate
        self.group_of, self._values = frozen(group_of), values
        self._has_adjacency = source._has_adjacency
        self.shares = frozen(np.bincount(group_of, source.shares))
        self._by_group, self._starts = stable_order(group_of), offsets(np.bincount(group_of))
        self._unions: dict[int, tuple[Share, Point]] = {}

    @cached_property
    def notes(self) -> tuple[str, ...]:
        twins = [rows for rows in self.weight_set._table.groups if len(rows) > 1]
        if not twins or not self.source._knows_rankings:
            return self.source.notes
        sets = listed([self._chain(rows) for rows in twins], 3)
        note = f"Some items are identical ({sets}), so no weights decide which of them comes first."
        return (*self.source.notes, note)

    def _members(self, group: int) -> list[int]:
        return self._by_group[self._starts[group] : self._starts[group + 1]].tolist()

    def _label(self, region: int) -> Any:
        return self._values[region]

    def _describe(self, region: int) -> str:
        value = self._values[region]
        if isinstance(value, frozenset):
            return ", ".join(sorted(map(str, value)))
        return ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)

    def _facts(self, region: int) -> dict[str, Any]:
        return {"value": self._values[region]}

    def _share(self, region: int) -> Share:
        return self._measured(region)[0] if self.exact else super()._share(region)

    def _centroid(self, region: int) -> Point:
        return self._measured(region)[1]

    def _measured(self, group: int) -> tuple[Share, Point]:
        if group not in self._unions:
            self._unions[group] = self.source._union(np.array(self._members(group)))
        return self._unions[group]

    def _union(self, regions: Array) -> tuple[Share, Point]:
        return self.source._union(np.flatnonzero(np.isin(self.group_of, regions)))

    def _share_error(self) -> float:
        return (
            2 * self.source._share_error() * int(np.diff(self._starts).max())
        )  # adding rounds too

    def _share_ranges(self, regions: Array) -> tuple[Array, Array]:
        if not self.exact:
            return super()._share_ranges(regions)
        errors = 2 * self.source._share_error() * np.diff(self._starts)[regions]
        return self.shares[regions] - errors, self.shares[regions] + errors

    @cached_property
    def _connected(self) -> Decomposition:
        return _Pieces(self)

    def _largest_member(self, group: int) -> int:
        members = self._members(group)
        return members[int(self.source.shares[members].argmax())]

    def _weights(self, region: int) -> Point:
        return self.source._weights(self._largest_member(region))

    def _centers(self, regions: Array) -> Array:
        return self.source._centers(np.array([self._largest_member(i) for i in regions]))

    def _locate(self, local: Point) -> list[int]:
        return sorted(set(self.group_of[self.source._locate(local)].tolist()))

    @cached_property
    def _source_edges(self) -> Array:
        low, high = np.sort(self.group_of[self.source.edges], axis=1).T
        between = np.flatnonzero(low != high)
        between = between[np.argsort(self.source.swap_counts[between], kind="stable")]
        return between[np.unique((low * len(self) + high)[between], return_index=True)[1]]

    def _edge_ends(self) -> tuple[Array, Array]:
        first, second = self.group_of[self.source.edges[self._source_edges]].T
        return first, second

    @cached_property
    def _adjacency(self) -> Adjacency:
        return Adjacency(len(self), *self._edge_ends())

    def _neighbors(self, region: int) -> dict[int, int]:
        return self._adjacency(region)

    def _swaps(self, edge: int) -> tuple[Pair, ...]:
        return self.source._swaps(self._source_edges.item(edge))

    def _swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        crossed = self._source_edges.item(edge)
        first, second = self.source.edges[crossed].tolist()
        return self.source._swaps_into(crossed, first if self.group_of[first] == region else second)

    def _segment(self, edge: int) -> tuple[Point, ...]:
        return self.source._segment(self._source_edges.item(edge))

    def _crossing(self, edge: int) -> Point:
        return self.source._crossing(self._source_edges.item(edge))


class _Pieces(GroupedDecomposition):
    """The connected pieces of some groups. A path cannot leap from one to another."""

    def __init__(self, groups: GroupedDecomposition):
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import connected_components

        source = groups.source._connected
        group_of = groups.group_of[source._wholes[1]]
        first, second = source._edge_ends()
        inner = np.flatnonzero(group_of[first] == group_of[second])
        links = csr_matrix((np.ones(len(inner)), (first[inner], second[inner])), [len(source)] * 2)
        count, piece_of = connected_components(links, directed=False)
        self._groups, self._group_of_piece = groups, np.empty(count, np.intp)
        self._group_of_piece[piece_of] = group_of
        values = [groups._values[group] for group in self._group_of_piece]
        super().__init__(source, piece_of.astype(np.intp), values)

    @property
    def _wholes(self) -> tuple[Decomposition, Array]:
        return self._groups, self._group_of_piece


def _hashable(value: Any) -> Hashable:
    value = frozenset(value) if isinstance(value, Set) else value
    value = tuple(value) if isinstance(value, list) else value
    try:
        hash(value)
    except TypeError:
        raise InputError(
            f"The function gave {value!r}, which cannot be a key. Return a number, text, "
            "or a tuple or set of those."
        ) from None
    return value


def group_regions(
    decomposition: Decomposition, function: Callable[[Any], Any]
) -> GroupedDecomposition:
    """Merge the regions in which `function(region.label)` is the same.

    The label is the order, or else the top items or the one item's position.

    >>> from arrangement import decompose
    >>> d = decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
    >>> [(g.value, g.share) for g in group_regions(d, lambda order: order[0]).largest()]
    [(0, Fraction(24, 25)), (4, Fraction(1, 25))]
    """
    source = require_decomposition(decomposition)
    if not callable(function):
        raise InputError(
            f"group_regions() takes a function, such as lambda order: order[0], not {function!r}."
        )
    numbers: dict[Hashable, int] = {}
    values = (_hashable(function(label)) for label in source._labels())
    group_of = np.array([numbers.setdefault(value, len(numbers)) for value in values], np.intp)
    return GroupedDecomposition(source, group_of, list(numbers))
