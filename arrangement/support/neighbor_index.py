"""A list of edges, indexed by node."""

from __future__ import annotations

import numpy as np

from arrangement.support.exact import Array
from arrangement.support.indexing import offsets, stable_order


class NeighborIndex:
    """Looks up a node's neighbours in a list of edges. Each comes with the edge's number."""

    def __init__(self, count: int, first: Array, second: Array):
        ends = np.concatenate([first, second])
        order = stable_order(ends)
        self.starts = offsets(np.bincount(ends, minlength=count))
        self.others = np.concatenate([second, first])[order]
        self.edges = order % max(len(first), 1)

    def __call__(self, node: int) -> dict[int, int]:
        span = slice(self.starts[node], self.starts[node + 1])
        return dict(zip(self.others[span].tolist(), self.edges[span].tolist()))
