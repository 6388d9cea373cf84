"""All the best paths between two ends as one graph, which each tie-breaker narrows further."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from arrangement.support.exact import Array
from arrangement.support.indexing import offsets
from arrangement.support.progress import tracked

Route = tuple[list[int], list[int]]
"""The regions of one path, and the edges between them."""


def least_costs(
    size: int, tails: Array, heads: Array, costs: Array, starts: Array, directed: bool = True
) -> Array:
    """Return the least cost from any of `starts` to each node, or infinity if there is no way.

    The costs are whole numbers whose sums stay far below 2**53, so the floats are exact.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    network = csr_matrix((costs.astype(float), (tails, heads)), (size, size))
    return dijkstra(network, directed, starts, min_only=True)


@dataclass(frozen=True)
class Routes:
    """A directed graph without cycles, in which every arc is on a path from a source to a target.

    Attributes:
        regions: Each node's region, in rising order.
        swaps_left: The swaps from each node to a target. The targets are the nodes with none.
        sources: The nodes at which paths start.
        tails, heads, edges: Each arc's two nodes, and the edge that it crosses. They are sorted.
    """

    regions: Array
    swaps_left: Array
    sources: Array
    tails: Array
    heads: Array
    edges: Array

    @classmethod
    def with_fewest_swaps(
        cls, edges: Array, sides: Array, swaps: Array, sources: list[int], targets: list[int]
    ) -> Routes | None:
        """Find all the paths with the fewest swaps. Return None if the ends are not connected.

        Args:
            edges: The edges that may be crossed.
            sides: Shape (2, edges): the regions on their two sides.
            swaps: The number of swaps across each of them.
            sources, targets: The regions in which a path may start and end.
        """
        is_used = np.zeros(1 + max(sides.max(initial=0), *sources, *targets), bool)
        is_used[sides] = is_used[sources + targets] = True
        regions, node_of = np.flatnonzero(is_used), np.cumsum(is_used, dtype=np.int32) - 1
        first, second = node_of[sides]
        left = least_costs(len(regions), first, second, swaps, node_of[targets], directed=False)
        if np.isinf(left[node_of[sources]]).all():
            return None
        is_downhill = left[first] > left[second]
        tails, heads = np.where(is_downhill, first, second), np.where(is_downhill, second, first)
        every_arc = cls(regions, left, node_of[sources], tails, heads, edges)
        return every_arc.keep_optimal_arcs(left, swaps)

    @property
    def targets(self) -> Array:
        return np.flatnonzero(self.swaps_left == 0)

    @property
    def has_choice(self) -> bool:
        """Whether there is more than one path."""
        return len(self.sources) > 1 or bool((np.diff(self.tails) == 0).any())

    def with_least_cost(self, costs: Array, start_costs: Array | int = 0) -> Routes:
        """Keep the paths with the least sum of their arcs' costs and their first node's."""
        left = least_costs(len(self.regions), self.heads, self.tails, costs, self.targets)
        return self.keep_optimal_arcs(left, costs, start_costs)

    def keep_optimal_arcs(self, left: Array, costs: Array, start_costs: Array | int = 0) -> Routes:
        """Keep the cheapest paths, given the least cost that is `left` from each node to a target.

        An arc is on such a path just if `left` falls along it by the arc's own cost.
        """
        totals = (left + start_costs)[self.sources]
        sources = self.sources[totals == totals.min()]
        arcs = np.flatnonzero(left[self.heads] + costs == left[self.tails])
        tails, heads = self.tails[arcs], self.heads[arcs]
        is_reached = np.isfinite(least_costs(len(left), tails, heads, costs[arcs], sources))
        arcs = arcs[is_reached[tails]]
        arcs = arcs[np.lexsort((self.heads[arcs], self.tails[arcs]))]
        node_of = np.cumsum(is_reached) - 1
        return Routes(
            self.regions[is_reached],
            self.swaps_left[is_reached],
            node_of[sources],
            node_of[self.tails[arcs]],
            node_of[self.heads[arcs]],
            self.edges[arcs],
        )

    @cached_property
    def _arc_starts(self) -> list[int]:
        return offsets(np.bincount(self.tails, minlength=len(self.regions))).tolist()

    def _route(self, start: int, arcs: list[int]) -> Route:
        return self.regions[np.append(start, self.heads[arcs])].tolist(), self.edges[arcs].tolist()

    def one(self, prefer: Callable[[list[int]], int]) -> Route:
        """Return the path that takes, wherever it can choose, the region that `prefer` picks.

        `prefer` takes a list of regions, and gives an index in it.
        """
        starts, heads = self._arc_starts, self.heads.tolist()
        start = here = self.sources.item(prefer(self.regions[self.sources].tolist()))
        arcs = []
        while choices := heads[starts[here] : starts[here + 1]]:
            choice = prefer(self.regions[choices].tolist()) if len(choices) > 1 else 0
            arcs.append(starts[here] + choice)
            here = choices[choice]
        return self._route(start, arcs)

    def every(self) -> Iterator[Route]:
        """Yield every path, in the order of their regions' ids."""
        starts, heads = self._arc_starts, self.heads.tolist()
        for start in self.sources.tolist():
            arcs: list[int] = []
            pending: list[tuple[int, list[int]]] = [(0, [])]
            while pending:
                depth, last = pending.pop()
                arcs[depth:] = last
                here = heads[arcs[-1]] if arcs else start
                onward = range(starts[here], starts[here + 1])
                pending += [(len(arcs), [arc]) for arc in reversed(onward)]
                if not onward:
                    yield self._route(start, arcs)

    def count(self) -> int:
        """Count the paths, from the sources down, one level of `swaps_left` at a time."""
        if not self.has_choice:
            return 1
        arcs = np.argsort(-self.swaps_left[self.tails])
        levels = np.split(arcs, np.flatnonzero(np.diff(self.swaps_left[self.tails[arcs]])) + 1)
        ways = np.zeros(len(self.regions), object)
        ways[self.sources] = 1
        for level in tracked(levels, "Counting paths", len(levels)):
            np.add.at(ways, self.heads[level], ways[self.tails[level]])
            ways[self.tails[level]] = 0  # the counts grow to thousands of digits
        return int(ways[self.targets].sum())
