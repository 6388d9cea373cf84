"""Sort the crossings along each chord, exactly.

Each chord has two *probes*. Another line has the values s and t at them, and the key of its
crossing follows from the ratio s / t. The key is packed into one int64 above the other chord's
number, so a plain sort, which is much faster than an argsort, orders the crossings. For small
integers the keys are exact. Otherwise `KEY_ERROR` bounds their error, and integers settle the
neighbours whose keys lie within it.
"""

from __future__ import annotations

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from arrangement.geometry.error_bounds import KEY_ERROR
from arrangement.geometry.linear_algebra import cross
from arrangement.geometry.planar.chords import Chords
from arrangement.geometry.planar.coordinates import Chart
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import offsets

BLOCK_CROSSINGS = 1 << 17  # smaller blocks fit the cache better, but their threads wait more
BLOCK_CHORDS = 256
MAX_KEY_BITS = 50  # a float has few more
WRAP = 1 << 64  # the modulus that costs nothing: unsigned arithmetic wraps round at it

SHALLOW = 2.0**-20
"""A crossing at a smaller angle gets its key from integers, so as not to blur its whole chord."""

SMALLEST_PENCIL = 500
"""With fewer chords through one point, sorting all their crossings costs less than avoiding it."""


class Crossings(NamedTuple):
    """All crossings of a block of chords: by chord, then along it, then by the other chord."""

    candidates: Array
    """The chords that may cross the block, ascending."""
    other: Array
    """The other chord, as an index into `candidates`."""
    starts_vertex: Array
    """False where a crossing is at the same point as the one before."""


class CrossingSorter:
    """Sorts the crossings of a block of chords at a time.

    If most chords pass exactly through the cluster point, they form a *pencil*. Only their
    crossings with the first of them are listed: enough to link the vertex, and not quadratic.

    Attributes:
        counts: The number of crossings to sort on each chord.
        in_pencil: Whether each chord is in the pencil, and is not `first_in_pencil`.
    """

    def __init__(self, chords: Chords, chart: Chart):
        self.chords = chords
        self.column_bits = len(chords).bit_length()
        key_bits = min(MAX_KEY_BITS, 61 - self.column_bits)
        self.keys: KeysAlongChord | KeysFromCluster = KeysAlongChord(chords, key_bits)
        self.counts = chords.crossing_counts
        self.in_pencil, self.first_in_pencil = np.zeros(len(chords), bool), -1
        if chart.cluster is not None:
            if not self.keys.are_exact:
                self.keys = KeysFromCluster(chords, chart, key_bits)
            values = exact.product(chords.lines, exact.integer_array(chart.cluster))
            through = np.flatnonzero(values == 0)
            if len(through) >= max(SMALLEST_PENCIL, len(chords) // 2):
                self.first_in_pencil = through[0]
                self.in_pencil[through[1:]] = True
                self.counts = self.counts.copy()
                self.counts[through[1:]] -= len(through) - 2

    def blocks(self) -> list[Array]:
        """Split the chords that cross any other into runs of about equal work.

        A run is wholly in the pencil or wholly outside it.
        """
        rows = np.flatnonzero(self.counts)
        run = np.cumsum(self.counts[rows]) // BLOCK_CROSSINGS + np.arange(len(rows)) // BLOCK_CHORDS
        ends = (np.diff(run) > 0) | np.diff(self.in_pencil[rows])
        return np.split(rows, np.flatnonzero(ends) + 1) if len(rows) else []

    def estimate_faces(self) -> int:
        """Estimate the faces from the exact number of crossings and a sample of chords.

        A vertex on k chords adds k - 1 faces but k (k - 1) / 2 crossings.
        """
        counts = self.counts
        crossings = int(counts.sum()) // 2
        if not crossings:
            return 1 + len(counts)
        samples = min(48, max(4, 200_000 // int(counts.max())))
        marks = (np.arange(samples) + 0.5) / samples * 2 * crossings
        faces_per_crossing = []
        for row in np.searchsorted(np.cumsum(counts), marks):
            starts = np.flatnonzero(self.sort(np.array([row])).starts_vertex)
            others = np.diff(starts, append=counts[row])
            faces_per_crossing.append(2 * (others / (others + 1)).sum() / counts[row])
        return 1 + len(counts) + round(crossings * float(np.mean(faces_per_crossing)))

    def sort(self, rows: Array) -> Crossings:
        """Return the crossings of the chords in `rows`, which is one of the `blocks`."""
        columns = self.chords.near(rows)
        if self.in_pencil[rows[0]]:
            columns = columns[~self.in_pencil[columns]]
        return self.sort_among(rows, columns, self.chords.crosses(rows, columns), self.counts[rows])

    def sort_among(self, rows: Array, columns: Array, chosen: Array, counts: Array) -> Crossings:
        """Sort the crossings in the mask `chosen`, shape (rows, columns). No row may be empty."""
        keys = self.keys
        found = np.flatnonzero(chosen)
        # One small product a row, because BLAS would start its own threads for a large one.
        values = keys.probes[:, rows, None] @ keys.forms.take(columns, axis=1)
        ratios, divisors = values[0].take(found), values[1].take(found)
        if keys.are_exact:
            ratios /= divisors
        else:
            steepness = np.abs(divisors)
            shallow = np.flatnonzero(steepness < SHALLOW)
            divisors[shallow] = steepness[shallow] = 1
            ratios /= divisors
            if len(shallow):
                row, column = np.divmod(found[shallow], len(columns))
                ratios[shallow] = keys.rounded_ratios(rows[row], columns[column])

        packed = keys(ratios, rows, counts)
        packed <<= self.column_bits
        packed += found
        packed -= np.repeat(np.arange(len(rows)) * len(columns), counts)
        bounds = offsets(counts)
        for first, last in pairwise(bounds.tolist()):
            packed[first:last].sort()
        other = packed & (1 << self.column_bits) - 1
        packed >>= self.column_bits
        apart = np.empty(len(packed), bool)
        if keys.are_exact:
            np.not_equal(packed[1:], packed[:-1], out=apart[1:])
        else:
            error = KEY_ERROR / np.minimum.reduceat(steepness, bounds[:-1]) * keys.unit
            np.greater(np.diff(packed), np.repeat(2 * error + 2, counts)[1:], out=apart[1:])
        apart[bounds[:-1]] = True
        crossings = Crossings(columns, other, apart)
        if not keys.are_exact:
            self._settle(np.repeat(rows, counts), crossings)
        return crossings

    def _settle(self, chord: Array, crossings: Crossings) -> None:
        """Put each run of crossings that floats could not tell apart in exact order, in place."""
        candidates, other, apart = crossings
        doubtful = np.flatnonzero(~(apart & np.append(apart[1:], True)))
        if not len(doubtful):
            return
        chord, crossing = chord[doubtful], candidates[other[doubtful]]
        run = np.cumsum(apart[doubtful], dtype=np.int64)
        rest = np.flatnonzero(~apart[doubtful])
        # Most runs are one vertex, which residues can prove without big integers.
        together = self._concurrent(chord[rest], crossing[rest - 1], crossing[rest])
        if together.all():
            packed = np.sort(run << self.column_bits | other[doubtful])
            other[doubtful] = packed & (1 << self.column_bits) - 1
            return
        mixed = np.flatnonzero(np.isin(run, run[rest[~together]]))
        rank = np.zeros(len(doubtful), np.intp)
        rank[mixed] = self._exact_ranks(chord[mixed], crossing[mixed], run[mixed])
        order = np.lexsort((crossing, run * len(rank) + rank))
        other[doubtful] = other[doubtful[order]]
        apart[doubtful[1:]] |= np.diff(rank[order]) != 0

    def _exact_ranks(self, chord: Array, other: Array, run: Array) -> Array:
        """Rank crossings by run, and then by the part of the way along the chord."""
        lines = self.chords.lines[other]
        s, t = (np.abs(exact.row_dots(lines, end[chord])) for end in self._ends)
        keys = exact.fraction_keys(s, s + t)
        return exact.dense_ranks(keys + (run.astype(object) << exact.bits(keys)))

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        return self.chords.ports[self.chords.low], self.chords.ports[self.chords.high]

    def _concurrent(self, first: Array, second: Array, third: Array) -> Array:
        """Whether three lines meet in a point: whether every modulus divides their determinant."""
        zero = np.ones(len(first), bool)
        for modulus, residues in self._residues:
            a, b, c = (residues.take(lines, axis=1) for lines in (first, second, third))
            minors = np.stack(cross(a, b))
            if modulus == WRAP:
                zero &= (minors * c).sum(axis=0) == 0
            else:
                zero &= (minors % modulus * c).sum(axis=0) % modulus == 0
        return zero

    @cached_property
    def _residues(self) -> list[tuple[int, Array]]:
        """The lines modulo several coprime numbers, whose product exceeds any determinant."""
        lines = self.chords.lines
        bound = 6 << sum(exact.bits(column) for column in lines.T)
        wrapped = (lines % WRAP if lines.dtype == object else lines).astype(np.uint64)
        residues: list[tuple[int, Array]] = [(WRAP, wrapped.T.copy())]
        product = WRAP
        modulus = 1 << 30
        while product <= bound:
            modulus -= 1
            if math.gcd(modulus, product) == 1:
                product *= modulus
                residues.append((modulus, (lines % modulus).astype(np.int64).T.copy()))
        return residues


class KeysAlongChord:
    """Makes sort keys from the fraction of the way from a chord's start P to its end Q.

    Attributes:
        are_exact: Whether the integers are so small that different crossings get different keys.
        forms: Shape (3, chords): the lines in floats.
        probes: Shape (2, chords, 3): P and P - Q.
        unit: The difference between two keys that stands for 1.
    """

    def __init__(self, chords: Chords, bits: int):
        self._chords = chords
        self.unit = 2.0**bits
        lines, ports = chords.lines, chords.ports
        # Different fractions with denominators up to d differ by at least 1 / d**2.
        denominator = 6 * int(np.abs(lines).max(initial=1)) * int(np.abs(ports).max())
        self.are_exact = 2 * denominator**2 <= 2**bits
        if self.are_exact:
            lines, ports = lines.astype(float), ports.astype(float)
        else:
            self._lines, self._ports = _balanced(lines, ports)
            lines, ports = exact.unit_rows(self._lines), exact.unit_rows(self._ports)
        self.forms = lines.T.copy()
        self.probes = np.stack([ports[chords.low], ports[chords.low] - ports[chords.high]])

    def rounded_ratios(self, chord: Array, other: Array) -> Array:
        """Return the correctly rounded ratio at which each of `other` crosses its `chord`."""
        start, step = self._integer_probes
        lines = self._lines[other]
        return exact.quotients(*(exact.row_dots(lines, probe[chord]) for probe in (start, step)))

    @cached_property
    def _integer_probes(self) -> tuple[Array, Array]:
        ports = self._ports.astype(object)
        sizes = np.abs(ports).max(axis=1, keepdims=True)
        low, high = self._chords.low, self._chords.high
        start = ports[low] * sizes[high]
        return start, start - ports[high] * sizes[low]

    def __call__(self, ratios: Array, rows: Array, counts: Array) -> Array:
        """Return integer keys for `ratios`, overwriting them. Chord `rows[i]` has `counts[i]`."""
        ratios *= self.unit
        if not self.are_exact:
            np.clip(ratios, 0, self.unit, out=ratios)
        return ratios.astype(np.int64)


class KeysFromCluster:
    """Keys that are finest near the cluster point, where the crossings are densest.

    The ratio is the signed distance from where the chord passes that point, and the key follows its
    logarithm. The probes are a point A of the chord's line on one of the chart's axes, and a step
    back along the chord. The attributes and methods are those of `KeysAlongChord`.
    """

    are_exact = False
    _NEAREST = 2.0**-100
    _RANGE_BITS = 60  # distances from _NEAREST to 16 span 104 * 2**52 floats, on either side

    def __init__(self, chords: Chords, chart: Chart, bits: int):
        self._shift = self._RANGE_BITS - bits
        self.unit = 2.0 ** (53 - self._shift)
        first, second, c = chart.forms(chords.lines).astype(object).T
        a, b = first - c, second - c  # the line is a x + b y + c = 0
        steep = np.abs(a) >= np.abs(b)
        size = np.maximum(np.abs(a), np.abs(b))
        intercept = -c * exact.signs(np.where(steep, a, b))
        point = np.column_stack([intercept * steep, intercept * ~steep, size])
        self._lines = np.column_stack([a, b, c])
        self._integer_probes = np.stack([point, np.column_stack([-b, a, 0 * a])])
        self.forms = exact.quotients(self._lines, size[:, None]).T.copy()
        self.probes = exact.quotients(self._integer_probes, size[:, None])
        self._offsets = np.maximum(np.abs(self.forms[2]), self._NEAREST)

    def rounded_ratios(self, chord: Array, other: Array) -> Array:
        s, t = (self._integer_probes[:, chord] * self._lines[other]).sum(axis=2)
        return exact.quotients(s, t)

    def __call__(self, ratios: Array, rows: Array, counts: Array) -> Array:
        offsets = np.repeat(self._offsets[rows], counts)
        keys = (np.abs(ratios) + offsets).view(np.int64)
        keys -= offsets.view(np.int64)
        keys >>= self._shift
        mirror = ratios.view(np.int64) >> 63  # -1 where negative, and 0 elsewhere
        keys ^= mirror
        keys += 1 << self._RANGE_BITS - 1 - self._shift
        return keys


def _balanced(lines: Array, ports: Array) -> tuple[Array, Array]:
    """Scale the axes of the lines and ports, so that a typical line's coefficients are alike.

    Scaling an axis keeps the order along every chord, and spreads the keys over their range.
    """
    sizes = []
    for column in lines.T:
        sample = np.abs(column[:: len(column) // 64 + 1])
        nonzero = np.sort(sample[sample > 0])
        sizes.append(int(nonzero[len(nonzero) // 2]).bit_length() if len(nonzero) else 0)
    factors = [1 << size for size in sizes]
    return exact.divided(lines, factors), exact.scaled(ports, factors)
