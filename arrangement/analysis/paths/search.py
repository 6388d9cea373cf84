"""Treatment paths: from region to neighbouring region, with the fewest swaps."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product

import numpy as np

from arrangement.analysis.paths.bottleneck import bottleneck
from arrangement.analysis.paths.ends import End, conditions, end_pieces
from arrangement.analysis.paths.steps import Path
from arrangement.errors import NoPathError
from arrangement.profile import Name
from arrangement.regions import (
    Adjacency,
    Decomposition,
    ExactShares,
    Region,
    TieLines,
    partition_of,
    share_ranks,
)
from arrangement.support.exact import Array
from arrangement.support.progress import tracked

NeverFirst = Name | Iterable[Name] | None
InTop = Mapping[Name, int] | None
Where = Callable[[Region], bool] | None

FEW_ENDS = 2_000
"""Past so many pairs of ends, one search of the graph is quicker than comparing each pair."""


class _Search:
    """The regions that a path may use, between two sets of ends."""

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
        self.sources, self.targets = end_pieces(d, source), end_pieces(d, target)
        self.allowed, self.rules = np.ones(len(self.d), bool), []
        for rule, by_region in conditions(d, never_first, in_top, where):
            holds = by_region[region_of]
            self.rules.append(rule)
            self.allowed &= holds
            for name, ends in (("start", self.sources), ("end", self.targets)):
                ends[:] = [end for end in ends if holds[end]]
                if not ends:
                    raise NoPathError(f"There is no path on which {rule}: its {name} breaks that.")

    def remaining(self) -> tuple[Array, list[int]]:
        """The fewest swaps from each region to a target, and the sources where that is least."""
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra

        d, (first, second) = self.d, self.d.edge_ends()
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
        if (exactly := d.offering(ExactShares)) and np.isfinite(floor):
            widths = _exact_near(exactly, widths, floor)
            floor = bottleneck(d.edges, widths, self.sources, self.targets)
        self.allowed &= widths >= floor


def _exact_near(d: ExactShares, widths: Array, floor: float) -> Array:
    """Widths that are in exact order where floats may mislead, and infinite far from the floor.

    Some path has no width below the float floor, and some cut has none above it. So the exact floor
    is at least the least share on that path, and at most the greatest in that cut.
    """
    close = np.flatnonzero(np.abs(widths - floor) <= 2 * d.share_error())
    low, high = d.share_ranges(close)
    least, most = low[widths[close] >= floor].min(), high[widths[close] <= floor].max()
    close = close[(high >= least) & (low <= most)]
    ranked = np.where(widths > floor, np.inf, -np.inf)
    ranked[close] = share_ranks(d, close)
    return ranked


def _across_separating_lines(d: TieLines, search: _Search) -> Path:
    """In an arrangement, a path is shortest if it crosses only the lines between its ends."""
    sides = {i: d.second_wins(i)[d.pair_starts[:-1]] for i in search.sources + search.targets}
    here, target = min(
        product(search.sources, search.targets),
        key=lambda ends: d.plane_swap_counts[sides[ends[0]] != sides[ends[1]]].sum(),
    )
    ahead, ids = set(np.flatnonzero(sides[here] != sides[target]).tolist()), [here]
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
    """A path with the fewest swaps.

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
    """Every path with the fewest swaps.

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
    """The number of paths with the fewest swaps.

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
    (swaps, starts), d = search.remaining(), search.d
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
    """The path whose smallest region between the ends is largest.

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
