"""Treatment paths: from region to neighbouring region, with the fewest swaps."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product

import numpy as np

from arrangement.analysis.bottleneck import bottleneck
from arrangement.analysis.path_ends import End, conditions, end_pieces
from arrangement.analysis.routes import Path
from arrangement.errors import NoPathError
from arrangement.exact import Array
from arrangement.profile import Name
from arrangement.progress import tracked
from arrangement.regions.arranged import ArrangedDecomposition
from arrangement.regions.decomposition import Decomposition, require_decomposition
from arrangement.regions.region import Region

NeverFirst = Name | Iterable[Name] | None
InTop = Mapping[Name, int] | None
Where = Callable[[Region], bool] | None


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
        d = require_decomposition(decomposition)
        d._neighbors(0)  # a kind without adjacency refuses here
        self.d = d._connected
        self.sources, self.targets = end_pieces(d, source), end_pieces(d, target)
        self.allowed, self.rules = np.ones(len(self.d), bool), []
        for rule, by_region in conditions(d, never_first, in_top, where):
            holds = by_region[self.d._wholes[1]]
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

        d, (first, second) = self.d, self.d._edge_ends()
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
                yield Path(self.d, tuple(ids))
            for other, edge in sorted(self.d._neighbors(here).items(), reverse=True):
                if swaps[other] + self.d.swap_counts[edge] == swaps[here]:
                    pending.append((depth + 1, other))

    def keep_to_large_regions(self) -> None:
        """Drop the small regions, as many as can go without cutting the ends apart."""
        d, widths = self.d, np.where(self.allowed, self.d.shares, -np.inf)
        widths[self.sources + self.targets] = np.inf  # only the regions between the ends count
        floor = bottleneck(d.edges, widths, self.sources, self.targets)
        if d.exact and np.isfinite(floor):
            widths = _exact_near(d, widths, floor)
            floor = bottleneck(d.edges, widths, self.sources, self.targets)
        self.allowed &= widths >= floor


def _exact_near(d: Decomposition, widths: Array, floor: float) -> Array:
    """Widths that are in exact order where floats may mislead, and infinite far from the floor.

    Some path has no width below the float floor, and some cut has none above it. So the exact floor
    is at least the least share on that path, and at most the greatest in that cut.
    """
    close = np.flatnonzero(np.abs(widths - floor) <= 2 * d._share_error())
    low, high = d._share_ranges(close)
    least, most = low[widths[close] >= floor].min(), high[widths[close] <= floor].max()
    close = close[(high >= least) & (low <= most)]
    ranked = np.where(widths > floor, np.inf, -np.inf)
    ranked[close] = d._share_ranks(close)
    return ranked


def _across_separating_lines(d: ArrangedDecomposition, search: _Search) -> Path:
    """In an arrangement, a path is shortest if it crosses only the lines between its ends."""
    sides = {i: d._second_wins(i)[d._pair_starts[:-1]] for i in search.sources + search.targets}
    here, target = min(
        product(search.sources, search.targets),
        key=lambda ends: d._plane_swap_counts[sides[ends[0]] != sides[ends[1]]].sum(),
    )
    ahead, ids = set(np.flatnonzero(sides[here] != sides[target]).tolist()), [here]
    while ahead:
        planes = {other: d._cells.wall_plane(edge) for other, edge in d._neighbors(here).items()}
        here = max((other for other in planes if planes[other] in ahead), key=d.shares.item)
        ahead.remove(planes[here])
        ids.append(here)
    return Path(d, ids)


def shortest_path(
    decomposition: Decomposition,
    source: End,
    target: End,
    *,
    never_first: NeverFirst = None,
    in_top: InTop = None,
    where: Where = None,
) -> Path:
    """A path with the fewest swaps. Raises `NoPathError`, with the reason, if there is none.

    Args:
        source, target: Regions, weights or orders. Weights on a boundary stand for whichever of
            the regions there gives the fewest swaps.
        never_first: An item, or several, that must not lead anywhere on the way.
        in_top: The worst position that some items may take, such as `{"T2": 3}`.
        where: Any other test that each region on the way must pass.

    >>> from arrangement import decompose
    >>> d = decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
    >>> path = shortest_path(d, (1, 0, 0), (0, 0, 1))
    >>> path.distance, path.leaders
    (4, (0, 4))
    """
    search = _Search(decomposition, source, target, never_first, in_top, where)
    if isinstance(decomposition, ArrangedDecomposition) and not search.rules:
        return _across_separating_lines(decomposition, search)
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
    """Every path with the fewest swaps, one at a time. The arguments are `shortest_path`'s."""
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
    """The exact number of paths with the fewest swaps. The arguments are `shortest_path`'s."""
    search = _Search(decomposition, source, target, never_first, in_top, where)
    (swaps, starts), d = search.remaining(), search.d
    first, second = d._edge_ends()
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
    """Of the paths whose smallest region between the ends is largest, one with the fewest swaps.

    The arguments are `shortest_path`'s.
    """
    search = _Search(decomposition, source, target, never_first, in_top, where)
    search.keep_to_large_regions()
    return next(search.shortest())
