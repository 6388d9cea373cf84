"""Vertices, half-edges and faces: thin handles on a mesh, made on demand."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from arrangement.geometry.planar.faces import OUTER
from arrangement.geometry.planar.frame import plane_point
from arrangement.geometry.planar.mesh import Mesh
from arrangement.support import exact
from arrangement.support.exact import Point, Vector


@dataclass(frozen=True)
class _Handle:
    _mesh: Mesh = field(repr=False)
    id: int


class Vertex(_Handle):
    """A point where lines or sides meet."""

    @property
    def point(self) -> Point:
        """The exact (x, y)."""
        return plane_point(self._mesh.vertex(self.id))

    @property
    def half_edges(self) -> tuple[HalfEdge, ...]:
        """The half-edges that leave this vertex, counterclockwise."""
        return tuple(HalfEdge(self._mesh, half) for half in self._mesh.vertex_ring(self.id))


class HalfEdge(_Handle):
    """One direction of an edge. Its face lies on its left."""

    @property
    def twin(self) -> HalfEdge:
        """The same edge in the other direction."""
        return HalfEdge(self._mesh, self.id ^ 1)

    @property
    def next(self) -> HalfEdge:
        """The half-edge that follows this one round its face."""
        return HalfEdge(self._mesh, self._mesh.next.item(self.id))

    @property
    def previous(self) -> HalfEdge:
        """The half-edge that this one follows."""
        around = self.origin.half_edges
        return around[(around.index(self) + 1) % len(around)].twin

    @property
    def origin(self) -> Vertex:
        """The vertex that it leaves."""
        return Vertex(self._mesh, self._mesh.origin.item(self.id))

    @property
    def target(self) -> Vertex:
        """The vertex at which it ends."""
        return self.twin.origin

    @property
    def face(self) -> Face:
        """The face on its left."""
        return Face(self._mesh, self._mesh.face.item(self.id))

    @property
    def line(self) -> Vector:
        """The smallest integers (a, b, c) with a x + b y + c zero here and positive on the left."""
        line = self._mesh.frame.plane_line(self._mesh.lines[self._mesh.line_of(self.id)])
        return exact.negated(line) if self.id & 1 else line


class Face(_Handle):
    """A convex face, or the outer face, whose id is -1."""

    @property
    def is_outer(self) -> bool:
        """Whether this is what lies outside the polygon."""
        return self.id == OUTER

    @property
    def half_edges(self) -> tuple[HalfEdge, ...]:
        """The half-edges round this face: counterclockwise, except for the outer face."""
        return tuple(HalfEdge(self._mesh, half) for half in self._mesh.face_ring(self.id))

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The corners, in the order of `half_edges`."""
        return tuple(half.origin for half in self.half_edges)

    @property
    def area(self) -> Fraction:
        """The exact area. The outer face has minus the polygon's."""
        return self._mesh.share(self.id) * self._mesh.frame.area
