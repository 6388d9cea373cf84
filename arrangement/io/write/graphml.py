"""Graphs as GraphML."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from arrangement.errors import InputError, TooLargeError
from arrangement.geometry import DCEL
from arrangement.io.write.json_documents import (
    FORMAT,
    exact_form,
    json_text,
    plain,
    with_exact_forms,
)
from arrangement.profile import Profile
from arrangement.regions import Decomposition
from arrangement.remedies import Message, Option
from arrangement.support.progress import tracked

MAX_GRAPH_NODES = 500_000
"""The graph is copied before it is written, at a few kilobytes a node."""

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_graphml(result: Any, path: Path, profile: Profile | None) -> None:
    """Write the graph of a decomposition or a DCEL, or any networkx graph.

    GraphML holds only text and numbers, so fractions become text and sequences JSON text. The
    profile, if it is known, gives the assumptions.
    """
    import networkx as nx

    graph = result.graph if isinstance(result, Decomposition | DCEL) else result
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"A {type(result).__name__} is not a graph. Pass a decomposition or its dcel."
        )
    if len(graph) > MAX_GRAPH_NODES:
        cause = f"The graph has {len(graph):,} nodes, and GraphML's limit is {MAX_GRAPH_NODES:,}. "
        remedy = Message("Write a subgraph, or narrow the weights with ", Option("within"), ".")
        raise TooLargeError(Message(cause, remedy), len(graph), MAX_GRAPH_NODES)
    # A PlanarEmbedding has an edge each way, although it calls itself undirected.
    copy = (nx.DiGraph if isinstance(graph, nx.DiGraph) else nx.Graph)()
    for node, data in tracked(graph.nodes(data=True), "Writing nodes", len(graph)):
        copy.add_node(node, **_attributes({**data, **_layout_data(result, node, data)}))
    for a, b, data in tracked(graph.edges(data=True), "Writing edges", None):
        line = {"line_exact": exact_form(data["line"])} if "line" in data else {}
        copy.add_edges_from([(a, b, _attributes({**data, **line}))])
    with path.open("wb") as file:
        nx.write_graphml_xml(copy, file, named_key_ids=True)
        # These are comments, because Gephi reports an attribute of the whole graph as an error.
        if profile is not None and profile.assumptions:
            listed = json_text(plain(profile.assumptions)).replace("--", "-\\u002d")  # XML bars --
            file.write(f"<!-- assumptions {listed} -->\n".encode())
        file.write(f"<!-- rank-arrangement format {FORMAT} -->\n".encode())


def _layout_data(result: Any, node: int, data: Mapping[str, Any]) -> dict[str, Any]:
    """Return the floats and the label with which a tool such as Gephi can draw a node."""
    extras: dict[str, Any] = {}
    if "point" in data:
        extras = dict(zip("xy", map(float, data["point"])))
    if "share" in data:
        extras = {"share_float": float(data["share"])}
    if isinstance(result, Decomposition):
        extras["label"] = str(result[node])
        extras |= zip("xy", result.centers[node].tolist())
    return extras


def _attributes(data: Mapping[str, Any]) -> dict[str, str | float]:
    # GraphML, unlike JSON, has infinite floats.
    values = with_exact_forms({k: v if isinstance(v, float) else plain(v) for k, v in data.items()})
    for name in values.keys() & {"value", "value_exact"}:
        values[name] = json_text(plain(values[name]))  # groups' values vary, but a key has one type
    # Readers of GraphML keep the name "id" for their own use.
    return {"half_edge" if key == "id" else key: _scalar(value) for key, value in values.items()}


def _scalar(value: Any) -> str | float:
    if isinstance(value, int | float):
        return value
    text = value if isinstance(value, str) else json_text(value, ensure_ascii=False)
    return _NOT_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
