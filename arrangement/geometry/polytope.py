"""Exact convex polytopes of any dimension: cutting them by hyperplanes, and measuring them.

A point is a vector of nonnegative integers, which stands for its multiple that sums to 1. A set of
vertices or of planes is a *mask*: an integer with a bit for each member.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Context, localcontext
from fractions import Fraction
from functools import cache, cmp_to_key
from operator import mul, truediv
from typing import Any, NamedTuple

from arrangement.geometry.linear_algebra import absolute_determinant, orientation, unit_vectors
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked

MOST_TRIANGULATED = 4
"""In more dimensions the simplices are too many, and volumes come by descent."""


class Polytope(NamedTuple):
    """A polytope in the double description: by both its vertices and its bounding planes.

    Attributes:
        tight: For each vertex, the mask of the planes through it.
        planes: The plane for which each bit stands, with either sign.
    """

    vertices: list[Vector]
    tight: list[int]
    planes: dict[int, Sequence[int]]

    @classmethod
    def simplex(cls, size: int) -> Polytope:
        """Return the whole simplex. Its sides take the lowest `size` bits."""
        units = unit_vectors(size)
        all_bits = (1 << size) - 1
        return cls(units, [all_bits - (1 << i) for i in range(size)], dict(enumerate(units)))

    @property
    def dimension(self) -> int:
        return len(self.vertices[0]) - 1

    @property
    def next_bit(self) -> int:
        return max(self.tight).bit_length()

    def split(self, plane: Sequence[int], bit: int) -> tuple[Polytope | None, Polytope | None]:
        """Cut by `plane`, numbered `bit`. Return the positive and negative parts; None if empty."""
        values = [exact.dot(plane, vertex) for vertex in self.vertices]
        above = [i for i, value in enumerate(values) if value > 0]
        below = [i for i, value in enumerate(values) if value < 0]
        if not above or not below:
            return (self if above else None), (self if below else None)
        vertices, tight = self.vertices, self.tight
        flag = 1 << bit
        section = [(v, t | flag) for v, t, value in zip(vertices, tight, values) if not value]
        for i, j in self._edges(above, below):
            point = [values[i] * b - values[j] * a for a, b in zip(vertices[i], vertices[j])]
            section.append((exact.reduced(point), tight[i] & tight[j] | flag))
        new_vertices, new_tight = map(list, zip(*section))
        planes = {**self.planes, bit: plane}
        positive, negative = (
            Polytope(
                [vertices[i] for i in side] + new_vertices,
                [tight[i] for i in side] + new_tight,
                planes,
            )
            for side in (above, below)
        )
        return positive, negative

    def within(self, forms: Iterable[Sequence[int]]) -> Polytope:
        """Return the part where no form is negative, which the caller knows to have volume.

        The forms are numbered from `next_bit`, in order.
        """
        cell = self
        for bit, form in enumerate(forms, self.next_bit):
            cell = cell.split(form, bit)[0] or cell
        return cell

    def _edges(self, ones: list[int], others: list[int]) -> Iterator[tuple[int, int]]:
        """Yield the edges from a vertex in `ones` to a vertex in `others`."""
        tight = self.tight
        needed = self.dimension - 1
        for i in ones:
            # Up to three dimensions, or at a simple vertex, enough common bounds make an edge.
            own = tight[i]
            is_enough = needed <= 2 or own.bit_count() == needed + 1
            for j in [j for j in others if (own & tight[j]).bit_count() >= needed]:
                common = own & tight[j]
                if is_enough or sum(common & t == common for t in tight) == 2:
                    yield i, j

    def facets(self) -> dict[int, int]:
        """Map the bit of each plane that carries a facet to the mask of the facet's vertices."""
        members = _vertices_by_plane(self.tight)
        largest = set(maximal_sets(set(members.values())))
        return {bit: face for bit, face in members.items() if face in largest}

    def bounds(self) -> list[Vector]:
        """Return the forms of the facets other than the simplex's sides, each positive inside."""
        inside = [sum(axis) for axis in zip(*self.vertices)]
        planes = (tuple(self.planes[bit]) for bit in self.facets() if bit >= len(inside))
        return [plane if exact.dot(plane, inside) > 0 else exact.negated(plane) for plane in planes]

    def face(self, members: int) -> list[Vector]:
        """Return the vertices in the mask `members`."""
        return [self.vertices[i] for i in set_bits(members)]

    def simplices(self) -> Iterator[list[Vector]]:
        """Triangulate: each face is the cone from its first vertex over its other facets."""
        facets = list(self.facets().values())

        def cones(face: int, dimension: int) -> Iterator[int]:
            if face.bit_count() == dimension + 1:
                yield face
                return
            apex = face & -face
            for side in maximal_sets({face & facet for facet in facets} - {face}):
                if not side & apex:
                    yield from (cone | apex for cone in cones(side, dimension - 1))

        return map(self.face, cones((1 << len(self.vertices)) - 1, self.dimension))

    def volume(self) -> Fraction:
        """Return the exact share of the whole simplex."""
        if self.dimension > MOST_TRIANGULATED:
            return Descent(self, Fraction).volume()
        return exact.total(Fraction(*simplex_volume(s)) for s in self.simplices())

    def float_share(self, whole: Fraction) -> float:
        """Return `volume() / whole` as a float, within two roundoffs."""
        if self.dimension > MOST_TRIANGULATED:
            return float(Fraction(Descent(self, _PRECISE.divide).volume()) / whole)
        top, bottom = whole.as_integer_ratio()
        return math.fsum(a * bottom / (b * top) for a, b in map(simplex_volume, self.simplices()))

    def centroid(self) -> Point:
        if self.dimension > MOST_TRIANGULATED:
            return Descent(self, Fraction).centroid()
        parts = list(self.simplices())
        masses = exact.normalized([Fraction(*simplex_volume(part)) for part in parts])
        centers = [vertex_mean(part) for part in parts]
        return tuple(exact.dot(masses, axis) for axis in zip(*centers))

    def float_centroid(self) -> tuple[float, ...]:
        centroid = self.centroid if self.dimension <= 2 else Descent(self, _PRECISE.divide).centroid
        return tuple(map(float, centroid()))

    def outline(self) -> list[Vector]:
        """Return the vertices in a fixed order, which is counterclockwise for a polygon."""
        if self.dimension != 2:
            return sorted(self.vertices, key=exact.normalized)
        apex, *rest = sorted(self.vertices)

        def clockwise(first: Vector, second: Vector) -> int:
            return orientation(apex, second, first)

        return [apex, *sorted(rest, key=cmp_to_key(clockwise))]


def simplex_volume(corners: Sequence[Vector]) -> tuple[int, int]:
    """Return a simplex's share of the whole one, as a numerator and a denominator."""
    return absolute_determinant(corners), math.prod(map(sum, corners))


def vertex_mean(corners: Sequence[Vector]) -> Point:
    """Return the mean of the corners, which lies strictly inside their hull."""
    sums = [sum(corner) for corner in corners]
    common = math.lcm(*sums)
    factors = [common // total for total in sums]
    return exact.normalized([exact.dot(factors, axis) for axis in zip(*corners)])


def float_mean(corners: Sequence[Vector]) -> list[float]:
    """Return `vertex_mean` in floats, within a few roundoffs."""
    sums = [sum(corner) for corner in corners]
    return [math.fsum(map(truediv, axis, sums)) / len(corners) for axis in zip(*corners)]


_PRECISE = Context(prec=34, Emin=-(10**8), Emax=10**8)
"""Every term of a descent is positive, so 34 digits leave its sums right to a float's last bit."""


class Descent:
    """A polytope's volume and centroid, by descent through its faces.

    Each face is the union of pyramids from one vertex, its apex, over the facets without it. A
    simplex of the resulting triangulation is a chain of planes. Its volume is the product of each
    plane's value at the apex before it, over the determinant of all of them. The sum below a face
    depends only on the set of planes that led to it, so there is one term for each face rather than
    for each simplex. The idea is from Bruns and Ichim, Polytope volume by descent in the face
    lattice.

    Args:
        quotient: Divides two integers, and so chooses the type of number in which sums are taken.
    """

    def __init__(self, cell: Polytope, quotient: Callable[[int, int], Any]):
        order = sorted(range(len(cell.tight)), key=cell.tight.__getitem__)  # so apexes share faces
        self._vertices = [cell.vertices[i] for i in order]
        members = _vertices_by_plane([cell.tight[i] for i in order])
        self._plane_of_face = {face: bit for bit, face in members.items()}
        self._planes = cell.planes
        self._size = cell.dimension + 1
        self._quotient = quotient

    def volume(self) -> Any:
        return self._sums(0)[0]

    def centroid(self) -> tuple[Any, ...]:
        volume, *moments = self._sums(self._size)
        return tuple(Fraction(moment) / Fraction(volume) / self._size for moment in moments)

    def _sums(self, moments: int) -> list[Any]:
        """Return the volume, followed by `moments` coordinates of a moment.

        The moment is the sum, over the simplices, of the volume times the sum of the corners.
        """
        known: dict[int, list[Any]] = {}

        @cache
        def height(bit: int, vertex: int) -> Any:
            apex = self._vertices[vertex]
            return self._quotient(abs(exact.dot(self._planes[bit], apex)), sum(apex))

        def below(face: int, chosen: int, parent: dict[int, int]) -> list[Any]:
            """Return a face's sums. `parent` maps each facet of its parent face to its plane."""
            last = face.bit_length() - 1
            terms = []
            if face == 1 << last:
                terms.append([self._quotient(1, self._determinant(chosen))] + [0] * moments)
            sides = {face & members: bit for members, bit in parent.items()}
            facets = {side: sides[side] for side in maximal_sets(sides.keys() - {face, 0})}
            for side, bit in facets.items():
                if not side >> last:
                    if (key := chosen | 1 << bit) not in known:
                        known[key] = below(side, key, facets)
                    terms.append([height(bit, last) * part for part in known[key]])
            volume, *lower = map(sum, zip(*terms))
            apex = self._vertices[last]
            whole = sum(apex)
            return [volume, *(m + volume * self._quotient(x, whole) for m, x in zip(lower, apex))]

        with localcontext(_PRECISE):
            return below((1 << len(self._vertices)) - 1, 0, self._plane_of_face)

    def _determinant(self, chosen: int) -> int:
        """Return the absolute determinant of a row of ones and the planes in the mask `chosen`."""
        columns = [j for j in range(self._size) if not chosen >> j & 1]  # a side removes its column
        rows = [self._planes[bit] for bit in set_bits(chosen) if bit >= self._size]
        minor = [[row[j] for j in columns] for row in rows]
        return absolute_determinant([[1] * len(columns), *minor])


def _vertices_by_plane(tight: list[int]) -> dict[int, int]:
    members: dict[int, int] = {}
    for vertex, bounds in enumerate(tight):
        for bit in set_bits(bounds):
            members[bit] = members.get(bit, 0) | 1 << vertex
    return members


def set_bits(mask: int) -> Iterator[int]:
    """Yield the indexes of the bits that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def maximal_sets(sets: set[int]) -> list[int]:
    """Return the masks that no other one contains."""
    kept: list[int] = []
    for candidate in sorted(sets, key=int.bit_count, reverse=True):
        for larger in kept:
            if candidate & larger == candidate:
                break
        else:
            kept.append(candidate)
    return kept


def least_trusted_share(cells: int) -> float:
    """Return the share below which a float is too inaccurate, and is measured from integers.

    It falls with the number of `cells`, so that few of them need to be measured again.
    """
    return max(1e-15, 1e-3 / cells**2)


def remeasure(shares: Array, cells: Array, from_integers: Callable[[Array], Array]) -> None:
    """Replace the float `shares` of these cells by what `from_integers` gives for them."""
    blocks = spans(len(cells), 1 << 12)
    for block in tracked(blocks, "Measuring small regions", len(blocks)):
        shares[cells[block]] = from_integers(cells[block])


def combined_centroid(parts: Sequence[tuple[Fraction, Point]]) -> tuple[Fraction, Point]:
    """Return the total mass and the centroid of (mass, centroid) parts. A mass may be negative."""
    masses, centroids = zip(*parts)
    whole = exact.total(masses)
    return whole, tuple(exact.total(map(mul, masses, axis)) / whole for axis in zip(*centroids))
