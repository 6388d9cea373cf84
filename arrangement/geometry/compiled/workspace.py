"""The arrays in which one thread cuts polytopes.

A vertex or a plane is one row of floats. With m coordinates it holds

    m high floats | m low floats | a bound on their error | m residues for each prime

A vertex sums to 1, and its error is in the 1-norm. A plane's largest coefficient is at most 1, and
its error is in the maximum norm. Residues are of the small integers that the scales multiply.

A polytope is a span of `member` and `tight`: its vertices' rows, and for each a mask of the planes
through it. A row of `slots` says which plane each bit stands for, by a *code*: 2 * plane, plus 1 on
its positive side. The domain comes first in all of them, and its lowest bits are the simplex's
sides.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ZERO_GAP
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.progress import waiting

BITS = 63

DONE, UNSURE, FULL, WAITS = range(4)
"""How the work on a polytope ends. It is FULL if it needs a larger workspace."""

Span = tuple[int, int]
"""A polytope: where it starts in `member` and `tight`, and its number of vertices."""


class Workspace(NamedTuple):
    size: int
    """The number of coordinates."""
    domain_bits: int
    domain_vertices: int
    domain_volume: float
    zero_gap: float
    """A value smaller than this, all of whose residues vanish, is zero."""
    primes: Array
    inverses: Array
    planes: Array
    vertices: Array
    member: Array
    tight: Array
    slots: Array
    side: Array
    """For each vertex of the polytope at hand, its side of the plane at hand."""
    values: Array
    """And the plane's value there: high, low, error, and residues."""
    below: Array
    matrix: Array
    closures: Array
    levels: Array
    level_sums: Array
    face_members: Array
    memo_keys: Array
    memo_sums: Array
    """The last six serve `volumes`."""


class Report(NamedTuple):
    """What the loops find, a polytope a row."""

    status: Array
    keys: Array
    shares: Array
    errors: Array
    centers: Array
    on_boundary: Array
    starts: Array
    sides: Array
    """The codes of the planes that bound each polytope, end to end from `starts`."""


def empty_report(rows: int, size: int) -> Report:
    return Report(
        status=np.empty(rows, np.int8),
        keys=np.empty(rows, np.int64),
        shares=np.empty(rows),
        errors=np.empty(rows, np.float32),
        centers=np.empty((rows, size)),
        on_boundary=np.empty(rows, bool),
        starts=np.zeros(rows + 1, np.int64),
        sides=np.empty(rows * BITS, np.int32),
    )


class LevelScratch(NamedTuple):
    values: Array
    outside: Array
    """For each function, 0 if it is outside the top at hand, and otherwise infinity."""
    rivals: Array
    checked: Array
    pairs: Array
    """The lower and the higher function of each bit's plane."""


class LevelReport(NamedTuple):
    """A polytope a row. Its facets lie end to end from `starts`, in `pairs` and `middles`."""

    status: Array
    shares: Array
    errors: Array
    centers: Array
    centroids: Array
    starts: Array
    pairs: Array
    """The function that is lower inside the facet, and the one that is lower beyond it."""
    middles: Array


def empty_level_report(rows: int, size: int, facets: int = BITS) -> LevelReport:
    return LevelReport(
        status=np.full(rows, UNSURE, np.int8),
        shares=np.empty(rows),
        errors=np.empty(rows, np.float32),
        centers=np.empty((rows, size)),
        centroids=np.empty((rows, size)),
        starts=np.zeros(rows + 1, np.int64),
        pairs=np.empty((rows * facets, 2), np.int32),
        middles=np.empty((rows * facets, size)),
    )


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


FIRST_ROOM, MOST_ROOM = 1 << 10, 1 << 19
"""In vertices of one polytope."""


class Workspaces:
    """One workspace for each thread. They all grow when one is found too small."""

    def __init__(self, encoding: Encoding, planes: Array, domain: Polytope):
        self._encoding, self._planes, self._own = encoding, planes, threading.local()
        self._room = max(FIRST_ROOM, 4 << len(domain.vertices).bit_length())

    def mine(self) -> Workspace:
        space = getattr(self._own, "space", None)
        if space is None or len(space.side) < self._room:
            space = self._own.space = self._encoding.workspace(self._planes.copy(), self._room)
        return space

    def outgrow(self, space: Workspace) -> None:
        if len(space.side) >= MOST_ROOM:
            raise TooLargeError(f"One region has too many corners: the limit is {MOST_ROOM:,}.")
        self._room = max(self._room, 8 * len(space.side))


def prepared(loop: Any, *arguments: Any) -> Any:
    """Call a compiled loop. The first call ever compiles it, which a terminal is told."""
    if loop.signatures:
        return loop(*arguments)
    with waiting("Compiling, once only"):
        return loop(*arguments)
