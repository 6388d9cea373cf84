r"""Clip lines to the polygon, and count their crossings without computing any.

The polygon's corners and the chords' ends are the *ports*, numbered counterclockwise. Two chords
cross exactly when their ports interleave, so that question needs no arithmetic:

              4
             / \
            5   3          The chord (1, 5) crosses the chord (0, 3),
           /     \         because 0 < 1 < 3 < 5.
          0---1---2

Each chord runs from its lower port to its higher one, and chords are numbered by lower port. The
chords through any interior point then leave it counterclockwise in the order of their numbers.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from arrangement.geometry.error_bounds import ROUNDOFF
from arrangement.geometry.linear_algebra import cross
from arrangement.support import exact
from arrangement.support.exact import Array, Vector
from arrangement.support.indexing import stable_order

FEWEST_CROSSINGS = 5_000
"""With fewer, integers are quick enough wherever they lie, so no cluster point is sought."""

SAMPLE = 48  # the number of chords among which it is sought
NEAR = 2.0**-14  # a chord that misses a point by less counts as passing through it


@dataclass(frozen=True, eq=False)
class Chords:
    """The distinct lines that cut the polygon's interior.

    Attributes:
        lines: Shape (chords, 3): integers, positive on the chord's left.
        low, high: The port where each chord starts, and the one where it ends.
        ports: Shape (ports, 3): their points, as integers.
        corner_ports: The port of each of the polygon's corners.
        chord_of: The chord of each line given, or -1 if it does not cut the interior.
    """

    lines: Array
    low: Array
    high: Array
    ports: Array
    corner_ports: Array
    chord_of: Array

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def crossing_counts(self) -> Array:
        """How many chords each chord crosses, in O(n log n) for many chords."""
        low, high = self.low, self.high
        every = np.arange(len(self))
        if len(self) < 256:
            return self.crosses(every, every).sum(axis=1)
        ends = np.sort(high)
        earlier_below = _smaller_before(high)
        by_end = stable_order(high)
        earlier_equal = np.empty_like(every)
        earlier_equal[by_end] = every - np.searchsorted(ends, ends)
        earlier = earlier_below - np.searchsorted(ends, low, "right")
        later_within = np.searchsorted(ends, high, "right") - 1 - earlier_below - earlier_equal
        return earlier + (np.searchsorted(low, high) - 1 - every) - later_within

    def crosses(self, rows: Array, columns: Array) -> Array:
        """Whether each chord in `rows` crosses each chord in `columns`."""
        a, b = self.low[rows, None], self.high[rows, None]
        c, d = self.low[columns], self.high[columns]
        return ((a < c) & (c < b) & (b < d)) | ((c < a) & (a < d) & (d < b))

    def near(self, rows: Array) -> Array:
        """Return a superset of the chords that cross any of `rows`, to keep sparse cases cheap."""
        low, high = self.low[rows], self.high[rows]
        starts_inside = (low.min() < self.low) & (self.low < high.max()) & (high.min() < self.high)
        ends_inside = (low.min() < self.high) & (self.high < high.max()) & (self.low < low.max())
        return np.flatnonzero(starts_inside | ends_inside)


def clip(lines: Array, polygon: list[Vector]) -> Chords:
    """Clip `lines`, shape (lines, 3), to a convex polygon, and merge those that coincide."""
    corners = exact.integer_array(polygon)
    sides = len(corners)
    values = exact.product(lines, corners.T)
    sign = exact.signs(values)
    cutting = np.flatnonzero((sign > 0).any(axis=1) & (sign < 0).any(axis=1))
    values, sign = values[cutting], sign[cutting]

    # A cutting line meets the boundary twice: at a side's first corner, or inside a side.
    row, side = np.nonzero((sign == 0) | (sign * np.roll(sign, -1, axis=1) < 0))
    following = (side + 1) % sides
    needed = exact.bits(values) + exact.bits(corners) + 1
    before = np.abs(exact.widen(values[row, side], needed))
    after = np.abs(exact.widen(values[row, following], needed))
    ends = after[:, None] * corners[side] + before[:, None] * corners[following]
    along = exact.fraction_ranks(np.append(0, before), np.append(1, before + after))[1:]

    stride = len(along) + 1
    round_boundary = np.append(np.arange(sides) * stride, side * stride + along)
    _, first, port = np.unique(round_boundary, return_index=True, return_inverse=True)
    low, high = port[sides::2], port[sides + 1 :: 2]
    _, kept, chord = np.unique(low * len(first) - high, return_index=True, return_inverse=True)
    chord_of = np.full(len(lines), -1)
    chord_of[cutting] = chord
    right_sign = sign[kept, following[2 * kept]]
    narrow = np.min_scalar_type(len(first))
    return Chords(
        lines=lines[cutting[kept]] * -right_sign[:, None],
        low=low[kept].astype(narrow),
        high=high[kept].astype(narrow),
        ports=np.concatenate([corners, ends])[first],
        corner_ports=port[:sides],
        chord_of=chord_of,
    )


def _smaller_before(values: Array) -> Array:
    """For each value, count the smaller ones before it, in one radix pass for each bit."""
    order = np.arange(len(values))
    counts = np.zeros(len(values), np.intp)
    for bit in reversed(range(int(values.max()).bit_length())):
        digits = values[order] >> bit
        clear = (digits & 1) == 0
        clear_before = np.cumsum(clear) - clear
        prefix = digits >> 1
        group_start = np.append(True, prefix[1:] != prefix[:-1])
        in_group = clear_before - np.maximum.accumulate(clear_before * group_start)
        counts[order] += in_group * ~clear
        order = np.concatenate([order[clear], order[~clear]])
    return counts


def find_cluster(chords: Chords, masses: Vector) -> Vector | None:
    """Return a crossing that a sixth of the chords pass through or very near, or else None.

    Rows that sum to a constant all tie at equal weights, and one outlier squeezes every other line
    into a corner. Most crossings then lie in a speck, which floats resolve only if they count from
    there. The choice decides speed, never a result.
    """
    if chords.crossing_counts.sum() < 2 * FEWEST_CROSSINGS:
        return None
    crossing = np.flatnonzero(chords.crossing_counts)
    sample = crossing[np.linspace(0, len(crossing) - 1, min(SAMPLE, len(crossing)), dtype=np.intp)]
    forms = exact.unit_rows(exact.divided(chords.lines[sample], masses))
    first, second = np.nonzero(np.triu(chords.crosses(sample, sample)))
    if not len(first):
        return None
    points = np.column_stack(cross(forms[first].T, forms[second].T))
    sizes = np.abs(points).max(axis=1, keepdims=True)
    # Lines at a shallow angle fix their crossing poorly, which the roundoff holds against them.
    gaps = (np.abs(np.einsum("pk,lk->pl", points, forms)) + ROUNDOFF) / (sizes + ROUNDOFF)
    best = np.log(gaps).sum(axis=1).argmin()
    if (gaps[best] < NEAR).sum() < max(3, len(sample) // 6):
        return None
    cluster = exact.reduced(cross(*chords.lines[sample[[first[best], second[best]]]].tolist()))
    return cluster if exact.dot(cluster, masses) > 0 else exact.negated(cluster)
