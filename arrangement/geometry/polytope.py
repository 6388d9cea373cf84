"""Exact convex polytopes of any dimension, cut by hyperplanes (the double description method).

A point is a vector of nonnegative integers, which stands for its multiple that sums to 1.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from functools import cmp_to_key
from operator import mul
from typing import Any, NamedTuple

from arrangement.geometry import linear_algebra
from arrangement.geometry.linear_algebra import volume
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked

MOST_TRIANGULATED = 4
"""In more dimensions the simplices are too many, and volumes come by descent."""


class Polytope(NamedTuple):
    vertices: list[Vector]
    tight: list[int]
    """For each vertex, one bit for each bounding hyperplane through it."""
    planes: dict[int, Sequence[int]]
    """The hyperplane of each bit, with either sign."""

    @classmethod
    def simplex(cls, size: int) -> Polytope:
        """The whole simplex. Its bounds take the lowest `size` bits."""
        units, all_bits = linear_algebra.unit_vectors(size), (1 << size) - 1
        return cls(units, [all_bits - (1 << i) for i in range(size)], dict(enumerate(units)))

    @property
    def dimension(self) -> int:
        return len(self.vertices[0]) - 1

    @property
    def next_bit(self) -> int:
        return max(self.tight).bit_length()

    def split(self, plane: Sequence[int], bit: int) -> tuple[Polytope | None, Polytope | None]:
        """The parts where `plane` is positive and negative; None for one with no volume."""
        values = [exact.dot(plane, vertex) for vertex in self.vertices]
        above = [i for i, value in enumerate(values) if value > 0]
        below = [i for i, value in enumerate(values) if value < 0]
        if not above or not below:
            return (self if above else None), (self if below else None)
        vertices, tight, flag = self.vertices, self.tight, 1 << bit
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
        """The part where no form is negative, which must have volume. They take the next bits."""
        cell = self
        for bit, form in enumerate(forms, self.next_bit):
            cell = cell.split(form, bit)[0] or cell
        return cell

    def _edges(self, ones: list[int], others: list[int]) -> Iterator[tuple[int, int]]:
        tight, needed = self.tight, self.dimension - 1
        for i in ones:
            # Up to three dimensions, or at a simple vertex, enough common bounds make an edge.
            own, is_enough = tight[i], needed <= 2 or tight[i].bit_count() == needed + 1
            for j in [j for j in others if (own & tight[j]).bit_count() >= needed]:
                common = own & tight[j]
                if is_enough or sum(common & t == common for t in tight) == 2:
                    yield i, j

    def facets(self) -> dict[int, int]:
        """For each hyperplane's bit that bounds a facet, one bit for each of its vertices."""
        members: dict[int, int] = {}
        for vertex, bounds in enumerate(self.tight):
            for bit in set_bits(bounds):
                members[bit] = members.get(bit, 0) | 1 << vertex
        largest = set(maximal_sets(set(members.values())))
        return {bit: face for bit, face in members.items() if face in largest}

    def bounds(self) -> list[Vector]:
        """The forms of its facets other than the simplex's sides, each positive inside."""
        inside, size = [sum(axis) for axis in zip(*self.vertices)], len(self.vertices[0])
        planes = (tuple(self.planes[bit]) for bit in self.facets() if bit >= size)
        return [plane if exact.dot(plane, inside) > 0 else exact.negated(plane) for plane in planes]

    def face(self, members: int) -> list[Vector]:
        return [self.vertices[i] for i in set_bits(members)]

    def simplices(self) -> Iterator[list[Vector]]:
        """A triangulation: each face is the cone from its first vertex over its other facets."""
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
        """The share of the whole simplex."""
        if self.dimension > MOST_TRIANGULATED:
            return self._descent(Fraction).volume()
        return exact.total(Fraction(*simplex_volume(s)) for s in self.simplices())

    def float_share(self, whole: Fraction) -> float:
        """The volume over `whole`, within two roundoffs of it."""
        if self.dimension > MOST_TRIANGULATED:
            return float(Fraction(self._descent(decimal_quotient).volume()) / whole)
        top, bottom = whole.as_integer_ratio()
        return math.fsum(a * bottom / (b * top) for a, b in map(simplex_volume, self.simplices()))

    def centroid(self) -> Point:
        if self.dimension > MOST_TRIANGULATED:
            return self._descent(Fraction).centroid()
        parts = list(self.simplices())
        masses = exact.normalized([Fraction(*simplex_volume(part)) for part in parts])
        centers = [vertex_mean(part) for part in parts]
        return tuple(exact.dot(masses, axis) for axis in zip(*centers))

    def float_centroid(self) -> tuple[float, ...]:
        is_flat = self.dimension <= 2
        return tuple(
            map(float, self.centroid() if is_flat else self._descent(decimal_quotient).centroid())
        )

    def _descent(self, quotient: Callable[[int, int], Any]) -> Descent:
        return Descent(self.vertices, self.tight, self.planes, quotient)

    def outline(self) -> list[Vector]:
        """The vertices, counterclockwise if this is a polygon."""
        if self.dimension != 2:
            return sorted(self.vertices, key=exact.normalized)
        apex, *rest = sorted(self.vertices)

        def clockwise(first: Vector, second: Vector) -> int:
            return linear_algebra.orientation(apex, second, first)

        return [apex, *sorted(rest, key=cmp_to_key(clockwise))]


def simplex_volume(corners: Sequence[Vector]) -> tuple[int, int]:
    """The share of the whole simplex, as a numerator and a denominator."""
    return linear_algebra.volume(corners), math.prod(map(sum, corners))


def vertex_mean(corners: Sequence[Vector]) -> Point:
    """A point strictly inside the corners' hull."""
    sums = [sum(corner) for corner in corners]
    common = math.lcm(*sums)
    factors = [common // total for total in sums]
    return exact.normalized([exact.dot(factors, axis) for axis in zip(*corners)])


def float_mean(corners: Sequence[Vector]) -> list[float]:
    """`vertex_mean`, within a few roundoffs."""
    sums = [sum(corner) for corner in corners]
    return [math.fsum(map(operator.truediv, axis, sums)) / len(corners) for axis in zip(*corners)]


_PRECISE = Context(prec=34, Emin=-(10**8), Emax=10**8)


def decimal_quotient(top: int, bottom: int) -> Decimal:
    """Every term is positive, so 34 digits leave the sums right to the last bit of a float."""
    return _PRECISE.divide(top, bottom)


class Descent:
    """Sums in the numbers that `quotient` makes of two integers."""

    def __init__(
        self,
        vertices: list[Vector],
        tight: list[int],
        planes: dict[int, Sequence[int]],
        quotient: Callable[[int, int], Any],
    ):
        order = sorted(range(len(vertices)), key=tight.__getitem__)  # so apexes share most faces
        self._vertices = [vertices[i] for i in order]
        self._planes, self._quotient, self._size = planes, quotient, len(vertices[0])
        self._members: dict[int, int] = {}
        for place, i in enumerate(order):
            for bit in set_bits(tight[i]):
                self._members[bit] = self._members.get(bit, 0) | 1 << place

    def volume(self) -> Any:
        """The share of the whole simplex."""
        return self._sums(0)[0]

    def centroid(self) -> tuple[Any, ...]:
        volume, *moments = self._sums(self._size)
        return tuple(Fraction(moment) / Fraction(volume) / self._size for moment in moments)

    def _sums(self, moments: int) -> list[Any]:
        """The volume, and so many coordinates of the sum of volume times the corners' sum."""
        known: dict[int, list[Any]] = {}

        def below(face: int, chosen: int) -> list[Any]:
            place = face.bit_length() - 1
            apex, terms = self._vertices[place], []
            whole = sum(apex)
            if face == 1 << place:
                terms.append([self._quotient(1, self._determinant(chosen))] + [0] * moments)
            sides = {face & members: bit for bit, members in self._members.items()}
            for side in maximal_sets(sides.keys() - {face, 0}):
                if not side >> place:
                    bit = sides[side]
                    if (key := chosen | 1 << bit) not in known:
                        known[key] = below(side, key)
                    height = self._quotient(abs(exact.dot(self._planes[bit], apex)), whole)
                    terms.append([height * part for part in known[key]])
            volume, *lower = map(sum, zip(*terms))
            return [volume, *(m + volume * self._quotient(x, whole) for m, x in zip(lower, apex))]

        with localcontext(_PRECISE):
            return below((1 << len(self._vertices)) - 1, 0)

    def _determinant(self, chosen: int) -> int:
        """Of a row of ones and these planes. A side of the simplex strikes out its column."""
        columns = [j for j in range(self._size) if not chosen >> j & 1]
        rows = [self._planes[bit] for bit in set_bits(chosen) if bit >= self._size]
        return volume([[1] * len(columns), *([row[j] for j in columns] for row in rows)])


def set_bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def maximal_sets(sets: set[int]) -> list[int]:
    kept: list[int] = []
    for candidate in sorted(sets, key=int.bit_count, reverse=True):
        for larger in kept:
            if candidate & larger == candidate:
                break
        else:
            kept.append(candidate)
    return kept


def least_trusted_share(cells: int) -> float:
    """Cancellation leaves smaller shares few digits, and few of this many cells are smaller."""
    return max(1e-15, 1e-3 / cells**2)


def remeasure(shares: Array, cells: Array, from_integers: Callable[[Array], Array]) -> None:
    """Work out the shares of these cells again, in place."""
    blocks = spans(len(cells), 1 << 12)
    for block in tracked(blocks, "Measuring small regions", len(blocks)):
        shares[cells[block]] = from_integers(cells[block])


def combined(parts: list[tuple[Fraction, Point]]) -> tuple[Fraction, Point]:
    """The mass and centroid of parts that each have a mass, of either sign, and a centroid."""
    masses, centroids = zip(*parts)
    whole = exact.total(masses)
    return whole, tuple(exact.total(map(mul, masses, axis)) / whole for axis in zip(*centroids))
