"""The public doubly connected edge list of any rational lines in a convex polygon.

Its vertices, half-edges and faces are thin handles on a `Mesh`, made on demand.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from arrangement.errors import InputError, quoted
from arrangement.geometry.limits import region_limit
from arrangement.geometry.linear_algebra import cross, orientation, unit_vectors
from arrangement.geometry.planar.coordinates import Basis, plane_point, polygon_area
from arrangement.geometry.planar.faces import OUTER
from arrangement.geometry.planar.mesh import Mesh
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.facade import Facade
from arrangement.support.indexing import Lazy
from arrangement.support.words import counted

if TYPE_CHECKING:
    import networkx as nx


class DCEL(Facade[Mesh]):
    """An exact planar subdivision. Get one from `arrange`, or as a decomposition's `dcel`."""

    @property
    def vertices(self) -> Sequence[Vertex]:
        """The points where lines or sides meet, by id."""
        return Lazy(len(self._internal.links.vertex_edge), lambda i: Vertex(self._internal, i))

    @property
    def half_edges(self) -> Sequence[HalfEdge]:
        """The half-edges, by id. The twin of half-edge `h` is `h ^ 1`."""
        return Lazy(len(self._internal.face), lambda i: HalfEdge(self._internal, i))

    @property
    def faces(self) -> Sequence[Face]:
        """The bounded faces. In a decomposition, a face's id is its region's."""
        return Lazy(len(self._internal.shares), lambda i: Face(self._internal, i))

    @property
    def outer_face(self) -> Face:
        """What lies outside the polygon. Its id is -1."""
        return Face(self._internal, OUTER)

    @property
    def points(self) -> Array:
        """Every vertex as a row of floats (x, y)."""
        return self._internal.points

    def locate(self, point: Iterable[Any]) -> Vertex | HalfEdge | Face:
        """Find what lies at a point.

        Args:
            point: The exact (x, y).

        Returns:
            The vertex at the point, or else a half-edge through it, or else its face.

        Raises:
            InputError: If the point is not two numbers.

        Examples:
            >>> import arrangement as ar
            >>> dcel = ar.arrange([(1, -1, 0), (1, 1, -2)], [(0, 0), (2, 0), (2, 2), (0, 2)])
            >>> len(dcel.locate((1, 1)).half_edges), dcel.locate((5, 5)).is_outer
            (4, True)
        """
        face, holding = self._internal.locate(*_parse_numbers(point, 2, "A point (x, y)"))
        if not holding:
            return Face(self._internal, face)
        first, last = HalfEdge(self._internal, holding[0]), HalfEdge(self._internal, holding[-1])
        if first == last:
            return first
        return last.origin if first.next == last else first.origin

    def validate(self) -> None:
        """Check every invariant exactly. Together they prove that the faces tile the polygon.

        Raises:
            InvalidArrangementError: If one fails. It names the first.

        Examples:
            >>> import arrangement as ar
            >>> dcel = ar.arrange([(1, -1, 0), (1, 1, -2)], [(0, 0), (2, 0), (2, 2), (0, 2)])
            >>> dcel.validate()
        """
        self._internal.validate()

    @cached_property
    def graph(self) -> nx.PlanarEmbedding:
        """The DCEL as a frozen networkx graph on the vertices' ids.

        A node has its exact `point`. A half-edge has its `id`, the id of its `face` and its `line`.

        `face` is the face on the half-edge's left, whereas networkx's `traverse_face(u, v)` walks
        the one on its right. To walk the `face` of (u, v), call `traverse_face(v, u)`.
        """
        from arrangement.support.frozen_graphs import planar_embedding  # it imports networkx

        mesh = self._internal
        return planar_embedding(
            len(mesh.links.vertex_edge),
            partial(_vertex_data, mesh),
            partial(_neighbors, mesh, 0),
            partial(_neighbors, mesh, 1),
            partial(_half_edge_data, mesh),
        )

    def __repr__(self) -> str:
        return (
            f"<DCEL: {len(self.vertices):,} vertices, {len(self.half_edges) // 2:,} edges, "
            f"{counted(len(self.faces), 'bounded face')}>"
        )


def arrange(
    lines: Iterable[Any], polygon: Iterable[Any], *, max_regions: int | None = None
) -> DCEL:
    """Build the exact arrangement of lines in a convex polygon.

    Args:
        lines: Each is (a, b, c), for a x + b y + c = 0, or two points on it.
        polygon: The corners (x, y), in either direction. Corners on a straight side are dropped.
        max_regions: The estimated size past which the work is refused.

    Returns:
        Its vertices, half-edges and faces.

    Raises:
        InputError: If a line has a = b = 0, or the polygon is flat or not convex.
        TooLargeError: If the work would pass the limit.

    Examples:
        >>> import arrangement as ar
        >>> ar.arrange([(1, -1, 0), (1, 1, -2)], [(0, 0), (2, 0), (2, 2), (0, 2)])
        <DCEL: 5 vertices, 8 edges, 4 bounded faces>
    """
    forms = exact.integer_array([_parse_line(line) for line in _parse_list(lines, "lines")])
    ring = _convex_ring([_parse_point(point) for point in _parse_list(polygon, "polygon")])
    return DCEL(Mesh(forms.reshape(-1, 3), Basis(ring, unit_vectors(3)), region_limit(max_regions)))


def _parse_list(values: Any, what: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {quoted(values)}.")
    return list(values)


def _parse_numbers(values: Any, count: int, what: str) -> list[Any]:
    numbers = [exact.fraction(value, what) for value in _parse_list(values, what)]
    if len(numbers) != count:
        raise InputError(f"{what} needs {count} numbers, not {len(numbers)}.")
    return numbers


def _parse_point(point: Any) -> Vector:
    return exact.direction([*_parse_numbers(point, 2, "A point (x, y)"), 1])


def _parse_line(line: Any) -> Vector:
    parts = _parse_list(line, "A line")
    if len(parts) == 2 and all(isinstance(part, Iterable) for part in parts):
        form = cross(_parse_point(parts[0]), _parse_point(parts[1]))
    else:
        form = exact.direction(_parse_numbers(parts, 3, "A line (a, b, c)"))
    if not any(form[:2]):
        raise InputError(
            f"{quoted(line)} is not a line. Give a nonzero a or b, or two different points."
        )
    return form


def _convex_ring(points: list[Vector]) -> list[Vector]:
    """Return the corners that turn, counterclockwise. Refuse a polygon that is not convex."""
    ring = [p for p, q in zip(points, points[1:] + points[:1]) if p != q]
    if not any(orientation(ring[0], ring[1], corner) for corner in ring[2:]):
        raise InputError("The polygon has no area. Give three or more corners, not all in line.")
    if polygon_area(ring) < 0:
        ring.reverse()
    sides = list(zip(ring, ring[1:] + ring[:1]))
    if len(set(ring)) < len(ring) or any(orientation(*side, p) < 0 for side in sides for p in ring):
        raise InputError("The polygon is not convex. List its corners in order around it.")
    return [side[0] for k, side in enumerate(sides) if orientation(ring[k - 1], *side)]


@dataclass(frozen=True)
class _Handle:
    _mesh: Mesh = field(repr=False)
    id: int


class Vertex(_Handle):
    """A point where lines or sides meet. Its `id` is its index in `DCEL.vertices`."""

    @property
    def point(self) -> Point:
        """The exact (x, y)."""
        return plane_point(self._mesh.vertex(self.id))

    @property
    def half_edges(self) -> tuple[HalfEdge, ...]:
        """The half-edges that leave this vertex, counterclockwise."""
        return tuple(HalfEdge(self._mesh, half) for half in self._mesh.vertex_ring(self.id))


class HalfEdge(_Handle):
    """One direction of an edge, with its face on the left. Its `id` indexes `DCEL.half_edges`."""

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
        line = self._mesh.basis.plane_line(self._mesh.lines[self._mesh.line_of(self.id)])
        return exact.negated(line) if self.id & 1 else line


class Face(_Handle):
    """A convex face, whose `id` is its index in `DCEL.faces`; or the outer face, with -1."""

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
        return self._mesh.share(self.id) * self._mesh.basis.area


def _vertex_data(mesh: Mesh, vertex: int) -> dict[str, Any]:
    return {"point": Vertex(mesh, vertex).point}


def _neighbors(mesh: Mesh, flip: int, vertex: int) -> dict[int, int]:
    """Map a vertex's neighbours to its outgoing half-edges, or to the incoming if `flip` is 1."""
    return {mesh.origin.item(half ^ 1): half ^ flip for half in mesh.vertex_ring(vertex)}


def _half_edge_data(mesh: Mesh, number: int) -> dict[str, Any]:
    around = mesh.vertex_ring(mesh.origin.item(number))  # counterclockwise
    index = around.index(number)
    return {
        "cw": mesh.origin.item(around[index - 1] ^ 1),
        "ccw": mesh.origin.item(around[(index + 1) % len(around)] ^ 1),
        "id": number,
        "face": mesh.face.item(number),
        "line": HalfEdge(mesh, number).line,
    }
