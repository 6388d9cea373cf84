"""Searches for paths from region to neighbouring region: the shortest, and the safest."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from numbers import Number
from typing import Any

import numpy as np

from arrangement.analysis.orders.nearest_regions import Agreement
from arrangement.analysis.paths.path import Path
from arrangement.errors import InputError, NoPathError, quoted
from arrangement.profile import Name, as_given, is_list
from arrangement.regions import (
    Adjacency,
    Decomposition,
    Partition,
    Region,
    TieLines,
    partition_of,
    region_lettered,
    share_keys,
)
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.support.progress import tracked
from arrangement.support.records import Displayed

NeverFirst = Name | Iterable[Name] | None
InTop = Mapping[Name, int] | None
Where = Callable[[Region], bool] | None

FEW_ENDS = 2_000
"""Past so many pairs of ends, one search of the graph is quicker than comparing each pair."""

End = Any
"""A region, its id or letter, several regions, weights, an order, or an `Agreement`'s nearest.

A list of as many numbers as criteria is weights.
"""


class _Search:
    """The graph in which a path is sought.

    Attributes:
        d: Its nodes: the regions, or the connected pieces of groups.
        sources, targets: The nodes at which the path may start and end.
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
        self.decomposition = d = decomposition
        self.d, region_of = partition_of(d).require(Adjacency).pieces()
        self.sources, self.targets = _end_pieces(d, source), _end_pieces(d, target)
        self.allowed = np.ones(len(self.d), bool)
        self.rules = []
        for rule, by_region in _conditions(d, never_first, in_top, where):
            holds = by_region[region_of]
            self.rules.append(rule)
            self.allowed &= holds
            for name, ends in (("start", self.sources), ("end", self.targets)):
                ends[:] = [end for end in ends if holds[end]]
                if not ends:
                    raise NoPathError(f"There is no path on which {rule}: its {name} breaks that.")

    def remaining(self) -> tuple[Array, list[int]]:
        """Return the fewest swaps from each node to a target, and the sources with the fewest."""
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra

        d = self.d
        first, second = d.edge_ends()
        kept = np.flatnonzero(self.allowed[first] & self.allowed[second])
        ends = first[kept], second[kept]
        network = csr_matrix((d.swap_counts[kept].astype(float), ends), (len(d), len(d)))
        swaps = dijkstra(network, False, self.targets, min_only=True)
        least = swaps[self.sources].min()
        if np.isinf(least):
            raise NoPathError(
                f"There is no path on which {' and '.join(self.rules)}: both ends meet that, "
                "but regions that do not meet it separate them."
            )
        return swaps, [source for source in self.sources if swaps[source] == least]

    def shortest(self) -> Iterator[Path]:
        swaps, starts = self.remaining()
        return self._descend(swaps, starts)

    def _descend(self, swaps: Array, starts: list[int]) -> Iterator[Path]:
        """Yield every path on which the swaps that remain fall by just the swaps made."""
        ids: list[int] = []
        pending = [(0, start) for start in reversed(starts)]
        while pending:
            depth, here = pending.pop()
            ids[depth:] = [here]
            if swaps[here] == 0:
                yield Path(self.decomposition, tuple(ids))
            for other, edge in sorted(self.d.neighbors(here).items(), reverse=True):
                if swaps[other] + self.d.swap_counts[edge] == swaps[here]:
                    pending.append((depth + 1, other))

    def keep_to_large_regions(self) -> None:
        """Drop the small regions, as many as can go without cutting the ends apart."""
        d, widths = self.d, np.where(self.allowed, self.d.shares, -np.inf)
        widths[self.sources + self.targets] = np.inf  # only the regions between the ends count
        floor = bottleneck(d.edges, widths, self.sources, self.targets)
        if d.is_exact and np.isfinite(floor):
            widths = _exact_near(d, widths, floor)
            floor = bottleneck(d.edges, widths, self.sources, self.targets)
        self.allowed &= widths >= floor


def _exact_near(d: Partition, widths: Array, floor: float) -> Array:
    """Replace the widths near the float `floor` by exact keys, and the others by infinities.

    Some path has no width below the float floor, and some cut has none above it. So the exact floor
    is at least the least share on that path, and at most the greatest in that cut.
    """
    close = np.flatnonzero(np.abs(widths - floor) <= 2 * d.share_error)
    low, high = d.share_ranges(close)
    least, most = low[widths[close] >= floor].min(), high[widths[close] <= floor].max()
    close = close[(high >= least) & (low <= most)]
    ranked = np.where(widths > floor, np.inf, -np.inf)
    ranked[close] = share_keys(d, close)
    return ranked


def _across_separating_lines(d: TieLines, search: _Search) -> Path:
    """Find a shortest path in an arrangement, by crossing only the lines between its ends."""
    sides = {i: d.second_wins(i)[d.pair_starts[:-1]] for i in search.sources + search.targets}
    here, target = min(
        product(search.sources, search.targets),
        key=lambda ends: d.plane_swap_counts[sides[ends[0]] != sides[ends[1]]].sum(),
    )
    ahead = set(np.flatnonzero(sides[here] != sides[target]).tolist())
    ids = [here]
    while ahead:
        planes = {other: d.cells.wall_plane(edge) for other, edge in d.neighbors(here).items()}
        here = max((other for other in planes if planes[other] in ahead), key=d.shares.item)
        ahead.remove(planes[here])
        ids.append(here)
    return Path(search.decomposition, ids)


def shortest_path(
    decomposition: Decomposition,
    source: End,
    target: End,
    *,
    never_first: NeverFirst = None,
    in_top: InTop = None,
    where: Where = None,
) -> Path:
    """Find a path with the fewest swaps.

    Args:
        decomposition: The regions.
        source, target: Regions, their ids, weights, orders or agreements. Weights on a boundary,
            or an agreement's nearest regions, stand for whichever gives the best path.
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
    search = _Search(decomposition, source, target, never_first, in_top, where)
    has_few_ends = len(search.sources) * len(search.targets) <= FEW_ENDS
    if (lines := search.d.offering(TieLines)) and not search.rules and has_few_ends:
        return _across_separating_lines(lines, search)
    return next(search.shortest())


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
        source, target: Regions, their ids, weights, orders or agreements. Weights on a boundary,
            or an agreement's nearest regions, stand for whichever gives the best path.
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
    return _Search(decomposition, source, target, never_first, in_top, where).shortest()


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
        source, target: Regions, their ids, weights, orders or agreements. Weights on a boundary,
            or an agreement's nearest regions, stand for whichever gives the best path.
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
    search = _Search(decomposition, source, target, never_first, in_top, where)
    d = search.d
    swaps, starts = search.remaining()
    first, second = d.edge_ends()
    downhill = swaps[first] > swaps[second]
    tails, heads = np.where(downhill, first, second), np.where(downhill, second, first)
    useful = (swaps[tails] <= swaps[starts[0]]) & (swaps[heads] + d.swap_counts == swaps[tails])
    edges = np.flatnonzero(useful)
    edges = edges[np.argsort(-swaps[tails[edges]])]
    ways = np.zeros(len(d), object)
    ways[starts] = 1
    levels = np.split(edges, np.flatnonzero(np.diff(swaps[tails[edges]])) + 1)
    for level in tracked(levels, "Counting paths", len(levels)):
        np.add.at(ways, heads[level], ways[tails[level]])
        ways[tails[level]] = 0  # the counts grow to thousands of digits
    return int(ways[search.targets].sum())


def safest_path(
    decomposition: Decomposition,
    source: End,
    target: End,
    *,
    never_first: NeverFirst = None,
    in_top: InTop = None,
    where: Where = None,
) -> Path:
    """Find the path whose smallest region between the ends is as large as possible.

    Args:
        decomposition: The regions.
        source, target: Regions, their ids, weights, orders or agreements. Weights on a boundary,
            or an agreement's nearest regions, stand for whichever gives the best path.
        never_first: An item, or several, that must not lead anywhere on the way.
        in_top: The worst position that some items may take, such as `{"T2": 3}`.
        where: Any other test that each region on the way must pass.

    Returns:
        Of such paths, one with the fewest swaps.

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
    return next(search.shortest())


def _end_pieces(d: Decomposition, end: End) -> list[int]:
    """Return the nodes that an end stands for. Weights on a boundary stand for several."""
    pieces, region_of = internal_of(d).require(Adjacency).pieces()
    if isinstance(end, Agreement):
        if end.decomposition is not d:
            raise InputError("That agreement is with another decomposition. Make one for this.")
        return np.flatnonzero(end.distances[region_of] == end.distance).tolist()
    if isinstance(end, Region):
        end = [end]
    if isinstance(end, Sequence) and end and all(isinstance(part, Region) for part in end):
        if not all(region in d for region in end):
            raise InputError("That region belongs to another decomposition. Pass its weights.")
        return np.flatnonzero(np.isin(region_of, [region.id for region in end])).tolist()
    if isinstance(end, str):
        end = region_lettered(internal_of(d), end)
    if isinstance(end, int | np.integer):
        if not 0 <= end < len(d):
            raise InputError(f"There is no region {end}. The ids run from 0 to {len(d) - 1}.")
        return np.flatnonzero(region_of == end).tolist()
    if not is_list(end) or isinstance(end, Displayed):
        raise InputError(f"The end of a path is a region, weights or an order, not {quoted(end)}.")
    end = as_given(end)
    if isinstance(end, list):
        numeric = all(isinstance(part, Number) for part in end)
        fits_weights = len(end) in (len(d.criteria), len(d.weight_set.axes))
        names_items = not set(d.items).isdisjoint(part for part in end if isinstance(part, Name))
        if names_items and not (numeric and (fits_weights or len(end) != len(d.items))):
            return [d.find(end).id]
    return pieces.locate(d.weight_set.local(end))


def _conditions(
    d: Decomposition,
    never_first: Name | Iterable[Name] | None,
    in_top: Mapping[Name, int] | None,
    where: Callable[[Region], bool] | None,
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
        holds = partition.in_top(d.profile.index(item), exact.whole_number(k, "A top"))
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
