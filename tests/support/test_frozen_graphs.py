"""The graphs over arrays must behave as ordinary networkx graphs do."""

import copy
import io
import pickle

import networkx as nx
import numpy as np
import pytest

import arrangement as ar
from arrangement.support import frozen_graphs as graphs
from tests import reference
from tests.cases import random_ranks

TABLE = random_ranks(8)


@pytest.fixture(scope="module")
def ordinary():
    d = ar.decompose(TABLE)
    return d.graph, d.dcel.graph


@pytest.fixture
def lazy(ordinary, monkeypatch):
    monkeypatch.setattr(graphs, "LARGEST_ORDINARY_GRAPH", 0)
    d = ar.decompose(TABLE)
    assert not isinstance(d.graph._adj, dict)
    return d.graph, d.dcel.graph


def contents(graph):
    return dict(graph.nodes(data=True)), {node: dict(graph[node]) for node in graph}


def test_the_same_nodes_edges_and_attributes(ordinary, lazy):
    for expected, graph in zip(ordinary, lazy):
        assert type(graph) is type(expected)
        assert contents(graph) == contents(expected)
        assert dict(graph.degree) == dict(expected.degree)
        assert np.int64(3) in graph
        assert not any(stranger in graph for stranger in (-1, len(graph), "a", [], 0.5))
    assert dict(lazy[1].pred[4]) == dict(ordinary[1].pred[4])


@pytest.mark.parametrize(
    "algorithm",
    [
        lambda graph: nx.single_source_dijkstra_path_length(graph, 0, weight="distance"),
        lambda graph: nx.shortest_path_length(graph, 0, len(graph) - 1),
        lambda graph: nx.minimum_spanning_tree(graph, "distance").size("distance"),
        lambda graph: contents(graph.subgraph(range(20)).copy()),
        lambda graph: contents(graph.to_directed()),
        lambda graph: nx.to_numpy_array(graph, weight="distance").tolist(),
        lambda graph: nx.check_planarity(graph)[0],
        nx.is_bipartite,
        nx.diameter,
    ],
)
def test_algorithms_agree(ordinary, lazy, algorithm):
    assert algorithm(lazy[0]) == algorithm(ordinary[0])


@pytest.mark.parametrize(
    "clone", [nx.Graph.copy, copy.deepcopy, lambda g: pickle.loads(pickle.dumps(g))]
)
def test_copies(ordinary, lazy, clone):
    assert contents(clone(lazy[0])) == contents(ordinary[0])


def test_the_embedding_has_the_faces(ordinary, lazy):
    dcel = ar.decompose(TABLE).dcel
    for graph in (ordinary[1], lazy[1], lazy[1].copy(), pickle.loads(pickle.dumps(lazy[1]))):
        graph.check_structure()
        for face in dcel.faces:
            half = face.half_edges[0]
            assert graph.edges[half.origin.id, half.target.id]["face"] == face.id
            # networkx walks the face on a half-edge's right.
            ring = graph.traverse_face(half.target.id, half.origin.id)
            assert set(ring) == {vertex.id for vertex in face.vertices}


def test_a_change_is_refused_rather_than_lost(lazy):
    graph = lazy[0]
    with pytest.raises(nx.NetworkXError):
        graph.add_node("new")
    with pytest.raises(nx.NetworkXError, match="copy"):
        graph.nodes[0]["colour"] = 1
    editable = graph.copy()
    editable.nodes[0]["colour"] = 1
    assert editable.nodes[0]["colour"] == 1


def edge_rows(rows):
    return {(row["source"], row["target"]): row for row in rows}


def through_a_file(write, read, **options):
    def convert(graph):
        file = io.BytesIO()
        write(graph, file, **options)
        file.seek(0)
        return contents(read(file))

    return convert


def with_plain_attributes(graph):
    """networkx's XML writers take no fractions or tuples, at any size."""
    plain = nx.DiGraph() if isinstance(graph, nx.DiGraph) else nx.Graph()
    plain.add_nodes_from((n, {"all": str(data)}) for n, data in graph.nodes(data=True))
    plain.add_edges_from((a, b, {"all": str(data)}) for a, b, data in graph.edges(data=True))
    return plain


USES = {
    "to_dict_of_dicts": nx.to_dict_of_dicts,
    "dict of some dicts": lambda g: nx.to_dict_of_dicts(g, nodelist=range(9)),
    "from_dict_of_dicts": lambda g: contents(nx.DiGraph(nx.to_dict_of_dicts(g))),
    "to_dict_of_lists": lambda g: {n: set(near) for n, near in nx.to_dict_of_lists(g).items()},
    "to_edgelist": lambda g: list(nx.to_edgelist(g)),
    "to_pandas_edgelist": lambda g: edge_rows(nx.to_pandas_edgelist(g).to_dict("records")),
    "to_scipy_sparse_array": lambda g: set(zip(*nx.to_scipy_sparse_array(g).nonzero())),
    "Graph": lambda g: contents(nx.Graph(g)),
    "DiGraph": lambda g: contents(nx.DiGraph(g)),
    "MultiGraph": lambda g: nx.to_dict_of_dicts(nx.MultiGraph(g)),
    "to_undirected": lambda g: contents(g.to_undirected()),
    "node_link_data": nx.node_link_data,
    "adjacency_data": lambda g: [len(near) for near in nx.adjacency_data(g)["adjacency"]],
    "cytoscape_data": nx.cytoscape_data,
    "edgelist": lambda g: list(nx.generate_edgelist(g)),
    "adjlist": through_a_file(nx.write_adjlist, nx.read_adjlist),
    "multiline_adjlist": lambda g: sorted(nx.generate_multiline_adjlist(g)),
    "gml": lambda g: list(nx.generate_gml(g, stringizer=str)),
    "graphml": lambda g: list(nx.generate_graphml(with_plain_attributes(g))),
    "pickle": lambda g: contents(pickle.loads(pickle.dumps(g))),
    "pickled view": lambda g: dict(pickle.loads(pickle.dumps(g[0]))),
    "deepcopy": lambda g: contents(copy.deepcopy(g)),
    "copied views": lambda g: (g.adj.copy(), g[0].copy()),
    "adjacency": lambda g: {node: near.copy() for node, near in g.adjacency()},
    "data views": lambda g: (list(g.nodes.data()), list(g.edges.data()), list(g.degree)),
    "printed views": lambda g: (repr(g.nodes[0]), repr(g.edges(0)).count("("), str(g)),
    "subgraph": lambda g: nx.to_dict_of_dicts(nx.Graph(g.subgraph(range(50)))),
    "edge_subgraph": lambda g: contents(g.edge_subgraph(g.edges(3))),
    "restricted_view": lambda g: contents(nx.restricted_view(g, [0], [])),
    "copy as a view": lambda g: nx.to_dict_of_dicts(g.copy(as_view=True)),
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_converters_writers_and_views_agree(ordinary, lazy, use):
    for expected, graph in zip(ordinary, lazy):
        assert use(graph) == use(expected)


@pytest.mark.slow
@pytest.mark.parametrize(("items", "is_large"), [(14, False), (18, True)])
def test_either_side_of_the_real_size(items, is_large):
    d = ar.decompose(random_ranks(items))
    for graph in (d.graph, d.dcel.graph):
        assert (len(graph) > graphs.LARGEST_ORDINARY_GRAPH) == is_large
        nodes, edges = contents(graph)
        assert nx.to_dict_of_dicts(graph) == edges
        assert contents(pickle.loads(pickle.dumps(graph))) == (nodes, edges)
        assert repr(graph[0]) == f"AtlasView({edges[0]})"
        assert str(graph.adj).startswith(f"{{0: {edges[0]}, 1: ")


def test_attributes_are_made_once_and_only_so_many_are_kept(monkeypatch):
    monkeypatch.setattr(graphs, "LARGEST_ORDINARY_GRAPH", 0)
    made = []

    def data(key):
        made.append(key)
        return {"key": key}

    def cycle():
        return graphs.undirected(
            9, data, lambda n: {(n + 1) % 9: n, (n - 1) % 9: (n - 1) % 9}, data
        )

    graph = cycle()
    assert nx.is_connected(graph) and not made
    expected = contents(nx.Graph(graph))
    assert contents(graph.copy()) == expected
    assert sorted(made) == sorted([*range(9)] * 2)  # each node and each edge
    monkeypatch.setattr(graphs, "MOST_REMEMBERED", 4)
    graph = cycle()
    assert contents(graph) == expected
    assert len(graph._node._values) <= 4


def test_what_is_remembered_is_neither_pickled_nor_changed(lazy):
    for graph in lazy:
        data = graph.nodes[0]
        with pytest.raises(nx.NetworkXError, match="copy"):
            data |= {"colour": 1}
        clone = pickle.loads(pickle.dumps(graph))
        assert not clone._node._values
        with pytest.raises(nx.NetworkXError, match="copy"):
            clone.nodes[0]["colour"] = 1


def test_face_is_on_the_left_and_traverse_face_walks_the_right(ordinary, lazy):
    for graph in (ordinary[1], lazy[1]):
        for u, v, face in graph.edges(data="face"):
            ring = graph.traverse_face(u, v)
            beyond = graph.edges[v, u]["face"]
            assert {graph.edges[b, a]["face"] for a, b in nx.utils.pairwise(ring, True)} == {beyond}
            assert beyond != face
            # A walk with a bounded face on its right is clockwise.
            area = reference.area([graph.nodes[vertex]["point"] for vertex in ring])
            assert (area < 0) == (beyond != -1)
