"""The invariants of a mesh, checked exactly. Together they prove that the faces tile the polygon.

If every face turns left at every corner and Euler's formula holds, then by the sum of the angles
every face and every vertex winds once. The map to the plane is then locally one to one, and as it
takes the boundary to the polygon's, it is one to one everywhere.
"""

from __future__ import annotations

import numpy as np

from arrangement.errors import InvalidArrangementError
from arrangement.geometry.planar.faces import OUTER
from arrangement.geometry.planar.mesh import Mesh
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked


def check(mesh: Mesh) -> None:
    """Raise `InvalidArrangementError`, naming the first invariant that fails."""
    _check_links(mesh)
    _check_lines(mesh)
    _check_geometry(mesh)


def _require(holds: Array | bool, invariant: str, numbers: Array | None = None) -> None:
    if not np.all(holds):
        first = int(np.argmin(holds))
        where = "" if numbers is None else f" (at half-edge {numbers[first]})"
        raise InvalidArrangementError(f"This invariant fails{where}: {invariant}.")


def _check_links(mesh: Mesh) -> None:
    links, half = mesh.links, np.arange(len(mesh.face), dtype=np.int32)
    vertices, faces = np.arange(len(links.vertex_edge)), np.arange(len(links.face_edge))
    _require((mesh.next >= 0) & (mesh.next < len(half)), "next is a half-edge", half)
    _require((mesh.origin >= 0) & (mesh.origin < len(vertices)), "origin is a vertex", half)
    _require(np.bincount(mesh.next, minlength=len(half)) == 1, "next is a permutation", half)
    _require(mesh.origin[mesh.next] == mesh.origin[half ^ 1], "next starts where one ends", half)
    _require(mesh.face[mesh.next] == mesh.face, "next has the same face", half)
    _require(mesh.face[links.face_edge] == faces, "a face's half-edge has that face")
    _require(mesh.origin[links.vertex_edge] == vertices, "a vertex's half-edge leaves it")
    outside = (half >= 2 * mesh.inner_edges) & (half & 1 == 1)
    _require((mesh.face == OUTER) == outside, "the outer face lies beyond the sides", half)
    in_rings = mesh.face_rings(faces)[1][-1] + len(mesh.face_ring(OUTER))
    _require(in_rings == len(half), "each face has one ring of half-edges")
    _require(len(vertices) - len(half) // 2 + len(faces) == 1, "V - E + F = 2")


def _check_lines(mesh: Mesh) -> None:
    edge_lines, ports = mesh.edge_lines, len(mesh.chords.ports)
    forward = 2 * np.flatnonzero(edge_lines[1:] == edge_lines[:-1])
    _require(mesh.origin[forward + 1] == mesh.origin[forward + 2], "a line is unbroken", forward)
    starts = 2 * mesh.links.line_start
    ends = np.concatenate([starts[:-1], starts[1:] - 1])
    _require(mesh.origin[ends] < ports, "a line ends on the boundary", ends)
    boundary = mesh.origin[2 * mesh.inner_edges :: 2]
    _require(boundary == np.arange(ports), "the boundary visits each of its vertices once")


def _check_geometry(mesh: Mesh) -> None:
    lines = exact.integer_array([mesh.frame.plane_line(line) for line in mesh.lines])
    points = mesh.vertices(np.arange(len(mesh.links.vertex_edge)))
    _require(points[:, 2] > 0, "a vertex lies on two lines that cross")

    def line(half: Array) -> Array:
        return lines[mesh.edge_lines[half >> 1]] * (1 - 2 * (half[:, None] & 1))

    blocks = spans(len(mesh.face), 1 << 16)
    for block in tracked(blocks, "Checking the geometry", len(blocks)):
        half = np.arange(block.start, block.stop)
        on_line = exact.row_dots(line(half), points[mesh.origin[half]]) == 0
        _require(on_line, "a half-edge starts on its line", half)
        half = half[mesh.face[half] != OUTER]
        this, following = line(half), mesh.next[half]
        turn = exact.row_dots(this[:, :2], line(following)[:, [1, 0]] * [1, -1])
        ahead = exact.row_dots(this, points[mesh.origin[following ^ 1]])
        _require((turn > 0) & (ahead > 0), "a face turns left at each corner", half)
