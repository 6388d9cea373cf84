"""The widest way through a graph whose nodes have widths."""

from __future__ import annotations

import numpy as np

from arrangement.support.exact import Array


def bottleneck(edges: Array, widths: Array, sources: list[int], targets: list[int]) -> float:
    """The greatest width such that nodes at least that wide join a source to a target.

    This is Camerini's method: each round halves the edges, by dropping the narrow ones if the wide
    ones suffice, and otherwise by merging the nodes that the wide ones join.
    """
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    start, end, nodes = len(widths), len(widths) + 1, len(widths) + 2
    to_ends = [(start, node) for node in sources] + [(end, node) for node in targets]
    first, second = np.concatenate([edges, to_ends], dtype=np.int32).T
    widths = np.append(widths, [np.inf, np.inf])
    capacity, best = np.minimum(widths[first], widths[second]), -np.inf
    while len(capacity):
        middle = np.partition(capacity, len(capacity) // 2)[len(capacity) // 2]
        wide = np.flatnonzero(capacity >= middle)
        graph = csr_matrix((np.ones(len(wide)), (first[wide], second[wide])), (nodes, nodes))
        parts, part = connected_components(graph, directed=False)
        if part[start] != part[end]:
            first, second, start, end, nodes = (
                part[first],
                part[second],
                part[start],
                part[end],
                parts,
            )
            kept = np.flatnonzero(first != second)
        else:
            best = middle
            kept = np.flatnonzero((capacity > middle) & (part[first] == part[start]))
        first, second, capacity = first[kept], second[kept], capacity[kept]
    return float(best)
