"""The arrays in which the compiled loops work and report, and how exact integers get into them.

A vertex or a plane is one row of floats. With m coordinates it holds

    m high floats | m low floats | a bound on their error | m residues for each prime

A vertex sums to 1, and its error is in the 1-norm. A plane's largest coefficient is at most 1, and
its error is in the maximum norm. Residues are of the small integers that the scales multiply.

A half-space is known by its *code*: 2 * plane, plus 1 for the plane's positive side. The domain's
planes and vertices come first in every array, and the first of its planes are the simplex's sides.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry.error_bounds import DOUBLE_ERROR, ZERO_GAP
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector

BITS = 63
"""The most planes through a polytope's vertices. Each takes a bit of a mask."""

PRIME_BITS = 49
MOST_PRIMES = 48

FIRST_ROOM, MOST_ROOM = 1 << 10, 1 << 19
"""A workspace's *room* is the most vertices that one polytope in it can have."""

DONE, UNSURE, FULL, WAITS, EMPTY = range(5)
"""A polytope's status: finished, left to integers, in need of more room, not yet cut, or flat."""

UNORDERED, LAST_IS_HIGHEST, ORDERED = range(3)
"""What is required of the order within a top."""

Span = tuple[int, int]
"""A start and a length."""


class Workspace(NamedTuple):
    """One thread's arrays. A polytope is a span of `member` and `tight`.

    Attributes:
        size: The number of coordinates.
        domain_bits, domain_vertices, domain_volume: The domain's number of planes, its number of
            vertices, and its share of the simplex.
        zero_gap: A value smaller than this, all of whose residues vanish, is zero.
        primes, inverses: Shape (primes,): the moduli of the residues, and 1 over each.
        planes, vertices: Shape (planes, row width) and (16 * room, row width).
        member, tight: Shape (64 * room,): a vertex's row, and the mask of the planes through it.
        bit_codes: Shape (planes + 2, BITS): at each depth, the half-space that each bit stands for.
        side, values: Shape (room,) and (room, 3 + primes): during a split, the plane's sign at each
            of the polytope's vertices, and its value there as high, low, error and residues.
        below, below_masks: Shape (room,): during a split, the vertices on the negative side, and
            their masks.
        ends, near: Shape (room,): for one vertex of a split, the other ends of its cut edges, and
            the masks of the vertices that may be its neighbours.
        matrix: Shape (BITS, size, 2): a determinant's entries, as high and low.
        closures: Shape (BITS,): for each plane, the planes that hold all its vertices in a face.
        descent, descent_sums: Shape (size + 1, 6) and (size + 1, 4 + size): the stack of faces
            while a polytope is measured. `polytopes` names the columns.
        face_members: Shape ((size + 1) * room,): those faces' vertices, as indexes into `member`.
        memo_keys, memo_sums: Shape (32 * room, 2) and (32 * room, 2 + size): a hash table of the
            faces that have been summed.
        system: Shape (size, size + 1, 3): linear equations, each entry as high, low and error.
    """

    size: int
    domain_bits: int
    domain_vertices: int
    domain_volume: float
    zero_gap: float
    primes: Array
    inverses: Array
    planes: Array
    vertices: Array
    member: Array
    tight: Array
    bit_codes: Array
    side: Array
    values: Array
    below: Array
    below_masks: Array
    ends: Array
    near: Array
    matrix: Array
    closures: Array
    descent: Array
    descent_sums: Array
    face_members: Array
    memo_keys: Array
    memo_sums: Array
    system: Array


class ChamberReport(NamedTuple):
    """What `cut_chambers` finds, a row for each polytope.

    Attributes:
        status, keys, shares: Shape (rows,): its status, its key, and its share of the domain.
        errors, on_boundary: Shape (rows,): a bound on the share's relative error, and whether it
            touches the domain's boundary.
        centers: Shape (rows, size): the mean of its vertices.
        starts, sides: Shape (rows + 1,) and (rows * BITS,): the codes of its bounding half-spaces
            are `sides[starts[row] : starts[row + 1]]`.
    """

    status: Array
    keys: Array
    shares: Array
    errors: Array
    centers: Array
    on_boundary: Array
    starts: Array
    sides: Array


def empty_report(rows: int, size: int) -> ChamberReport:
    return ChamberReport(
        status=np.empty(rows, np.int8),
        keys=np.empty(rows, np.int64),
        shares=np.empty(rows),
        errors=np.empty(rows, np.float32),
        centers=np.empty((rows, size)),
        on_boundary=np.empty(rows, bool),
        starts=np.zeros(rows + 1, np.int64),
        sides=np.empty(rows * BITS, np.int32),
    )


class LevelReport(NamedTuple):
    """What `cut_levels` finds: a row for each top, about the polytope in which it is the lowest.

    Attributes:
        status, shares, errors, centers: As in a `ChamberReport`.
        centroids, starts: Shape (rows, size) and (rows + 1,): its centroid, and its first facet.
        pairs: Shape (facets, 2): the function that is lower inside a facet, and the one beyond it.
        middles: Shape (facets, size): the mean of the facet's vertices.
    """

    status: Array
    shares: Array
    errors: Array
    centers: Array
    centroids: Array
    starts: Array
    pairs: Array
    middles: Array


def empty_level_report(rows: int, size: int, facets: int = BITS) -> LevelReport:
    """Return a report whose rows are all `UNSURE`, with room for `facets` facets in each."""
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


class Encoding:
    """Turns the integers of one problem into rows of floats.

    Args:
        largest: For each coordinate, a bound on the coefficients of the planes, before `scales`.
        rank: No more of the planes than this are independent.
        scales: Each coordinate's factor, by which the planes' integers are multiplied.
        domain: The polytope to be cut.

    Attributes:
        fits: Whether the problem needs few enough primes and bits for the compiled loops.
    """

    def __init__(self, largest: Sequence[int], rank: int, scales: Vector, domain: Polytope):
        self._scales, self.domain = scales, domain
        size = len(scales)
        self._bounds = exact.integer_array(
            [domain.planes.get(bit, (0,) * size) for bit in range(domain.next_bit)]
        )
        constraints = [exact.reduced(row) for row in exact.divided(self._bounds, scales).tolist()]
        self._constraints = exact.integer_array(constraints)
        bits = _determinant_bits([largest] * rank + [*constraints[size:]], scales)
        count = max(0, math.ceil((bits + math.log2(ZERO_GAP)) / PRIME_BITS))
        self.fits = count <= MOST_PRIMES and domain.next_bit < BITS - 4
        self._primes = _primes(count if self.fits else 0)
        self._zero_gap = 2.0 ** min(0, PRIME_BITS * count - bits)

    def planes(self, integers: Array) -> Array:
        """Encode the domain's planes, followed by the rows of `integers`."""
        scaled = exact.scaled(integers, self._scales)
        return np.concatenate(
            [
                self._rows(rows, np.abs(rows).max(axis=1, keepdims=True, initial=1), residues)
                for rows, residues in ((self._bounds, self._constraints), (scaled, integers))
            ]
        )

    def functions(self, integers: Array) -> Array:
        """Encode linear functions on one common scale, so that their differences are planes."""
        scaled = exact.scaled(integers, self._scales)
        return self._rows(scaled, exact.integer_array([np.abs(scaled).max() or 1]), integers)

    def _rows(self, top: Array, bottom: Array, unscaled: Array) -> Array:
        """Encode the fractions `top / bottom`, with the residues of `unscaled`."""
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
        corners = exact.integer_array(self.domain.vertices).astype(object)
        scaled = corners * np.array(self._scales, object)
        unscaled = exact.integer_array([exact.reduced(row) for row in scaled.tolist()])
        return self._rows(corners, corners.sum(axis=1, keepdims=True), unscaled)

    @cached_property
    def _volume(self) -> float:
        return self.domain.float_share(Fraction(1))

    def workspace(self, planes: Array, room: int) -> Workspace:
        """Allocate a workspace with these encoded planes. Untouched memory costs nothing."""
        size = len(self._scales)
        corners = self._corners
        primes = np.array(self._primes, float)
        space = Workspace(
            size=size,
            domain_bits=self.domain.next_bit,
            domain_vertices=len(corners),
            domain_volume=self._volume,
            zero_gap=self._zero_gap,
            primes=primes,
            inverses=1 / primes,
            planes=planes.copy(),
            vertices=np.empty((16 * room, corners.shape[1])),
            member=np.empty(64 * room, np.int64),
            tight=np.empty(64 * room, np.int64),
            bit_codes=np.empty((len(planes) + 2, BITS), np.int32),
            side=np.empty(room, np.int8),
            values=np.empty((room, 3 + len(primes))),
            below=np.empty(room, np.int64),
            below_masks=np.empty(room, np.int64),
            ends=np.empty(room, np.int64),
            near=np.empty(room, np.int64),
            matrix=np.empty((BITS, size, 2)),
            closures=np.empty(BITS, np.int64),
            descent=np.zeros((size + 1, 6), np.int64),
            descent_sums=np.empty((size + 1, 4 + size)),
            face_members=np.empty((size + 1) * room, np.int64),
            memo_keys=np.zeros((32 * room, 2), np.int64),
            memo_sums=np.empty((32 * room, 2 + size)),
            system=np.empty((size, size + 1, 3)),
        )
        space.vertices[: len(corners)] = corners
        space.member[: len(corners)] = range(len(corners))
        space.tight[: len(corners)] = self.domain.tight
        return space


def tiny_workspace() -> Workspace:
    """Return a workspace for an uncut tetrahedron, on which the loops warm up."""
    encoding = Encoding((1,) * 4, 1, (1,) * 4, Polytope.simplex(4))
    return encoding.workspace(encoding.planes(np.zeros((0, 4), np.int64)), 16)


class Workspaces:
    """One workspace for each thread. They all grow when one is found too small."""

    def __init__(self, encoding: Encoding, planes: Array):
        self._encoding, self._planes = encoding, planes
        self._own = threading.local()
        self._room = max(FIRST_ROOM, 4 << len(encoding.domain.vertices).bit_length())

    def for_this_thread(self) -> Workspace:
        space = getattr(self._own, "space", None)
        if space is None or len(space.side) < self._room:
            space = self._own.space = self._encoding.workspace(self._planes, self._room)
        return space

    def grow_beyond(self, space: Workspace) -> None:
        if len(space.side) >= MOST_ROOM:
            raise TooLargeError(f"One region has too many corners: the limit is {MOST_ROOM:,}.")
        self._room = max(self._room, 8 * len(space.side))


def _determinant_bits(rows: list[Sequence[int]], scales: Vector) -> float:
    """Return b such that a plane's value at a vertex is a fraction with denominator up to 2**b.

    A vertex's integers are minors of the planes through it, which Hadamard's inequality bounds.
    """
    size = len(scales)
    rows = [row for row in rows if any(row)]
    lengths = sorted((math.log2(exact.dot(row, row)) / 2 for row in rows), reverse=True)
    divisor = max((abs(x) * scale for row in rows for x, scale in zip(row, scales)), default=1)
    return sum(lengths[: size - 1]) + math.log2(4 * size * divisor) - math.log2(min(scales))


@cache
def _primes(count: int) -> list[int]:
    """Return the `count` largest primes below 2**50."""
    return list(islice(filter(_is_prime, range(2**50 - 1, 0, -2)), count))


def _is_prime(odd: int) -> bool:
    """Do the Miller-Rabin test, which these bases make exact below 3e18."""
    twos = ((odd - 1) & (1 - odd)).bit_length() - 1
    for base in (2, 3, 5, 7, 11, 13, 17, 19, 23):
        powers = [pow(base, (odd - 1) >> k, odd) for k in range(twos, 0, -1)]
        if powers[0] != 1 and odd - 1 not in powers:
            return False
    return True
