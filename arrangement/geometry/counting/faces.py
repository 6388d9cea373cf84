r"""Count the faces of a planar arrangement, one chord at a time.

Add the chords in the order of their numbers. One that meets the earlier ones in k distinct points
is cut into k + 1 pieces, and each piece divides a face. Call those points the chord's *marks*.

The same holds on each side of any chord c, so the faces on its right less those on its left are a
sum over the other chords:

              c
    o--x--x---|--x--o       One that crosses c adds its marks on the right, less those on the left.
              |
              |  o--x--o    One that does not adds all its pieces, or takes them away.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from arrangement.geometry.cells.by_dimension import planar_basis
from arrangement.geometry.counting.interface import CellCounter, Tally, signs_against
from arrangement.geometry.limits import face_seconds
from arrangement.geometry.planar.chords import clip, find_cluster
from arrangement.geometry.planar.coordinates import Chart
from arrangement.geometry.planar.crossings import BLOCK_CHORDS, CrossingSorter
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector

TILE_CROSSINGS = 1 << 19

LARGEST_DENOMINATOR = math.isqrt(2**53)
"""Different fractions in [0, 1] with denominators up to this round to different floats."""

CROSSINGS_PER_CHORD = 10
"""The least work of a task that counts by side, since it returns a number for every chord."""


class TileTask(NamedTuple):
    """Count every `step`-th tile from the `first`. Interleaving evens out the tasks' sizes."""

    first: int
    step: int
    with_sides: bool


class FaceCounter(CellCounter):
    """Counts a polygon's faces from the crossings of its chords.

    Give another counter's `choices` as `cluster`, to count from the same cluster point.
    """

    def __init__(self, planes: Array, scales: Vector, domain: Polytope, *cluster: Vector | None):
        basis = planar_basis(scales, domain)
        lines = basis.lines(planes)
        self._chords = chords = clip(lines, basis.corners)
        self.plane_of, self.plane_count = chords.chord_of, len(chords)
        self.signs = signs_against(lines, chords.lines, self.plane_of)
        self.choices = cluster or (find_cluster(chords, basis.masses),)
        self._sorter = CrossingSorter(chords, Chart(basis, *self.choices))
        distinct = np.empty((len(chords), 3), planes.dtype)
        distinct[self.plane_of] = planes
        self._small = _SmallLines(distinct)
        self._tiled_chords, self._tile_starts = self._tiled()

    def _tiled(self) -> tuple[Array, Array]:
        """Group the chords into *tiles* with nearby ends, which cross nearly the same chords.

        Return the chords that cross any, tile by tile, and the offsets of the tiles among them.
        """
        counts = self._sorter.counts
        rows = np.flatnonzero(counts)
        if not len(rows):
            return rows, np.zeros(1, np.intp)
        height = min(BLOCK_CHORDS, 1 + TILE_CROSSINGS * len(rows) // int(counts.sum()))
        band = np.arange(len(rows)) // (1 + math.isqrt(height * len(rows) // 2))
        group = 4 * band + 2 * self._sorter.in_pencil[rows] + self._small.fits[rows]
        order = np.lexsort([self._chords.high[rows], group])
        rows, group = rows[order], group[order]
        run = np.cumsum(counts[rows]) // TILE_CROSSINGS + np.arange(len(rows)) // BLOCK_CHORDS
        ends = np.flatnonzero(np.diff(run) | np.diff(group)) + 1
        return rows, np.concatenate([[0], ends, [len(rows)]])

    @cached_property
    def estimate(self) -> int:
        return self._sorter.estimate_faces()

    def seconds(self, with_sides: bool) -> float:
        are_small = 2 * np.count_nonzero(self._small.fits) > self.plane_count
        each = face_seconds(self.plane_count, with_sides, bool(are_small))
        return int(self._sorter.counts.sum()) / 2 * each

    def tasks(self, with_sides: bool, seconds: float) -> list[TileTask]:
        if with_sides:
            least = CROSSINGS_PER_CHORD * self.plane_count * face_seconds(self.plane_count, True)
            seconds = max(seconds, least)
        wanted = math.ceil(self.seconds(with_sides) / seconds)
        count = max(1, min(len(self._tile_starts) - 1, wanted))
        return [TileTask(first, count, with_sides) for first in range(count)]

    def run(self, task: TileTask) -> Tally:
        starts = self._tile_starts
        numbers = range(task.first, len(starts) - 1, task.step)
        tiles = (self._tiled_chords[starts[tile] : starts[tile + 1]] for tile in numbers)
        # The first task also has the polygon itself, and the first piece of each chord.
        is_first = int(task.first == 0)
        if not task.with_sides:
            faces = is_first * (1 + self.plane_count) + sum(map(self._count_marks, tiles))
            return Tally(faces, np.zeros(0, np.int64))
        pieces = np.full(self.plane_count, is_first)
        rightward, at_cluster = np.zeros((2, self.plane_count), np.int64)
        for rows in tiles:
            pieces[rows] += self._add_crossing(rows, rightward, at_cluster)
        # A pencil's chords all cross at the cluster point, where the sorter lists only the first.
        in_pencil = self._sorter.in_pencil
        through = at_cluster[in_pencil]
        rightward[in_pencil] += through.sum() - 2 * np.cumsum(through) + through
        rightward += self._not_crossing(pieces)
        return Tally(is_first + int(pieces.sum()), -rightward)

    def _count_marks(self, rows: Array) -> int:
        """Count the marks on the chords of a tile."""
        low, high = self._chords.low, self._chords.high
        starts, ends = low[rows, None], high[rows, None]
        earlier = high[: np.searchsorted(low, starts.max())]
        columns = np.flatnonzero((starts.min() < earlier) & (earlier < ends.max()))
        if self._sorter.in_pencil[rows[0]]:
            columns = columns[~self._sorter.in_pencil[columns]]
        if not len(columns):
            return 0
        other_ends = high[columns]
        crosses = (low[columns] < starts) & (starts < other_ends) & (other_ends < ends)
        if self._small.fits[rows[0]]:
            return self._small.count_points(rows, columns, crosses)
        counts = np.array([np.count_nonzero(row) for row in crosses])
        if not (kept := counts > 0).any():
            return 0
        found = self._sorter.sort_among(rows[kept], columns, crosses[kept], counts[kept])
        return int(np.count_nonzero(found.starts_vertex))

    def _add_crossing(self, rows: Array, rightward: Array, at_cluster: Array) -> Array:
        """Return the number of marks on each chord of a tile, and update `rightward`.

        Each chord that they cross gains their marks on its right, less those on its left.
        In a pencil, `at_cluster` gets each row's marks before the cluster point, less those after.
        """
        columns, other, starts_vertex = self._sorter.sort(rows)
        counts = self._sorter.counts[rows]
        is_earlier = other < np.repeat(np.searchsorted(columns, rows), counts)
        is_mark = starts_vertex & is_earlier  # a vertex lists its earliest chord first
        so_far = np.cumsum(is_mark, dtype=np.int32)
        row_ends = so_far[np.cumsum(counts) - 1]
        marks = np.diff(row_ends, prepend=np.int32(0))
        # At each crossing, the row's marks before its vertex less those after it.
        balance = 2 * so_far - np.repeat(2 * row_ends - marks, counts) - is_mark
        others = np.flatnonzero(~starts_vertex)
        balance[others] -= is_mark[np.maximum.accumulate((others - 1) * starts_vertex[others - 1])]
        if self._sorter.in_pencil[rows[0]]:
            at_cluster[rows] = balance[columns[other] == self._sorter.first_in_pencil]
        # A chord starts on the right of the earlier chords that it crosses, and ends on the right
        # of the later ones.
        balance *= 2 * is_earlier.view(np.int8) - 1
        rightward[columns] += np.bincount(other, balance, len(columns)).astype(np.int64)
        return marks

    def _not_crossing(self, pieces: Array) -> Array:
        """For each chord, add up the pieces of those wholly on its right, less those on its left.

        Those chords have two ends on its right, or none; and the ones that cross it have one.
        """
        starts, ends = self._end_numbers
        at_ends = np.empty(2 * len(pieces), np.int64)
        at_ends[starts] = at_ends[ends] = pieces
        so_far = np.cumsum(at_ends)
        return so_far[ends] - so_far[starts] - pieces.sum()

    @cached_property
    def _end_numbers(self) -> Array:
        """Number the chords' starts and ends round the polygon: shape (2, chords).

        Those at one port are put in the order in which their chords do not cross.
        """
        ports = np.append(self._chords.high[::-1], self._chords.low)
        numbers = np.empty(len(ports), np.intp)
        numbers[np.argsort(ports, kind="stable")] = np.arange(len(ports))
        ends, starts = numbers.reshape(2, -1)
        return np.stack([starts, ends[::-1]])


class _SmallLines:
    """Tells crossings apart by one float each, where the lines' integers are small, as ranks are.

    Two lines meet at their cross product. Its coordinates have one sign, so any one of them over
    their sum is a fraction in [0, 1]. Both are whole numbers that floats hold exactly.

    Attributes:
        fits: For each line, whether its crossings' denominators are all small enough.
    """

    def __init__(self, lines: Array):
        self.fits = np.zeros(len(lines), bool)
        if not len(lines) or exact.bits(lines) > 24:
            return
        lines = lines.astype(float)
        self._forms = lines.T.copy()
        totals = np.cross(np.ones(3), lines)
        self.fits = np.abs(totals) @ np.abs(lines).max(axis=0) <= LARGEST_DENOMINATOR
        # A coordinate is constant along a line just when its entry in `totals` is zero.
        varying = np.eye(3)[np.abs(totals).argmax(axis=1)]
        self._probes = np.stack([np.cross(varying, lines), totals])

    def count_points(self, rows: Array, columns: Array, crosses: Array) -> int:
        """Count the distinct points at which each of `rows` `crosses` the `columns`, in all."""
        # One small product a row, because BLAS would start its own threads for a large one.
        keys, totals = (self._probes[:, rows, None] @ self._forms.take(columns, axis=1))[:, :, 0]
        with np.errstate(divide="ignore", invalid="ignore"):
            keys /= totals
        np.putmask(keys, ~crosses, -1)
        keys.sort(axis=1)
        return int(np.count_nonzero(keys[:, 1:] != keys[:, :-1]) + (keys[:, 0] >= 0).sum())
