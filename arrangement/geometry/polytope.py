"""Exact convex polytopes of any dimension, cut by hyperplanes (the double description method).

A point is a vector of nonnegative integers, which stands for its multiple that sums to 1.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cmp_to_key
from typing import NamedTuple

from arrangement.geometry import linear_algebra
from arrangement.support import exact
from arrangement.support.exact import Point, Vector


class Polytope(NamedTuple):
    vertices: list[Vector]
    tight: list[int]
    """For each vertex, one bit for each bounding hyperplane through it."""

    @classmethod
    def simplex(cls, size: int) -> Polytope:
        """The whole simplex. Its bounds take the lowest `size` bits."""
        return cls(
            linear_algebra.unit_vectors(size), [(1 << size) - 1 ^ 1 << i for i in range(size)]
        )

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
        positive, negative = (
            Polytope(
                [vertices[i] for i in side] + new_vertices, [tight[i] for i in side] + new_tight
            )
            for side in (above, below)
        )
        return positive, negative

    def _edges(self, ones: list[int], others: list[int]) -> Iterator[tuple[int, int]]:
        tight, needed = self.tight, self.dimension - 1
        for i in ones:
            for j in others:
                common = tight[i] & tight[j]
                # Up to three dimensions, enough common bounds leave room for no third vertex.
                if common.bit_count() >= needed and (
                    needed <= 2 or sum(common & t == common for t in tight) == 2
                ):
                    yield i, j

    def facets(self) -> dict[int, int]:
        """For each hyperplane's bit that bounds a facet, one bit for each of its vertices."""
        members: dict[int, int] = {}
        for vertex, bounds in enumerate(self.tight):
            for bit in set_bits(bounds):
                members[bit] = members.get(bit, 0) | 1 << vertex
        largest = set(_maximal(set(members.values())))
        return {bit: face for bit, face in members.items() if face in largest}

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
            for side in _maximal({face & facet for facet in facets} - {face}):
                if not side & apex:
                    yield from (cone | apex for cone in cones(side, dimension - 1))

        return map(self.face, cones((1 << len(self.vertices)) - 1, self.dimension))

    def volume(self) -> Fraction:
        """The share of the whole simplex."""
        return exact.total(Fraction(*simplex_volume(s)) for s in self.simplices())

    def centroid(self) -> Point:
        parts = list(self.simplices())
        masses = exact.normalized([Fraction(*simplex_volume(part)) for part in parts])
        centers = [vertex_mean(part) for part in parts]
        return tuple(exact.dot(masses, axis) for axis in zip(*centers))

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


def set_bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _maximal(sets: set[int]) -> list[int]:
    kept: list[int] = []
    for candidate in sorted(sets, key=int.bit_count, reverse=True):
        for larger in kept:
            if candidate & larger == candidate:
                break
        else:
            kept.append(candidate)
    return kept
