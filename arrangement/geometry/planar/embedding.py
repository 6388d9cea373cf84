"""A mesh as a networkx planar embedding."""

from __future__ import annotations

from functools import partial

import networkx as nx

from arrangement.geometry.planar.handles import HalfEdge, Vertex
from arrangement.geometry.planar.mesh import Mesh
from arrangement.support.frozen_graphs import Attributes, planar_embedding


def embedding(mesh: Mesh) -> nx.PlanarEmbedding:
    return planar_embedding(
        len(mesh.links.vertex_edge),
        partial(_vertex_data, mesh),
        partial(_ends, mesh, 0),
        partial(_ends, mesh, 1),
        partial(_half_edge_data, mesh),
    )


def _vertex_data(mesh: Mesh, vertex: int) -> Attributes:
    return {"point": Vertex(mesh, vertex).point}


def _ends(mesh: Mesh, flip: int, vertex: int) -> dict[int, int]:
    return {mesh.origin.item(half ^ 1): half ^ flip for half in mesh.vertex_ring(vertex)}


def _half_edge_data(mesh: Mesh, number: int) -> Attributes:
    around = mesh.vertex_ring(mesh.origin.item(number))  # counterclockwise
    place = around.index(number)
    return {
        "cw": mesh.origin.item(around[place - 1] ^ 1),
        "ccw": mesh.origin.item(around[(place + 1) % len(around)] ^ 1),
        "id": number,
        "face": mesh.face.item(number),
        "line": HalfEdge(mesh, number).line,
    }
