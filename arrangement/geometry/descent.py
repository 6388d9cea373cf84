"""A polytope's volume and centroid, by descent through its faces.

Each face is the union of pyramids from one vertex, its apex, over the facets without it. A simplex
of the resulting triangulation is a chain of planes. Its volume is the product of each plane's value
at the apex before it, over the determinant of all of them. The sum below a face depends only on the
set of planes that led to it, so there is one term for each face rather than for each simplex. The
idea is that of Bruns and Ichim, Polytope volume by descent in the face lattice.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from typing import Any

from arrangement.geometry.bit_sets import maximal_sets, set_bits
from arrangement.geometry.linear_algebra import volume
from arrangement.support import exact
from arrangement.support.exact import Vector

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
