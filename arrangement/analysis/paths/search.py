"""Searches for paths from region to neighbouring region: the shortest, and the safest."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from arrangement.analysis.paths.ends import End, resolve_end
from arrangement.analysis.paths.path import Path, typical_weights
from arrangement.analysis.paths.routes import Route, Routes
from arrangement.errors import InputError, NoPathError, quoted
from arrangement.profile import Name, is_list
from arrangement.regions import (
    Adjacency,
    Decomposition,
    Partition,
    Region,
    TieLines,
    partition_of,
    share_keys,
)
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.facade import internal_of
from arrangement.support.progress import tracked

NeverFirst = Name | Iterable[Name] | None
InTop = Mapping[Name, int] | None
"""By item, the worst position that it may take on a path."""

Where = Callable[[Region], bool] | None

FEW_ENDS = 500
"""With more regions at its ends, ranking each one takes longer than a search of the whole map."""


class _Search:
    """The graph in which a path is sought.

    Attributes:
        d: Its nodes: the regions, or the connected pieces of groups.
        ends: The source and the target.
        sources, targets: Their nodes.
        allowed, rules: Whether each node meets the conditions, and the conditions in words.
    """

    def __init__(
        self,
        decomposition: Decomposition,
        source: End,
        target: End,
        never_first: NeverFirst,
        in_top: InTop,
        where: Where,
    ):
        self.decomposition = decomposition
        self.d, region_of = partition_of(decomposition).require(Adjacency).pieces()
        self.ends = resolve_end(decomposition, source), resolve_end(decomposition, target)
        self.sources, self.targets = (end.pieces for end in self.ends)
        self.allowed = np.ones(len(self.d), bool)
        self.rules = []
        self._counted: dict[tuple[Point, ...], Array] = {}
        for rule, by_region in _conditions(decomposition, never_first, in_top, where):
            holds = by_region[region_of]
            self.rules.append(rule)
            self.allowed &= holds
            for name, ends in (("start", self.sources), ("end", self.targets)):
                ends[:] = [end for end in ends if holds[end]]
                if not ends:
                    raise NoPathError(f"There is no path on which {rule}: its {name} breaks that.")

    def path(self, route: Route) -> Path:
        given = [end.weights and self.d.domain.lift(end.weights) for end in self.ends]
        return Path(self.decomposition, *route, *given)

    def shortest(self) -> Routes:
        """Find all the paths with the fewest swaps."""
        d = self.d
        first, second = d.edge_ends()
        if self._open_planes is None:
            edges = np.flatnonzero(self.allowed[first] & self.allowed[second])
        else:
            in_lens = self._borders_from_line(self.sources, self.targets) >= 0
            edges = np.sort(d.edges_around(np.flatnonzero(in_lens)))
            edges = edges[1:][np.diff(edges) == 0]  # those with the lens on both sides
        sides = np.stack([first[edges], second[edges]])
        swaps = d.swap_counts[edges]
        routes = Routes.with_fewest_swaps(edges, sides, swaps, self.sources, self.targets)
        if routes is None:
            raise NoPathError(
                f"There is no path on which {' and '.join(self.rules)}: both ends meet that, "
                "but regions that do not meet it separate them."
            )
        return routes

    def best(self) -> Path:
        """Of the paths with the fewest swaps, choose one as `shortest_path` says."""
        d, routes = self.d, self.shortest()
        if routes.has_choice and d.has_leaders:
            leaders = d.leaders(routes.regions)
            routes = routes.with_least_cost(leaders[routes.tails] != leaders[routes.heads])
        if routes.has_choice:
            ids = routes.regions
            ends = ids[routes.sources].tolist(), ids[routes.targets].tolist()
            away = self._borders_from_line(*ends, ids)[ids]
            routes = routes.with_least_cost(away[routes.heads], away)
        return self.path(routes.one(lambda ids: _largest(d, ids)))

    @cached_property
    def _open_planes(self) -> Array | None:
        """Tell which tie planes a shortest path may cross; None if that is not known in advance.

        With no region barred, it never crosses a plane that has all the ends on one side. The other
        planes leave only a narrow lens round the straight line, so most of the map is not searched.
        """
        d, ends = self.d.offering(TieLines), self.sources + self.targets
        if d is None or len(ends) > FEW_ENDS or not self.allowed.all():
            return None
        first, *others = (d.second_wins(region)[d.pair_starts[:-1]] for region in ends)
        return np.any([sides != first for sides in others], axis=0)

    def _borders_from_line(
        self, sources: list[int], targets: list[int], wanted: Array | None = None
    ) -> Array:
        """Count the borders between each region and the straight line; -1 where not counted.

        The line joins the given weights, or else those of the largest region at each end. The count
        spreads from it across the open planes, and may stop once it has the `wanted` regions.
        """
        d, planes = self.d, self._open_planes
        line = tuple(
            end.weights or d.domain.local(typical_weights(d, ids[_largest(d, ids)]))
            for end, ids in zip(self.ends, (sources, targets))
        )
        if line in self._counted:
            return self._counted[line]
        first, second = d.edge_ends()
        counts = self._counted[line] = np.full(len(d), -1, np.int32)
        rim, borders = np.array(d.along(*line)), 0
        while len(rim):
            counts[rim] = borders
            if wanted is not None and not len(wanted := wanted[counts[wanted] < 0]):
                break
            edges = d.edges_around(rim)
            if planes is not None:
                edges = edges[planes[d.require(TieLines).cells.walls.plane[edges]]]
            beyond = np.concatenate([first[edges], second[edges]])
            rim, borders = np.unique(beyond[counts[beyond] < 0]), borders + 1
        return counts

    def keep_to_large_regions(self) -> None:
        """Bar every region smaller than the bottleneck: the smallest that the safest path needs."""
        d, widths = self.d, np.where(self.allowed, self.d.shares, -np.inf)
        widths[self.sources + self.targets] = np.inf  # only the regions between the ends count
        floor = bottleneck(d.edges, widths, self.sources, self.targets)
        if d.is_exact and np.isfinite(floor):
            widths = _exact_near(d, widths, floor)
            floor = bottleneck(d.edges, widths, self.sources, self.targets)
        self.allowed &= widths >= floor


def _largest(d: Partition, regions: Sequence[int]) -> int:
    """Return the index of the largest of these regions; ties go to the lexically least weights."""
    if len(regions) == 1:
        return 0
    shares = d.shares[regions]
    close = np.flatnonzero(shares >= shares.max() - 2 * d.share_error)
    if len(close) > 1:
        keys = share_keys(d, np.array(regions)[close])
        close = close[keys == keys.max()]
    tied: list[int] = close.tolist()
    return tied[0] if len(tied) == 1 else min(tied, key=lambda k: d.weights(regions[k]))


def _exact_near(d: Partition, widths: Array, floor: float) -> Array:
    """Replace the widths near `floor` by exact sort keys, and the rest by plus or minus infinity.

    `floor` is the bottleneck in floats: some path has no width below it, and some cut none above.
    So the exact bottleneck lies between the least share on that path and the greatest in that cut.
    """
    close = np.flatnonzero(np.abs(widths - floor) <= 2 * d.share_error)
    low, high = d.share_ranges(close)
    least, most = low[widths[close] >= floor].min(), high[widths[close] <= floor].max()
    close = close[(high >= least) & (low <= most)]
    ranked = np.where(widths > floor, np.inf, -np.inf)
    ranked[close] = share_keys(d, close)
    return ranked


def shortest_path(
    decomposition: Decomposition,
    source: End,
    target: End,
    *,
    never_first: NeverFirst = None,
    in_top: InTop = None,
    where: Where = None,
) -> Path:
    """Find the path with the fewest swaps, and of those with the fewest changes of leader.

    If several remain, it is the nearest to the straight line between the ends: the one whose
    regions have, in total, the fewest borders between them and that line. After that, each step
    goes to the larger region.

    Args:
        decomposition: The regions.
        source, target: Regions, their ids, weights, orders, items or agreements. Weights on a
            boundary, the regions in which an item is first, or an agreement's nearest regions,
            stand for whichever gives the best path.
        never_first: An item, or several, that must not lead anywhere on the way.
        in_top: The worst position that some items may take, such as `{"T2": 3}`.
        where: Any other test that each region on the way must pass.

    Returns:
        The path, from region to neighbouring region.

    Raises:
        NoPathError: If no path meets the conditions. It says why.
        InputError: If an end or a condition cannot be used.
        UnsupportedError: If the regions have no adjacency.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> path = ar.shortest_path(d, (1, 0, 0), (0, 0, 1))
        >>> path.distance, path.leaders
        (4, (0, 4))
    """
    return _Search(decomposition, source, target, never_first, in_top, where).best()


def all_shortest_paths(
    decomposition: Decomposition,
    source: End,
    target: End,
    *,
    never_first: NeverFirst = None,
    in_top: InTop = None,
    where: Where = None,
) -> Iterator[Path]:
    """Iterate over every path with the fewest swaps.

    Args:
        decomposition: The regions.
        source, target: Regions, their ids, weights, orders, items or agreements. Weights on a
            boundary, the regions in which an item is first, or an agreement's nearest regions,
            stand for whichever gives the best path.
        never_first: An item, or several, that must not lead anywhere on the way.
        in_top: The worst position that some items may take, such as `{"T2": 3}`.
        where: Any other test that each region on the way must pass.

    Returns:
        An iterator that makes the paths one at a time. They can be very many.

    Raises:
        NoPathError: If no path meets the conditions. It says why.
        InputError: If an end or a condition cannot be used.
        UnsupportedError: If the regions have no adjacency.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> [path.distance for path in ar.all_shortest_paths(d, (0, 1, 0), (0, 0, 1))]
        [5, 5]
    """
    search = _Search(decomposition, source, target, never_first, in_top, where)
    return map(search.path, search.shortest().every())


def count_shortest_paths(
    decomposition: Decomposition,
    source: End,
    target: End,
    *,
    never_first: NeverFirst = None,
    in_top: InTop = None,
    where: Where = None,
) -> int:
    """Count the paths with the fewest swaps.

    Args:
        decomposition: The regions.
        source, target: Regions, their ids, weights, orders, items or agreements. Weights on a
            boundary, the regions in which an item is first, or an agreement's nearest regions,
            stand for whichever gives the best path.
        never_first: An item, or several, that must not lead anywhere on the way.
        in_top: The worst position that some items may take, such as `{"T2": 3}`.
        where: Any other test that each region on the way must pass.

    Returns:
        The exact number, which can have thousands of digits.

    Raises:
        NoPathError: If no path meets the conditions. It says why.
        InputError: If an end or a condition cannot be used.
        UnsupportedError: If the regions have no adjacency.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> ar.count_shortest_paths(d, (0, 1, 0), (0, 0, 1))
        2
    """
    return _Search(decomposition, source, target, never_first, in_top, where).shortest().count()


def safest_path(
    decomposition: Decomposition,
    source: End,
    target: End,
    *,
    never_first: NeverFirst = None,
    in_top: InTop = None,
    where: Where = None,
) -> Path:
    """Find the path that depends least on exact weights.

    Its smallest region between the ends is as large as possible. The name says nothing of the
    safety of the items.

    Args:
        decomposition: The regions.
        source, target: Regions, their ids, weights, orders, items or agreements. Weights on a
            boundary, the regions in which an item is first, or an agreement's nearest regions,
            stand for whichever gives the best path.
        never_first: An item, or several, that must not lead anywhere on the way.
        in_top: The worst position that some items may take, such as `{"T2": 3}`.
        where: Any other test that each region on the way must pass.

    Returns:
        Of such paths, the one with the fewest swaps. Ties are broken as in `shortest_path`.

    Raises:
        NoPathError: If no path meets the conditions. It says why.
        InputError: If an end or a condition cannot be used.
        UnsupportedError: If the regions have no adjacency.

    References:
        Camerini, Information Processing Letters 7 (1978), for the method.

    Examples:
        >>> import arrangement as ar
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> path = ar.safest_path(d, (0, 1, 0), (0, 0, 1))
        >>> min(region.share for region in path.regions[1:-1])
        Fraction(1, 10)
    """
    search = _Search(decomposition, source, target, never_first, in_top, where)
    search.keep_to_large_regions()
    path = search.best()
    internal_of(path).is_safest = True
    return path


def _conditions(
    d: Decomposition, never_first: NeverFirst, in_top: InTop, where: Where
) -> Iterator[tuple[str, Array]]:
    """Yield each condition in words, with whether each region meets it."""
    partition = internal_of(d)
    if never_first is not None:
        several: Any = never_first if is_list(never_first) else [never_first]
        for item in several:
            yield f"{item} is never first", ~partition.in_top(d.profile.index(item), 1)
    if in_top is not None and not isinstance(in_top, Mapping):
        raise InputError('in_top= takes a dict, such as {"T2": 3}.')
    for item, k in (in_top or {}).items():
        holds = partition.in_top(d.profile.index(item), exact.whole_number(k, "An in_top value"))
        yield f"{item} stays in the top {k}", holds
    if where is not None:
        if not callable(where):
            raise InputError(
                "where= takes a function of a region, such as lambda region: region.share > 0.01, "
                f"not {quoted(where)}."
            )
        regions = tracked(d, "Testing regions", len(d))
        yield "the function where= holds", np.array([bool(where(region)) for region in regions])


def bottleneck(edges: Array, widths: Array, sources: list[int], targets: list[int]) -> float:
    """Return the greatest width such that nodes at least that wide join a source to a target.

    This is Camerini's method: each round halves the edges, by dropping the narrow ones if the wide
    ones suffice, and otherwise by merging the nodes that the wide ones join.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    start, end = len(widths), len(widths) + 1  # two extra nodes, joined to all sources and targets
    nodes = len(widths) + 2
    to_ends = [(start, node) for node in sources] + [(end, node) for node in targets]
    first, second = np.concatenate([edges, to_ends], dtype=np.int32).T
    widths = np.append(widths, [np.inf, np.inf])
    capacity = np.minimum(widths[first], widths[second])
    best = -np.inf
    while len(capacity):
        middle = np.partition(capacity, len(capacity) // 2)[len(capacity) // 2]
        wide = np.flatnonzero(capacity >= middle)
        graph = csr_matrix((np.ones(len(wide)), (first[wide], second[wide])), (nodes, nodes))
        parts, part = connected_components(graph, directed=False)
        if part[start] != part[end]:
            first, second = part[first], part[second]
            start, end = part[start], part[end]
            nodes = parts
            kept = np.flatnonzero(first != second)
        else:
            best = middle
            kept = np.flatnonzero((capacity > middle) & (part[first] == part[start]))
        first, second, capacity = first[kept], second[kept], capacity[kept]
    return float(best)
