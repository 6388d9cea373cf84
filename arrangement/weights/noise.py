"""Detection of float noise: regions that exist only because of the values' rounding errors.

Where three tie lines should meet, or two should coincide, rounding leaves a tiny region between
them. Such a region is among the smallest, is thinner than chance would make it, and vanishes when
the values move by their rounding errors. No result depends on this search: it only adds a note.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np

from arrangement.geometry import (
    INDEX_LIMIT,
    Polytope,
    cut_cells,
    strictly_inside,
    unit_vectors,
    vertex_mean,
)
from arrangement.profile import Profile, ScoreTable
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point, Vector
from arrangement.support.facade import internal_of

NOISE = "Float noise: some regions exist only because of the values' last digits."

SUSPECTS = 12
"""The number of the smallest regions, or of the closest pairs of items, that are examined."""

SAMPLE_SIZES = 6, 16
"""The numbers of items in the small maps that stand for the whole table."""

TRIALS = 4
FALSE_ALARM_CHANCE = 1e-3

RowPair = tuple[int, int]


class NoiseSearch:
    """Looks for float noise in one domain.

    Args:
        table: The profile's scores at the `corners`.
        corners, bounds: The domain's corners, and the forms that are nonnegative inside it.
    """

    def __init__(
        self, profile: Profile, table: ScoreTable, corners: Sequence[Point], bounds: list[Vector]
    ):
        self._values, self._table = internal_of(profile), table
        self._corners, self._bounds = corners, bounds
        self.is_needed = any(raw.precision for raw in self._values.raw_scales)

    @property
    def note(self) -> str:
        """The note for a result that has float noise."""
        if self._values.is_snapped:
            return f"{NOISE} Snapping found no simple fractions behind them: give exact values."
        return Message(
            f"{NOISE} Reading them with ",
            Option("snap", True),
            " takes each as the simplest fraction within its rounding error.",
        )

    def finds_in_table(self) -> bool:
        """Tell whether noise shows in nearly identical items, or in the regions of a few items."""
        if any(raw.magnifies_noise for raw in self._values.raw_scales):
            return True
        if not self.is_needed or len(self._corners) < 2:
            return False
        rows = self._table.representatives
        chosen = np.random.default_rng(0).permutation(rows)
        samples = {min(size, len(rows)) for size in SAMPLE_SIZES}
        return self._has_nearly_identical_items(rows) or any(
            self._finds_among(chosen[:n]) for n in samples
        )

    def finds_in(self, suspects: Iterable[tuple[Point, list[RowPair]]], regions: int) -> bool:
        """Tell whether any suspect region, out of `regions` in all, is noise.

        A suspect is a point inside the region, and the pairs of rows whose tie lines bound it.
        """
        return any(self._is_noise(point, pairs, regions) for point, pairs in suspects)

    def _scores(self, row: int) -> Point:
        table = self._table
        return tuple(scale * x for scale, x in zip(table.scales, table.integers[row].tolist()))

    def _errors(self, row: int) -> Point:
        """Return the rounding errors of an item's scores at the corners."""
        errors = self._values.score_errors(row)
        return tuple(exact.dot(errors, corner) for corner in self._corners)

    def _has_nearly_identical_items(self, rows: Array) -> bool:
        values = self._table.floats[rows]
        order = np.argsort(values @ np.random.default_rng(0).random(values.shape[1]))
        gaps = np.abs(np.diff(values[order], axis=0)).max(axis=1)
        sizes = np.maximum(values[order[1:]].max(axis=1), 1e-300)
        for k in smallest_few(gaps / sizes):
            a, b = rows[order[k : k + 2]].tolist()
            parts = zip(self._scores(a), self._scores(b), self._errors(a), self._errors(b))
            if all(abs(x - y) <= dx + dy for x, y, dx, dy in parts):
                return True
        return False

    def _finds_among(self, rows: Array) -> bool:
        """Tell whether these items' own regions have noise. Past three axes, try one triangle."""
        size = len(self._corners)
        table = self._table.rows(rows)
        spanning = unit_vectors(size)
        if size > 3:
            spanning = [*spanning[:2], (0, 0, *[1] * (size - 2))]
        domain: Polytope | None = Polytope.simplex(len(spanning))
        for bound in self._bounds:
            form = [exact.dot(bound, corner) for corner in spanning]
            domain = domain and domain.split(form, domain.next_bit)[0]
        if not domain or len(rows) < 2:
            return False
        values = exact.product(table.uniform, exact.integer_array(spanning).T)
        first, second = np.array(list(combinations(range(len(rows)), 2))).T
        cells = cut_cells(values[first] - values[second], (1,) * len(spanning), domain, INDEX_LIMIT)

        def suspect(cell: int) -> tuple[Point, list[RowPair]]:
            inside = vertex_mean(cells.corners(cell))
            point = exact.normalized([exact.dot(inside, axis) for axis in zip(*spanning)])
            return point, list(pairwise(rows[table.order(point)].tolist()))

        return self.finds_in(map(suspect, smallest_few(cells.shares)), len(cells))

    def _is_noise(self, point: Point, pairs: list[RowPair], regions: int) -> bool:
        rows = sorted({row for pair in pairs for row in pair})
        integers = self._table.integers[rows]
        terms = [(w * scale).as_integer_ratio() for w, scale in zip(point, self._table.scales)]
        factors, unit = exact.common_denominator(terms)  # the scores here, times `unit`, are whole
        here = {row: exact.dot(factors, values) for row, values in zip(rows, integers.tolist())}
        spread = exact.dot(factors, np.ptp(integers, axis=0).tolist())
        # Among N regions in the plane, a line passes a vertex about N ** 1.5 times.
        unlikely = int(spread * Fraction(FALSE_ALARM_CHANCE / regions**1.5))
        if not any(0 < abs(here[a] - here[b]) <= unlikely for a, b in pairs):
            return False
        errors = {row: self._errors(row) for row in rows}
        slack = {row: unit * exact.dot(errors[row], point) for row in rows}
        if not any(0 < abs(here[a] - here[b]) <= slack[a] + slack[b] for a, b in pairs):
            return False
        ordered = [(a, b) if here[a] < here[b] else (b, a) for a, b in pairs if here[a] != here[b]]
        return self._can_vanish(ordered, {row: self._scores(row) for row in rows}, errors)

    def _can_vanish(
        self, ordered: list[RowPair], scores: dict[int, Point], errors: dict[int, Point]
    ) -> bool:
        """Tell whether a few random moves of the scores, within their errors, empty the region."""
        generator = random.Random(0)
        for _ in range(TRIALS):
            shifts = {row: Fraction(generator.randint(-8, 8), 8) for row in scores}
            for sign in (1, -1):
                moved = {
                    row: [x + sign * shifts[row] * dx for x, dx in zip(scores[row], errors[row])]
                    for row in scores
                }
                forms = [
                    exact.direction(y - x for x, y in zip(moved[a], moved[b])) for a, b in ordered
                ]
                if strictly_inside([*forms, *self._bounds], len(self._corners)) is None:
                    return True
        return False


def smallest_few(sizes: Array) -> list[int]:
    """Return the indexes of the `SUSPECTS` smallest sizes."""
    if len(sizes) <= SUSPECTS:
        return list(range(len(sizes)))
    return np.argpartition(sizes, SUSPECTS)[:SUSPECTS].tolist()
