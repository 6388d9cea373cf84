"""Frozen networkx graphs over arrays.

A small graph is an ordinary one. A large one is the same plain class, whose node and adjacency
dicts are replaced by read-only mappings, so that it costs nothing until it is used. That needs the
private names `_node`, `_adj` and `_pred`, which appear in this module only.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any, NoReturn

import networkx as nx

LARGEST_ORDINARY_GRAPH = 2_000
MOST_REMEMBERED = 200_000
"""The most nodes, and the most edges, whose attributes are kept. Each takes a kilobyte or two."""
NODES_IN_REPR = 10

Attributes = dict[str, Any]
Neighbors = Callable[[int], dict[int, int]]
"""From a node to its neighbours, each with a key from which the edge's attributes follow."""


def undirected(
    count: int,
    node_data: Callable[[int], Attributes],
    neighbors: Neighbors,
    edge_data: Callable[[int], Attributes],
) -> nx.Graph:
    """Return a frozen graph on the nodes 0 to `count - 1`."""
    graph = nx.Graph()
    if count <= LARGEST_ORDINARY_GRAPH:
        graph.add_nodes_from((node, node_data(node)) for node in range(count))
        for node in range(count):
            later = ((other, key) for other, key in neighbors(node).items() if other > node)
            graph.add_edges_from((node, other, edge_data(key)) for other, key in later)
    else:
        edges = _Memo(partial(_read_only, edge_data))
        graph._node = _Nodes(count, partial(_read_only, node_data))
        graph._adj = _Nodes(count, partial(_Edges, neighbors, edges))
    return nx.freeze(graph)


def planar_embedding(
    count: int,
    node_data: Callable[[int], Attributes],
    successors: Neighbors,
    predecessors: Neighbors,
    half_edge_data: Callable[[int], Attributes],
) -> nx.PlanarEmbedding:
    """Return a frozen embedding on the nodes 0 to `count - 1`.

    `half_edge_data` must include networkx's "cw" and "ccw".
    """
    nodes = _Nodes(count, partial(_read_only, node_data))
    half_edges = _Memo(partial(_read_only, half_edge_data))
    leaving = _Nodes(count, partial(_Edges, successors, half_edges))
    arriving = _Nodes(count, partial(_Edges, predecessors, half_edges))
    graph = nx.PlanarEmbedding()
    if count <= LARGEST_ORDINARY_GRAPH:
        graph.add_nodes_from(nodes.items())
        for vertex, edges in leaving.items():
            for target, data in edges.items():
                graph._adj[vertex][target] = graph._pred[target][vertex] = dict(data)
    else:
        graph._node, graph._adj, graph._pred = nodes, leaving, arriving
    return nx.freeze(graph)


class _ReadOnly(dict[str, Any]):
    """A dict that refuses changes. It is made on demand, so they would be silently lost."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise nx.NetworkXError("This large graph is read-only. Change a graph.copy() instead.")

    __setitem__ = __delitem__ = __ior__ = update = pop = popitem = clear = setdefault = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def _read_only(data: Callable[[int], Attributes], key: int) -> Attributes:
    return _ReadOnly(data(key))


class _Memo(dict[int, Any]):
    """Values made on first use. Exact attributes cost far more to make than to look up."""

    def __init__(self, make: Callable[[int], Any]):
        self._make = make

    def __missing__(self, key: int) -> Any:
        if len(self) >= MOST_REMEMBERED:
            self.clear()
        value = self[key] = self._make(key)
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return _Memo, (self._make,)


class _DictLike(Mapping[int, Any]):
    """A mapping with the further methods that networkx asks of a dict."""

    _keys: range | dict[int, int]

    def __len__(self) -> int:
        return len(self._keys)

    def __iter__(self) -> Iterator[int]:
        return iter(self._keys)

    def __reversed__(self) -> Iterator[int]:
        return reversed(self._keys)

    def copy(self) -> dict[int, Any]:
        return dict(self.items())


class _Nodes(_DictLike):
    """Maps each node to a value that is made on first use."""

    def __init__(self, count: int, value: Callable[[int], Any]):
        self._keys, self._values = range(count), _Memo(value)

    def __contains__(self, key: object) -> bool:
        number = hash(key)  # what a dict does; `in range` would scan for a NumPy integer
        return number in self._keys and key == number

    def __getitem__(self, key: int) -> Any:
        if key not in self:
            raise KeyError(key)
        return self._values[int(key)]

    def __repr__(self) -> str:
        shown = [f"{node}: {value!r}" for node, value in islice(self.items(), NODES_IN_REPR)]
        return "{" + ", ".join(shown + ["..."] * (len(self) > NODES_IN_REPR)) + "}"


class _Edges(_DictLike):
    """Maps each neighbour of one node to the attributes of the edge to it."""

    def __init__(self, neighbors: Neighbors, data: _Memo, node: int):
        self._keys, self._data = neighbors(node), data

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __getitem__(self, key: int) -> Attributes:
        return self._data[self._keys[key]]

    def __repr__(self) -> str:
        return repr(self.copy())
