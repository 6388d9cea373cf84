"""Cells in two dimensions: the faces of a mesh, with (x, y) as the first two weights."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from arrangement.geometry.cells.interface import Cells, Walls
from arrangement.geometry.planar import validity
from arrangement.geometry.planar.faces import OUTER
from arrangement.geometry.planar.frame import Frame
from arrangement.geometry.planar.mesh import Mesh, estimate_faces
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.records import frozen


class Polygons(Cells):
    """The cells that the lines `(planes * scales) @ weights = 0` cut from `domain`."""

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, limit: int):
        self.mesh = Mesh(planes, _frame(scales, domain), limit)
        self.shares = self.mesh.shares
        self.plane_of, self.plane_count = self.mesh.chords.chord_of, len(self.mesh.chords)

    @staticmethod
    def estimate(planes: Array, scales: Vector, domain: Polytope) -> int:
        return estimate_faces(planes, _frame(scales, domain))

    def corners(self, cell: int) -> list[Vector]:
        return [_weights(corner) for corner in self.mesh.corners(cell)]

    def share(self, cell: int) -> Fraction:
        return self.mesh.share(cell)

    def share_ranges(self, cells: Array) -> tuple[Array, Array]:
        return self.mesh.share_ranges(cells)

    def centroid(self, cell: int) -> Point:
        x, y = self.mesh.centroid(cell)
        return x, y, 1 - x - y

    def union(self, cells: Array) -> tuple[Fraction, Point]:
        share, (x, y) = self.mesh.union(cells)
        return share, (x, y, 1 - x - y)

    def locate(self, point: Point) -> list[int]:
        mesh = self.mesh
        face, holding = mesh.locate(*point[:2])
        if len(holding) == 2:
            first, last = holding
            holding = mesh.vertex_ring(
                mesh.origin.item(last if mesh.next[first] == last else first)
            )
        return sorted({face, *(mesh.face.item(half ^ 1) for half in holding)} - {OUTER})

    @cached_property
    def walls(self) -> Walls:
        count = self.mesh.inner_edges
        near, far = self.mesh.face[: 2 * count].reshape(-1, 2).T
        return Walls(near, far, self.mesh.edge_lines[:count])

    def neighbors(self, cell: int) -> dict[int, int]:
        across = {self.mesh.face.item(half ^ 1): half >> 1 for half in self.mesh.face_ring(cell)}
        across.pop(OUTER, None)
        return across

    def wall_corners(self, wall: int) -> list[Vector]:
        ends = self.mesh.origin[2 * wall : 2 * wall + 2].tolist()
        return [_weights(self.mesh.vertex(vertex)) for vertex in ends]

    def vertex_lists(self, cells: Array) -> tuple[Array, Array]:
        rings, starts = self.mesh.face_rings(cells)
        return self.mesh.origin[rings], starts

    def vertices(self, numbers: Array) -> Array:
        return np.stack(_weights(self.mesh.vertices(numbers).T), axis=1)

    @cached_property
    def points(self) -> Array:
        xy = self.mesh.points
        return frozen(np.column_stack([xy, 1 - xy[:, 0] - xy[:, 1]]).clip(0, 1))

    def validate(self) -> None:
        validity.check(self.mesh)


def _weights(point: Sequence[int] | Array) -> Vector:
    x, y, w = point
    return x, y, w - x - y


def _frame(scales: Vector, domain: Polytope) -> Frame:
    """The lines keep their small integers: the scales go into the map to the plane."""
    a, b, c = (math.lcm(*scales) // scale for scale in scales)
    ring = [exact.reduced([x * s for x, s in zip(corner, scales)]) for corner in domain.outline()]
    return Frame(ring, [(a, 0, 0), (0, b, 0), (a, b, c)])
