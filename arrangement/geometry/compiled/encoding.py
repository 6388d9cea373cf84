"""How the exact integers of one problem get into a workspace."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import islice

import numpy as np

from arrangement.geometry.compiled.workspace import BITS, Workspace
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ZERO_GAP
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector

PRIME_BITS = 49
MOST_PRIMES = 48


class Encoding:
    """Turns integers into the rows of floats that `workspace` describes.

    Args:
        largest: For each coordinate, a bound on the coefficients of the planes, before `scales`.
        rank: No more of the planes than this are independent.

    Attributes:
        fits: Whether the compiled loops can take this problem at all.
    """

    def __init__(self, largest: Sequence[int], rank: int, scales: Vector, domain: Polytope):
        self._scales, self._domain, self._size = scales, domain, len(scales)
        self._bounds = exact.integer_array(
            [domain.planes.get(bit, (0,) * self._size) for bit in range(domain.next_bit)]
        )
        constraints = [exact.reduced(row) for row in exact.divided(self._bounds, scales).tolist()]
        self._constraints = exact.integer_array(constraints)
        bits = _determinant_bits([largest] * rank + [*constraints[self._size :]], scales)
        count = max(0, math.ceil((bits + math.log2(ZERO_GAP)) / PRIME_BITS))
        self.fits = count <= MOST_PRIMES and domain.next_bit < BITS - 4
        self._primes = _primes(count if self.fits else 0)
        self._zero_gap = 2.0 ** min(0, PRIME_BITS * count - bits)

    def planes(self, integers: Array) -> Array:
        """The domain's planes, and then these."""
        scaled = exact.scaled(integers, self._scales)
        return np.concatenate(
            [
                self._rows(rows, np.abs(rows).max(axis=1, keepdims=True, initial=1), residues)
                for rows, residues in ((self._bounds, self._constraints), (scaled, integers))
            ]
        )

    def functions(self, integers: Array) -> Array:
        """Rows on one common scale, whose differences are planes."""
        scaled = exact.scaled(integers, self._scales)
        return self._rows(scaled, exact.integer_array([np.abs(scaled).max() or 1]), integers)

    def _rows(self, top: Array, bottom: Array, unscaled: Array) -> Array:
        high = exact.quotients(top, bottom)
        mantissa, exponent = np.frexp(high)
        shift = (53 - exponent).astype(object)
        whole = np.ldexp(mantissa, 53).astype(np.int64).astype(object)
        top, bottom = top.astype(object), bottom.astype(object)
        low = exact.quotients((top << shift) - whole * bottom, bottom << shift)
        residues = [(unscaled % prime).astype(float) for prime in self._primes]
        return np.column_stack([high, low, np.full(len(high), DOUBLE_ERROR), *residues])

    @cached_property
    def _corners(self) -> Array:
        corners = exact.integer_array(self._domain.vertices).astype(object)
        scaled = corners * np.array(self._scales, object)
        unscaled = exact.integer_array([exact.reduced(row) for row in scaled.tolist()])
        return self._rows(corners, corners.sum(axis=1, keepdims=True), unscaled)

    @cached_property
    def _volume(self) -> float:
        return self._domain.float_share(Fraction(1))

    def workspace(self, planes: Array, room: int) -> Workspace:
        """A workspace for polytopes of up to `room` vertices. Untouched memory costs nothing."""
        size, corners = self._size, self._corners
        primes = np.array(self._primes, float)
        space = Workspace(
            size=size,
            domain_bits=self._domain.next_bit,
            domain_vertices=len(corners),
            domain_volume=self._volume,
            zero_gap=self._zero_gap,
            primes=primes,
            inverses=1 / primes,
            planes=planes,
            vertices=np.empty((16 * room, corners.shape[1])),
            member=np.empty(64 * room, np.int64),
            tight=np.empty(64 * room, np.int64),
            slots=np.empty((len(planes) + 2, BITS), np.int32),
            side=np.empty(room, np.int8),
            values=np.empty((room, 3 + len(primes))),
            below=np.empty(room, np.int64),
            matrix=np.empty((BITS, size, 2)),
            closures=np.empty(BITS, np.int64),
            levels=np.zeros((size + 1, 6), np.int64),
            level_sums=np.empty((size + 1, 2 + size)),
            face_members=np.empty((size + 1) * room, np.int64),
            memo_keys=np.zeros((32 * room, 2), np.int64),
            memo_sums=np.empty((32 * room, 1 + size)),
        )
        space.vertices[: len(corners)] = corners
        space.member[: len(corners)] = range(len(corners))
        space.tight[: len(corners)] = self._domain.tight
        return space


def _determinant_bits(rows: list[Sequence[int]], scales: Vector) -> float:
    """Bounds the bits of the whole number that a plane's value at a vertex is, over that value.

    A vertex's integers are minors of the planes through it, which Hadamard's inequality bounds.
    """
    size, rows = len(scales), [row for row in rows if any(row)]
    lengths = sorted((math.log2(exact.dot(row, row)) / 2 for row in rows), reverse=True)
    divisor = max((abs(x) * scale for row in rows for x, scale in zip(row, scales)), default=1)
    return sum(lengths[: size - 1]) + math.log2(4 * size * divisor) - math.log2(min(scales))


@cache
def _primes(count: int) -> list[int]:
    """The largest primes below 2**50."""
    return list(islice(filter(_is_prime, range(2**50 - 1, 0, -2)), count))


def _is_prime(odd: int) -> bool:
    """Miller and Rabin's test, which these bases make exact below 3e18."""
    twos = ((odd - 1) & (1 - odd)).bit_length() - 1
    for base in (2, 3, 5, 7, 11, 13, 17, 19, 23):
        powers = [pow(base, (odd - 1) >> k, odd) for k in range(twos, 0, -1)]
        if powers[0] != 1 and odd - 1 not in powers:
            return False
    return True
