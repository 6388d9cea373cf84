"""The reading interface that every kind of result has. A kind refuses, by name, what it lacks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property, partial
from itertools import groupby
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, overload

import numpy as np

from arrangement import exact
from arrangement.arrays import Lazy, frozen, spans
from arrangement.errors import InputError, UnsupportedError
from arrangement.exact import Array, Point
from arrangement.geometry.error_bounds import SHARE_ERROR
from arrangement.profile import Name, Weights
from arrangement.profile.tables import is_list
from arrangement.progress import tracked
from arrangement.regions.region import Region, Share
from arrangement.regions.weight_set import WeightSet
from arrangement.results import ReadOnlyArrays

if TYPE_CHECKING:
    import networkx as nx

    from arrangement.geometry.dcel import DCEL

Pair = tuple[Name, Name]


class Decomposition(ReadOnlyArrays, Sequence[Region]):
    """The weights, divided into regions. It is a sequence of them, indexed by id.

    Attributes:
        kind: "full", "top", "item", "grouped", "nonlinear" or "estimate".
        exact: Whether shares and vertices are exact fractions.
        is_estimate: Whether the regions come from samples, so that some may be missing.
        shares: Each region's share, as floats.
    """

    kind: ClassVar[str]
    exact = True
    is_estimate = False
    shares: Array

    _notes: tuple[str, ...] = ()
    _title: ClassVar[str]
    _way_out: ClassVar[str] = "Use decompose() for that."
    _region_type: ClassVar[type[Region]] = Region
    _knows_rankings: ClassVar[bool] = False
    _has_adjacency = True

    def __init__(self, weight_set: WeightSet):
        self.weight_set = weight_set
        self.profile = weight_set.profile
        self.items, self.criteria = self.profile.items, self.profile.criteria

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the result should know, one sentence each."""
        notes, noise = (*self._notes, *self.weight_set.notes), self.weight_set._noise.note
        return (*notes, noise) if noise not in notes and self._has_noise() else notes

    def __len__(self) -> int:
        return len(self.shares)

    @overload
    def __getitem__(self, index: int) -> Region: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Region]: ...
    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice) and not hasattr(index, "__index__"):
            raise InputError(
                f"A region is picked by its id, not by {index!r}. Use find(order) or at(weights) "
                "for a region, or item_positions(item) for an item."
            )
        return Lazy(len(self), partial(self._region_type, self))[index]

    def __iter__(self) -> Iterator[Region]:
        return (self._region_type(self, i) for i in range(len(self)))

    def __contains__(self, region: object) -> bool:
        return isinstance(region, Region) and region.decomposition is self

    def largest(self, count: int = 10) -> tuple[Region, ...]:
        """The largest regions, largest first. Equal shares go by id."""
        count = min(exact.whole_number(count, "The number of regions", 0), len(self))
        if not count:
            return ()
        margin = 2 * self._share_error() if self.exact else 0
        ids = np.flatnonzero(self.shares >= np.partition(self.shares, -count)[-count] - margin)
        if len(ids) > count:
            low, high = self._share_ranges(ids)
            ids = ids[high >= np.partition(low, -count)[-count]]
        ids = ids[np.argsort(-self._share_ranks(ids), kind="stable")]
        return tuple(self[i] for i in ids[:count].tolist())

    def at(self, weights: Weights) -> tuple[Region, ...]:
        """The region at these weights, or on a boundary every region that touches them."""
        return tuple(self[i] for i in self._locate(self.weight_set.local(weights)))

    def find(self, order: Iterable[Name]) -> Region:
        """The region that has this order. Raises `InputError` if there is none."""
        if not is_list(order) or isinstance(order, Set | Mapping):
            raise InputError(
                f"find() takes a list of all items, best first, not {order!r}. "
                "For a region by its id, use d[id]."
            )
        rows = [self.profile.index(item) for item in order]
        if sorted(rows) != list(range(len(self.items))):
            raise InputError(f"An order lists each of the {len(self.items):,} items once.")
        found = self._find(rows)
        if found is None:
            reason = "was not seen in the samples" if self.is_estimate else "has no region"
            raise InputError(f"This order {reason}. See largest() for orders that have one.")
        return self[found]

    def item_positions(self, item: Name) -> Array:
        """The item's position in each region."""
        return frozen(self._item_positions(self.profile.index(item)))

    @cached_property
    def graph(self) -> nx.Graph:
        """The frozen adjacency graph on the regions' ids.

        A node has its region's `share` and ranking. An edge has `swaps`, the pairs of items that
        change order across it; `distance`, their number; and the shared `segment`.
        """
        from arrangement.geometry.graphs import undirected

        self._neighbors(0)  # a kind without adjacency refuses now, rather than on first use
        return undirected(len(self), self._node_data, self._neighbors, self._edge_data)

    @cached_property
    def edges(self) -> Array:
        """Shape (edges, 2): the ids of the regions on the two sides of each shared edge."""
        return frozen(np.column_stack(self._edge_ends()))

    @cached_property
    def swap_counts(self) -> Array:
        """The number of swaps across each of `edges`."""
        return frozen(self._swap_counts())

    def point_contacts(self) -> Array:
        """Shape (contacts, 2): the ids of regions that touch but share no edge."""
        self._refuse("point contacts")

    def polygons(self, regions: Iterable[Any] | None = None) -> tuple[Array, Array]:
        """The outlines of these regions (by default all) as local float weights, end to end.

        Returns the points and `starts`: the i-th region has `points[starts[i]:starts[i + 1]]`.
        """
        ids = np.arange(len(self)) if regions is None else self._ids(regions)
        points, starts = self._polygons(ids)
        return self.weight_set._named(frozen(points)), frozen(starts)

    @cached_property
    def centers(self) -> Array:
        """Shape (regions, axes): local float weights inside each region."""
        blocks = spans(len(self), 1 << 16)
        parts = tracked(blocks, "Finding centers", len(blocks))
        centers = np.concatenate([self._centers(np.arange(b.start, b.stop)) for b in parts])
        return self.weight_set._named(frozen(centers))

    @property
    def dcel(self) -> DCEL:
        """The arrangement itself, whose (x, y) are the first two local weights."""
        self._refuse("DCEL")

    def __repr__(self) -> str:
        count = f"{'at least ' if self.is_estimate else ''}{len(self):,}"
        head = (
            f"<{self._title}: {count} region{'s' * (len(self) != 1)} of {len(self.items):,} items"
        )
        lines = [f"{head} by {', '.join(map(str, self.weight_set.axes))}"]
        lines += [repr(region) for region in self.largest(5)] + ["..."] * (len(self) > 5)
        return "\n  ".join([*lines, *self.notes]) + ">"

    def _ids(self, regions: Iterable[Any]) -> Array:
        if not is_list(regions):
            raise InputError(f"Give a list of regions or of their ids, not {regions!r}.")
        if isinstance(regions, np.ndarray) and regions.dtype.kind in "biu":
            return np.arange(len(self))[regions]
        return np.array([self[region].id for region in regions], np.intp)

    def _position_blocks(self, description: str) -> Iterator[tuple[slice, Array]]:
        """Every region's positions, a block of regions at a time."""
        blocks = spans(len(self), (1 << 20) // len(self.items))
        for block in tracked(blocks, description, len(blocks)):
            yield block, self._bulk_positions(np.arange(block.start, block.stop))

    def _labels(self) -> Iterator[Any]:
        if not self._knows_rankings:
            yield from tracked(map(self._label, range(len(self))), "Labelling regions", len(self))
            return
        for _, positions in self._position_blocks("Labelling regions"):
            yield from map(self.profile._names, np.argsort(positions, kind="stable").tolist())

    def _node_data(self, region: int) -> dict[str, Any]:
        return {**self._facts(region), "share": self._share(region)}

    def _edge_data(self, edge: int) -> dict[str, Any]:
        swaps = self._swaps(edge)
        return {"swaps": swaps, "distance": len(swaps), "segment": self._segment(edge)}

    def _refuse(self, what: str, way_out: str = "") -> NoReturn:
        raise UnsupportedError(
            f"This {self._title.lower()} has no {what}. {way_out or self._way_out}"
        )

    # What follows is what a kind defines. Regions and edges are numbers here, and items are rows.

    def _label(self, region: int) -> Any:
        return self._order(region)

    def _describe(self, region: int) -> str:
        return self._chain(np.argsort(self._positions(region), kind="stable").tolist())

    def _chain(self, rows: list[int]) -> str:
        """The items joined by ">", or by "=" where they are identical."""
        runs = groupby(rows, self.weight_set._table.group_of.item)
        return " > ".join(" = ".join(str(self.items[row]) for row in run) for _, run in runs)

    def _facts(self, region: int) -> dict[str, Any]:
        """What a graph's node, or an exported row, says of the region besides its geometry."""
        positions = self._positions(region)
        return {"order": self._order_of(positions), "positions": positions}

    def _order(self, region: int) -> tuple[Name, ...]:
        return self._order_of(self._positions(region))

    def _order_of(self, positions: Sequence[int]) -> tuple[Name, ...]:
        return self.profile._names(sorted(range(len(positions)), key=positions.__getitem__))

    def _positions(self, region: int) -> tuple[int, ...]:
        return tuple(self._bulk_positions(np.array([region]))[0].tolist())

    def _bulk_positions(self, regions: Array) -> Array:
        self._refuse("full rankings")

    def _item_positions(self, item: int) -> Array:
        return np.concatenate([p[:, item].copy() for _, p in self._position_blocks("Ranking")])

    def _find(self, order: list[int]) -> int | None:
        self._refuse("full rankings")

    def _share(self, region: int) -> Share:
        return float(self.shares[region])

    def _share_ranges(self, regions: Array) -> tuple[Array, Array]:
        """Floats just below and just above each exact share."""
        return self.shares[regions], self.shares[regions]

    def _share_error(self) -> float:
        """Bounds the error of every float share, if the shares are exact."""
        return SHARE_ERROR

    def _share_ranks(self, regions: Array) -> Array:
        """Numbers that order and tie these regions as their shares do.

        Only shares whose ranges overlap are worked out exactly.
        """
        if not self.exact:
            return exact.dense_ranks(self.shares[regions])
        low, high = self._share_ranges(regions)
        order = np.argsort(low)
        apart = low[order[1:]] > np.maximum.accumulate(high[order])[:-1]
        ranks = np.zeros(len(regions), np.int64)
        ranks[order[1:]] = np.cumsum(apart) * len(regions)
        doubtful = order[~(np.append(True, apart) & np.append(apart, True))[: len(order)]]
        shares = map(self._share, regions[doubtful].tolist())
        found = list(tracked(shares, "Comparing shares", len(doubtful)))
        ranks[doubtful] += exact.dense_ranks(np.array(found, object))
        return ranks

    def _union(self, regions: Array) -> tuple[Share, Point]:
        """The share and the centroid of these regions together."""
        ids = regions.tolist()
        shares = [self._share(region) for region in ids]
        axes = zip(*map(self._centroid, tracked(ids, "Adding up regions", len(ids))))
        if not any(shares):  # they are too small for floats
            shares = [1.0] * len(ids)
        return self.shares[regions].sum(), tuple(exact.dot(shares, a) / sum(shares) for a in axes)

    def _has_noise(self) -> bool:
        """Whether its own smallest regions show float noise."""
        return False

    @property
    def _connected(self) -> Decomposition:
        """The same weights, divided into the connected pieces of these regions."""
        return self

    @property
    def _wholes(self) -> tuple[Decomposition, Array]:
        """The decomposition of whose regions these are the pieces, and the region of each."""
        return self, np.arange(len(self))

    def _vertices(self, region: int) -> tuple[Point, ...]:
        self._refuse("vertices")

    def _centroid(self, region: int) -> Point:
        self._refuse("centroids")

    def _weights(self, region: int) -> Point:
        self._refuse("interior weights")

    def _locate(self, local: Point) -> list[int]:
        self._refuse("point location")

    def _polygons(self, regions: Array) -> tuple[Array, Array]:
        self._refuse("polygons")

    def _centers(self, regions: Array) -> Array:
        self._refuse("centers")

    def _neighbors(self, region: int) -> dict[int, int]:
        """Each neighbour, with the number of the shared edge."""
        self._refuse("adjacency")

    def _edge_ends(self) -> tuple[Array, Array]:
        self._refuse("adjacency")

    def _swaps(self, edge: int) -> tuple[Pair, ...]:
        self._refuse("adjacency")

    def _swaps_into(self, edge: int, region: int) -> tuple[Pair, ...]:
        """The edge's swaps, each with the item that is the better in `region` first."""
        places, row = self._places(region), self.profile.index
        return tuple(
            (a, b) if places[row(a)] < places[row(b)] else (b, a) for a, b in self._swaps(edge)
        )

    def _places(self, region: int) -> Sequence[int]:
        """The positions at one point of the region, even if they are not the same throughout."""
        return self._positions(region)

    def _swap_counts(self) -> Array:
        return np.array([len(self._swaps(edge)) for edge in range(len(self.edges))], np.intp)

    def _segment(self, edge: int) -> tuple[Point, ...]:
        self._refuse("adjacency")

    def _crossing(self, edge: int) -> Point:
        """Weights inside the shared edge."""
        return exact.mean(self._segment(edge))


def require_decomposition(value: object) -> Decomposition:
    if not isinstance(value, Decomposition):
        raise InputError(f"Expected regions, not a {type(value).__name__}. Call decompose() first.")
    return value
